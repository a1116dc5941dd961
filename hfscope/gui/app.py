"""Starts Qt and runs the window."""

from __future__ import annotations

import signal
import sys
from pathlib import Path

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QIcon
from PyQt5.QtWidgets import QApplication

from hfscope.acquisition.devices import DeviceChoice
from hfscope.domain.exam import Mode
from hfscope.domain.version import VERSION
from hfscope.gui.desktop_entry import ICON
from hfscope.gui.dialogs.unexpected import reporting_errors
from hfscope.gui.log import log, start_log
from hfscope.gui.style import apply_theme
from hfscope.gui.window import SIZE_PX, MainWindow
from hfscope.records.archive.store import Archive

SIGNALLED = 128


def make_application() -> QApplication:
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_EnableHighDpiScaling)
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_UseHighDpiPixmaps)
    if sys.platform == "win32":  # rounded, its usual 150% would become 200%
        policy = Qt.HighDpiScaleFactorRoundingPolicy.PassThrough
        QApplication.setHighDpiScaleFactorRoundingPolicy(policy)
    application = QApplication(["hfscope"])
    application.setDesktopFileName("hfscope")
    application.setWindowIcon(QIcon(str(ICON)))
    apply_theme(application)
    return application


def run_window(
    archive: Path | None, devices: DeviceChoice | None, mode: Mode | None, language: str | None
) -> int:
    start_log()
    log.info("hfscope %s started on %s", VERSION, sys.platform)
    application = make_application()
    window = MainWindow(Archive(archive), devices, mode, language)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, _frame: application.exit(SIGNALLED + number))
    with reporting_errors(window):
        _fit_to_screen(window)
        window.show()
        log.info("The window is open")
        status = application.exec()
        window.shut_down()
    log.info("Ended with status %d", status)
    return status


def _fit_to_screen(window: MainWindow) -> None:
    if screen := QApplication.primaryScreen():
        room = screen.availableGeometry()
        if room.width() <= SIZE_PX[0] or room.height() <= SIZE_PX[1]:
            window.setGeometry(room)
            window.setWindowState(Qt.WindowState.WindowMaximized)
