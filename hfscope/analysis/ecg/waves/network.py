"""The default delineator: a small network that looks at one beat at a time."""

from __future__ import annotations

from pathlib import Path
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import softmax

from hfscope.analysis import progress
from hfscope.analysis.ecg.likeness import group_by_shape
from hfscope.analysis.model_folder import Model, load_model
from hfscope.domain.report import EcgWave
from hfscope.domain.signal import Mask, Samples, Signal, Times
from hfscope.dsp.ecg_filters import notch, without_wander
from hfscope.dsp.filters import resample
from hfscope.dsp.mains import MAINS_HZ

MODEL = "ecg-waves"
RATE_HZ = 250.0
STRIDE = 2
BEFORE, LENGTH = 120, 320  # samples: from 480 ms before R to 800 ms after
WANDER_HZ = 0.4
MARKS = (
    *("P onset", "P peak", "P offset"),
    *("QRS onset", "QRS offset"),
    *("T onset", "T peak", "T offset"),
)
P_MARKS, QRS_MARKS, T_MARKS = slice(0, 3), slice(3, 5), slice(5, 8)
FROM_R_S = (np.arange(LENGTH) - BEFORE) / RATE_HZ

BATCH = 48  # beats, which are also those that steady each other
LEAST_P_SHARE = 0.65
VAGUEST_S = 0.12  # between the quartiles of where the network would put a mark


