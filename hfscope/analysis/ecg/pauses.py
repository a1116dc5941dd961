"""Stretches in which the heart does not beat, judged before the quality gate.

The R-peak detector scales what it sees, so in a standstill it marks P waves and ripples. A pause
is therefore found by size: nothing in it comes near the beats around it.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from hfscope.analysis.ecg import faults
from hfscope.analysis.ecg.r_peaks.network import RATE_HZ, Candidates
from hfscope.domain.signal import Samples, Signal, Span, Times, runs_of
from hfscope.dsp.ecg_filters import without_wander
from hfscope.dsp.filters import band_pass, resample

PAUSE_S = 3.0
SPIKE_S = 0.028  # a running median this wide takes out a pacing spike, and leaves a QRS
WAVE_S = 0.17
BEAT_S = 0.6  # from an R peak to the end of its T wave
SURE = 0.85
STILL, SMALLEST_BEAT = 0.35, 0.4  # beside the usual beat
FEWEST_STEPS = 16  # of the converter, in a trace that holds a heartbeat
STEADY = 2.5  # the largest wave of mere amplifier noise, beside its usual one
STANDS_OUT = 1.8


def wave_sizes(ecg: Signal) -> Samples:
    """At 100 Hz, the size of the wave at each moment, without pacing spikes."""
    fast_hz = min(ecg.rate_hz, 250.0)
    samples = resample(ecg.bridged(), ecg.rate_hz, fast_hz)
    samples = ndimage.median_filter(
        samples, round(SPIKE_S * fast_hz) // 2 * 2 + 1 if fast_hz > 190 else 1
    )
    samples = without_wander(resample(samples, fast_hz, RATE_HZ), RATE_HZ, 2.0)
    samples, width = band_pass(samples, RATE_HZ, None, 25.0), round(WAVE_S * RATE_HZ)
    return ndimage.maximum_filter1d(samples, width) - ndimage.minimum_filter1d(samples, width)


def find_pauses(ecg: Signal, candidates: Candidates, sizes: Samples) -> list[Span]:
    """In an ECG that `faults.mended` has been over. Leads that are off or lost make no pause."""
    seen = Signal(
        sizes, RATE_HZ, start_s=ecg.start_s, gaps=tuple(g for g in ecg.gaps if g.reason != "flat")
    ).valid()
    at = _places(candidates.times_s[candidates.probabilities >= SURE], ecg, sizes)
    if len(at) < 2 and _holds_nothing(ecg, sizes):
        still = seen
    else:
        usual = _usual_beat(sizes, at)
        still = seen & (sizes <= STILL * usual)
        still[at[sizes[at] >= SMALLEST_BEAT * usual[at]]] = False
    pauses, reach = [], round(BEAT_S * RATE_HZ)
    runs = runs_of(still)
    for first, last in runs[np.diff(runs)[:, 0] >= (PAUSE_S - 2 * BEAT_S) * RATE_HZ].tolist():
        # From R peak to R peak, where there is one.
        if first and seen[first - 1]:
            earliest = max(first - reach, 0)
            beats = at[(at >= earliest) & (at < first)]
            first = beats[-1] if len(beats) else earliest + _middle_of_top(sizes[earliest:first])
        if last < len(sizes) and seen[last]:
            last += _middle_of_top(sizes[last : last + reach // 2])
        if last - first >= PAUSE_S * RATE_HZ:
            start_s, end_s = (ecg.start_s + int(place) / RATE_HZ for place in (first, last))
            pauses.append(Span(start_s, end_s, "pause"))
    return pauses


def beats_stand_alone(ecg: Signal, beats_s: Times, sizes: Samples) -> bool:
    """Whether nothing between these beats could be another, so that a slow rate is true."""
    at = _places(beats_s, ecg, sizes)
    between = np.ones(len(sizes), dtype=bool)
    between[np.clip(at[:, None] + np.arange(-20, round(BEAT_S * RATE_HZ)), 0, len(sizes) - 1)] = (
        False
    )
    if len(at) < 3 or ecg.gaps or not between[at[0] : at[-1]].any():
        return False
    return bool(
        np.median(sizes[at]) > STANDS_OUT * sizes[at[0] : at[-1]][between[at[0] : at[-1]]].max()
    )


def _places(times_s: Times, ecg: Signal, sizes: Samples) -> np.ndarray:
    return np.round((times_s - ecg.start_s) * RATE_HZ).astype(np.intp).clip(0, len(sizes) - 1)


def _middle_of_top(sizes: Samples) -> int:
    return int(np.median(np.flatnonzero(sizes >= 0.9 * sizes.max())))


def _usual_beat(sizes: Samples, at: np.ndarray) -> Samples:
    """At each moment, the median of the nearest sure beats, or else half the largest wave."""
    if len(at) < 2:
        return np.full_like(sizes, sizes.max() / 2)
    medians = (
        ndimage.median_filter(sizes[at], 15, mode="reflect")
        if len(at) > 15
        else np.full(len(at), np.median(sizes[at]))
    )
    return np.interp(np.arange(len(sizes)), at, medians).astype(np.float32)


def _holds_nothing(ecg: Signal, sizes: Samples) -> bool:
    """A few steps of the converter, or steady noise. Hum and clipping tell of a loose lead."""
    samples = ecg.samples[ecg.valid()]
    if len(samples) < PAUSE_S * ecg.rate_hz:
        return True
    if faults.hum_size(ecg) > 2 * samples.std() or faults.clipped_share(ecg, np.empty(0)) > 0.1:
        return False
    few_steps = len(np.unique(samples[:100_000])) <= FEWEST_STEPS
    return few_steps or bool(np.quantile(sizes, 0.98) < STEADY * np.median(sizes))
