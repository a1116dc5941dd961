"""Ventricular fibrillation and tachycardia, judged before the quality gate.

One network finds both, since one lead cannot tell them apart for sure. An episode is called
tachycardia where it repeats itself, and both call for the same help.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal
from scipy.special import logit

from hfscope.analysis.ecg.findings.frontend import RATE_HZ, at_network_rate, in_batches
from hfscope.analysis.model_folder import load_model
from hfscope.domain.report import Stretch
from hfscope.domain.signal import Samples, Signal, Span, runs_of
from hfscope.dsp.filters import band_pass

MODEL = "ecg-rhythm"
WINDOW, HOP = 400, 200  # samples
SHORTEST = 304
LOOKED_AT_S = 30.0
LEAST_SEEN = 0.7
RATE_RANGE_BPM = (110, 260)
REPEATS = 0.6  # correlation from one beat to the next


def find_ventricular(ecg: Signal, model: str | Path = MODEL) -> tuple[list[Span], list[Stretch]]:
    """The episodes, and the rate of those that have one. Two windows in a row must agree."""
    slow = at_network_rate(ecg)
    length = min(WINDOW, len(slow.samples) // 16 * 16)
    if length < SHORTEST:
        return [], []
    last = len(slow.samples) - length
    starts = np.linspace(0, last, 1 + round(last / HOP + 0.25)).astype(np.intp)
    loaded = load_model(model)
    log_odds = in_batches(loaded, slow.samples, starts, length)[0][:, 0]
    # A rail is no sign of a loose lead here: fibrillation can be larger than the amplifier's range.
    unseen = tuple(
        gap for gap in slow.gaps if gap.reason != "saturated" or gap.end_s - gap.start_s > 1
    )
    seen = np.r_[
        0, np.cumsum(Signal(slow.samples, RATE_HZ, start_s=slow.start_s, gaps=unseen).valid())
    ]
    log_odds[seen[starts + length] - seen[starts] < LEAST_SEEN * length] = -20
    together = min(2, len(starts))
    found = sliding_window_view(log_odds, together).mean(axis=1) >= logit(loaded.card.threshold)
    inside = np.zeros(len(slow.samples), dtype=bool)
    for place in np.flatnonzero(found):
        inside[starts[place] : starts[place + together - 1] + length] = True
    episodes, rates = [], []
    for first, end in runs_of(inside).tolist():
        start_s, end_s = (slow.start_s + index / RATE_HZ for index in (first, end))
        rate_bpm = _repeating_rate_bpm(slow.samples[first:end][:1000])
        episodes.append(Span(start_s, end_s, "wide_tachycardia" if rate_bpm else "fibrillation"))
        rates += [Stretch(start_s, end_s, rate_bpm)] if rate_bpm else []
    return episodes, rates


def sound_log_odds(trace: Signal, model: str | Path = MODEL) -> float | None:
    """The network's belief that this is a heart sound and no ECG. None under three seconds."""
    slow = at_network_rate(trace.cut(trace.start_s, trace.start_s + LOOKED_AT_S))
    length = min(WINDOW, len(slow.samples) // 16 * 16)
    if length < SHORTEST:
        return None
    starts = np.unique(np.linspace(0, len(slow.samples) - length, 4).astype(np.intp))
    return float(np.median(in_batches(load_model(model), slow.samples, starts, length)[0][:, 1]))


def _repeating_rate_bpm(samples: Samples) -> float | None:
    wave = band_pass(samples, RATE_HZ, 1.5, 12.0)
    likeness = signal.correlate(wave, wave)[len(wave) - 1 :][: round(RATE_HZ)]
    lags = signal.find_peaks(likeness, max(REPEATS * likeness[0], 1e-30))[0]
    if not len(lags):
        return None
    before, top, after = likeness[lags[0] - 1 : lags[0] + 2]
    rate_bpm = float(60 * RATE_HZ / (lags[0] + (before - after) / (2 * (before - 2 * top + after))))
    return rate_bpm if RATE_RANGE_BPM[0] <= rate_bpm <= RATE_RANGE_BPM[1] else None
