"""The Start and Stop button, and the choices beside it."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

from PyQt5.QtCore import QTimer

from hfscope.domain.errors import DeviceError
from hfscope.domain.sites import Site
from hfscope.gui.connection import Connection
from hfscope.gui.dialogs.question import complaining
from hfscope.gui.dialogs.waiting import wait_until
from hfscope.gui.exam_controller import ExamController
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.workflow.recording import RunningRecording, boards_are_confirmed, make_room
from hfscope.workflow.session import Plan

WATCH_MS = 50
DOUBLE_CLICK_S = 0.5


class Capture:
    def __init__(
        self, controller: ExamController, connection: Connection, open_devices: Callable[[], None]
    ) -> None:
        self._controller, self._connection = controller, connection
        self._open_devices = open_devices
        self._running: RunningRecording | None = None
        self._switched_s = -math.inf
        self._disk_trouble_told = False
        self._watch = QTimer(controller)
        self._watch.timeout.connect(self._check)

    @property
    def elapsed_s(self) -> float:
        return self._running.recorder.elapsed_s if self._running else 0.0

    @property
    def just_switched(self) -> bool:
        """A press now is a double click's second half, or a Stop that the countdown has beaten."""
        return time.monotonic() - self._switched_s < DOUBLE_CLICK_S

    def toggle(self, length_s: float | None) -> None:
        if not self.just_switched:
            self.stop() if self._running else self._start(length_s)

    def stop(self) -> None:
        running, self._running = self._running, None
        if running:
            self._watch.stop()
            try:
                running.stop()
            except DeviceError as error:
                self._controller.warn(error)
            self._switched_s = time.monotonic()

    def choose_site(self, site: Site) -> None:
        self._controller.session.site = site
        self._controller.changed.emit()

    def choose_plan(self, plan: Plan) -> None:
        self._controller.session.choose_plan(plan)
        self._controller.remember(plan=plan)
        self._controller.changed.emit()

    def _start(self, length_s: float | None) -> None:
        controller, connection = self._controller, self._connection
        wait_until(controller.window, tr("Connecting…"), lambda: not connection.opening)
        recorder = connection.recorder
        if recorder is None or all(status.state == "failed" for status in recorder.status()):
            if controller.ask(say(connection.problem()), yes=tr("Devices…"), cancel=tr("Close")):
                self._open_devices()
        elif make_room(
            controller, recorder.simulated, connection.all_at_once
        ) and boards_are_confirmed(controller, recorder):
            with complaining(controller.window):
                self._running = RunningRecording(controller, recorder, length_s)
                self._switched_s, self._disk_trouble_told = time.monotonic(), False
                self._watch.start(WATCH_MS)

    def _check(self) -> None:
        if (running := self._running) is None:
            return
        if running.journal.error and not self._disk_trouble_told:
            self._disk_trouble_told = True
            notice = tr(
                "{problem} The recording goes on in memory: save it as soon as it ends.",
                problem=running.journal.error.message,
            )
            self._controller.notify(notice, theme.CAUTION)
        if running.recorder.finished:
            self.stop()
