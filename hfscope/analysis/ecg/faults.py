"""Faults of the electrodes and the amplifier, which show without knowing where the beats are."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from hfscope.domain.signal import Mask, Samples, Signal, Span, Times, runs_of
from hfscope.dsp.ecg_filters import without_glitches, without_switch_on
from hfscope.dsp.mains import MAINS_HZ

BRIEF_GAP_S = 0.022
FLAT_S = 2.2  # a noiseless simulated heart at 30 bpm is still for 1.6 s
RAIL_S = 0.25  # no wave has a crest so long
RAIL_MARGIN = 0.002  # of the converter's range
CLIPPED_CREST_S = 0.012
CLIPPED_CREST_SAMPLES = 3
CREST_REACH_S = 0.06
HUM_PIECE_S = 0.5  # short, so that mains that is 0.5 Hz off still adds up
HUM_PIECES = 120
LOWEST_FOLDED_HUM_HZ = 15.0


def mended(ecg: Signal) -> Signal:
    """Without stray samples, and with a gap wherever the trace is `flat` or `saturated`.

    A gap too brief to hide a beat is bridged, or a few lost samples would spoil every interval.
    """
    if len(ecg.samples) < 3:
        return ecg
    marked = replace(ecg, gaps=(*ecg.gaps, *_stuck(ecg)))
    samples = without_glitches(without_switch_on(marked.bridged(), ecg.rate_hz), ecg.rate_hz)
    gaps = tuple(gap for gap in marked.gaps if gap.end_s - gap.start_s > BRIEF_GAP_S)
    return replace(ecg, samples=samples, gaps=gaps)


def clipped_share(ecg: Signal, r_peaks_s: Times) -> float:
    """Of the beats, those whose QRS has a crest cut flat. With no beats, of the samples."""
    at_rail = _at_rail(ecg, ecg.samples) & ecg.valid()
    if not len(r_peaks_s):
        return float(at_rail.mean())
    crest = max(round(CLIPPED_CREST_S * ecg.rate_hz), CLIPPED_CREST_SAMPLES)
    return float(np.mean(at_rail[around(ecg, r_peaks_s, CREST_REACH_S)].sum(axis=1) >= crest))


def hum_size(ecg: Signal) -> float:
    """The usual peak-to-peak size of mains hum, also where a slow sampler has folded it down."""
    length = round(HUM_PIECE_S * ecg.rate_hz)
    pieces = ecg.samples[: len(ecg.samples) // length * length].reshape(-1, length)
    pieces = pieces[ecg.valid()[: pieces.size].reshape(pieces.shape).all(axis=1)]
    folded_hz = [abs(hz - round(hz / ecg.rate_hz) * ecg.rate_hz) for hz in MAINS_HZ]
    lines_hz = [hz for hz in folded_hz if hz >= LOWEST_FOLDED_HUM_HZ]
    if not len(pieces) or not lines_hz:
        return 0.0
    pieces = pieces[:: 1 + len(pieces) // HUM_PIECES].astype(np.float64)
    taper = np.hanning(length)
    turns = np.exp(2j * np.pi * np.outer(np.arange(length) / ecg.rate_hz, lines_hz))
    sums = ((pieces - pieces.mean(axis=1, keepdims=True)) * taper) @ turns
    return float(4 * np.median(np.abs(sums), axis=0).max() / taper.sum())


def around(ecg: Signal, times_s: Times, reach_s: float) -> NDArray[np.intp]:
    """A row of sample indices for each time. Beyond an end, the end's index repeats."""
    middles = np.round((times_s - ecg.start_s) * ecg.rate_hz).astype(np.intp)
    reach = round(reach_s * ecg.rate_hz)
    return np.clip(middles[:, None] + np.arange(-reach, reach + 1), 0, len(ecg.samples) - 1)


def _stuck(ecg: Signal) -> list[Span]:
    same = ecg.samples[1:] == ecg.samples[:-1]
    runs = runs_of(same)
    runs = runs[runs[:, 1] + 1 - runs[:, 0] >= max(RAIL_S * ecg.rate_hz, 2)]
    runs[:, 1] += 1
    if not len(runs):
        return []
    valid, spans = ecg.valid(), []
    railed = _at_rail(ecg, ecg.samples[runs[:, 0]])
    for (first, last), at_rail in zip(runs, railed, strict=True):
        if valid[first:last].sum() >= (RAIL_S if at_rail else FLAT_S) * ecg.rate_hz:
            start_s, end_s = (ecg.start_s + int(index) / ecg.rate_hz for index in (first, last))
            spans.append(Span(start_s, end_s, "saturated" if at_rail else "flat"))
    return spans


def _at_rail(ecg: Signal, values: Samples) -> Mask:
    """At the converter's limits, or at the trace's own extremes, since an amplifier may stop short.

    An extreme that is also the baseline is no rail: a drawn ECG may never dip below it.
    """
    kept = ecg.samples[ecg.valid()]
    at_rail = np.zeros(len(values), dtype=bool)
    if not len(kept):
        return at_rail
    baseline = np.median(kept[:: 1 + len(kept) // 10_000])
    for extreme in (kept.min(), kept.max()):
        if abs(extreme - baseline) > 0.1 * np.ptp(kept):
            at_rail |= values == extreme
    if ecg.limits:
        low, high = ecg.limits
        if np.ptp(kept) == 0 or np.ptp(kept) > 0.25 * (high - low):
            margin = RAIL_MARGIN * (high - low)
            at_rail |= (values <= low + margin) | (values >= high - margin)
    return at_rail
