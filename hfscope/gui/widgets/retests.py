"""Newborns who wait for their second round of oximetry, read from the archive."""

from __future__ import annotations

import math

from PyQt5.QtCore import QTimer, pyqtSignal

from hfscope.gui.controls import pick_from_menu
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.widgets.banner import Banner
from hfscope.records.archive.entry import Entry
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import moment, patient_title
from hfscope.workflow.session import now

REFRESH_MS = 20_000


class Retests(Banner):
    chosen = pyqtSignal(object)

    def __init__(self, controller: ExamController) -> None:
        super().__init__(tr("Open the exam"))
        self._controller = controller
        self.entries: list[Entry] = []
        self.button.clicked.connect(self._choose)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self.refresh)
        self._timer.start(REFRESH_MS)
        self.refresh()

    def refresh(self) -> None:
        self._controller.look_up(self._controller.archive.pending_retests, self._found, self)

    def _found(self, entries: list[Entry]) -> None:
        self.entries = entries
        text = _describe(entries[0]) if entries else ""
        if len(entries) > 1:
            text = tr("{first} {n} more waiting.", first=text, n=len(entries) - 1)
        self.tell(
            text, theme.ALARM if entries and _minutes_left(entries[0]) <= 0 else theme.CAUTION
        )

    def _choose(self) -> None:
        if entry := pick_from_menu(self.button, [(_describe(e), e) for e in self.entries]):
            self.chosen.emit(entry)


def _minutes_left(entry: Entry) -> int:
    return math.ceil(((entry.retest_due_at or now()) - now()).total_seconds() / 60)


def _describe(entry: Entry) -> str:
    baby, time = patient_title(entry.patient, entry.mother_id), moment(entry.retest_due_at)
    if entry.simulated:
        baby = tr("Simulated: {patient}", patient=baby)
    if (minutes := _minutes_left(entry)) > 0:
        return tr(
            "{baby}: oximetry retest in {n} min, at {time}.", baby=baby, n=minutes, time=time[-5:]
        )
    return tr("{baby}: oximetry retest is due now, since {time}.", baby=baby, time=time)
