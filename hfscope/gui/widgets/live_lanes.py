"""Turns the latest signals into lines that are ready to paint. It runs off the window's thread."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hfscope.domain.exam import Recording
from hfscope.domain.signal import Samples, Signal, Span, Times
from hfscope.dsp.ecg_filters import for_display
from hfscope.dsp.filters import resample
from hfscope.dsp.outline import Outline
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import site_name

ECG_RATE_HZ = 500.0
FEWEST_SAMPLES = 16
GAIN_SMOOTHING = 0.25
# The least that fills a lane. Without it, a dead sensor's noise would look like a signal.
LEAST_RANGE = {"FS": 0.004, "mV": 0.4, "count": 40.0}


@dataclass(frozen=True)
class Lane:
    """`times_s` are on the recorder's clock, and `heights` run from 0 to 1."""

    name: str
    colour: str
    times_s: Times
    heights: Samples
    gaps: tuple[Span, ...]


class LaneMaker:
    """Remembers each lane's range, so that its gain follows the signal without jumping."""

    def __init__(self) -> None:
        self._ranges: dict[str, np.ndarray] = {}

    def lanes(self, latest: Sequence[Recording], columns_per_s: float) -> list[Lane]:
        return [self._lane(*named, columns_per_s) for named in _named_signals(latest)]

    def _lane(self, name: str, colour: str, signal: Signal, columns_per_s: float) -> Lane:
        columns = round(columns_per_s * signal.duration_s)
        times_s, values = Outline(signal).line(signal.start_s, signal.end_s, columns)
        if not (shown := values[np.isfinite(values)]).size:
            return Lane(name, colour, times_s[:0], values[:0], signal.gaps)
        margin = max(LEAST_RANGE.get(signal.unit, 1e-6) - float(np.ptp(shown)), 0) / 2
        wanted = np.array([float(shown.min()) - margin, float(shown.max()) + margin])
        earlier = self._ranges.get(name, wanted)
        low, high = self._ranges[name] = earlier + GAIN_SMOOTHING * (wanted - earlier)
        heights = np.clip((values - low) / (high - low), 0, 1)
        return Lane(name, colour, times_s, heights, signal.gaps)


def _named_signals(latest: Sequence[Recording]) -> list[tuple[str, str, Signal]]:
    named = []
    if ecg := _first([recording.ecg for recording in latest]):
        rate_hz = min(ecg.rate_hz, ECG_RATE_HZ)
        samples = for_display(resample(ecg.bridged(), ecg.rate_hz, rate_hz), round(rate_hz))
        named.append((tr("ECG"), theme.MONITOR_ECG, replace(ecg, samples=samples, rate_hz=rate_hz)))
    for recording in latest:
        if pcg := _first([recording.pcg]):
            name = site_name(recording.site) if len(latest) > 1 else tr("Heart sound")
            named.append((name, theme.MONITOR_SOUND, pcg))
    if light := _first([recording.infrared for recording in latest]):
        # Less light comes through at each pulse, and monitors draw a pulse upwards.
        pulse = replace(light, samples=-light.samples)
        named.append((tr("Pulse wave"), theme.MONITOR_PULSE, pulse))
    return named


def _first(signals: Sequence[Signal | None]) -> Signal | None:
    return next((s for s in signals if s and len(s.samples) > FEWEST_SAMPLES), None)
