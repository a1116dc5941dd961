"""R peaks, by a method chosen by name."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hfscope.analysis.ecg.faults import around, mended
from hfscope.analysis.ecg.r_peaks import papers
from hfscope.analysis.ecg.r_peaks.network import find_candidates
from hfscope.domain.signal import Signal, Times

SHORTEST_S = 0.5

DEFAULT = "network"
METHODS: dict[str, Callable[[Signal], Times]] = {
    "network": lambda ecg: find_candidates(ecg).beats_s,
    "thesis": papers.thesis,
    "trend-slope": papers.trend_slope,
}


def find_r_peaks(ecg: Signal, method: str = DEFAULT) -> Times:
    """Rising times on the exam's clock, none of them in a gap."""
    ecg = mended(ecg)
    valid = ecg.valid()
    if np.count_nonzero(valid) < max(SHORTEST_S * ecg.rate_hz, 3) or not np.ptp(ecg.samples):
        return np.empty(0)
    peaks_s = METHODS[method](ecg)
    return peaks_s[valid[around(ecg, peaks_s, 0.0)[:, 0]]]