def network(ecg: Signal, r_peaks_s: Times, model: str | Path = MODEL) -> list[EcgWave]:
    """Every R peak gets its QRS. An edge that the network cannot place is None."""
    loaded = load_model(model)
    padded = np.pad(prepared(ecg), (BEFORE, LENGTH), "edge")
    centres = np.round((r_peaks_s - ecg.start_s) * RATE_HZ).astype(np.intp)
    around_s, marks_s = neighbours_s(r_peaks_s), np.empty((len(centres), len(MARKS)))
    batches = np.array_split(np.arange(len(centres)), 1 + len(centres) // BATCH)
    for beats in progress.steps(progress.WAVES, batches):
        windows = sliding_window_view(padded, LENGTH)[centres[beats]]
        marks_s[beats] = _marks_s(loaded, windows, around_s[beats])
        same_shape, lags_s = group_by_shape(windows, BEFORE, RATE_HZ)
        marks_s[beats, QRS_MARKS] = _steadied(marks_s[beats, QRS_MARKS], same_shape, lags_s)
        marks_s[beats[_lack_p_waves(marks_s[beats], same_shape)], P_MARKS] = np.nan
    marks_s += ecg.start_s + centres[:, None] / RATE_HZ
    next_onsets_s = [*np.fmin(marks_s[1:, QRS_MARKS.start], r_peaks_s[1:]), np.inf]
    waves: list[EcgWave] = []
    for r_s, own_s, next_s in zip(r_peaks_s.tolist(), marks_s.tolist(), next_onsets_s, strict=True):
        free_from_s = (waves[-1].offset_s or waves[-1].peak_s) if waves else -np.inf
        waves += _waves(r_s, own_s, free_from_s, float(next_s))
    return waves


def prepared(ecg: Signal, rate_hz: float = RATE_HZ) -> Samples:
    """Without hum and wander. The rest of the band stays, since edges need it."""
    samples = resample(ecg.bridged(), ecg.rate_hz, rate_hz)
    return without_wander(notch(samples, rate_hz, (*MAINS_HZ, 100.0, 120.0)), rate_hz, WANDER_HZ)


def network_input(windows: Samples, neighbours_s: Times) -> Samples:
    """For each beat: its ECG, its slope, the time from R, and which samples are its own.

    `neighbours_s` has the times of the beats before and after, counted from R.
    """
    centred = windows - np.median(windows[:, BEFORE - 60 : BEFORE + 100], axis=1, keepdims=True)
    size = np.abs(centred[:, BEFORE - 20 : BEFORE + 20]).max(axis=1, keepdims=True)
    scaled = centred / np.maximum(size, np.finfo(np.float32).tiny)
    own = (neighbours_s[:, :1] < FROM_R_S) & (neighbours_s[:, 1:] > FROM_R_S)
    channels = (
        np.arcsinh(6 * scaled),
        np.arcsinh(40 * np.gradient(scaled, axis=1)) / 2,
        np.broadcast_to(np.arcsinh(FROM_R_S / 0.1), scaled.shape),
        own,
    )
    return np.stack(channels, axis=1, dtype=np.float32)


def neighbours_s(r_peaks_s: Times) -> Times:
    """For each beat, when the one before and the one after fall. Far away where there is none."""
    intervals_s = np.r_[9.0, np.diff(r_peaks_s), 9.0]
    return np.stack([-intervals_s[:-1], intervals_s[1:]], axis=1)


def _marks_s(model: Model, windows: Samples, around_s: Times) -> Times:
    """Counted from R, and NaN where absent. Both polarities vote, so that neither matters."""
    upright, swapped = (model.run(network_input(w, around_s))[0] for w in (windows, -windows))
    outputs = (upright + swapped) / 2
    places = outputs[:, 2:].reshape(len(windows), len(MARKS), STRIDE, -1).swapaxes(2, 3)
    chances = softmax(places.reshape(len(windows), len(MARKS), LENGTH), axis=2)
    early_s, marks_s, late_s = (_quantile_s(chances, share) for share in (0.25, 0.5, 0.75))
    marks_s[late_s - early_s > VAGUEST_S] = np.nan
    for wave, present in zip((P_MARKS, T_MARKS), outputs[:, :2].mean(axis=2).T > 0, strict=True):
        marks_s[~present, wave] = np.nan
    return marks_s


def _quantile_s(chances: Samples, share: float) -> Times:
    totals = np.cumsum(chances, axis=2)
    index = np.argmax(totals >= share, axis=2)[..., None]
    excess = (np.take_along_axis(totals, index, 2) - share) / np.take_along_axis(chances, index, 2)
    return (FROM_R_S[index] + (0.5 - excess) / RATE_HZ)[..., 0]


def _steadied(edges_s: Times, same_shape: Mask, lags_s: Times) -> Times:
    """Complexes of one shape share the median of their edges, moved by the lag between them.

    Noise moves a single beat's QRS onset by milliseconds, and EMAT is measured from it.
    P and T keep their own times, which do vary from beat to beat.
    """
    lent_s = np.sort(np.where(same_shape[..., None], edges_s - lags_s[..., None], np.nan), axis=1)
    count = np.isfinite(lent_s).sum(axis=1, keepdims=True)
    middles_s = [np.take_along_axis(lent_s, at, 1) for at in ((count - 1) // 2, count // 2)]
    return np.mean(middles_s, axis=0)[:, 0]


def _lack_p_waves(marks_s: Times, same_shape: Mask) -> Mask:
    """In atrial fibrillation, a ripple passes for a P wave before some beats, but not most."""
    has_p = np.isfinite(marks_s[:, MARKS.index("P peak")])
    return (same_shape & has_p).sum(axis=1) < LEAST_P_SHARE * same_shape.sum(axis=1)


def _waves(r_s: float, marks_s: list[float], first_s: float, last_s: float) -> list[EcgWave]:
    """One beat's waves, each inside the room that its neighbours leave it."""
    onset_s, offset_s = marks_s[QRS_MARKS]
    # A pacing spike may be both the R peak and the onset.
    onset_s, offset_s = min(onset_s, r_s - 1 / RATE_HZ), max(offset_s, r_s + 1 / RATE_HZ)
    return [
        *_within("P", marks_s[P_MARKS], first_s, float(np.fmin(onset_s, r_s))),
        *_within("QRS", [onset_s, r_s, offset_s], -np.inf, np.inf),
        *_within("T", marks_s[T_MARKS], float(np.fmax(offset_s, r_s)), last_s),
    ]


def _within(
    name: Literal["P", "QRS", "T"], marks_s: list[float], first_s: float, last_s: float
) -> list[EcgWave]:
    onset_s, peak_s, offset_s = marks_s
    if not first_s < peak_s < last_s:
        return []
    onset = max(onset_s, first_s) if onset_s < peak_s else None
    offset = min(offset_s, last_s) if offset_s > peak_s else None
    return [EcgWave(name, onset, peak_s, offset)]
