from dataclasses import replace

import numpy as np
import pytest

import hfscope
from hfscope.acquisition.simulator.synthetic import synthetic_exam, synthetic_heart
from hfscope.analysis.measurements.gallops import (
    S3_PRESENT_FROM,
    S4_PRESENT_FROM,
    Gallops,
    find_gallops,
)
from hfscope.analysis.readings import read_recording
from hfscope.domain.exam import Recording
from hfscope.domain.report import HeartSound
from hfscope.domain.signal import Signal, Span
from hfscope.dsp.filters import band_pass
from hfscope.records.formats.sound_files import read_sound

RATE_HZ = 2000
TIMES_S = np.arange(15 * RATE_HZ) / RATE_HZ
SYSTOLE_S = 0.28


def thuds(at_s, height, hz=45):
    since_s = TIMES_S[:, None] - at_s
    return height * (np.exp(-0.5 * (since_s / 0.015) ** 2) * np.cos(2 * np.pi * hz * since_s)).sum(
        1
    )


def heart(cycle_s=0.9, noise=0.02):
    """S1 and S2 of height 1, their marks, and their times."""
    s1_s = np.arange(0.3, 14.2, cycle_s)
    s2_s = s1_s + SYSTOLE_S
    marks = [
        HeartSound(name, at - 0.04, at + 0.04, at)
        for pair in zip(s1_s, s2_s, strict=True)
        for name, at in zip(("S1", "S2"), pair, strict=True)
    ]
    hiss = np.random.default_rng(0).normal(0, noise, len(TIMES_S))
    return thuds(s1_s, 1, 55) + thuds(s2_s, 1, 70) + hiss, marks, s1_s, s2_s


@pytest.mark.parametrize("gain", [1e-3, 1e3])
@pytest.mark.parametrize("height", [0.2, 0.5])
def test_strength_is_about_ten_times_the_relative_height_at_any_gain(height, gain):
    samples, marks, s1_s, s2_s = heart()
    s3, no_s4 = find_gallops(Signal(gain * (samples + thuds(s2_s + 0.15, height)), RATE_HZ), marks)
    no_s3, s4 = find_gallops(Signal(gain * (samples + thuds(s1_s - 0.11, height)), RATE_HZ), marks)
    assert [s3.strength, s4.strength] == pytest.approx([10 * height] * 2, rel=0.35)
    assert [s3.lag_s, s4.lag_s] == pytest.approx([0.15, -0.11], abs=0.006)
    assert max(no_s3.strength, no_s4.strength) < 0.3


@pytest.mark.parametrize("impostor", ["split S2", "diastolic murmur", "a few knocks", "noise"])
def test_other_sounds_in_diastole_are_not_gallops(impostor):
    samples, marks, _, s2_s = heart()
    noise = band_pass(np.random.default_rng(1).normal(0, 1, len(TIMES_S)), RATE_HZ, 30, 300)
    since_s2_s = (TIMES_S - s2_s[0]) % 0.9
    samples += {
        "split S2": thuds(s2_s + 0.06, 0.7),
        "diastolic murmur": 0.3 * noise * np.clip(1 - since_s2_s / 0.45, 0, 1),
        "a few knocks": thuds(s2_s[::4] + 0.15, 2),
        "noise": 0.2 * noise,
    }[impostor]
    s3, s4 = find_gallops(Signal(samples, RATE_HZ), marks)
    assert s3.strength < S3_PRESENT_FROM
    assert s4.strength < S4_PRESENT_FROM


def test_a_gallop_that_diastole_has_no_room_for_is_not_measured():
    fast, faster = (heart(cycle_s)[:2] for cycle_s in (0.6, 0.48))
    s3, s4 = find_gallops(Signal(fast[0], RATE_HZ), fast[1])
    assert (s3 is None, s4 is None) == (False, True)
    assert find_gallops(Signal(faster[0], RATE_HZ), faster[1]) == Gallops()


def test_beats_in_gaps_and_noise_are_not_heard():
    samples, marks, _, s2_s = heart()
    sound = Signal(samples + thuds(s2_s[s2_s < 10] + 0.15, 0.5), RATE_HZ, gaps=(Span(0, 5),))
    assert find_gallops(sound, marks, [Span(5, 10, "noise")]).s3.strength < 0.3


def test_the_manikins_fourth_sound_is_found_and_not_taken_for_a_third(data):
    recording = Recording(read_sound(data / "manikin" / "heart_M_S4_LUSB.flac"))
    found = read_recording(recording).measured().measurements
    assert (found.s3_present, found.s4_present) == (False, True)


def test_a_gallop_is_heard_through_a_recorder_with_no_bass(data):
    pcg = hfscope.read(data / "manikin" / "heart_M_S3_LUSB.flac").recordings[0].pcg
    thin = replace(pcg, samples=band_pass(pcg.samples, pcg.rate_hz, 110, None, 3))
    report = hfscope.analyze(
        hfscope.Exam((hfscope.Recording(thin),), hfscope.Patient(age_years=70))
    )
    assert (report.recordings[0].quality.pcg, report.triage.level) == (
        "poor",
        "signs_of_heart_failure",
    )


@pytest.mark.parametrize(("size", "phase"), [(0, None), (0.03, "diastolic"), (0.2, "diastolic")])
def test_an_early_diastolic_murmur_is_named_and_never_calm(size, phase):
    pcg = synthetic_exam(seconds=12).recordings[0].pcg
    since_s2_s = pcg.times_s()[:, None] - synthetic_heart(seconds=12).s2_s - 0.02
    fading = np.where(since_s2_s > 0, 1 - since_s2_s / 0.3, 0).clip(0).sum(axis=1)
    hiss = band_pass(np.random.default_rng(0).normal(size=len(fading)), pcg.rate_hz, 120, 500)
    samples = pcg.samples + size * np.abs(pcg.samples).max() * fading * hiss / hiss.std()
    report = hfscope.analyze(hfscope.Exam((hfscope.Recording(replace(pcg, samples=samples)),)))
    assert report.recordings[0].measurements.murmur_phase == phase
    assert report.triage.level == ("indeterminate" if phase else "no_signs_found")
