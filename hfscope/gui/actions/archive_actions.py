"""Work on the archive: correct, move, delete, restore, and look back at a patient's exams."""

from __future__ import annotations

from functools import partial

from PyQt5.QtWidgets import QDialog, QWidget

from hfscope.domain.exam import Exam
from hfscope.domain.report import Report
from hfscope.gui.controls import pick_from_menu
from hfscope.gui.dialogs.bin import BinDialog
from hfscope.gui.dialogs.changes import ChangesDialog
from hfscope.gui.dialogs.move import MoveDialog
from hfscope.gui.dialogs.question import complaining, tell
from hfscope.gui.dialogs.waiting import wait_for
from hfscope.gui.exam_controller import ExamController
from hfscope.records.archive.entry import Entry
from hfscope.records.reading import read
from hfscope.reporting.entries import result_of
from hfscope.reporting.language import tr
from hfscope.reporting.wording import moment
from hfscope.workflow import correcting
from hfscope.workflow.identity import own_exams


class ArchiveActions:
    """Everything here is about the open exam."""

    def __init__(self, controller: ExamController) -> None:
        self._controller, self._window = controller, controller.window
        self._session, self._archive = controller.session, controller.archive

    def correct(self) -> None:
        if (dialog := MoveDialog(self._window, self._controller)).run():
            correcting.move_to(self._controller, dialog.patient)

    def show_changes(self) -> None:
        if path := self._session.path:
            with complaining(self._window):
                ChangesDialog(self._window, self._archive.changes(path)).run()

    def delete(self) -> None:
        with complaining(self._window):
            correcting.delete(self._controller)

    def show_bin(self) -> None:
        with complaining(self._window):
            BinDialog(self._window, self._archive).run()
        self._controller.archive_changed.emit()

    def compare(self, below: QWidget) -> None:
        from hfscope.gui.review.compare import CompareDialog

        exam, report = self._session.exam, self._session.report
        with complaining(self._window):
            others = [
                e for e in own_exams(self._controller) if e.exam_id != exam.exam_id and e.sites
            ]
            if not others:
                tell(self._window, tr("This patient has no other saved exam to compare with."))
            options = [(f"{moment(e.started_at)}  {result_of(e)}", e) for e in reversed(others)]
            if report and (entry := pick_from_menu(below, options)):
                other = wait_for(self._window, tr("Analysing…"), partial(self._analysed, entry))
                _show(CompareDialog([other, (exam, report)], self._window))

    def trend(self) -> None:
        from hfscope.gui.review.trend import TrendDialog

        with complaining(self._window):
            if len(entries := own_exams(self._controller)) > 1:
                _show(TrendDialog(self._archive, entries, self._window))
            else:
                tell(self._window, tr("A trend needs two saved exams with the same patient ID."))

    def _analysed(self, entry: Entry) -> tuple[Exam, Report]:
        exam = read(entry.path)
        return exam, self._controller.report_on(exam)


def _show(dialog: QDialog) -> None:
    dialog.exec()
    dialog.deleteLater()
