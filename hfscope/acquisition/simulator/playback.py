"""The simulated device: it plays an exam, made up or real, in real time and over and over."""

from __future__ import annotations

import time
from collections.abc import Callable

import numpy as np

from hfscope.acquisition.sources.source import LEADS_OFF, LOST, Block, Channel, Device, now_s
from hfscope.domain.errors import DeviceError, InputError
from hfscope.domain.exam import Exam, Role
from hfscope.domain.signal import Samples, Signal
from hfscope.domain.sites import Site
from hfscope.domain.text import Text

TICK_S = 0.02


class Reel:
    """An exam's signals as endless channels. Of sites recorded in turn, it holds the first."""

    def __init__(self, exam: Exam) -> None:
        if not exam.recordings or not exam.recordings[0].duration_s:
            raise InputError(Text("This recording is empty. Choose another to play."))
        first = exam.recordings[0]
        together = all(r.ecg == first.ecg for r in exam.recordings) and (
            first.ecg is not None or exam.mode == "newborn"
        )
        played: list[tuple[Role, Site | None, Signal]] = [
            ("pcg", r.site, r.pcg) for r in (exam.recordings if together else [first]) if r.pcg
        ]
        played += [(role, None, s) for role, s in first.signals.items() if role != "pcg"]
        start_s = min(signal.start_s for *_, signal in played)
        self._length_s = max(signal.end_s for *_, signal in played) - start_s
        self.loops = [_marked(signal, start_s, self._length_s) for *_, signal in played]
        channels = (Channel(role, s.rate_hz, s.unit, s.limits, site) for role, site, s in played)
        self.device = Device(tuple(channels), "counted", profile=first.profile)

    def samples(self, channel: int, first: int, end: int) -> Samples:
        # Each lap is timed afresh, or channels whose rates do not divide it would drift apart.
        lap = self._length_s * self.device.channels[channel].rate_hz
        places = np.floor((np.arange(first, end) + 1e-3) % lap).astype(np.int64)
        return self.loops[channel].take(places, mode="clip")


class Player:
    """A Source. It loads its exam on its own thread, so that making one costs nothing."""

    simulated = True

    def __init__(self, load: Callable[[], Exam]) -> None:
        self.name = Text("The simulator")
        self._load = load
        self._started_s = 0.0
        self._sent: list[int] = []

    def connect(self) -> None:
        try:
            self._reel = Reel(self._load())
        except InputError as error:
            raise DeviceError(error.message) from error
        self._started_s = now_s()
        self._sent = [0] * len(self._reel.device.channels)

    def read(self) -> list[Block]:
        time.sleep(TICK_S)
        device, elapsed_s, blocks = self._reel.device, now_s() - self._started_s, []
        for number, channel in enumerate(device.channels):
            first, end = self._sent[number], int(elapsed_s * channel.rate_hz)
            if end > first:
                samples = self._reel.samples(number, first, end)[:, None]
                due_s = self._started_s + (end - 1) / channel.rate_hz
                blocks.append(Block(device, (number,), first, samples, due_s))
                self._sent[number] = end
        return blocks

    def silence(self) -> Text:
        return Text("This recording is empty. Choose another to play.")

    def close(self) -> None:
        self._sent = []


def _marked(signal: Signal, start_s: float, length_s: float) -> Samples:
    samples = signal.samples.copy()
    for gap in signal.gaps:
        mark = LEADS_OFF if gap.reason == "leads_off" else LOST
        samples[signal.index(gap.start_s) : signal.index(gap.end_s)] = mark
    before = round((signal.start_s - start_s) * signal.rate_hz)
    after = max(round(length_s * signal.rate_hz) - before - len(samples), 0)
    return np.pad(samples, (before, after), constant_values=LOST)
