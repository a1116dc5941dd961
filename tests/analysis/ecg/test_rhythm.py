import numpy as np
import pytest

from hfscope.analysis.ecg.rhythm import heart_rate_bpm, intervals_s, rhythm
from hfscope.domain.signal import Span
from hfscope.training.ecg.labelled import mitdb


@pytest.mark.parametrize("rate_bpm", [30, 72, 220])
def test_even_beats_give_their_rate_and_are_regular(rate_bpm):
    beats_s = np.arange(0.3, 15, 60 / rate_bpm)
    assert heart_rate_bpm(beats_s) == pytest.approx(rate_bpm)
    assert rhythm(beats_s) == "regular"


def test_bigeminy_gives_the_rate_that_one_would_count():
    beats_s = np.cumsum([0] + [0.45, 1.15] * 8)
    assert heart_rate_bpm(beats_s) == pytest.approx(75)
    assert rhythm(beats_s) == "irregular"


def test_one_missed_beat_does_not_lower_the_rate():
    assert heart_rate_bpm(np.delete(np.arange(10.0), 4)) == pytest.approx(60)


def test_no_interval_is_measured_across_a_gap():
    beats_s, gaps = [0, 1, 2, 3.4, 4.4, 5.4], [Span(2.5, 2.9)]
    assert intervals_s(beats_s, gaps) == pytest.approx([1, 1, 1, 1])


def test_gaps_before_and_after_all_beats_cost_nothing():
    assert len(intervals_s([1, 2, 3], [Span(0, 0.5), Span(3.5, 9)])) == 2


def test_too_few_beats_give_no_value():
    assert heart_rate_bpm([]) is None
    assert heart_rate_bpm([1.0, 2.0]) is None
    assert rhythm([1.0, 2.0, 3.0]) is None


def test_breathing_and_one_ectopic_beat_leave_a_rhythm_regular():
    breathing = np.cumsum(0.85 + 0.05 * np.sin(np.arange(18) * 2 * np.pi / 5))
    ectopic = np.arange(18) * 0.85
    ectopic[9] -= 0.3
    assert (rhythm(breathing), rhythm(ectopic)) == ("regular", "regular")


@pytest.mark.parametrize(("name", "expected"), [("203", "irregular"), ("115", "regular")])
def test_real_fibrillation_is_irregular_and_sinus_rhythm_is_not(data, name, expected):
    (beats_s,) = (r.beats_s for r in mitdb(data, ["training"]) if r.name == name)
    said = [rhythm(beats_s[beats_s // 15 == strip]) for strip in range(120)]
    assert said.count(expected) >= 0.85 * len(said)
