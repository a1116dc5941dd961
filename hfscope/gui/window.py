"""The main window: its keys, dropped files, language, and closing."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, get_args

from PyQt5.QtCore import Qt, QTimer
from PyQt5.QtGui import QKeySequence
from PyQt5.QtWidgets import QAbstractButton, QLineEdit, QMainWindow, QShortcut, QWidget

from hfscope.acquisition.devices import DeviceChoice
from hfscope.domain.exam import MODES, Mode
from hfscope.gui.actions.all import Actions
from hfscope.gui.connection import Connection
from hfscope.gui.controls import as_slot, tab_through
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.main_layout import MainLayout
from hfscope.gui.qt_language import switch_language, system_language
from hfscope.records.archive.store import Archive
from hfscope.workflow.saving import may_leave
from hfscope.workflow.session import Plan

SIZE_PX = (1366, 768)
NARROW_BELOW_PX = 1270
SMALLEST_PX = (950, 495)
TYPING_PAUSE_S = 1.5


class MainWindow(QMainWindow):
    """What is not given is as it was the last time."""

    def __init__(
        self,
        archive: Archive,
        devices: DeviceChoice | None = None,
        mode: Mode | None = None,
        language: str | None = None,
    ) -> None:
        super().__init__()
        self.controller = controller = ExamController(archive, self)
        self.session = controller.session
        if devices is None and controller.setting("devices"):
            devices = DeviceChoice.from_dict(controller.setting("devices"))
        self.connection = Connection(devices, self)
        self.user_actions = Actions(controller, self.connection)
        self._tabbed_to: QWidget | None = None
        self._typing_until_s = 0.0
        self._closed = False
        self.setWindowTitle("hfscope[*]")
        self.setAcceptDrops(True)
        self.setMinimumSize(*SMALLEST_PX)
        self.resize(*SIZE_PX)
        switch_language(language or str(controller.setting("language") or system_language()))
        controller.replaced.connect(self._exam_replaced)
        controller.changed.connect(self._mark_unsaved)
        self.session.plan = next(
            (p for p in get_args(Plan) if p == controller.setting("plan")), "quick"
        )
        self._build()
        controller.begin_blank(
            mode or next((m for m in MODES if m == controller.setting("mode")), "adult")
        )
        controller.warm_up()
        self._bind_keys()
        self.user_actions.opening.offer_recovery()

    def switch_language(self, code: str) -> None:
        switch_language(code)
        self.controller.remember(language=code)
        self._build()

    def shut_down(self) -> None:
        """Without a question. Whatever is unsaved stays in its journal, for the next start."""
        if not self._closed:
            self._closed = True
            self.main_layout.signals.review.player.stop()
            self.connection.close()
            self.controller.close()

    def closeEvent(self, event: Any) -> None:
        if not self._closed:
            self.user_actions.capture.stop()
            if not may_leave(self.controller):
                event.ignore()
                return
            self.controller.drop_journal()
            self.shut_down()

    def resizeEvent(self, event: Any) -> None:
        if (self.width() < NARROW_BELOW_PX) != self._narrow:
            self._build()

    def dragEnterEvent(self, event: Any) -> None:
        if _dropped_paths(event) and self.session.allowed().leave:
            event.acceptProposedAction()

    def dropEvent(self, event: Any) -> None:
        if (paths := _dropped_paths(event)) and self.session.allowed().leave:
            event.acceptProposedAction()
            # Afterwards, or a question here would hold up the program that the files came from.
            QTimer.singleShot(0, partial(self.user_actions.opening.open_files, paths))

    def keyReleaseEvent(self, event: Any) -> None:
        if event.text().isalnum():
            self._typing_until_s = time.monotonic() + TYPING_PAUSE_S

    def focusNextPrevChild(self, forward: bool) -> bool:
        if (left := self.focusWidget()) and not left.isEnabled():  # as Save is, once it has saved
            self._focus_start()
            return True
        moved = super().focusNextPrevChild(forward)
        self._tabbed_to = self.focusWidget()
        return moved

    def _build(self) -> None:
        self._narrow = self.width() < NARROW_BELOW_PX
        if old := self.takeCentralWidget():
            old.deleteLater()
        self.main_layout = MainLayout(
            self.controller, self.connection, self.user_actions, self._narrow
        )
        self.main_layout.top.language_chosen.connect(self.switch_language)
        self.setCentralWidget(self.main_layout)
        tab_through(self.main_layout)
        self._focus_start()

    def _bind_keys(self) -> None:
        keys: dict[str, Callable[[], object]] = {
            "Space": self._space,
            "F5": lambda: self.main_layout.toggle_recording(),
            "Esc": self._focus_start,
            "Ctrl+N": lambda: self.main_layout.top.new_patient.click(),
            "Ctrl+O": lambda: self.main_layout.top.open.click(),
            "Ctrl+S": lambda: self.main_layout.outcome.save.click(),
            "Ctrl+P": lambda: self.main_layout.outcome.pdf.click(),
            "Ctrl+F": lambda: self.main_layout.search(),
        }
        for key, action in keys.items():
            shortcut = QShortcut(QKeySequence(key), self)
            shortcut.setAutoRepeat(False)
            shortcut.activated.connect(as_slot(action))

    def _space(self) -> None:
        """A text field keeps the key for itself, and so does a button that was reached by Tab.

        Someone who looks at the keys may be typing a name that no field is taking.
        """
        focused = self.focusWidget()
        if focused is self._tabbed_to and isinstance(focused, QAbstractButton):
            focused.click()
        elif not isinstance(focused, QLineEdit) and time.monotonic() >= self._typing_until_s:
            self.main_layout.toggle_recording()

    def _focus_start(self) -> None:
        self._tabbed_to, self._typing_until_s = None, 0.0
        self.main_layout.start_bar.start.setFocus(Qt.FocusReason.OtherFocusReason)

    def _exam_replaced(self) -> None:
        self.connection.follow(self.session.exam.mode)
        if not self.main_layout.past.list.hasFocus():
            self._focus_start()

    def _mark_unsaved(self) -> None:
        self.setWindowModified(self.session.unsaved)


def _dropped_paths(event: Any) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
