"""The stethoscope equaliser of Qiu 2024, section 2.5.1."""

from __future__ import annotations

import numpy as np
from scipy import signal

from hfscope.domain.profile import Curve
from hfscope.domain.signal import Samples
from hfscope.dsp.filters import BLOCK

KERNEL_S = 0.128


def equalise(samples: Samples, rate_hz: float, curve: Curve) -> Samples:
    """Apply a gain curve: straight in dB over log frequency, and level beyond its ends.

    The thesis filters forward only. This filter is symmetric, so that it moves no heart sound.
    """
    if not curve or samples.size == 0:
        return samples
    curve_hz, curve_db = np.array(curve).T
    grid_hz = np.linspace(0, rate_hz / 2, 1025)
    gain_db = np.interp(np.log(np.maximum(grid_hz, 1e-3)), np.log(curve_hz), curve_db)
    taps = round(KERNEL_S * rate_hz) | 1
    kernel = signal.firwin2(taps, grid_hz, 10 ** (gain_db / 20), fs=rate_hz)
    padded, equalised = np.pad(samples, taps // 2), np.empty(len(samples), np.float32)
    for start in range(0, len(samples), BLOCK):
        piece = padded[start : start + BLOCK + taps - 1]
        equalised[start : start + BLOCK] = signal.oaconvolve(piece, kernel, mode="valid")
    return equalised
