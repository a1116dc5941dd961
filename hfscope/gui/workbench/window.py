"""The workbench's window. It never touches the exam that is open at the bedside."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

from PyQt5.QtGui import QKeySequence
from PyQt5.QtWidgets import (
    QDialog,
    QFileDialog,
    QFormLayout,
    QShortcut,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from hfscope.analysis.methods import CHOICES, Methods
from hfscope.analysis.stages import Stages, stages_of
from hfscope.domain.errors import HfscopeError, RateUnknownError
from hfscope.domain.exam import Corrections, Exam
from hfscope.domain.report import Report
from hfscope.domain.sites import SITES
from hfscope.gui.background import Worker
from hfscope.gui.controls import Choice, as_slot, button, row
from hfscope.gui.dialogs.model import ModelDialog
from hfscope.gui.dialogs.question import ask, complaining
from hfscope.gui.dialogs.rate import RateDialog
from hfscope.gui.dialogs.waiting import wait_for
from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.gui.review.controls import fit_screen
from hfscope.gui.review.view import ReviewView
from hfscope.gui.workbench.mark_editor import MarkEditor
from hfscope.gui.workbench.results_table import ResultsTable, cells_of
from hfscope.gui.workbench.stage_view import StageView
from hfscope.records.exporting import export
from hfscope.reporting import theme, wording
from hfscope.reporting.language import say, tr
from hfscope.workflow.study import Case, Variant, open_study

Analysed = tuple[Exam, Report, Report | None]  # the last by the default, where another is chosen


class Workbench(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Workbench"))
        self.cases: list[Case] = []
        self.variant = Variant()
        self.shown: Analysed | None = None
        self._folder = ""
        self._pass = self._request = 0  # a late answer to an earlier one is dropped
        self._table_thread, self._view_thread = Worker(self), Worker(self)
        self.table, self.review, self.stages = ResultsTable(), ReviewView(), StageView()
        self.editor, self.status = MarkEditor(self.review), ToneLabel()
        self.progress = plain_label(role="muted")
        self.open_folder = button(tr("Open a folder…"), self._choose_folder)
        self.open_manifest = button(tr("Open a manifest…"), self._choose_manifest)
        self.edit = button(tr("Edit marks"))
        self.edit.setCheckable(True)
        self.undo = button(tr("Undo"), self._undo, "Ctrl+Z")
        self.save = button(tr("Save marks"), self._save, "Ctrl+S")
        self.export = button(tr("Export marks…"), self._export)
        self.model = button(tr("Model…"), self._choose_model)
        self.site = Choice(
            [(tr("Site as read"), None), *((wording.site_name(s), s) for s in SITES)], tr("Site")
        )
        kinds = [(tr("Signal as read"), None), (tr("Heart sound"), "pcg"), (tr("ECG"), "ecg")]
        self.holds = Choice(kinds, tr("Signal"))
        self.methods = {
            step: Choice(((n, n) for n in names), step) for step, names in CHOICES.items()
        }
        self._lay_out()
        self._connect()
        self.status.tell(
            tr("Open a folder or a manifest. Step through it with J and K."), theme.NOTE
        )
        fit_screen(self, 1340, 720)

    def _lay_out(self) -> None:
        left, right, self.tabs = QWidget(), QWidget(), QTabWidget()
        self.tabs.addTab(self.review, tr("Waveforms"))
        self.tabs.addTab(self.stages, tr("Stages"))
        choices = QFormLayout()
        choices.setSpacing(2)
        for step, default in asdict(Methods()).items():
            self.methods[step].choose(default)
            choices.addRow(f"--{step.replace('_', '-')}", self.methods[step])
        column = QVBoxLayout(left)
        column.addLayout(row(self.open_folder, self.open_manifest, self.model, None))
        column.addWidget(self.table, 1)
        column.addWidget(self.progress)
        column.addLayout(choices)
        column = QVBoxLayout(right)
        column.addLayout(
            row(self.site, self.holds, None, self.edit, self.undo, self.save, self.export)
        )
        column.addWidget(self.status)
        column.addWidget(self.tabs, 1)
        halves = QSplitter()
        for half in (left, right):
            halves.addWidget(half)
        halves.setSizes([500, 840])
        QVBoxLayout(self).addWidget(halves)

    def _connect(self) -> None:
        self.table.itemSelectionChanged.connect(self._chosen)
        self.edit.toggled.connect(self._toggle_editing)
        self.editor.corrected.connect(self._correct)
        self.review.recording_changed.connect(self._show_stages)
        self.tabs.currentChanged.connect(self._show_stages)
        for choice in (self.site, self.holds):
            choice.activated.connect(self._relabel)
        for choice in self.methods.values():
            choice.activated.connect(self._methods_chosen)
        keys: dict[str, Callable[[], object]] = {
            "J": partial(self.table.step, 1),
            "K": partial(self.table.step, -1),
            "Ctrl+Z": self.undo.click,
            "Ctrl+S": self.save.click,
        }
        for key, action in keys.items():
            QShortcut(QKeySequence(key), self).activated.connect(as_slot(action))
        self._show_allowed()

    @property
    def case(self) -> Case | None:
        return None if (place := self.table.place) is None else self.cases[place]

    def open_path(self, path: Path) -> None:
        with complaining(self):
            cases = wait_for(self, tr("Reading…"), partial(open_study, path))
            if self._may_leave():
                self._folder = str(path if path.is_dir() else path.parent)
                self.table.list_exams([])
                self.cases = cases
                self.table.list_exams([case.source.name for case in cases])
                self.table.selectRow(0)
                self.table.setFocus()
                self._fill_table()

    def reject(self) -> None:
        if self._may_leave():
            self._pass += 1
            self.stages.player.stop()
            super().reject()

    def _may_leave(self) -> bool:
        if not (unsaved := [case for case in self.cases if case.unsaved]):
            return True
        question = tr("Exams with corrected marks that are not saved: {n}.", n=len(unsaved))
        answer = ask(self, question, yes=tr("Save"), drop=tr("Discard"))
        with complaining(self):
            for case in unsaved if answer else ():
                wait_for(self, tr("Saving…"), case.save)
            return answer is not None
        return False

    def _choose_folder(self) -> None:
        if chosen := QFileDialog.getExistingDirectory(self, tr("Open"), self._folder):
            self.open_path(Path(chosen))

    def _choose_manifest(self) -> None:
        if chosen := QFileDialog.getOpenFileName(self, tr("Open"), self._folder)[0]:
            self.open_path(Path(chosen))

    def _choose_model(self) -> None:
        if (dialog := ModelDialog(self, self.variant.model, "adult")).run():
            self._use(replace(self.variant, model=dialog.model))

    def _methods_chosen(self) -> None:
        chosen = {step: choice.value for step, choice in self.methods.items()}
        self._use(replace(self.variant, methods=Methods(**chosen)))

    def _use(self, variant: Variant) -> None:
        self.variant = variant
        self._load()
        self._fill_table()

    def _fill_table(self) -> None:
        self._pass += 1
        self._fill_row(self._pass, 0)

    def _fill_row(self, own_pass: int, place: int) -> None:
        self.progress.setText(tr("{done} of {total} analysed", done=place, total=len(self.cases)))

        def done(answer: Analysed | Exception) -> None:
            if own_pass == self._pass:
                self._show_row(place, answer)
                self._fill_row(own_pass, place + 1)

        if place < len(self.cases):
            self._table_thread.run(partial(_analyse, self.cases[place], self.variant), done, done)

    def _show_row(self, place: int, answer: Analysed | Exception) -> None:
        if isinstance(answer, Exception):
            self.table.show_cells(place, {tr("Result"): tr("unreadable")})
        else:
            self.table.show_cells(place, cells_of(*answer[1:]))

    def _chosen(self) -> None:
        if case := self.case:
            self.site.choose(case.site)
            self.holds.choose(case.holds)
        self.shown = None
        self.review.clear()
        self._load()

    def _load(self) -> None:
        self._request += 1
        request, place, case = self._request, self.table.place, self.case
        self._show_allowed()

        def job() -> Analysed | None:
            return _analyse(case, self.variant) if case and request == self._request else None

        def done(answer: Analysed | Exception | None) -> None:
            if answer and case and place is not None and request == self._request:
                self._show_row(place, answer)
                self._refuse(case, answer) if isinstance(answer, Exception) else self._show(answer)

        self._view_thread.run(job, done, done)

    def _refuse(self, case: Case, error: Exception) -> None:
        self.status.tell(
            say(error.message) if isinstance(error, HfscopeError) else "", theme.CAUTION
        )
        asks_rate = isinstance(error, RateUnknownError)
        if asks_rate and (dialog := RateDialog(self, Path(case.source.name).name)).run():
            case.ecg_rate_hz = dialog.rate_hz
            self._load()

    def _show(self, answer: Analysed) -> None:
        self.shown = exam, report, _ = answer
        self.review.show_exam(exam, report)
        self.editor.show_marks()
        self._show_stages()
        self._show_allowed()
        self._toggle_editing(self.edit.isChecked())

    def _show_stages(self) -> None:
        recording, report, request = (
            self.review.recording,
            self.review.recording_report,
            self._request,
        )
        self.stages.show_stages(None)

        def done(stages: Stages) -> None:
            if request == self._request and report:
                self.stages.show_stages(stages, report.votes)
                self.stages.time.show_span(self.review.time.start_s, self.review.time.span_s)

        if self.tabs.currentWidget() is self.stages and recording and recording.pcg and report:
            job = partial(stages_of, recording, self.variant.methods.denoiser)
            self._view_thread.run(job, done)

    def _show_allowed(self) -> None:
        case = self.case
        self.undo.setEnabled(case is not None and len(case.edits) > 1)
        self.save.setEnabled(case is not None and case.unsaved)
        for control in (self.edit, self.export):
            control.setEnabled(self.shown is not None)

    def _toggle_editing(self, editing: bool) -> None:
        self.editor.enable(editing)
        if editing:
            self.status.tell(
                tr("Drag a mark to move it. Double-click to add or delete one."), theme.NOTE
            )
        elif self.shown:
            report = self.shown[1]
            said = [*wording.alert_lines(report), say((report.screening or report.triage).summary)]
            self.status.tell(" ".join(said), wording.tone_of(report))

    def _relabel(self) -> None:
        if case := self.case:
            case.site, case.holds = self.site.value, self.holds.value
            self._load()

    def _correct(self, place: int, corrections: Corrections) -> None:
        if (case := self.case) and self.shown:
            case.correct(place, corrections)
            exam, report, _ = self.shown
            recordings = list(exam.recordings)
            recordings[place] = replace(recordings[place], corrections=corrections)
            self._show((replace(exam, recordings=tuple(recordings)), report, None))
            self._load()

    def _undo(self) -> None:
        if case := self.case:
            case.undo()
            self._load()

    def _save(self) -> None:
        with complaining(self):
            if case := self.case:
                path = wait_for(self, tr("Saving…"), case.save)
                self.status.tell(tr("The marks are in {path}", path=str(path)), theme.CLEAR)
        self._show_allowed()

    def _export(self) -> None:
        if self.shown and (
            folder := QFileDialog.getExistingDirectory(self, tr("Export"), self._folder)
        ):
            with complaining(self):
                files = wait_for(
                    self, tr("Exporting…"), partial(export, [self.shown[:2]], folder, "marks")
                )
                self.status.tell(
                    tr("Files written to {path}: {n}.", path=folder, n=len(files)), theme.CLEAR
                )


def _analyse(case: Case, variant: Variant) -> Analysed:
    exam = case.read()
    return (
        exam,
        variant.report_on(exam),
        None if variant == Variant() else Variant().report_on(exam),
    )
