"""Opening an exam: from the archive, from files, or from an interrupted recording."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PyQt5.QtWidgets import QFileDialog, QWidget

from hfscope.domain.errors import HfscopeError, InputError, RateUnknownError
from hfscope.domain.exam import Exam
from hfscope.domain.patient import Clinical
from hfscope.domain.text import Text
from hfscope.gui.actions.saving import Saving
from hfscope.gui.dialogs.question import ask, complain, tell
from hfscope.gui.dialogs.rate import RateDialog
from hfscope.gui.dialogs.waiting import wait_for
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.widgets.exam_list import describe
from hfscope.records.archive.entry import Entry
from hfscope.records.formats import names
from hfscope.records.joining import join
from hfscope.records.reading import read
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import level_name, level_of

PATTERNS = "*.wav *.flac *.mp3 *.ogg *.hea *.edf *.bdf *.csv *.tsv *.txt exam.json"
MOST_FILES = 12


class Opening:
    def __init__(self, controller: ExamController, saving: Saving, window: QWidget) -> None:
        self._controller, self._session = controller, controller.session
        self._saving, self._window = saving, window
        self._saved_level: tuple[int, str | None] = (0, None)
        self._folder = ""  # not in the settings: a folder may be named after a patient
        controller.analysed.connect(self._compare_with_saved)

    def open_entry(self, entry: Entry) -> None:
        """The open exam itself is shown anew only if it differs from what is on disk."""
        is_open = entry.path == self._session.path
        if is_open and self._session.unsaved:  # read after the question, which may save it
            if self._saving.may_leave() and (exam := self._read([entry.path])):
                self._show(exam, entry)
        elif (exam := self._read([entry.path])) and not (is_open and exam == self._session.exam):
            self._put(exam, entry)

    def choose_files(self) -> None:
        kinds = f"{tr('Recordings and exams')} ({PATTERNS});;{tr('All files')} (*)"
        chosen = QFileDialog.getOpenFileNames(self._window, tr("Open"), self._folder, kinds)[0]
        if chosen:
            self.open_files([Path(path) for path in chosen])

    def open_files(self, paths: Sequence[Path]) -> None:
        """One exam: a file, the files of one record, or a heart sound and its ECG."""
        self._folder = str(paths[0].parent)
        if (exam := self._read(paths)) is None:
            return
        folder = paths[0] if paths[0].is_dir() else paths[0].parent
        entry = None
        with suppress(HfscopeError):  # an archive out of order must not keep a file from opening
            entry = self._controller.archive.entry(folder)
        if entry and entry.exam_id == exam.exam_id:
            self.open_entry(entry)
            return
        if self._controller.form_problem and not self._session.has_content and _is_anonymous(exam):
            tell(self._window, self._controller.form_problem)  # the value would be dropped unseen
            return
        typed = self._session.exam
        waiting = not self._session.has_content and _form_of(typed) != _form_of(Exam(()))
        if _is_anonymous(exam):
            if exam.mode == "adult" and not exam.patient.age_years and exam.clinical == Clinical():
                exam = replace(exam, mode=typed.mode)
            if waiting:
                with suppress(InputError):
                    form = replace(typed, mode="adult", started_at=None, simulated=False)
                    exam, waiting = join([exam, form]), False
        self._put(exam, None)
        if waiting:
            notice = tr("The file has a form of its own, so what you typed was not used.")
            self._controller.noticed.emit(notice, theme.CAUTION)

    def add_ecg(self) -> None:
        sound = self._session.exam
        chosen = QFileDialog.getOpenFileName(self._window, tr("ECG file"), self._folder)[0]
        if chosen and sound.source and (paired := self._read([Path(sound.source)], Path(chosen))):
            simulated = sound.simulated or paired.simulated
            exam, as_read = (
                replace(each, recordings=paired.recordings, simulated=simulated)
                for each in (sound, self._session.stored or sound)
            )
            self._controller.begin(exam, "file")
            self._session.stored = as_read
            self._controller.changed.emit()

    def offer_recovery(self) -> None:
        """At start. Looking does not hold up the window, and a recording is never interrupted."""
        controller = self._controller
        controller.look_up(controller.archive.interrupted, self._offer, self._window)
        controller.look_up(controller.archive.unreadable, self._report_unreadable, self._window)

    def _offer(self, interrupted: list[Entry]) -> None:
        archive = self._controller.archive
        for entry in interrupted:
            if self._session.recording:
                return
            question = tr(
                "hfscope stopped before this exam was saved:\n{exam}\n\nRecover it?",
                exam=describe(entry),
            )
            answer = ask(
                self._window, question, yes=tr("Recover"), drop=tr("Discard"), cancel=tr("Later")
            )
            try:
                if answer:
                    path = wait_for(self._window, tr("Saving…"), partial(archive.recover, entry))
                    self._show_recovered(path)
                elif answer is False:
                    wait_for(self._window, tr("Saving…"), partial(archive.dismiss, entry))
            except HfscopeError as error:
                complain(self._window, error)
                if answer:  # the disk may still be full, and the exam can go elsewhere from here
                    self.open_files([entry.path])
            self._controller.archive_changed.emit()

    def _show_recovered(self, path: Path) -> None:
        if not self._session.unsaved and (entry := self._controller.archive.entry(path)):
            self.open_entry(entry)

    def _report_unreadable(self, faults: list[tuple[Path, str]]) -> None:
        if faults:
            notice = tr(
                "Exams that cannot be listed: {n}. {problem}", n=len(faults), problem=faults[0][1]
            )
            self._controller.noticed.emit(notice, theme.CAUTION)

    def _put(self, exam: Exam, entry: Entry | None) -> None:
        if self._saving.may_leave():
            self._show(exam, entry)

    def _show(self, exam: Exam, entry: Entry | None) -> None:
        if entry is None:
            self._controller.begin(exam, "file")
            return
        self._controller.begin(exam, "archive", entry.path)
        level = entry.outcome or entry.level
        self._saved_level = (self._session.ticket, level)
        if level is None:
            self._saving.owe_report()

    def _compare_with_saved(self) -> None:
        ticket, saved = self._saved_level
        report = self._session.report
        if report is None or saved is None or ticket != self._session.ticket:
            return
        if self._session.saved and saved != level_of(report):
            notice = tr(
                "When this exam was saved, its result was “{level}”. It has now been analysed "
                "again, with the present models.",
                level=level_name(saved),
            )
            self._controller.noticed.emit(notice, theme.CAUTION)

    def _read(self, paths: Sequence[Path], ecg: Path | None = None) -> Exam | None:
        rate_hz = None
        while True:
            job = partial(_read_together, paths, rate_hz)
            if ecg is not None:
                job = partial(read, paths[0], ecg=ecg, ecg_rate_hz=rate_hz)
            try:
                return wait_for(self._window, tr("Reading…"), job)
            except RateUnknownError as error:
                named = getattr(error.message, "values", {}).get("path", ecg or paths[-1])
                dialog = RateDialog(self._window, Path(named).name)
                if not dialog.run():
                    return None
                rate_hz = dialog.rate_hz
            except HfscopeError as error:
                complain(self._window, error)
                return None


def _form_of(exam: Exam) -> tuple[object, ...]:
    return exam.patient, exam.clinical, exam.newborn


def _is_anonymous(exam: Exam) -> bool:
    return not (exam.patient.name or exam.patient.patient_id or exam.newborn.mother_id)


def _read_together(paths: Sequence[Path], rate_hz: float | None) -> Exam:
    not_one = InputError(
        Text("These files are not one exam. Open one file, or one heart sound with its ECG.")
    )
    headers = [path for path in paths if path.suffix.lower() == ".hea"]
    if len(headers) == 1 and all(path.stem == headers[0].stem for path in paths):
        return read(headers[0])
    if len(paths) > MOST_FILES:
        raise not_one
    exams = {path: read(path, ecg_rate_hz=rate_hz) for path in paths}
    signals = {
        path: [signal for recording in exam.recordings for signal in recording.signals.values()]
        for path, exam in exams.items()
    }
    fullest = max(paths, key=lambda path: len(signals[path]))
    if all(signal in signals[fullest] for path in paths for signal in signals[path]):
        return exams[fullest]
    sounds = [path for path in paths if any(r.pcg for r in exams[path].recordings)]
    if len(paths) == len(sounds) == 2:
        sounds = [path for path in sounds if names.stem_of(path, "ecg") is None]
        if len(sounds) != 1:
            raise InputError(
                Text(
                    "Both files are sound files. Open the heart sound, and then add the ECG "
                    "under More."
                )
            )
    if len(paths) == 2 and len(sounds) == 1:
        (ecg,) = set(paths) - set(sounds)
        return read(sounds[0], ecg=ecg, ecg_rate_hz=rate_hz)
    raise not_one
