"""The devices behind the live view: connecting them, and judging what they deliver."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from PyQt5.QtCore import QObject, QTimer, pyqtSignal
from PyQt5.QtWidgets import QWidget

from hfscope.acquisition.devices import DeviceChoice, guess_choice, make_recorder
from hfscope.acquisition.monitor import Monitor
from hfscope.acquisition.recorder import Recorder
from hfscope.acquisition.streaming.source_thread import DeviceStatus
from hfscope.analysis.live import LiveStatus, live_status
from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Mode
from hfscope.domain.sites import Site
from hfscope.domain.text import Text
from hfscope.gui.background import Worker
from hfscope.gui.dialogs.waiting import wait_until
from hfscope.gui.log import describe, log
from hfscope.records.reading import read
from hfscope.records.settings import load_profiles
from hfscope.reporting.language import tr

JUDGE_EVERY_MS = 1000
JUDGED_S = 8.0  # holds three beats at 25 a minute
LOOK_AGAIN_EVERY_MS = 3000

Judgement = tuple[tuple[Site | None, LiveStatus], ...]


class Connection(QObject):
    """`choice` of None means that nobody has chosen yet, and what is plugged in is used."""

    connected = pyqtSignal()
    judged = pyqtSignal()

    def __init__(self, choice: DeviceChoice | None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.choice = choice
        self.in_use = choice or DeviceChoice()
        self.recorder: Recorder | None = None
        self.monitor: Monitor | None = None
        self.judgement: Judgement = ()
        self.watched = True
        self.age_years: float | None = None
        self.site: Site | None = None
        self._mode: Mode = "adult"
        self._refusal = ""
        self._wanted = self._needed = False
        self._turn = 0
        self._driver, self._judge = Worker(self), Worker(self)
        self._timers = [
            self._every(JUDGE_EVERY_MS, self._judge_latest),
            self._every(LOOK_AGAIN_EVERY_MS, self._look_again),
        ]

    @property
    def opening(self) -> bool:
        return self._driver.busy

    @property
    def simulated(self) -> bool:
        return self.recorder.simulated if self.recorder else bool(self.in_use.simulated)

    @property
    def all_at_once(self) -> bool:
        """Whether there is a stethoscope for every site."""
        return self.recorder is not None and self.recorder.sound_track(1) is not None

    def statuses(self) -> tuple[DeviceStatus, ...]:
        return self.recorder.status() if self.recorder else ()

    def problem(self) -> str:
        """What is wrong with the devices now, or nothing."""
        if self.recorder is not None and not self.statuses():
            return Text("No device was found. Plug in the ECG or the stethoscope, or open Devices.")
        return self._refusal or next((s.problem for s in self.statuses() if s.problem), "")

    def follow(self, mode: Mode) -> None:
        """Be connected for this mode. Only the simulator has to start anew for another."""
        another, self._mode = mode != self._mode, mode
        if not self._wanted or (another and self.in_use.simulated):
            self.open()

    def open(self) -> None:
        self._release()
        self._wanted = True
        self._make()

    @contextmanager
    def lent(self, parent: QWidget) -> Iterator[None]:
        """Let go of the devices for a while, so that something else can list or open them."""
        self._wanted = False
        self._release()
        wait_until(parent, tr("Closing the devices…"), lambda: not self.opening)
        try:
            yield
        finally:
            self.open()

    @contextmanager
    def judging(self) -> Iterator[None]:
        """Keep `judgement` fresh although the live view may be out of sight."""
        self._needed = True
        self._judge_latest()
        try:
            yield
        finally:
            self._needed = False

    def close(self) -> None:
        for timer in self._timers:
            timer.stop()
        self._release()
        self._judge.close(wait_s=3)
        self._driver.close(wait_s=3)

    def _make(self) -> None:
        choice, mode = self.choice, self._mode

        def make() -> tuple[DeviceChoice, Recorder]:
            used = choice or guess_choice()
            return used, make_recorder(used, load_profiles().values(), mode, read)

        self._driver.run(make, partial(self._made, self._turn), self._refused)

    def _made(self, turn: int, made: tuple[DeviceChoice, Recorder]) -> None:
        if turn == self._turn:
            self.in_use, self.recorder = made
            self.recorder.open()
            self.monitor = Monitor(self.recorder)
            self.connected.emit()

    def _refused(self, error: Exception) -> None:
        if isinstance(error, HfscopeError):
            log.warning(describe(error))
            self._refusal = error.message

    def _release(self) -> None:
        self._turn += 1
        if self.monitor:
            self._driver.run(self.monitor.stop)
        if self.recorder:
            self._driver.run(self.recorder.close)
        self.recorder = self.monitor = None
        self._refusal, self.judgement = "", ()
        self.judged.emit()

    def _look_again(self) -> None:
        """Until somebody chooses, a device that is plugged in later is taken into use."""
        lacking = self.choice is None and not (self.in_use.port and self.in_use.sound_device)
        if lacking and self.recorder and self.watched and not self.recorder.recording:
            self._judge.run(guess_choice, partial(self._guessed, self._turn))

    def _guessed(self, turn: int, guess: DeviceChoice) -> None:
        gained = (guess.port and not self.in_use.port) or (
            guess.sound_device and not self.in_use.sound_device
        )
        if gained and turn == self._turn and self.recorder and not self.recorder.recording:
            self.open()

    def _judge_latest(self) -> None:
        if not (self.watched or self._needed):
            self._accept_judgement(self._turn, ())
        elif self.recorder and not self._judge.busy:
            self._judge.run(
                partial(_judge, self.recorder, self.age_years, self.site),
                partial(self._accept_judgement, self._turn),
            )

    def _accept_judgement(self, turn: int, judgement: Judgement) -> None:
        if turn == self._turn:
            self.judgement = judgement
            self.judged.emit()

    def _every(self, interval_ms: int, action: Callable[[], None]) -> QTimer:
        timer = QTimer(self)
        timer.timeout.connect(action)
        timer.start(interval_ms)
        return timer


def _judge(recorder: Recorder, age_years: float | None, site: Site | None) -> Judgement:
    """What a lost device sent before it went is left out: its heart rate is no longer live."""
    stale_s = recorder.clock_s - 1.0
    judgement: list[tuple[Site | None, LiveStatus]] = []
    for recording in recorder.latest(JUDGED_S):
        stale: dict[str, Any] = {
            role: None for role, s in recording.signals.items() if s.end_s < stale_s
        }
        if len(stale) < len(recording.signals):
            if judgement:  # all sites share one oximeter
                stale |= {"red": None, "infrared": None}
            placed = replace(recording, site=recording.site or site, **stale)
            judgement.append((recording.site, live_status(placed, age_years)))
    return tuple(judgement)
