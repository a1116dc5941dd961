"""An ECG as the findings' network takes it. Stored models depend on this: never change it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from hfscope.analysis import progress
from hfscope.analysis.model_folder import Model
from hfscope.domain.signal import Samples, Signal
from hfscope.dsp.ecg_filters import without_wander
from hfscope.dsp.filters import band_pass, resample

FRONTEND = "ecg-100hz"
RATE_HZ = 100.0
BAND_HZ = (0.5, 40.0)  # what a recorder at 100 Hz and a faster one have in common
FRAME = 16  # samples to each of the network's outputs along time
WINDOWS_AT_ONCE = 32
BLOCK = 128  # samples: most such blocks hold a beat


def network_input(windows: Samples) -> Samples:
    """Take offset, gain and polarity out of each row of an ECG at 100 Hz."""
    low_hz, high_hz = BAND_HZ
    rows = without_wander(band_pass(windows, RATE_HZ, None, high_hz, order=4), RATE_HZ, low_hz)
    rows -= np.median(rows, axis=1, keepdims=True)
    starts = np.arange(0, rows.shape[1] - BLOCK // 2, BLOCK)
    heights = np.maximum.reduceat(np.abs(rows), starts, axis=1)
    level = np.maximum(np.median(heights, axis=1), 0.02 * heights.max(axis=1))[:, None]
    scaled = np.arcsinh(4 * np.divide(rows, level, out=np.zeros_like(rows), where=level > 0))
    upright = (scaled * scaled * scaled).sum(axis=1, keepdims=True) >= 0
    return np.where(upright, scaled, -scaled)


def at_network_rate(ecg: Signal) -> Signal:
    return replace(ecg, samples=resample(ecg.bridged(), ecg.rate_hz, RATE_HZ), rate_hz=RATE_HZ)


def in_batches(
    model: Model, samples: Samples, starts: NDArray[np.intp], length: int
) -> list[Samples]:
    """The network's outputs for each window, a few windows at a time to bound the memory."""
    windows = sliding_window_view(samples, length)
    batches = np.array_split(starts, 1 + len(starts) // WINDOWS_AT_ONCE)
    outputs = [
        model.run(network_input(windows[some] - windows[some, :1]))
        for some in progress.steps(progress.RHYTHM, batches)
    ]
    return [np.concatenate(parts) for parts in zip(*outputs, strict=True)]
