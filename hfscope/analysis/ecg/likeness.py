"""Which beats have the same QRS, so that they can average out each other's noise."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hfscope.domain.signal import Mask, Samples, Times

QRS_REACH_S = 0.1
LARGEST_LAG_S = 0.05  # the R peak of one beat may be the S wave of the next
SAME_SHAPE = (0.6, 0.95)  # correlation, from a noisy ECG to a clean one
NOISE_ALLOWANCE = 3.0
FEWEST_BEATS = 5  # with fewer, an ectopic beat could pass for noise


def group_by_shape(windows: Samples, r_index: int, rate_hz: float) -> tuple[Mask, Times]:
    """For each two rows, with R at `r_index`: whether they are alike, and the second's lag."""
    reach, largest = round(QRS_REACH_S * rate_hz), round(LARGEST_LAG_S * rate_hz)
    near = windows[:, r_index - reach - largest : r_index + reach + largest + 1]
    shifted = sliding_window_view(near.astype(np.float64), 2 * reach + 1, axis=1)
    shifted = shifted - shifted.mean(axis=2, keepdims=True)
    shifted /= np.maximum(np.linalg.norm(shifted, axis=2, keepdims=True), 1e-300)
    correlations = np.tensordot(shifted[:, largest], shifted, axes=(1, 2))
    best = 1 + correlations[..., 1:-1].argmax(axis=2)[..., None]
    before, top, after = (np.take_along_axis(correlations, best + i, 2)[..., 0] for i in (-1, 0, 1))
    between = np.clip((after - before) / np.maximum(2 * (2 * top - before - after), 1e-12), -1, 1)
    itself = np.eye(len(windows), dtype=bool)
    lags_s = np.where(itself, 0.0, (best[..., 0] + between - largest) / rate_hz)
    # What keeps the usual beat from matching its closest fellow is noise.
    noise = 1 - np.median(np.where(itself, 0.0, top).max(axis=1))
    needed = (
        SAME_SHAPE[1]
        if len(windows) < FEWEST_BEATS
        else np.clip(1 - NOISE_ALLOWANCE * noise, *SAME_SHAPE)
    )
    return (top >= needed) | itself, lags_s
