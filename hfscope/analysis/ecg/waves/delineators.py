"""The P, QRS and T waves of each beat, by a method chosen by name."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hfscope.analysis.ecg.waves.network import network
from hfscope.analysis.ecg.waves.trend_slope import trend_slope
from hfscope.domain.report import EcgWave
from hfscope.domain.signal import Signal, Times, spans_where

DEFAULT = "network"
METHODS: dict[str, Callable[[Signal, Times], list[EcgWave]]] = {
    "network": network,
    "trend-slope": trend_slope,
}


def delineate(ecg: Signal, r_peaks_s: Times, method: str = DEFAULT) -> tuple[EcgWave, ...]:
    """In order of time. An edge that lies in a gap or off the end was not seen, and is None."""
    if not len(r_peaks_s):
        return ()
    stretches = spans_where(ecg.valid(), ecg.rate_hz, ecg.start_s, "valid")
    starts_s = np.array([stretch.start_s for stretch in stretches])
    waves = []
    for wave in METHODS[method](ecg, r_peaks_s):
        own = stretches[max(int(starts_s.searchsorted(wave.peak_s, "right")) - 1, 0)]
        if wave.wave != "QRS" and not own.start_s <= wave.peak_s <= own.end_s:
            continue
        if wave.onset_s is not None and wave.onset_s < own.start_s:
            wave = replace(wave, onset_s=None)
        if wave.offset_s is not None and wave.offset_s > own.end_s:
            wave = replace(wave, offset_s=None)
        waves.append(wave)
    return tuple(waves)
