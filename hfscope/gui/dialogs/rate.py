"""Ask for the sample rate of an ECG table that states none. No rate is ever suggested."""

from __future__ import annotations

from PyQt5.QtWidgets import QLineEdit, QWidget

from hfscope.domain.errors import InputError
from hfscope.gui.controls import row
from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.records.forms import parse_number
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr

RATE_RANGE_HZ = (20, 100_000)


def parse_rate(text: str) -> float | None:
    return parse_number(text.lower().strip().removesuffix("hz"), *RATE_RANGE_HZ)


class RateDialog(Dialog):
    def __init__(self, parent: QWidget, file_name: str) -> None:
        super().__init__(parent, tr("Sample rate"))
        self.rate_hz: float | None = None
        self.rate = QLineEdit()
        self.rate.setAccessibleName(tr("Sample rate"))
        self.problem = ToneLabel()
        question = tr(
            "{file} does not say how fast it was sampled. How many samples a second did the "
            "recorder take? A wrong rate gives a wrong heart rate.",
            file=file_name,
        )
        self.column.addWidget(plain_label(question, wrap=True))
        self.column.addLayout(row(self.rate, plain_label("Hz"), None))
        self.column.addWidget(self.problem)
        self.add_button(tr("Cancel"), self.reject)
        self.go = self.add_button(tr("Open"), self._read, default=True)

    def _read(self) -> None:
        try:
            self.rate_hz = parse_rate(self.rate.text())
        except InputError as error:
            self.problem.tell(say(error.message), theme.ALARM)
            return
        if self.rate_hz is None:
            self.problem.tell(tr("Enter the rate. It is in the recorder's settings."), theme.ALARM)
        else:
            self.accept()
