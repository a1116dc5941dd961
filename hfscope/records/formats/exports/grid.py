"""Puts a recording's signals on a common start, as formats without start times need."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from hfscope.domain.exam import Exam, Recording, Role
from hfscope.domain.signal import Mask, Samples, Signal
from hfscope.records.formats.export_notes import Notes, Placement, to_lines

LABELS: dict[Role, str] = {"pcg": "PCG", "ecg": "ECG", "red": "Red", "infrared": "IR"}


@dataclass(frozen=True)
class Gridded:
    """`samples` begin at the common start. `valid` is False in the padding and in the gaps."""

    samples: Samples
    valid: Mask
    placement: Placement


def on_grid(
    recording: Recording, rates_hz: Mapping[Role, float], seconds: float | None = None
) -> dict[Role, Gridded]:
    """Each signal at its given rate, padded to `seconds` if that is given.

    A signal that keeps its rate keeps its samples, and moves by at most half of one.
    """
    start_s = first_s(recording)
    return {
        role: _gridded(role, recording.signals[role], rate_hz, start_s, seconds)
        for role, rate_hz in rates_hz.items()
    }


def first_s(recording: Recording) -> float:
    return min(signal.start_s for signal in recording.signals.values())


def span_s(recording: Recording) -> float:
    return max(signal.end_s for signal in recording.signals.values()) - first_s(recording)


def note_lines(form: Exam, recording: Recording, signals: Mapping[Role, Gridded]) -> list[str]:
    placements = tuple(signal.placement for signal in signals.values())
    form = replace(form, recordings=())
    return to_lines(Notes(form, recording.site, recording.profile, placements, recording.cut_short))


def exact_step(samples: Samples, unit: str, largest: int) -> float | None:
    """The size of one count, if the samples are whole counts no larger than `largest`."""
    for step in (2.0**-15, 2.0**-23) if unit == "FS" else (1.0,):
        counts = samples / step
        if np.array_equal(counts, np.rint(counts)) and np.abs(counts).max(initial=0) <= largest:
            return step
    return None


def _gridded(
    role: Role, signal: Signal, rate_hz: float, start_s: float, seconds: float | None
) -> Gridded:
    first = round((signal.start_s - start_s) * rate_hz)
    if rate_hz != signal.rate_hz:
        signal = _resampled(signal, rate_hz, start_s + first / rate_hz)
    total = first + len(signal.samples) if seconds is None else math.ceil(seconds * rate_hz - 1e-6)
    count = min(len(signal.samples), total - first)
    padding = (first, total - first - count)
    placement = Placement(
        role, total, first, count, rate_hz, signal.start_s, signal.unit, signal.limits, signal.gaps
    )
    samples = np.pad(signal.samples[:count], padding, "edge")
    return Gridded(samples, np.pad(signal.valid()[:count], padding), placement)


def _resampled(signal: Signal, rate_hz: float, start_s: float) -> Signal:
    """A spline passes through the original samples, which a resampling filter does not."""
    from scipy.ndimage import map_coordinates

    times_s = np.arange(max(1, round(signal.duration_s * rate_hz))) / rate_hz
    places = (times_s + (start_s - signal.start_s)) * signal.rate_hz
    samples = map_coordinates(signal.bridged(), [places], order=3, mode="nearest")
    samples = samples.clip(signal.samples.min(), signal.samples.max())  # clipping stays visible
    return replace(signal, samples=samples, rate_hz=rate_hz, start_s=start_s)
