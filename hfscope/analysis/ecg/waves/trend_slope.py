"""The newborn paper's delineation, for comparison with the default."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy.signal import find_peaks

from hfscope.analysis.ecg.r_peaks.papers import falling, upright
from hfscope.domain.report import EcgWave
from hfscope.domain.signal import Signal, Times

SEARCH_S = 0.1
T_THRESHOLD_SHARE = 0.1


def trend_slope(ecg: Signal, r_peaks_s: Times) -> list[EcgWave]:
    """Cui and Li 2023, 4.2: Q, S, T and T's end as the first extremes with the right trend.

    The paper finds no P wave and no edges of QRS, so its Q and S stand for onset and offset.
    It asks Q to be a minimum with a falling trend, which no minimum has: we take the last
    minimum before R. We seek T only up to the next beat.
    """
    samples = upright(ecg)
    maxima, minima = find_peaks(samples)[0], find_peaks(-samples)[0]
    crests, troughs = maxima[falling(samples, maxima)], minima[~falling(samples, minima)]
    tall = crests[samples[crests] > T_THRESHOLD_SHARE * np.ptp(samples)]
    crests_s, troughs_s, minima_s, tall_s = (
        _times_s(ecg, points) for points in (crests, troughs, minima, tall)
    )
    waves = []
    for r_s, next_s in zip(r_peaks_s.tolist(), [*r_peaks_s[1:], ecg.end_s], strict=False):
        q_s = _between(minima_s, r_s - SEARCH_S, r_s)
        s_s = _between(crests_s, r_s + 2 / ecg.rate_hz, r_s + SEARCH_S)
        waves.append(EcgWave("QRS", q_s[-1] if q_s else None, r_s, s_s[0] if s_s else None))
        if t_s := _between(tall_s, s_s[0] if s_s else r_s + SEARCH_S, next_s - SEARCH_S):
            end_s = _between(troughs_s, t_s[0], t_s[0] + SEARCH_S)
            waves.append(EcgWave("T", None, t_s[0], end_s[0] if end_s else None))
    return waves


def _times_s(ecg: Signal, points: NDArray[np.intp]) -> Times:
    return ecg.start_s + points / ecg.rate_hz


def _between(times_s: Times, after_s: float, before_s: float) -> list[float]:
    first = np.searchsorted(times_s, after_s, side="right")
    return times_s[first : np.searchsorted(times_s, before_s)].tolist()
