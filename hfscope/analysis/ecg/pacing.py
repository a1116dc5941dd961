"""Signs of a pacemaker in one lead.

A 40 Hz front end such as the AD8232 smears a pacing spike, and a bipolar lead's spike is faint to
begin with. So finding none proves little, and the form asks about a pacemaker too.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from hfscope.analysis.ecg.faults import around
from hfscope.domain.signal import Mask, Samples, Signal, Times
from hfscope.dsp.filters import resample

LOWEST_RATE_HZ, HIGHEST_RATE_HZ = 200.0, 1000.0
FEWEST_BEATS, MOST_BEATS = 3, 300
PACED_SHARE = 0.3
REACH_S = 0.32
WIDE_QRS_S = 0.12

STEP_S = 0.006
STEP_SIZE = 0.2  # of the complex
QUIET_BEFORE = 0.2  # of the step
STILL_GOING = 0.2  # of the complex, 70 to 140 ms after the step
SPIKE_S = 0.006
SPIKE_SIZE = 0.15  # of the complex
SPIKE_ABOVE_NOISE = 8.0
SPIKE_JITTER_S = 0.008


def is_paced(ecg: Signal, r_peaks_s: Times, qrs_widths_s: Times) -> bool | None:
    """True on a sign, False for narrow complexes without one, and None where one could hide."""
    inside_s = r_peaks_s[(r_peaks_s > ecg.start_s + REACH_S) & (r_peaks_s < ecg.end_s - REACH_S)]
    if ecg.rate_hz < LOWEST_RATE_HZ or len(inside_s) < FEWEST_BEATS:
        return None
    if ecg.rate_hz > HIGHEST_RATE_HZ:
        slower = resample(ecg.bridged(), ecg.rate_hz, HIGHEST_RATE_HZ)
        ecg = Signal(slower, HIGHEST_RATE_HZ, start_s=ecg.start_s)
    beats = ecg.bridged()[around(ecg, inside_s[:: 1 + len(inside_s) // MOST_BEATS], REACH_S)]
    from_r_s = (np.arange(beats.shape[1]) - beats.shape[1] // 2) / ecg.rate_hz
    sizes = np.ptp(beats[:, (from_r_s > -0.15) & (from_r_s < 0.12)], axis=1)
    signs = _abrupt_and_wide(beats, from_r_s, sizes, ecg.rate_hz)
    signs |= _spiked(beats, from_r_s, sizes, ecg.rate_hz)
    if signs.sum() >= max(PACED_SHARE * len(beats), 2):
        return True
    return False if len(qrs_widths_s) and np.median(qrs_widths_s) < WIDE_QRS_S else None


def _abrupt_and_wide(beats: Samples, from_r_s: Times, sizes: Samples, rate_hz: float) -> Mask:
    """A paced complex leaps from the baseline, then drags. A conducted wide one starts slowly."""

    def stretch(rows: Samples, start_s: float, end_s: float) -> Samples:
        offsets = np.arange(round(start_s * rate_hz), round(end_s * rate_hz))
        return np.take_along_axis(rows, at[:, None] + offsets, axis=1)

    lag = max(round(STEP_S * rate_hz), 1)
    steps = np.abs(beats[:, lag:] - beats[:, :-lag])
    at = np.argmax(steps * ((from_r_s > -0.15) & (from_r_s < 0.01))[:-lag], axis=1)
    step = steps[np.arange(len(beats)), at]
    return (
        (step > STEP_SIZE * sizes)
        & (np.ptp(stretch(beats, -0.045, -STEP_S), axis=1) < QUIET_BEFORE * step)
        & (stretch(steps, 0.022, 0.14).max(axis=1) < step)
        & (np.ptp(stretch(beats, 0.07, 0.14), axis=1) > STILL_GOING * sizes)
    )


def _spiked(beats: Samples, from_r_s: Times, sizes: Samples, rate_hz: float) -> Mask:
    """A lone spike at a fixed time before the complex, as atrial pacing also makes."""
    width = 2 * max(round(SPIKE_S * rate_hz), 1) + 1
    before = from_r_s < -0.03
    sharp = _narrower_than(width, beats)[:, before]
    heights, lags_s = sharp.max(axis=1), from_r_s[sharp.argmax(axis=1)]
    noise = np.quantile(sharp, 0.9, axis=1)
    spiked = (heights > SPIKE_SIZE * sizes) & (heights > SPIKE_ABOVE_NOISE * noise)
    # At an infant's rate, the sharp thing at a fixed time before a beat is the beat before it.
    body = _narrower_than(5 * width, beats)[:, before]
    spiked &= heights > 0.7 * body[np.arange(len(beats)), sharp.argmax(axis=1)]
    if not spiked.any():
        return spiked
    return spiked & (np.abs(lags_s - np.median(lags_s[spiked])) <= SPIKE_JITTER_S)


def _narrower_than(width: int, beats: Samples) -> Samples:
    """What a running median takes out of each row. SciPy's is fast only along one long row."""
    padded = np.pad(beats, ((0, 0), (width, width)), "edge")
    medians = ndimage.median_filter(padded.ravel(), width).reshape(padded.shape)
    return np.abs(beats - medians[:, width:-width])
