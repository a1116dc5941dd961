"""From a logger's time stamps to one sample rate, and each row's place at that rate.

Stamps are usually taken on arrival, so they come in bursts, repeat and jitter, while the
converter behind them ran evenly. The last row of a burst waited least, and only these rows (the
anchors) are fitted. Where the anchors fall behind for good, rows were lost: that is a hole.
"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hfscope.domain.errors import InputError, RateUnknownError
from hfscope.domain.signal import Times
from hfscope.domain.text import Text

MIN_RATE_HZ = 20.0
MAX_RATE_HZ = 200_000.0
RATES_AGREE = 0.05  # a sketch that asks for 1000 Hz gets 977

_LONG_ROWS = 500_000
_LONGEST_BURST_S = 1.05
_BACKWARD_JITTER_S = 0.1
_DRIFT_WINDOW_S = 1.0
_HARMLESS_DRIFT_S = 0.002
# A day, half a day, Excel's mm:ss, Arduino's micros(), and milliseconds in 16 bits.
_WRAPS_S = (86_400.0, 43_200.0, 3600.0, 2**32 / 1e6, 2**16 / 1e3)

Rows = NDArray[np.integer[Any]]


@dataclass(frozen=True)
class Timing:
    """`places` are in samples: whole numbers, unless the sampling itself was uneven.

    `holes` are the rows after which something was lost.
    """

    rate_hz: float
    places: Times | Rows
    holes: Rows


def required_rate(path: Path, rate_hz: float | None) -> float:
    if rate_hz is None:
        raise RateUnknownError(
            Text(
                "{path} states no sample rate and has no column of times. "
                "Give the rate in Hz with --ecg-rate.",
                path=str(path),
            )
        )
    if not MIN_RATE_HZ <= rate_hz <= MAX_RATE_HZ:
        raise RateUnknownError(
            Text(
                "{path} would have {rate:.4g} samples a second, which no ECG has. "
                "Give the true rate in Hz with --ecg-rate.",
                path=str(path),
                rate=rate_hz,
            )
        )
    return rate_hz


def check_agreement(path: Path, own_hz: float | None, given_hz: float | None) -> None:
    if own_hz and given_hz and abs(own_hz / given_hz - 1) > RATES_AGREE:
        raise InputError(
            Text(
                "{path} itself gives {own:.4g} Hz, but {given:.4g} Hz was asked for. "
                "Leave out --ecg-rate, or correct the file.",
                path=str(path),
                own=own_hz,
                given=given_hz,
            )
        )


def rounded_rate(rate_hz: float, count: int) -> float:
    """A whole rate, if that moves the last of `count` samples by under half a sample."""
    whole = round(rate_hz)
    return float(whole) if abs(whole - rate_hz) * count < rate_hz / 2 else rate_hz


def rising(path: Path, times_s: Times, lines: Rows) -> Times:
    """Times from zero that never fall, with the clock's wrap-arounds undone."""
    if times_s[0] == 0 and (times_s[1:] >= times_s[:-1]).all():
        return times_s
    steps = np.diff(times_s)
    wrapped = np.zeros(len(times_s))
    for row in np.flatnonzero(steps < -_BACKWARD_JITTER_S).tolist():
        wrap_s = next((w for w in _WRAPS_S if 0 <= steps[row] + w <= min(60, w / 50)), None)
        if wrap_s is None:
            raise InputError(
                Text(
                    "Time runs backwards at line {line} of {path}. Sort the rows by time, "
                    "or split the file there if the logger restarted.",
                    line=lines[row + 1],
                    path=str(path),
                )
            )
        wrapped[row + 1] = wrap_s
    return np.maximum.accumulate(times_s - times_s[0] + np.cumsum(wrapped))


