from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.classifiers.votes import RULES, fuse_sites
from hfscope.analysis.classifiers.windows import plan_cycle_windows, plan_windows
from hfscope.domain.signal import Signal, Span


def heard(seconds, gaps=(), **more):
    return ClassifierInput(Signal(np.zeros(round(seconds * 100)), 100, gaps=gaps), **more)


def test_with_an_ecg_each_cycle_gets_one_vote():
    peaks_s = np.arange(0.5, 10, 0.8)
    windows = plan_windows(heard(10, r_peaks_s=peaks_s), 3)
    assert [window.voted_s for window in windows] == list(pairwise(peaks_s))


def test_an_ecg_that_stops_early_does_not_leave_the_rest_of_the_sound_unheard():
    windows = plan_windows(heard(30, r_peaks_s=np.arange(0.5, 4, 0.8)), 3)
    assert windows[-1].heard_s == (27, 30)


@given(st.floats(3, 90))
def test_without_an_ecg_the_votes_tile_the_recording(seconds):
    one = heard(seconds)
    spans = [window.voted_s for window in plan_windows(one, 3)]
    assert (spans[0][0], spans[-1][1]) == (0, one.sound.duration_s)
    assert all(a[1] == b[0] for a, b in pairwise(spans))


@pytest.mark.parametrize("peaks_s", [np.empty(0), np.arange(0.2, 20, 0.7)])
def test_no_window_hears_a_gap_or_crying(peaks_s):
    one = heard(20, (Span(5, 6),), left_out=(Span(12, 14, "crying"),), r_peaks_s=peaks_s)
    windows = [window.heard_s for window in plan_windows(one, 3)]
    assert len(windows) > 6
    assert not any(a < 6 - 1e-9 and b > 5 + 1e-9 for a, b in windows)
    assert not any(a < 14 - 1e-9 and b > 12 + 1e-9 for a, b in windows)


def test_three_cycle_windows_follow_each_other():
    windows = plan_cycle_windows(heard(8, r_peaks_s=np.arange(8.0)), 3)
    assert [window.heard_s for window in windows] == [(0, 3), (3, 6)]


def test_one_positive_cycle_in_five_carries_the_thesis_vote_but_one_in_sixty_does_not():
    five, sixty = np.array([-2, -2, 1, -2, -2]), np.where(np.arange(60) == 30, 1, -2)
    assert RULES["five-cycle"](five) > 0 > RULES["five-cycle"](sixty)
    assert RULES["any"](sixty) > 0 > RULES["mean"](five)


def test_quiet_sites_do_not_outvote_a_clear_murmur_and_more_sites_add_no_alarm():
    assert fuse_sites([3, -5, -5, -5]) > 0
    assert fuse_sites([-0.5] * 4) == pytest.approx(-0.5)
