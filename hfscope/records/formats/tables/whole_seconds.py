"""Stamps in whole seconds, which tell how many rows each second holds and nothing more.

They cannot say where in a second rows were lost, so such a second is a hole as a whole.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np

from hfscope.domain.errors import RateUnknownError
from hfscope.domain.signal import Mask, Times
from hfscope.domain.text import Text
from hfscope.records.formats import limits
from hfscope.records.formats.tables.timing import (
    MIN_RATE_HZ,
    RATES_AGREE,
    Rows,
    Timing,
    rounded_rate,
)

_LATE_SHARE = 0.1  # of a second's rows, that arrival in bursts may move to the next second
_STEADY_SHARE = 0.75  # with fewer whole seconds, losses cannot be told from a lower rate


def are_whole(times_s: Times) -> bool:
    parts = np.array_split(times_s, 1 + len(times_s) // 10**6)
    return all(np.abs(part - np.rint(part)).max() < 1e-6 for part in parts)


def fit(path: Path, times_s: Times, nominal_hz: float | None) -> tuple[Mask, Timing] | None:
    """The rows that have a place, and their places. None if the stamps add nothing to the rows."""
    if not 3 <= times_s[-1] < len(times_s):
        return None
    limits.check_length(path, times_s[-1], 1, sound=False)
    second = np.rint(times_s).astype(np.intp)
    counts = np.bincount(second)
    inner = counts[1:-1]  # the first and the last second are parts of one
    apart = np.minimum(counts[:-1], counts[1:]).max() < MIN_RATE_HZ
    if apart and counts.max() > (nominal_hz or 0) * (1 + _LATE_SHARE):
        return None  # a stamp stands for more than a second
    filled = inner[(inner > 0) | (counts[:-2] > 0)]  # a long silence counts as one empty second
    usual = float(np.median(filled))
    whole = _whole(counts, usual, 5 * float(np.median(np.abs(filled - usual))))
    if _mostly_full(filled):
        whole = _whole(counts, float(filled.max()), 0)
    elif not _steady(counts, filled, usual):
        if nominal_hz is None:
            raise RateUnknownError(
                Text(
                    "The seconds in {path} hold such different numbers of rows that they give no "
                    "sample rate. Give the rate in Hz with --ecg-rate.",
                    path=str(path),
                )
            )
        if abs(inner.sum() / nominal_hz - len(inner)) < _LATE_SHARE:
            return None  # no row is missing
        if (by_nominal := _whole(counts, nominal_hz, 0))[1:-1].any():  # else the caller refuses it
            whole = by_nominal
    return (whole[second], _timing(counts, whole, second)) if whole[1:-1].any() else None


def _mostly_full(filled: Rows) -> bool:
    """Whole seconds all hold the highest count, while no two losses are alike."""
    full = filled >= filled.max() - 1
    alike = np.bincount(filled[~full]).max(initial=0)
    return bool(full.sum() >= max(3, len(filled) / 3, 4 * alike))


def _steady(counts: Rows, filled: Rows, usual: float) -> bool:
    """Most seconds agree, and no fuller ones show that those have lost rows too."""
    late = _LATE_SHARE * usual
    agreeing = filled[np.abs(filled - usual) <= late]
    if len(agreeing) < _STEADY_SHARE * len(filled):
        return False
    second_fullest = np.sort(filled)[-2:][0]
    if second_fullest == filled.max() > (1 + RATES_AGREE) * agreeing.mean():
        return False
    left_over = np.append(0, np.maximum(usual - counts[1:-1], 0))
    return bool((counts[1:] - usual - left_over)[counts[:-1] > 0].max() <= late)


def _whole(counts: Rows, usual: float, scatter: float) -> Mask:
    """The seconds that lost no rows. Rows that only came late are in the next second."""
    late = _LATE_SHARE * usual
    tolerance = max(min(scatter, late), RATES_AGREE * usual, 2)
    extra = counts - usual
    made_up = (extra[:-1] < 0) & (np.abs(extra[:-1] + extra[1:]) <= tolerance)
    whole = (extra >= -tolerance) & (extra <= late)
    whole[:-1] |= made_up
    whole[1:] |= made_up
    # The last second is a part of one, and only the second before it says which part.
    whole[0], whole[-1] = True, whole[-2]
    return whole


def _timing(counts: Rows, whole: Mask, second: Rows) -> Timing:
    """Least squares through the ends of seconds: one slope, and an offset after each hole."""
    stretch = np.cumsum(~whole)
    group, rows, ends_s = stretch[:-1], np.cumsum(counts)[:-1], np.arange(1, len(counts))
    mean_row, mean_s = (
        np.bincount(group, values) / np.bincount(group) for values in (rows, ends_s)
    )
    from_mean_s = ends_s - mean_s[group]
    slope = float(from_mean_s @ (rows - mean_row[group]) / (from_mean_s @ from_mean_s))
    rate_hz = rounded_rate(slope, len(second))
    lost = mean_s * rate_hz - mean_row
    kept = np.flatnonzero(whole[second])
    places = kept + np.rint(lost - lost[0])[stretch[second[kept]]]
    return Timing(rate_hz, places, np.flatnonzero(np.diff(places) > 1))
