"""What the user sees of a bug. Left to itself, PyQt would abort and take the recording along."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import TracebackType

from PyQt5.QtCore import QObject, Qt, pyqtSignal, pyqtSlot
from PyQt5.QtWidgets import QMessageBox, QWidget

from hfscope.domain.errors import HfscopeError
from hfscope.gui.dialogs.question import message_box
from hfscope.gui.log import describe, log, log_path
from hfscope.reporting.language import say, tr

QUIET_S = 30.0


class _Reporter(QObject):
    """Errors arrive from any thread, and may arrive thirty times a second from a timer."""

    raised = pyqtSignal(object)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._box: QMessageBox | None = None
        self._told_s: dict[str, float] = {}
        self.raised.connect(self._report, Qt.ConnectionType.QueuedConnection)  # type: ignore[call-arg]

    @pyqtSlot(object)
    def _report(self, error: BaseException) -> None:
        details = describe(error)
        if details in self._told_s and time.monotonic() - self._told_s[details] < QUIET_S:
            return
        self._told_s[details] = time.monotonic()
        log.error(details)
        if self._box is not None and self._box.isVisible():
            return
        if isinstance(error, HfscopeError):
            self._box = message_box(self._window, say(error.message), QMessageBox.Icon.Warning)
        else:
            text = tr(
                "Something unexpected went wrong. The recording is kept: save it, then start "
                "hfscope again. The details, without patient data, are in {path}.",
                path=str(log_path()),
            )
            self._box = message_box(self._window, text, QMessageBox.Icon.Critical)
            self._box.setDetailedText(details)
        self._box.open()


@contextmanager
def reporting_errors(window: QWidget) -> Iterator[None]:
    reporter = _Reporter(window)

    def hook(_kind: type[BaseException], error: BaseException, _at: TracebackType | None) -> None:
        reporter.raised.emit(error)

    earlier = sys.excepthook, threading.excepthook
    sys.excepthook = hook
    threading.excepthook = lambda failure: reporter.raised.emit(failure.exc_value)
    try:
        yield
    finally:
        sys.excepthook, threading.excepthook = earlier