def fit(times_s: Times) -> Timing | None:
    """None if the stamps are too few or too coarse to give a rate."""
    if even := _long_and_even(times_s):
        return even
    steps = np.diff(times_s)
    tick_s = _tick_s(steps)
    if tick_s is None:
        return None
    anchors = np.flatnonzero(steps > tick_s / 2)
    if len(anchors) < 3:
        return None
    holes = _holes(times_s, anchors, tick_s)
    stretch = np.searchsorted(holes, np.arange(len(times_s)))
    period_s, offsets_s = _parallel_lines(times_s, anchors, stretch)
    if not period_s > 0:
        return None
    lost = np.maximum(np.rint(np.diff(offsets_s) / period_s), 0)
    places = np.arange(len(times_s)) + np.concatenate([[0], np.cumsum(lost)])[stretch]
    behind_s = times_s[anchors] - offsets_s[stretch[anchors]] - anchors * period_s
    drift_s = _smoothed(behind_s, round(_DRIFT_WINDOW_S / tick_s))
    jitter_s = float(np.median(np.abs(np.diff(behind_s))))
    if np.abs(drift_s).max() > max(_HARMLESS_DRIFT_S, period_s / 2, jitter_s):
        if steps.min() > period_s / 10:
            places = times_s / period_s
        else:
            places = places + np.interp(np.arange(len(places)), anchors, drift_s) / period_s
            places = np.maximum.accumulate(places - places[0])
        return Timing(1 / period_s, places, holes)
    return Timing(rounded_rate(1 / period_s, len(places)), places, holes[lost > 0])


def _long_and_even(times_s: Times) -> Timing | None:
    """Stamps that a program computed need none of the fit's memory."""
    count = len(times_s)
    if count < _LONG_ROWS or not (period_s := times_s[-1] / (count - 1)) > 0:
        return None
    places = np.arange(count, dtype=np.int32)
    for first in range(0, count, _LONG_ROWS):
        part = slice(first, first + _LONG_ROWS)
        if np.abs(times_s[part] - places[part] * period_s).max() > period_s / 4:
            return None
    return Timing(rounded_rate(1 / period_s, count), places, places[:0])


def _tick_s(steps: Times) -> float | None:
    """The size of step in which most of the time passes: the sample's, or the burst's."""
    usual = np.sort(steps[(steps > 0) & (steps <= _LONGEST_BURST_S)])
    if len(usual) < 3:
        return None
    passed = np.cumsum(np.minimum(usual, usual[-min(5, len(usual))]))  # a few holes do not count
    return float(usual[np.searchsorted(passed, passed[-1] / 2)])


def _holes(times_s: Times, anchors: Rows, tick_s: float) -> Rows:
    lag = min(16, max(1, len(anchors) // 8))
    slopes = (times_s[anchors[lag:]] - times_s[anchors[:-lag]]) / (anchors[lag:] - anchors[:-lag])
    period_s = min(np.median(slopes), np.median(np.diff(times_s[anchors]) / np.diff(anchors)) * 1.1)
    rows = np.append(anchors, len(times_s) - 1)
    behind_s = times_s[rows] - rows * period_s
    jumps_s = np.diff(behind_s)
    jitter_s = np.percentile(np.abs(jumps_s - np.median(jumps_s)), 80)
    tolerance_s = max(0.6 * tick_s, 5 * jitter_s, 1.1 * _resolution_s(times_s))
    # A late row is followed by early ones; after a hole the next rows all stay behind.
    lasting = [
        k
        for k in np.flatnonzero(jumps_s > tolerance_s)
        if behind_s[k + 1 : k + 17].min() - behind_s[k] > max(0.6 * tolerance_s, jumps_s[k] / 2)
    ]
    return rows[lasting]


def _resolution_s(times_s: Times) -> float:
    """The last decimal that the stamps use, which is how far rounding can move a step."""
    some = times_s[:1000]
    units = (10.0**-decimals for decimals in range(6))
    return next((u for u in units if np.abs(some - np.rint(some / u) * u).max() < 5e-7), 0.0)


def _parallel_lines(times_s: Times, anchors: Rows, stretch: Rows) -> tuple[float, Times]:
    """Least squares with one slope, and an offset for each stretch between holes."""
    if stretch[anchors[-1]] != stretch[-1]:
        anchors = np.append(anchors, len(times_s) - 1)
    group = stretch[anchors]
    mean_row, mean_s = (
        np.bincount(group, values) / np.bincount(group) for values in (anchors, times_s[anchors])
    )
    rows, seconds = anchors - mean_row[group], times_s[anchors] - mean_s[group]
    period_s = float(rows @ seconds / (rows @ rows)) if rows.any() else 0.0
    return period_s, mean_s - mean_row * period_s


def _smoothed(values: Times, width: int) -> Times:
    half = max(width // 2, 2)
    sums = np.concatenate([[0], np.cumsum(values)])
    centres = np.arange(len(values))
    first, last = np.maximum(centres - half, 0), np.minimum(centres + half + 1, len(values))
    return (sums[last] - sums[first]) / (last - first)
