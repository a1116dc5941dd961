"""Simulated loggers: each row must land at the time when its sample was really taken."""

from pathlib import Path

import numpy as np
import pytest

from hfscope.records.formats.tables import whole_seconds
from hfscope.records.formats.tables.timing import fit


def exact(taken_s, rng):
    return taken_s


def milliseconds(taken_s, rng):
    return np.round(taken_s, 3)


def jittered(taken_s, rng):
    return np.maximum.accumulate(taken_s + rng.exponential(0.0007, len(taken_s)))


def windows_ticks(taken_s, rng):
    return np.ceil(taken_s / 0.015625) * 0.015625


def usb_bursts(taken_s, rng):
    arrived_s = np.ceil(taken_s / 0.1) * 0.1
    return arrived_s + (taken_s - arrived_s + 0.1) / 100


def stalled(taken_s, rng):
    return np.where((taken_s > 2) & (taken_s < 2.6), 2.6, taken_s)


LOGGERS = [exact, milliseconds, jittered, windows_ticks, usb_bursts, stalled]


@pytest.mark.parametrize("logger", LOGGERS)
@pytest.mark.parametrize("rate_hz", [100, 360, 499.2, 976.5625])
def test_uneven_stamps_of_even_samples_give_the_rate_and_no_gap(logger, rate_hz):
    taken_s = np.arange(round(20 * rate_hz)) / rate_hz
    timing = fit(logger(taken_s, np.random.default_rng(0)))
    assert timing.rate_hz == pytest.approx(rate_hz, rel=3e-4)
    assert np.array_equal(timing.places, np.arange(len(taken_s)))


@pytest.mark.parametrize("logger", LOGGERS)
@pytest.mark.parametrize(
    "holes_s", [[(7, 7.3)], [(3, 18)], [(t, t + 0.4) for t in range(4, 19, 2)]]
)
def test_rows_after_a_hole_keep_their_time(logger, holes_s):
    taken_s = np.arange(10_000) / 500
    for start_s, end_s in holes_s:
        taken_s = taken_s[(taken_s <= start_s) | (taken_s > end_s)]
    timing = fit(logger(taken_s, np.random.default_rng(0)))
    assert taken_s[timing.holes] == pytest.approx([start_s for start_s, _ in holes_s], abs=0.02)
    assert timing.places / timing.rate_hz == pytest.approx(taken_s, abs=0.005)


def test_stamps_in_whole_seconds_give_the_rate():
    kept, timing = whole_seconds.fit(Path(), np.floor(0.37 + np.arange(5000) / 250), None)
    assert (kept.all(), timing.rate_hz) == (True, 250)


@pytest.mark.parametrize(
    "steps_s",
    [
        np.repeat([0.004, 0.005], 2500),
        np.repeat([0.002, 0.004], 2500),
        np.random.default_rng(0).uniform(0.002, 0.006, 5000),
        np.tile([0.002, 0.002, 0.002, 0.006], 1250),
    ],
    ids=["slows", "halves", "random", "pauses"],
)
def test_samples_that_were_really_taken_unevenly_follow_their_stamps(steps_s):
    taken_s = np.cumsum(steps_s) - steps_s[0]
    timing = fit(taken_s)
    assert timing.places / timing.rate_hz == pytest.approx(taken_s, abs=0.004)
    assert len(timing.holes) == 0


@pytest.mark.parametrize("seed", range(5))
def test_whole_seconds_on_rows_that_came_in_bursts_give_no_gap(seed):
    arrived_s = np.cumsum(np.random.default_rng(seed).uniform(0.02, 0.1, 600))
    stamps_s = np.floor(arrived_s[np.searchsorted(arrived_s, np.arange(15_000) / 500)])
    kept, timing = whole_seconds.fit(Path(), stamps_s, None)
    assert kept.all()
    assert (timing.rate_hz, len(timing.holes)) == (pytest.approx(500, rel=2e-3), 0)
