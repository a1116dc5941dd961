from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from hfscope.acquisition.simulator.synthetic import synthetic_exam, synthetic_heart
from hfscope.analysis.ecg.r_peaks.detectors import METHODS, find_r_peaks
from hfscope.domain.signal import Signal, Span
from hfscope.dsp.filters import resample
from hfscope.training.ecg.labelled import mitdb
from hfscope.training.evaluation.events import match, pooled
from hfscope.training.evaluation.r_peaks import match_inside, swapped_strips

# Qiu 2024, 4.3.3
THESIS_PEAKS_S = [0.214, 1.028, 1.842, 2.631, 3.419, 4.208, 5.025, 5.681, 6.675, 7.517]


@pytest.fixture(scope="module")
def held_out(data):
    return {record.name: record for record in mitdb(data, ["held-out"])}


@pytest.fixture
def minute(held_out):
    return held_out["100"].ecg.cut(0, 60), held_out["100"].beats_s


def simulated(rate_bpm):
    options = {"heart_rate_bpm": rate_bpm, "mode": "newborn" if rate_bpm > 160 else "adult"}
    return synthetic_exam(**options).recordings[0].ecg, synthetic_heart(**options).r_peaks_s


def assert_all_found(ecg, beats_s, within_ms=5):
    scores = match_inside(ecg, find_r_peaks(ecg), np.asarray(beats_s))
    assert (scores.missed, scores.spurious) == (0, 0)
    assert scores.mean_absolute_error_ms < within_ms


def test_the_thesis_detector_finds_its_ten_published_peaks(held_out):
    found_s = find_r_peaks(held_out["100"].ecg.cut(0, 8), "thesis")
    assert found_s == pytest.approx(THESIS_PEAKS_S, abs=0.005)


def test_the_trend_slope_detector_finds_a_resting_heart(minute):
    ecg, beats_s = minute
    assert match_inside(ecg, find_r_peaks(ecg, "trend-slope"), beats_s).f1 == 1


def test_the_trend_slope_detector_halves_a_newborns_rate_as_published():
    ecg, beats_s = simulated(180)
    assert match_inside(ecg, find_r_peaks(ecg, "trend-slope"), beats_s).sensitivity <= 0.52


def test_unseen_half_hours_meet_the_target(held_out):
    scores = pooled(match(find_r_peaks(r.ecg), r.beats_s, 0.15) for r in held_out.values())
    assert scores.f1 >= 0.997
    assert scores.mean_absolute_error_ms <= 5


def test_unseen_strips_with_swapped_leads_meet_the_target(held_out):
    strips = [strip for record in held_out.values() for strip in swapped_strips(record)][::4]
    scores = pooled(match_inside(ecg, find_r_peaks(ecg), beats_s) for ecg, beats_s in strips)
    assert scores.f1 >= 0.995
    assert scores.mean_absolute_error_ms <= 6


@pytest.mark.parametrize(("gain", "offset"), [(-1, 0), (1e-6, 0), (-1e9, 0), (3e5, 8e6)])
def test_gain_offset_and_polarity_change_nothing(minute, gain, offset):
    ecg, _ = minute
    changed = replace(ecg, samples=gain * ecg.samples + offset)
    assert find_r_peaks(changed) == pytest.approx(find_r_peaks(ecg), abs=2e-4)


@pytest.mark.parametrize("rate_hz", [64, 100, 128, 257.3, 1000, 8000])
def test_any_sample_rate_will_do(minute, rate_hz):
    ecg, beats_s = minute
    assert_all_found(Signal(resample(ecg.samples, ecg.rate_hz, rate_hz), rate_hz), beats_s)


@pytest.mark.parametrize("rate_bpm", [30, 45, 120, 180, 220])
def test_every_beat_is_found_from_30_to_220_bpm(rate_bpm):
    assert_all_found(*simulated(rate_bpm))


@pytest.mark.parametrize("speed", [0.42, 2.9])
def test_a_real_heart_played_at_30_or_220_bpm_is_followed(minute, speed):
    ecg, beats_s = minute
    assert_all_found(Signal(ecg.samples, ecg.rate_hz * speed), beats_s / speed, within_ms=8)


@pytest.mark.parametrize("band_hz", [(0.5, 40), (7, 24)])
def test_both_of_the_ad8232s_usual_bands_will_do(minute, band_hz):
    ecg, beats_s = minute
    sections = signal.butter(2, band_hz, "bandpass", fs=ecg.rate_hz, output="sos")
    limited = signal.sosfilt(sections, ecg.samples - ecg.samples[0])
    assert_all_found(replace(ecg, samples=limited), beats_s, within_ms=25)


@pytest.mark.parametrize("noise_hz", [0.2, 50, 60])
def test_wander_or_hum_taller_than_the_beats_hides_none(minute, noise_hz):
    ecg, beats_s = minute
    noise = 2 * np.ptp(ecg.samples) * np.sin(2 * np.pi * noise_hz * ecg.times_s())
    assert_all_found(replace(ecg, samples=ecg.samples + noise), beats_s)


@pytest.mark.parametrize("marked", [True, False])
def test_a_stretch_at_the_rail_has_no_beats_and_costs_none_around_it(minute, marked):
    ecg, beats_s = minute
    samples = ecg.samples.copy()
    samples[ecg.index(20.1) : ecg.index(40.5)] = 1
    gaps = (Span(20.1, 40.5, "leads_off"),) if marked else ()
    outside_s = beats_s[(beats_s < 20.1) | (beats_s > 40.5)]
    assert_all_found(replace(ecg, samples=samples, gaps=gaps), outside_s)


def test_a_fall_in_gain_is_followed(minute):
    ecg, beats_s = minute
    gain = np.interp(ecg.times_s(), (29, 31), (1, 0.15))
    assert_all_found(replace(ecg, samples=(ecg.samples - np.median(ecg.samples)) * gain), beats_s)


def test_a_pause_of_six_seconds_stays_empty(minute):
    ecg, beats_s = minute
    samples, pause = ecg.samples.copy(), slice(ecg.index(20.3), ecg.index(26.0))
    line = np.linspace(samples[pause.start], samples[pause.stop], pause.stop - pause.start)
    samples[pause] = line + np.random.default_rng(0).normal(0, 0.01 * np.ptp(samples), len(line))
    assert_all_found(replace(ecg, samples=samples), beats_s[(beats_s < 20.3) | (beats_s > 26)])


@pytest.mark.parametrize("method", METHODS)
def test_times_are_on_the_exams_clock(minute, method):
    ecg, _ = minute
    later_s = find_r_peaks(replace(ecg, start_s=7.5), method)
    assert later_s == pytest.approx(find_r_peaks(ecg, method) + 7.5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("length", [0, 1, 5000])
def test_a_constant_or_empty_trace_has_no_peaks(method, length):
    assert len(find_r_peaks(Signal(np.full(length, 512.0), 500), method)) == 0
