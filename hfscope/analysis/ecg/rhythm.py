"""Heart rate and rhythm from the times of beats, whether the ECG or the sound gave them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from hfscope.domain.report import Stretch
from hfscope.domain.signal import Mask, Span, Times
from hfscope.domain.text import Caution

FEWEST_INTERVALS_FOR_RATE = 2
FEWEST_STEPS_FOR_RHYTHM = 3
LOST_BEAT_RATIO = 1.75  # of the upper quartile, so that the long half of bigeminy still counts
PAUSE_S = 2.0
STRETCH_S, LEAST_READ_S = 9.0, 2.0
UNEVEN_STEP_SHARE = 0.12  # of the mean interval; breathing moves a sinus rhythm by less per beat
IRREGULAR_STEPS_SHARE = 0.25  # one ectopic beat makes three uneven steps: under this in 15 s


def intervals_s(beats_s: ArrayLike, gaps: Sequence[Span] = ()) -> Times:
    """The time from each beat to the next, but not across a gap, which may hide a beat."""
    intervals = _intervals_or_nan(beats_s, gaps)
    return intervals[~np.isnan(intervals)]


def heart_rate_bpm(
    beats_s: ArrayLike, gaps: Sequence[Span] = (), *, none_missed: bool = False
) -> float | None:
    """The mean rate, as a nurse would count it. A median would misread bigeminy.

    A very long interval is taken for a missed beat, unless `none_missed`.
    """
    intervals = intervals_s(beats_s, gaps)
    if len(intervals) < FEWEST_INTERVALS_FOR_RATE:
        return None
    return float(60 / intervals[none_missed | ~_very_long(intervals)].mean())


def rates_by_stretch(
    beats_s: Times, gaps: Sequence[Span] = (), *, none_missed: bool = False
) -> list[Stretch]:
    """The rate over each ten seconds or so that has enough sure beats."""
    intervals = _intervals_or_nan(beats_s, gaps)
    if len(intervals) < FEWEST_INTERVALS_FOR_RATE:
        return []
    count = max(int((beats_s[-1] - beats_s[0]) / STRETCH_S), 1)
    edges = np.searchsorted(beats_s, np.linspace(beats_s[0], beats_s[-1], count + 1))
    stretches = []
    for first, last in pairwise(edges.tolist()):
        read = intervals[first:last][~np.isnan(intervals[first:last])]
        if len(read) >= FEWEST_INTERVALS_FOR_RATE and read.sum() >= LEAST_READ_S:
            rate_bpm = float(60 / read[none_missed | ~_very_long(read)].mean())
            stretches.append(Stretch(float(beats_s[first]), float(beats_s[last]), rate_bpm))
    return stretches


def dropped_beats_s(beats_s: ArrayLike, gaps: Sequence[Span] = ()) -> list[float]:
    """The intervals that are pauses for this heart, as in a block, though short of an arrest."""
    intervals = intervals_s(beats_s, gaps)
    if len(intervals) < FEWEST_INTERVALS_FOR_RATE:
        return []
    return intervals[_very_long(intervals) & (intervals > PAUSE_S)].tolist()


def _very_long(intervals: Times) -> Mask:
    return intervals > LOST_BEAT_RATIO * np.quantile(intervals, 0.75, method="nearest")


def rhythm(beats_s: ArrayLike, gaps: Sequence[Span] = ()) -> Literal["regular", "irregular"] | None:
    """Irregular when the interval often jumps from one beat to the next. None with few beats."""
    intervals = _intervals_or_nan(beats_s, gaps)
    steps = np.abs(np.diff(intervals))
    steps = steps[~np.isnan(steps)]
    if len(steps) < FEWEST_STEPS_FOR_RHYTHM:
        return None
    uneven = steps > UNEVEN_STEP_SHARE * np.nanmean(intervals)
    return "irregular" if uneven.mean() > IRREGULAR_STEPS_SHARE else "regular"


def pause_warning(seconds: float) -> Caution:
    return Caution(
        "The ECG has no heartbeat for {seconds} s. Check the patient.", seconds=round(seconds, 1)
    )


def disagreement_warning(ecg_bpm: float, sound_bpm: float) -> Caution:
    return Caution(
        "The ECG beats at {ecg} bpm but the sound at {sound}. Take the pulse, and check that the "
        "signals belong together and have the right sample rates.",
        ecg=round(ecg_bpm),
        sound=round(sound_bpm),
    )


def _intervals_or_nan(beats_s: ArrayLike, gaps: Sequence[Span]) -> Times:
    beats = np.unique(np.asarray(beats_s, dtype=np.float64))
    intervals = np.diff(beats)
    for gap in gaps:
        first = np.searchsorted(beats, gap.start_s, side="right") - 1
        intervals[max(first, 0) : np.searchsorted(beats, gap.end_s)] = np.nan
    return intervals
