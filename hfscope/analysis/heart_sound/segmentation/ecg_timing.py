"""What the ECG says of where S1 and S2 are."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hfscope.analysis.heart_sound.network import S1, S2, Frames
from hfscope.domain.report import EcgWave, HeartSound
from hfscope.domain.signal import Mask, Samples, Span, Times, runs_of

# From the R peak to the middle of S1. Two converters add an unknown delay, of either sign.
USUAL_LAG_S, LAG_SPREAD_S = 0.06, 0.14
LAGS_S = np.arange(-0.2, 0.35, 0.01)
SYSTOLES_S = np.arange(0.12, 0.6, 0.01)
SYSTOLE_SPREAD = 0.35  # of its logarithm
LONGEST_CYCLE = 1.75  # of the usual one: a longer one may hide a beat that the detector missed
NEAR_S = 0.06
LEAST_BEATS = 3
MOST_BEATS_PER_SOUND = 1.4
FAINTLY_HEARD = 0.25
LEAST_AGREEMENT = 0.35  # 0 is chance, and 1 is a sound at every beat
ODDS_WHERE_DUE = 4.0

# Cui and Li 2023, 4.2, give ranges; these are their middles.
PAPER_S1_AFTER_QRS_S, PAPER_S1_LASTS_S, PAPER_S2_LASTS_S = 0.03, 0.1175, 0.1


def guided(frames: Frames, r_peaks_s: Times, unread: Sequence[Span] = ()) -> Frames:
    """The frames, with each sound made likelier where the ECG expects it.

    The lag between the two signals is measured from this recording, never assumed. The ECG can
    name a sound, rule one out or tip a faint one, but cannot make one up. An ECG that does not
    keep time with the sound changes nothing.
    """
    times_s = frames.times_s
    beats_s = r_peaks_s[np.interp(r_peaks_s, times_s, frames.heard, left=0, right=0) == 1]
    if len(beats_s) < LEAST_BEATS:
        return frames

    def after_beats(chances: Samples, lags_s: Times) -> Samples:
        return np.interp(beats_s[:, None] + lags_s, times_s, chances).mean(axis=0)

    s1, s2 = frames.states[S1], frames.states[S2]
    sound = s1 + s2
    # A detector that takes T waves for beats would turn each S2 into an S1.
    if len(beats_s) > MOST_BEATS_PER_SOUND * max(_count(s1), _count(s2)):
        return frames
    likely = np.exp(-(((LAGS_S - USUAL_LAG_S) / LAG_SPREAD_S) ** 2) / 2)
    lag_s = _hilltop(LAGS_S, after_beats(s1 + s2 / 2, LAGS_S), likely)
    by_chance = sound[frames.heard].mean()
    if after_beats(sound, np.array([lag_s]))[0] < by_chance + LEAST_AGREEMENT * (1 - by_chance):
        return frames
    cycle_s = float(np.median(np.diff(r_peaks_s)))
    likely = np.exp(-((np.log(SYSTOLES_S / usual_systole_s(cycle_s)) / SYSTOLE_SPREAD) ** 2) / 2)
    likely[cycle_s - 1.5 * NEAR_S < SYSTOLES_S] = 0
    systole_s = _hilltop(SYSTOLES_S, after_beats(s2 + s1 / 2, lag_s + SYSTOLES_S), likely)

    near_s = min(NEAR_S, 0.35 * systole_s)
    to_s1_s = _distance(times_s, r_peaks_s + lag_s)
    to_s2_s = _distance(times_s, r_peaks_s + lag_s + systole_s)
    s1_due, s2_due = _within(to_s1_s, near_s), _within(to_s2_s, near_s)
    # An ectopic beat's sounds come early or late. Further off than that is a gallop, or noise.
    first = sound * s1_due + s1 * (_within(to_s1_s, 2 * near_s) - s1_due) * (1 - s2_due)
    second = sound * s2_due + s2 * (_within(to_s2_s, 2 * near_s) - s2_due) * (1 - s1_due)
    quiet = np.maximum(1 - first - second, 1e-6)
    first, second = first * ODDS_WHERE_DUE**s1_due, second * ODDS_WHERE_DUE**s2_due
    # The ECG settles the order, so the network's choice of systole or diastole is set aside.
    states = np.stack([first, quiet, second, quiet]) / (first + second + quiet)
    known = _between_beats(times_s - lag_s, r_peaks_s, unread, LONGEST_CYCLE * cycle_s)
    known |= to_s1_s < 1.5 * near_s
    return replace(frames, states=np.where(known, states, frames.states))


def usual_systole_s(cycle_s: float) -> float:
    """From S1 to S2: 340 ms at 60 bpm, and 160 ms at 220."""
    return 0.34 * cycle_s**0.58


def by_ecg_timing(waves: Sequence[EcgWave]) -> list[HeartSound]:
    """Cui and Li 2023, 4.2: S1 just after QRS onset and S2 at T end. The sound plays no part."""
    marks = []
    for wave in waves:
        if wave.wave == "QRS" and wave.onset_s is not None:
            start_s = wave.onset_s + PAPER_S1_AFTER_QRS_S
            marks.append(HeartSound("S1", start_s, start_s + PAPER_S1_LASTS_S))
        elif wave.wave == "T" and wave.offset_s is not None:
            marks.append(HeartSound("S2", wave.offset_s, wave.offset_s + PAPER_S2_LASTS_S))
    return marks


def _count(chances: Samples) -> int:
    return len(runs_of(chances > FAINTLY_HEARD))


def _hilltop(lags_s: Times, heights: Samples, prior: Samples) -> float:
    """The middle of the likeliest hill. The prior picks the hill, and does not pull at it."""
    top_s = float(lags_s[(heights * prior).argmax()])
    for _ in range(3):
        weights = heights**2 * (np.abs(lags_s - top_s) <= NEAR_S) + 1e-12
        top_s = float(weights @ lags_s / weights.sum())
    return top_s


def _distance(times_s: Times, events_s: Times) -> Times:
    nearest = np.searchsorted((events_s[1:] + events_s[:-1]) / 2, times_s)
    return np.abs(times_s - events_s[nearest])


def _within(distance_s: Times, reach_s: float) -> Samples:
    return np.exp(-((distance_s / reach_s) ** 4))


def _between_beats(
    times_s: Times, beats_s: Times, unread: Sequence[Span], longest_s: float
) -> Mask:
    """True where the ECG would have shown a beat, had there been one."""
    whole = np.diff(beats_s) < longest_s
    for span in unread:
        whole &= (beats_s[1:] < span.start_s) | (beats_s[:-1] > span.end_s)
    return np.r_[False, whole, False][np.searchsorted(beats_s, times_s)]
