"""Gains for a heart sound under strong hiss, on the spectrogram of `denoising.filtered`.

A murmur is as random as hiss, so one frame cannot tell them apart. But it recurs: the frames that
most resemble each other, which are the same moment of other beats, give its power between them.
This is non-local means (Buades, Coll and Morel 2005).
"""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from hfscope.domain.signal import Samples

HEARD_BINS = slice(1, 39)  # 20-800 Hz
CONTEXT, ALIKE, BLOCK = 18, 20, 1000  # frames: to each side, averaged, and searched
OWN_SHARE = 0.3  # of a frame's power; the rest comes from those like it
HISSING = (0.45, 0.58)  # the flat noise's share of all power, from none to fully


def hissiness(power: Samples) -> float:
    """From 0 to 1: how far a flat, steady noise rules the recording."""
    share = np.median(_steady(power)[HEARD_BINS]) / (power[HEARD_BINS].mean() + 1e-30)
    return float(np.interp(share, HISSING, (0, 1)))


def recurring_gains(power: Samples) -> Samples:
    blocks = np.array_split(power, max(round(power.shape[1] / BLOCK), 1), axis=1)
    return np.hstack([_gains(block) for block in blocks])


def _gains(power: Samples) -> Samples:
    noise, frames = _steady(power), power.shape[1]
    levels = np.log1p(ndimage.uniform_filter(power / noise, (5, 3)).clip(0))[1:30:3]
    padded = np.pad(levels, ((0, 0), (CONTEXT, CONTEXT)), "edge")
    around = sliding_window_view(padded, 2 * CONTEXT + 1, 1)[:, :, ::3]
    patterns = around.transpose(1, 0, 2).reshape(frames, -1)
    distances = np.square(patterns).sum(axis=1) - 2 * patterns @ patterns.T
    alike = np.argpartition(distances, min(ALIKE, frames - 1), axis=1)[:, :ALIKE]
    own = ndimage.uniform_filter(power, 3)
    expected = OWN_SHARE * own + (1 - OWN_SHARE) * own[:, alike].mean(axis=2)
    return np.clip(1 - noise / expected.clip(1e-30), 0.02, 1)


def _steady(power: Samples) -> Samples:
    """Smooth across frequency, so that a long murmur does not pass for noise."""
    smooth = ndimage.uniform_filter(power, (3, 5), mode="nearest")
    quiet = 2 * np.percentile(smooth, 15, axis=1, keepdims=True)
    return ndimage.median_filter(quiet, (9, 1), mode="nearest").clip(1e-30)
