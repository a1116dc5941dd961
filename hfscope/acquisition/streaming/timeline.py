"""The channels that share one oscillator, with their newest samples and their clock."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np

from hfscope.acquisition.sources.source import LEADS_OFF, LOST, Block, Channel, Device
from hfscope.acquisition.streaming.clock import MIN_SPAN_S, Clock, Fit
from hfscope.acquisition.streaming.ring import Ring
from hfscope.domain.signal import Samples, Signal, spans_where

RING_S = 32.0
MIN_RING = 1 << 17  # a plain-line board may be many times faster than it was said to be
MAX_RING = 1 << 23
SOUND_CARD_TOLERANCE = 500e-6
SOUND_CARD_SLIP_S = 0.04
BOARD_SLIP_S = 0.25
# A sketch that no timer paces changes its rate with the number of digits it prints.
LINES_MEMORY_S = 5.0
LINES_BEFORE_START_S = 1.5


@dataclass(frozen=True, eq=False)
class Track:
    """One channel of a timeline."""

    channel: Channel
    ring: Ring
    timeline: Timeline

    def host_s(self, index: int, fit: Fit) -> float:
        """When a sample was taken, on the computer's clock."""
        return fit.host_s(index / self.channel.rate_hz) + self.channel.offset_s

    def index_at(self, host_s: float, fit: Fit) -> int:
        return round(fit.device_s(host_s - self.channel.offset_s) * self.channel.rate_hz)

    def holes(self, fit: Fit) -> list[tuple[int, int]]:
        """For each interruption, the index that follows it and the samples it cost."""
        holes, total, rate_hz = [], 0, self.channel.rate_hz
        for at_s, so_far_s in fit.interruptions():
            if (count := round(so_far_s * rate_hz) - total) > 0:
                holes.append((round(at_s * rate_hz), count))
                total += count
        return holes

    def signal(self, samples: Samples, rate_hz: float, start_s: float) -> Signal:
        """Samples that were not measured become gaps."""
        unit, limits = self.channel.unit, self.channel.limits
        measured = np.isfinite(samples)
        if measured.all():
            return Signal(samples, rate_hz, unit, start_s, (), limits)
        gaps = spans_where(np.isnan(samples), rate_hz, start_s, "lost")
        gaps += spans_where(np.isinf(samples), rate_hz, start_s, "leads_off")
        held = np.maximum.accumulate(np.where(measured, np.arange(len(samples)), measured.argmax()))
        filled = samples[held] if measured.any() else np.zeros_like(samples)
        in_order = tuple(sorted(gaps, key=lambda gap: gap.start_s))
        return Signal(filled, rate_hz, unit, start_s, in_order, limits)


class Timeline:
    """While it is held, a reconnection of the same device is an interruption like any other."""

    def __init__(self, device: Device, clock: int) -> None:
        self.device = device
        self.tracks = {
            number: Track(c, Ring(min(max(round(RING_S * c.rate_hz), MIN_RING), MAX_RING)), self)
            for number, c in enumerate(device.channels)
            if c.clock == clock
        }
        if device.pace == "sound_card":
            self._clock = Clock(SOUND_CARD_TOLERANCE, SOUND_CARD_SLIP_S)
        elif device.pace == "lines":
            self._clock = Clock(None, BOARD_SLIP_S, LINES_MEMORY_S)
        else:  # an oximeter's counter may stand still while it is unplugged from its board
            self._clock = Clock(None, None if clock == device.channels[0].clock else BOARD_SLIP_S)
        self._lock = threading.Lock()
        self._epoch: Hashable = None
        self._shift_s = self._end_s = 0.0
        self._leads_off = False

    def push(self, block: Block, connection: int) -> None:
        rate_hz = self.device.channels[block.channels[0]].rate_hz
        with self._lock:
            if self._epoch not in (None, (connection, block.epoch)):
                self._shift_s = self._end_s - block.first_index / rate_hz
                self._clock.interrupt(self._end_s)
            self._epoch = (connection, block.epoch)
            first = block.first_index + round(self._shift_s * rate_hz)
            end = first + len(block.samples)
            self._clock.observe(first / rate_hz, (end - 1) / rate_hz, block.arrived_s)
            self._leads_off = bool(block.samples[-1, 0] == LEADS_OFF)
            self._end_s = max(self._end_s, end / rate_hz)
            for column, number in enumerate(block.channels):
                self.tracks[number].ring.write(first, block.samples[:, column])

    def fit(self, fresh: bool = False) -> Fit | None:
        """None until the rate is known: plain lines have to be timed for a moment first."""
        with self._lock:
            fit = self._clock.fit(fresh)
        if fit and self.device.pace == "lines" and fit.span_s < MIN_SPAN_S:
            return fit if self._leads_off else None
        return fit

    @property
    def held(self) -> bool:
        return not self._clock.forgets

    def hold(self) -> None:
        """While recording, the clock must keep every arrival since the start."""
        with self._lock:
            if self.device.pace == "lines" and self._clock.forgets and self._epoch is not None:
                self._clock.forget(LINES_BEFORE_START_S)
            self._clock.forgets = False

    def release(self) -> None:
        self._clock.forgets = True


def with_holes(samples: Samples, first: int, holes: Iterable[tuple[int, int]]) -> Samples:
    """`samples`, which start at index `first`, opened up where samples were lost."""
    pieces, done = [], 0
    for index, count in holes:
        at = min(max(index - first, done), len(samples))
        mark = LEADS_OFF if LEADS_OFF in samples[max(at - 1, 0) : at + 1] else LOST
        pieces += [samples[done:at], np.full(count, mark, dtype=np.float32)]
        done = at
    return np.concatenate([*pieces, samples[done:]]) if pieces else samples
