"""Welch's spectrum in one FFT call. SciPy's loops over the segments, which is slow."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from hfscope.domain.signal import Samples

MOST_SEGMENTS = 4000  # spread evenly over a longer recording


def mean_spectrum(samples: Samples, rate_hz: float, segment_s: float) -> tuple[Samples, Samples]:
    """Frequencies, and power in no particular unit. Each segment is padded to twice its length."""
    length = min(len(samples), round(segment_s * rate_hz))
    segments = sliding_window_view(samples.astype(np.float32, copy=False), length)
    segments = segments[:: max(length // 2, len(segments) // MOST_SEGMENTS, 1)]
    size = fft.next_fast_len(2 * length, real=True)
    spectra = fft.rfft(segments * np.hanning(length).astype(np.float32), size)
    return fft.rfftfreq(size, 1 / rate_hz), np.square(np.abs(spectra)).mean(0, dtype=np.float64)
