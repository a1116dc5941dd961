"""Guides through the taps that measure the delay from ECG to sound."""

from __future__ import annotations

import threading
from functools import partial

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtWidgets import QProgressBar, QWidget

from hfscope.acquisition.calibration import delay
from hfscope.acquisition.calibration.delay import OPENINGS, DelayCalibration
from hfscope.acquisition.devices import DeviceChoice
from hfscope.domain.errors import HfscopeError
from hfscope.domain.profile import Profile
from hfscope.gui.background import Worker
from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr

CANCEL_WAIT_S = 1.0


class DelayDialog(Dialog):
    """`measured` holds the last calibration that ran to its end."""

    _progressed = pyqtSignal(int, int, object)

    def __init__(self, parent: QWidget, choice: DeviceChoice, profile: Profile) -> None:
        super().__init__(parent, tr("Calibrate the ECG-to-sound delay"), 560)
        self.measured: DelayCalibration | None = None
        self._cancelled = threading.Event()
        self._calibrate = partial(
            delay.calibrate_delay,
            choice,
            profile,
            self._progressed.emit,
            self._cancelled.is_set,
        )
        self._worker = Worker(self)
        self.steps = QProgressBar()
        self.steps.setRange(0, OPENINGS)
        self.steps.setValue(0)
        self.steps.setFormat("%v / %m")
        self.advice = ToneLabel()
        self.advice.setMinimumHeight(64)
        why = tr("EMAT counts as a sign only when this delay is known. It takes about a minute.")
        self.column.addWidget(plain_label(why, wrap=True))
        self.column.addWidget(plain_label(say(delay.preparation()), wrap=True))
        self.column.addWidget(self.steps)
        self.column.addWidget(self.advice)
        self.add_button(tr("Close"), self.reject)
        self.begin = self.add_button(tr("Begin"), self._begin, default=True)
        self._progressed.connect(self._show_step)
        self.finished.connect(self._cancel)
        self.advice.tell(tr("Press Begin when the sensors are in place."), theme.NOTE)

    def _begin(self) -> None:
        self.begin.setEnabled(False)
        self._show_step(1, OPENINGS, tr("Connecting…"))
        self._worker.run(self._calibrate, self._measured, self._failed)

    def _show_step(self, step: int, _steps: int, advice: str) -> None:
        self.steps.setValue(step - 1)
        self.advice.tell(say(advice), theme.NOTE)

    def _measured(self, result: DelayCalibration) -> None:
        self.measured = result
        self.steps.setValue(OPENINGS)
        self.advice.tell(say(result.summary), theme.CLEAR if result.agrees else theme.CAUTION)
        self.begin.setEnabled(True)

    def _failed(self, error: Exception) -> None:
        self.begin.setEnabled(True)
        if isinstance(error, HfscopeError):
            self.advice.tell(say(error.message), theme.ALARM)

    def _cancel(self) -> None:
        self._cancelled.set()
        self._worker.close(CANCEL_WAIT_S)
