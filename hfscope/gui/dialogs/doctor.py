"""The checks of `hfscope doctor`, on the devices that the window has open."""

from __future__ import annotations

from collections.abc import Callable

from PyQt5.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from hfscope.acquisition.doctor import Check
from hfscope.domain.errors import HfscopeError
from hfscope.gui.background import Worker
from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.labels import ToneLabel
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr

TONES = {"failed": theme.ALARM, "warning": theme.CAUTION, "ok": theme.CLEAR}


class DoctorDialog(Dialog):
    def __init__(self, parent: QWidget, run_checks: Callable[[], list[Check]]) -> None:
        super().__init__(parent, tr("Check the devices"), 640)
        self.checks: list[Check] = []
        self._run_checks = run_checks
        self._worker = Worker(self)
        self.finished.connect(lambda: self._worker.close())
        self._findings = QScrollArea()
        self._findings.setWidgetResizable(True)
        self._findings.setMinimumHeight(340)
        self.column.addWidget(self._findings)
        self.again = self.add_button(tr("Check again"), self._check)
        self.add_button(tr("Close"), self.reject, default=True)
        self._check()

    def _check(self) -> None:
        self.again.setEnabled(False)
        self._show([(tr("Checking. Keep the sensors on the patient."), theme.NOTE)])
        self._worker.run(self._run_checks, self._checked, self._failed)

    def _checked(self, checks: list[Check]) -> None:
        self.checks = sorted(checks, key=lambda check: list(TONES).index(check.verdict))
        self.again.setEnabled(True)
        self._show(
            [
                (tr("{field}: {problem}", field=c.name, problem=c.finding), TONES[c.verdict])
                for c in self.checks
            ]
        )

    def _failed(self, error: Exception) -> None:
        self.again.setEnabled(True)
        self._show([(say(error.message), theme.ALARM)] if isinstance(error, HfscopeError) else [])

    def _show(self, lines: list[tuple[str, theme.Tone]]) -> None:
        page = QWidget()
        column = QVBoxLayout(page)
        for text, tone in lines:
            column.addWidget(label := ToneLabel())
            label.tell(text, tone)
        column.addStretch()
        self._findings.setWidget(page)
