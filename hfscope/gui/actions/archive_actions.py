"""Work on the archive: correct, move, delete, restore, and look back at a patient's exams."""

from __future__ import annotations

from dataclasses import asdict
from functools import partial

from PyQt5.QtWidgets import QDialog, QWidget

from hfscope.analysis import pipeline
from hfscope.domain.exam import Exam
from hfscope.domain.report import Report
from hfscope.gui.actions.saving import Saving
from hfscope.gui.controls import pick_from_menu
from hfscope.gui.dialogs.bin import BinDialog
from hfscope.gui.dialogs.changes import ChangesDialog
from hfscope.gui.dialogs.move import MoveDialog
from hfscope.gui.dialogs.question import ask, complaining, tell
from hfscope.gui.dialogs.waiting import wait_for
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.widgets.exam_list import result_of
from hfscope.records.archive.entry import Entry
from hfscope.records.archive.index import key
from hfscope.records.reading import read
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import moment, whose


class ArchiveActions:
    """Everything here is about the open exam."""

    def __init__(self, controller: ExamController, saving: Saving, window: QWidget) -> None:
        self._controller, self._session, self._archive = (
            controller,
            controller.session,
            controller.archive,
        )
        self._saving, self._window = saving, window

    def correct(self) -> None:
        dialog = MoveDialog(self._window, self._controller)
        before = self._session.exam.patient
        if not dialog.run() or (patient := dialog.patient) == before:
            return
        self._controller.edit("patient", **asdict(patient))
        if not self._saving.save():
            self._controller.edit("patient", **asdict(before))
        self._controller.form_outdated.emit()

    def show_changes(self) -> None:
        if path := self._session.path:
            with complaining(self._window):
                ChangesDialog(self._window, self._archive.changes(path)).run()

    def delete(self) -> None:
        controller, exam, path = self._controller, self._session.exam, self._session.path
        question = tr(
            "Move this exam to the bin?\n{exam}\n\nIt can be restored from there.",
            exam=f"{whose(exam)}, {moment(exam.started_at)}",
        )
        if (
            path
            and ask(self._window, question, yes=tr("Move to the bin"))
            and self._saving.may_leave()
        ):
            with complaining(self._window):
                wait_for(self._window, tr("Saving…"), partial(self._archive.delete, path))
                controller.begin_blank(exam.mode)
                controller.archive_changed.emit()
                controller.noticed.emit(tr("The exam is in the bin."), theme.NOTE)

    def show_bin(self) -> None:
        with complaining(self._window):
            BinDialog(self._window, self._archive).run()
        self._controller.archive_changed.emit()

    def compare(self, below: QWidget) -> None:
        from hfscope.gui.review.compare import CompareDialog

        exam, report = self._session.exam, self._session.report
        with complaining(self._window):
            others = [e for e in self._history() if e.exam_id != exam.exam_id and e.sites]
            if not others:
                tell(self._window, tr("This patient has no other saved exam to compare with."))
            options = [(f"{moment(e.started_at)}  {result_of(e)}", e) for e in reversed(others)]
            if report and (entry := pick_from_menu(below, options)):
                other = wait_for(self._window, tr("Analysing…"), partial(self._analysed, entry))
                _show(CompareDialog([other, (exam, report)], self._window))

    def trend(self) -> None:
        from hfscope.gui.review.trend import TrendDialog

        with complaining(self._window):
            if len(entries := self._history()) > 1:
                _show(TrendDialog(self._archive, entries, self._window))
            else:
                tell(self._window, tr("A trend needs two saved exams with the same patient ID."))

    def _history(self) -> list[Entry]:
        return own_exams(self._controller, self._window)

    def _analysed(self, entry: Entry) -> tuple[Exam, Report]:
        exam = read(entry.path)
        return exam, pipeline.analyze(exam, model=self._controller.model)


def own_exams(controller: ExamController, window: QWidget) -> list[Entry]:
    """The saved exams of the open exam's patient, but not those of another name with that ID."""
    patient = controller.session.exam.patient
    entries = wait_for(window, tr("Reading…"), partial(controller.archive.exams_of, patient))
    own = [entry for entry in entries if key(entry.patient.name) in ("", key(patient.name))]
    if others := len(entries) - len(own):
        notice = tr("Exams with this ID under another name are left out: {n}", n=others)
        controller.noticed.emit(notice, theme.CAUTION)
    return own


def _show(dialog: QDialog) -> None:
    dialog.exec()
    dialog.deleteLater()
