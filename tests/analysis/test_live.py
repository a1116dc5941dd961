from dataclasses import replace

import numpy as np
import pytest

from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis.live import LiveStatus, live_status
from hfscope.domain.exam import Recording
from hfscope.domain.signal import Span


@pytest.fixture(scope="module")
def placed():
    return synthetic_exam(seconds=7, heart_rate_bpm=80).recordings[0]


def test_a_well_placed_sensor_shows_the_heart_rate_and_no_advice(placed):
    assert live_status(placed) == LiveStatus(pytest.approx(80, abs=2), "good", "good")


def test_the_first_seconds_bring_no_complaint(placed):
    begun = Recording(placed.pcg.cut(0, 1), placed.ecg.cut(0, 1))
    assert live_status(begun) == live_status(Recording()) == LiveStatus()


def test_leads_that_have_just_come_off_are_named_and_the_sound_gives_the_rate(placed):
    ecg = replace(placed.ecg, gaps=(Span(6.8, 7, "leads_off"),))
    status = live_status(replace(placed, ecg=ecg))
    assert (status.ecg, status.heart_rate_bpm) == ("unusable", pytest.approx(80, abs=2))
    assert "leads are off" in status.advice[0]
    assert live_status(Recording(ecg=ecg)).heart_rate_bpm is None


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda sound, _: np.clip(60 * sound, -1, 1), ["clip"]),
        (lambda sound, _: np.round(sound * 4) / 2**15, ["quiet", "silent", "faint"]),
        (lambda sound, t: sound + 0.3 * np.sin(2 * np.pi * 50 * t), ["hum"]),
        (lambda sound, t: sound / 9 + np.random.default_rng(0).normal(0, 0.2, len(t)), ["nois"]),
    ],
    ids=["clipping", "too quiet", "hum", "room noise"],
)
def test_advice_names_the_trouble(placed, spoil, words):
    pcg = replace(placed.pcg, samples=spoil(placed.pcg.samples, placed.pcg.times_s()))
    advice = " ".join(live_status(replace(placed, pcg=pcg)).advice).lower()
    assert any(word in advice for word in words)
