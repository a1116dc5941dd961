"""One round of newborn oximetry, typed from the ward's oximeter or read from the sensor."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial

from PyQt5.QtCore import QDateTime, Qt
from PyQt5.QtWidgets import QDateTimeEdit, QFormLayout, QLineEdit, QWidget

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.patient import OximetryRound
from hfscope.domain.report import Oximetry
from hfscope.domain.text import Text
from hfscope.gui.controls import Choice, button, row
from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.dialogs.question import ask
from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.records.forms import parse_number
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.reporting.wording import moment, saturations, whose
from hfscope.workflow.session import now

LOWEST_PERCENT = 10


class OximetryDialog(Dialog):
    """`rounds` holds the exam's rounds as they are to be. `sensor` gives the live reading."""

    def __init__(
        self, parent: QWidget, exam: Exam, sensor: Callable[[], Oximetry | None] | None
    ) -> None:
        super().__init__(parent, tr("Oximetry"), 520)
        self.rounds = exam.newborn.oximetry
        self._sensor = sensor
        self._uncalibrated: set[QLineEdit] = set()
        self.hand, self.foot = QLineEdit(), QLineEdit()
        self.air = Choice(
            [(tr("Choose…"), None), (tr("Room air"), True), (tr("Extra oxygen"), False)]
        )
        self._opened_at = QDateTime.currentDateTime()
        self.time = QDateTimeEdit(self._opened_at)
        self.time.setDisplayFormat("yyyy-MM-dd HH:mm")
        self.problem = ToneLabel()
        self.from_sensor = [
            button(tr("Read the sensor"), partial(self._read_sensor, field))
            for field in (self.hand, self.foot)
        ]
        form = QFormLayout()
        limbs = ((tr("Right hand"), self.hand), (tr("Foot"), self.foot))
        for (caption, field), reader in zip(limbs, self.from_sensor, strict=True):
            field.setAccessibleName(caption)
            field.setInputMethodHints(Qt.InputMethodHint.ImhPreferNumbers)
            field.textEdited.connect(partial(self._typed, field))
            form.addRow(caption, row(field, plain_label("% SpO2"), *([reader] if sensor else [])))
        form.addRow(tr("Breathing"), self.air)
        form.addRow(tr("Taken at"), self.time)
        self.column.addWidget(plain_label(whose(exam), role="heading", wrap=True))
        for taken in self.rounds:
            self.column.addWidget(plain_label(_describe(taken), role="muted"))
        self.column.addLayout(form)
        self.column.addWidget(self.problem)
        if self.rounds:
            self.remove = self.add_button(tr("Remove the last round"), self._remove)
        self.add_button(tr("Cancel"), self.reject)
        self.add = self.add_button(tr("Add and save"), self._add, default=True)

    def _typed(self, field: QLineEdit, _text: str) -> None:
        self._uncalibrated.discard(field)

    def _read_sensor(self, field: QLineEdit) -> None:
        reading = self._sensor() if self._sensor else None
        if reading is None or reading.spo2_percent is None:
            reasons = reading.reasons if reading else ()
            self.problem.tell(say(reasons[0]) if reasons else tr("No signal"), theme.CAUTION)
            return
        field.setText(f"{reading.spo2_percent:.0f}")
        self._uncalibrated.discard(field)
        self.problem.tell("", theme.CAUTION)
        if not reading.calibrated:
            self._uncalibrated.add(field)
            warning = tr("An uncalibrated sensor cannot pass a baby. Use the ward's oximeter.")
            self.problem.tell(warning, theme.CAUTION)

    def _add(self) -> None:
        try:
            self.rounds = (*self.rounds, self._round())
        except InputError as error:
            self.problem.tell(say(error.message), theme.ALARM)
            return
        self.accept()

    def _round(self) -> OximetryRound:
        hand, foot = (parse_number(f.text(), LOWEST_PERCENT, 100) for f in (self.hand, self.foot))
        if hand is None and foot is None:
            raise InputError(Text("Enter the SpO2 of the right hand and of a foot, in room air."))
        if self.air.value is None:
            raise InputError(Text("Say whether the baby is breathing room air."))
        return OximetryRound(
            self._taken_at(),
            hand,
            foot,
            self.air.value,
            right_hand_calibrated=self.hand not in self._uncalibrated,
            foot_calibrated=self.foot not in self._uncalibrated,
        )

    def _taken_at(self) -> datetime:
        if self.time.dateTime() == self._opened_at:
            return now().replace(microsecond=0)
        taken_at = self.time.dateTime().toPyDateTime().replace(second=0, microsecond=0).astimezone()
        if taken_at > now():
            raise InputError(Text("That time is still to come. Enter when the round was taken."))
        return taken_at

    def _remove(self) -> None:
        question = tr(
            "Remove the round of {round}? Do so only if it was entered by mistake.",
            round=_describe(self.rounds[-1]),
        )
        if ask(self, question, yes=tr("Remove")):
            self.rounds = self.rounds[:-1]
            self.accept()


def _describe(taken: OximetryRound) -> str:
    return f"{moment(taken.taken_at)}  {saturations(taken.right_hand_percent, taken.foot_percent)}"
