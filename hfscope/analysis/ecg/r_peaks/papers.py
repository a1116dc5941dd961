"""The papers' R-peak detectors, faults included, for comparison with the default."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy.signal import find_peaks

from hfscope.domain.signal import Mask, Samples, Signal, Times
from hfscope.dsp.ecg_filters import newborn_paper

THESIS_DEVIATIONS = 3.0
THESIS_SPACING_S = 0.005
TREND_POINTS = 5
TREND_MAJORITY = 3
R_THRESHOLD_SHARE = 0.3
TREND_REFRACTORY_S = 0.4


def thesis(ecg: Signal) -> Times:
    """Qiu 2024, 4.3.2: every maximum of the raw ECG above its mean plus three deviations.

    It finds little when the leads are swapped, the baseline wanders or the complexes are wide.
    """
    kept = ecg.samples[ecg.valid()].astype(np.float64)
    peaks, _ = find_peaks(
        ecg.bridged(),
        height=kept.mean() + THESIS_DEVIATIONS * kept.std(),
        distance=int(THESIS_SPACING_S * ecg.rate_hz) + 1,
    )
    return ecg.start_s + peaks / ecg.rate_hz


def trend_slope(ecg: Signal) -> Times:
    """Cui and Li 2023, 4.2: maxima above 0.3 of the range, 400 ms apart, with a falling trend.

    The refractory period halves any rate above 150 bpm. The paper takes R as "the highest or the
    lowest point" and does not say how to choose: see `upright`.
    """
    samples = upright(ecg)
    peaks, _ = find_peaks(
        samples,
        height=R_THRESHOLD_SHARE * np.ptp(samples),
        distance=max(round(TREND_REFRACTORY_S * ecg.rate_hz), 1),
    )
    return ecg.start_s + peaks[falling(samples, peaks)] / ecg.rate_hz


def upright(ecg: Signal) -> Samples:
    """Through the newborn paper's filters, and turned so that the larger deflections point up."""
    samples = newborn_paper(ecg.bridged(), ecg.rate_hz)
    low, high = np.percentile(samples, (0.5, 99.5))
    return samples if high >= -low else -samples


def falling(samples: Samples, points: NDArray[np.intp]) -> Mask:
    """Equation 3: the slopes from a point to at least three of the next five are negative."""
    ahead = np.minimum(points[:, None] + np.arange(1, TREND_POINTS + 1), len(samples) - 1)
    return np.sum(samples[ahead] < samples[points, None], axis=1) >= TREND_MAJORITY
