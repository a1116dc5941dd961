"""Filters for the ECG. None of them delays it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache

import numpy as np
from scipy import ndimage, signal

from hfscope.domain.signal import Samples
from hfscope.dsp.filters import band_pass, both_ways
from hfscope.dsp.mains import MAINS_HZ

NOTCH_WIDTH_HZ = 3.0
MONITOR_BAND_HZ = (0.5, 40.0)
MEDIAN_WINDOW_S = 0.6
SWITCH_ON_S = 0.04
SWITCH_ON_RATIO = 1.5
GLITCH_FROM_HZ = 190.0
GLITCH_RATIO = 3.0


def for_display(samples: Samples, rate_hz: float) -> Samples:
    """A monitor's band without hum, centred on zero. Cheap enough for every frame."""
    samples = notch(without_switch_on(samples, rate_hz), rate_hz, MAINS_HZ)
    return monitor_band(samples, rate_hz)


def monitor_band(samples: Samples, rate_hz: float) -> Samples:
    low_hz, high_hz = MONITOR_BAND_HZ
    return without_wander(band_pass(samples, rate_hz, None, high_hz), rate_hz, low_hz)


def without_wander(samples: Samples, rate_hz: float, below_hz: float) -> Samples:
    """High-pass along the last axis.

    The ends are mirrored. Turned about the last sample, as is usual, a strip that ends on an
    R peak would have its last second bent away from the baseline.
    """
    if samples.shape[-1] < 2 or below_hz >= rate_hz / 2:
        return np.zeros(samples.shape, dtype=np.float32)
    padding = min(samples.shape[-1] - 1, round(2 * rate_hz / below_hz))
    sections = _high_pass(rate_hz, below_hz)
    return both_ways(sections, samples, padding, "even")


def without_switch_on(samples: Samples, rate_hz: float) -> Samples:
    """Level the first and last samples where they lie far outside the signal beside them.

    Many recorders start from zero and reach their working level a few samples later. That step
    can be many times the size of a QRS complex.
    """
    edge, body = max(round(SWITCH_ON_S * rate_hz), 2), max(round(3 * rate_hz), 1)
    if len(samples) < rate_hz + 2 * edge:
        return samples
    levelled = np.array(samples, dtype=np.float32)
    for view in (levelled, levelled[::-1]):
        beside = view[edge : min(edge + body, len(view) - edge)]
        level = np.median(beside)
        reach = SWITCH_ON_RATIO * np.abs(beside - level).max()
        if (np.abs(view[:edge] - level) > reach).any():
            view[:edge] = view[edge]
    return levelled


def without_glitches(samples: Samples, rate_hz: float) -> Samples:
    """Replace each lone sample that leaps out and back far faster than any QRS does.

    A serial line that drops a digit makes them. At low rates an R peak is itself one sample.
    """
    if rate_hz < GLITCH_FROM_HZ or len(samples) < 2 * rate_hz:
        return samples
    steps = np.diff(samples)
    sizes = np.abs(steps)
    usual = sizes[:: 1 + 2 * (len(sizes) // 100_000)]
    leaps = np.flatnonzero(sizes > GLITCH_RATIO * np.quantile(usual, 0.99))
    out = leaps[:-1][np.diff(leaps) == 1]
    lone = out[np.abs(steps[out] + steps[out + 1]) < 0.3 * sizes[out]] + 1
    mended = np.array(samples)
    mended[lone] = (samples[lone - 1] + samples[lone + 1]) / 2
    return mended


def notch(samples: Samples, rate_hz: float, lines_hz: Iterable[float]) -> Samples:
    """Remove each line that lies below Nyquist."""
    lines = tuple(hz for hz in lines_hz if hz + NOTCH_WIDTH_HZ / 2 < rate_hz / 2)
    if not lines or samples.shape[-1] < 2:
        return np.asarray(samples, dtype=np.float32)
    padding = min(samples.shape[-1] - 1, round(rate_hz / 2))
    return both_ways(_notches(rate_hz, lines), samples, padding)


def median_baseline(samples: Samples, rate_hz: float) -> Samples:
    """Li, Yang and Yue 2022, 4.1.1: a mains notch, then subtract the running median.

    The paper gives no window; ours is wider than a T wave. We notch 60 Hz as well as 50.
    """
    notched = notch(samples, rate_hz, MAINS_HZ)
    return notched - ndimage.median_filter(notched, round(MEDIAN_WINDOW_S * rate_hz) | 1)


def newborn_paper(samples: Samples, rate_hz: float) -> Samples:
    """Cui and Li 2023, 4.1: 1 Hz high-pass, 100 Hz low-pass, notches on the mains and its double.

    The paper gives no orders; ours are second-order Butterworth. We notch 60 Hz as well as 50.
    """
    passed = band_pass(without_wander(samples, rate_hz, 1.0), rate_hz, None, 100.0)
    return notch(passed, rate_hz, (*MAINS_HZ, *(2 * hz for hz in MAINS_HZ)))


@lru_cache(maxsize=16)
def _high_pass(rate_hz: float, below_hz: float) -> Samples:
    return signal.butter(2, below_hz, "highpass", fs=rate_hz, output="sos")


@lru_cache(maxsize=16)
def _notches(rate_hz: float, lines_hz: tuple[float, ...]) -> Samples:
    sections = (signal.iirnotch(hz, hz / NOTCH_WIDTH_HZ, fs=rate_hz) for hz in lines_hz)
    return np.array([np.concatenate(section) for section in sections])


DEFAULT = "none"
METHODS: dict[str, Callable[[Samples, float], Samples]] = {
    "none": lambda samples, _rate_hz: samples,
    "median-baseline": median_baseline,
    "newborn-paper": newborn_paper,
}
