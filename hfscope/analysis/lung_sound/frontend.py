"""A lung sound as its network takes it. Stored models depend on this: never change it."""

from __future__ import annotations

import numpy as np

from hfscope.domain.signal import Samples
from hfscope.dsp import features

FRONTEND = "lung-bands"
RATE_HZ = 4000.0
HOP = 64  # samples: 16 ms
FRAME_RATE_HZ = RATE_HZ / HOP
FINE_BANDS, FINE_STEPS, PITCH_BANDS = 10, 4, 40
_FINE = features.triangle_bank(
    RATE_HZ, 128, np.geomspace(80 + 250, 1500 + 250, FINE_BANDS + 2) - 250
)
_PITCH = features.triangle_bank(
    RATE_HZ, 512, np.geomspace(90 + 250, 1200 + 250, PITCH_BANDS + 2) - 250
)
RANGE_DB = 75.0


def network_input(samples: Samples) -> Samples:
    """(2, 40, frames). One plane has 10 bands every 4 ms, for a crackle; one has 40, for a wheeze.

    Each band stands against its own median, so that a stethoscope's response cancels.
    """
    count = len(samples) // HOP
    scaled = samples / (np.abs(samples).max(initial=0) or 1)
    fine = features.band_power(scaled, _FINE, 40, HOP // FINE_STEPS)[:, : count * FINE_STEPS]
    pitch = features.band_power(scaled, _PITCH, 320, HOP)[:, :count]
    planes = []
    for power in (fine, pitch):
        levels = features.decibels(power)
        levels = np.maximum(levels, np.quantile(levels.max(axis=0), 0.9) - RANGE_DB)
        levels = (levels - np.median(levels, axis=1, keepdims=True)) / 10
        planes.append(levels.reshape(len(levels), count, -1).swapaxes(1, 2).reshape(-1, count))
    return np.stack(planes).clip(-3, 5)
