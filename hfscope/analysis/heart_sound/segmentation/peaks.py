"""The first main peak of each heart sound, to which EMAT and LVST are measured.

S1 has two or more peaks of like height, and which is the highest changes with every breath. So
the peak is chosen once, on the average of all beats, and each beat is then aligned to that.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft, ndimage, signal

from hfscope.analysis.heart_sound.conditioning import SOUND_RATE_HZ
from hfscope.domain.report import HeartSound
from hfscope.domain.signal import Samples, Signal
from hfscope.dsp.filters import BLOCK, band_pass

BAND_HZ = (30.0, 200.0)  # most of S4, which comes just before S1, lies lower
SMOOTHING_S = 0.005
LONGEST_HALF_S = 0.08
SLACK_S = 0.03
ONSET_SHARE, FIRST_PEAK_WITHIN_S = 0.25, 0.025
ALIGNMENTS = 6


def with_peaks(sound: Signal, marks: Sequence[HeartSound]) -> list[HeartSound]:
    """The same marks with `peak_s` set, and widened where the peak would lie outside."""
    if not marks:
        return []
    envelope, done = _envelope(sound), []
    for name in ("S1", "S2"):
        alike = [mark for mark in marks if mark.sound == name]
        if not alike:
            continue
        middles = np.array([sound.index((mark.start_s + mark.end_s) / 2) for mark in alike])
        width_s = float(np.median([mark.end_s - mark.start_s for mark in alike]))
        half = round(min(0.6 * width_s + 0.005, LONGEST_HALF_S) * sound.rate_hz)
        peaks = _peaks(envelope, middles, half, round(SLACK_S * sound.rate_hz))
        peaks_s = sound.start_s + np.clip(peaks, 0, len(envelope) - 1) / sound.rate_hz
        done += [
            replace(mark, start_s=min(mark.start_s, at), end_s=max(mark.end_s, at), peak_s=at)
            for mark, at in zip(alike, peaks_s.tolist(), strict=True)
        ]
    return sorted(done, key=lambda mark: mark.start_s)


def _envelope(sound: Signal) -> Samples:
    band = band_pass(sound.samples, sound.rate_hz, *BAND_HZ)
    size, reach = np.empty_like(band), round(sound.rate_hz)
    for start in range(0, len(band), BLOCK):
        piece = band[(first := max(start - reach, 0)) : start + BLOCK + reach]
        analytic = signal.hilbert(piece, fft.next_fast_len(len(piece)))[: len(piece)]
        size[start : start + BLOCK] = np.abs(analytic[start - first :][:BLOCK])
    return ndimage.gaussian_filter1d(size, SMOOTHING_S * sound.rate_hz, output=size)


def _peaks(envelope: Samples, middles: NDArray, half: int, slack: int) -> NDArray:
    reach = half + slack
    beats = sliding_window_view(np.pad(envelope, (reach, reach + 1)), 2 * reach + 1)[middles]
    beats = beats / (beats.max(axis=1, keepdims=True) + np.finfo(np.float32).tiny)
    shifted = sliding_window_view(beats, 2 * half + 1, axis=1)
    each, shifts = np.arange(len(beats)), np.full(len(beats), slack)
    for _ in range(ALIGNMENTS):
        average = shifted[each, shifts].mean(axis=0)
        shifts = np.einsum("bst,t->bs", shifted, average - average.mean()).argmax(axis=1)
    return middles - reach + shifts + _first_main_peak(shifted[each, shifts].mean(axis=0))


def _first_main_peak(average: Samples) -> int:
    """The top of the first rise. A choice among peaks by their height would hop between two."""
    onset = int(np.argmax(average >= average.min() + ONSET_SHARE * np.ptp(average)))
    return onset + int(average[onset:][: round(FIRST_PEAK_WITHIN_S * SOUND_RATE_HZ)].argmax())
