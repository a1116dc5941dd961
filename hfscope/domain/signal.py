"""A sampled signal on the exam's clock."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hfscope.domain.errors import InputError
from hfscope.domain.text import Text

Samples = NDArray[np.floating[Any]]
Times = NDArray[np.float64]  # seconds
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Span:
    """A stretch of the exam's clock, and why it is singled out.

    Gaps are `lost` or `leads_off`. Stretches left out of a finding are `crying` or `noise`.
    """

    start_s: float
    end_s: float
    reason: str = "lost"


@dataclass(frozen=True, eq=False)
class Signal:
    """Raw samples of one channel. Sample `i` was taken at `start_s + i / rate_hz`.

    Samples are finite float32. Those inside a gap only hold its place and mean nothing.
    `unit` is `FS` (sound: full scale is 1), `count`, `mV`, or what the file said.
    `limits` are the converter's lowest and highest values, where they are known.
    """

    samples: Samples
    rate_hz: float
    unit: str = "FS"
    start_s: float = 0.0
    gaps: tuple[Span, ...] = ()
    limits: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        samples = np.asarray(self.samples, dtype=np.float32).view()
        if samples.ndim != 1:
            raise InputError(Text("A signal has one channel. Pass a one-dimensional array."))
        if not (math.isfinite(self.rate_hz) and self.rate_hz > 0):
            raise InputError(Text("A sample rate of {rate} Hz is impossible.", rate=self.rate_hz))
        if not (math.isfinite(samples.min(initial=0)) and math.isfinite(samples.max(initial=0))):
            raise InputError(Text("A signal holds values that are not numbers. Mark them as gaps."))
        samples.flags.writeable = False
        object.__setattr__(self, "samples", samples)
        object.__setattr__(self, "rate_hz", float(self.rate_hz))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Signal):
            return NotImplemented
        return np.array_equal(self.samples, other.samples) and all(
            getattr(self, f.name) == getattr(other, f.name) for f in fields(self)[1:]
        )

    @property
    def duration_s(self) -> float:
        return len(self.samples) / self.rate_hz

    @property
    def end_s(self) -> float:
        return self.start_s + self.duration_s

    def times_s(self) -> Times:
        return self.start_s + np.arange(len(self.samples), dtype=np.float64) / self.rate_hz

    def index(self, time_s: float) -> int:
        """The nearest sample boundary, from 0 to the signal's length."""
        return min(max(round((time_s - self.start_s) * self.rate_hz), 0), len(self.samples))

    def valid(self) -> Mask:
        """True for each sample that is outside every gap."""
        mask = np.ones(len(self.samples), dtype=bool)
        for gap in self.gaps:
            mask[self.index(gap.start_s) : self.index(gap.end_s)] = False
        return mask

    def bridged(self) -> Samples:
        """The samples with a straight line across each gap, so that filters do not ring."""
        if not self.gaps:
            return self.samples
        samples, last = self.samples.copy(), len(self.samples) - 1
        for first, end in runs_of(~self.valid()).tolist():
            ends = [index for index in (first - 1, end) if 0 <= index <= last]
            samples[first:end] = (
                np.interp(np.arange(first, end), ends, samples[ends]) if ends else 0
            )
        return samples

    def recorded_s(self) -> float:
        """The time outside every gap."""
        count, reached = len(self.samples), 0
        for first, end in sorted((self.index(g.start_s), self.index(g.end_s)) for g in self.gaps):
            count -= max(end - max(first, reached), 0)
            reached = max(reached, end)
        return count / self.rate_hz

    def cut(self, start_s: float, end_s: float) -> Signal:
        """The part between two times, still on the exam's clock."""
        first, last = self.index(start_s), self.index(end_s)
        start_s, end_s = (self.start_s + i / self.rate_hz for i in (first, last))
        gaps = tuple(
            Span(max(gap.start_s, start_s), min(gap.end_s, end_s), gap.reason)
            for gap in self.gaps
            if gap.end_s > start_s and gap.start_s < end_s
        )
        return Signal(self.samples[first:last], self.rate_hz, self.unit, start_s, gaps, self.limits)


def runs_of(mask: Mask) -> NDArray[np.intp]:
    """A row for each run of True: its first index, and the one after its last."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)


def spans_where(mask: Mask, rate_hz: float, start_s: float, reason: str) -> tuple[Span, ...]:
    """One Span for each run of True."""
    return tuple(Span(a, b, reason) for a, b in (runs_of(mask) / rate_hz + start_s).tolist())


def inside(times_s: Times, spans: Iterable[Span]) -> Mask:
    """True for each time that lies strictly within one of the spans."""
    return touching(times_s, times_s, spans)


def touching(firsts_s: Times, lasts_s: Times, spans: Iterable[Span]) -> Mask:
    """True for each stretch that overlaps one of the spans."""
    starts_s, ends_s = np.sort(np.reshape([(s.start_s, s.end_s) for s in spans], (-1, 2)), axis=0).T
    return np.searchsorted(starts_s, lasts_s) > np.searchsorted(ends_s, firsts_s, "right")
