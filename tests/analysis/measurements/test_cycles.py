from dataclasses import replace

import numpy as np
import pytest

from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.classifiers.frontends import FRONTENDS
from hfscope.analysis.measurements.cycles import (
    marked_cycles,
    nearest_cycles,
    take_cycles,
    typical_cycle,
)
from hfscope.domain.report import HeartSound
from hfscope.domain.signal import Signal, Span


def heard(beats_s, start_s=0.0, gaps=()):
    sounds = [
        sound
        for at_s in beats_s
        for sound in (HeartSound("S1", at_s, at_s + 0.1), HeartSound("S2", at_s + 0.3, at_s + 0.4))
    ]
    samples = np.random.default_rng(0).standard_normal(40_000)
    return ClassifierInput(Signal(samples, 2000, start_s=start_s, gaps=gaps), sounds=tuple(sounds))


def test_marks_count_from_the_start_of_the_sound():
    expected = [[1, 1.1, 1.3, 1.4, 2], [2, 2.1, 2.3, 2.4, 2.7]]
    np.testing.assert_allclose(marked_cycles(heard([4, 5, 5.7], start_s=3)), expected)


def test_no_cycle_holds_a_gap_crying_a_long_pause_or_a_missing_sound():
    one = heard([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 13, 14], gaps=(Span(2.5, 2.7),))
    sounds = tuple(sound for sound in one.sounds if sound.start_s != 8.3)
    one = replace(one, sounds=sounds, left_out=(Span(5.5, 6.5, "crying"),))
    assert marked_cycles(one)[:, 0].tolist() == [1, 3, 4, 7, 9, 13]


@pytest.mark.parametrize(("at_s", "first_s"), [(0, 0), (9.9, 4), (99, 7)])
def test_a_window_gets_the_twelve_cycles_around_it(at_s, first_s):
    near = nearest_cycles(marked_cycles(heard(range(20))), at_s)
    assert near[:, 0].tolist() == list(range(first_s, first_s + 12))


def test_few_cycles_count_equally():
    near = nearest_cycles(marked_cycles(heard(range(4))), 0)
    assert near[:, 0].tolist() == [0] * 4 + [1] * 4 + [2] * 4


def test_the_typical_cycle_of_an_uneven_rhythm_keeps_a_murmur_and_loses_a_knock():
    beats_s = np.cumsum(np.random.default_rng(0).uniform(0.6, 1.4, 13))
    cycles = marked_cycles(heard(beats_s)) * 1000
    frames = np.zeros((20_000, 1))
    for _, systole, s2, _, _ in cycles.astype(int):
        frames[systole:s2] = 1
    frames[int(cycles[3, 3]) : int(cycles[3, 4])] = 40
    middle, below, above = typical_cycle(take_cycles(frames, cycles)[:, 0])
    np.testing.assert_allclose(middle, [0] * 5 + [1] * 8 + [0] * 19, atol=1e-5)
    np.testing.assert_allclose(below, 0, atol=1e-5)
    np.testing.assert_allclose(above, [0] * 17 + [10] * 15, atol=1e-5)


def test_only_the_spectrum_changes_with_the_stethoscope():
    frontend, one = FRONTENDS["beat-bands"], heard(range(20))
    windows = frontend.cut(frontend.frames(one), [(4, 7.072)], marked_cycles(one))
    change = frontend.view(windows + np.linspace(30, -10, 24)) - frontend.view(windows)
    np.testing.assert_allclose(change[0, :, :-1], 0, atol=1e-5)
    np.testing.assert_allclose(change[0, :, -1], np.linspace(1, -1, 24), atol=1e-5)
