from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from hfscope.analysis.heart_sound.reading import read_sound
from hfscope.domain.signal import Signal, Span
from hfscope.dsp.filters import resample
from hfscope.training.sound.corpus import read_entries
from hfscope.training.sound.options import spread
from tests.heart_sound_cases import hum, real, simulated

TIMES_S = np.arange(40000) / 4000
HISS = np.random.default_rng(0).standard_normal(len(TIMES_S))


@pytest.fixture(scope="module")
def heart(data):
    return real(data, "cinc2016/a0002.flac")


def changed(pcg, samples):
    return read_sound(replace(pcg, samples=samples))


def test_a_good_5_s_recording_passes_without_advice(heart):
    reading = read_sound(heart.cut(5, 10))
    assert (reading.grade, reading.reasons, reading.left_out) == ("good", (), ())


@pytest.mark.parametrize("gain", [2.0**-20, 2.0**15])
def test_the_gain_changes_nothing(heart, gain):
    plain, scaled = read_sound(heart), changed(heart, heart.samples * gain)
    assert (scaled.grade, scaled.reasons) == (plain.grade, plain.reasons)
    assert [s.peak_s for s in scaled.sounds] == pytest.approx([s.peak_s for s in plain.sounds])


def test_unheard_hearts_and_murmurs_are_seldom_withheld(data):
    entries = read_entries(data, [0])
    murmurs = spread([entry for entry in entries if entry.murmur], 20)
    good = spread([entry for entry in entries if entry.marks and "cinc" in entry.dataset], 20)
    assert sum(read_sound(entry.read()).grade != "good" for entry in murmurs + good) <= 2


def test_unheard_sounds_that_are_no_heart_are_withheld(data):
    entries = [entry for entry in read_entries(data, [0]) if not entry.is_heart]
    assert np.mean([read_sound(entry.read()).grade != "good" for entry in entries]) >= 0.95


@pytest.mark.parametrize(
    "samples",
    [
        pytest.param(HISS, id="white"),
        pytest.param(np.cumsum(HISS), id="brown"),
        pytest.param(np.sin(2 * np.pi * 70 * TIMES_S), id="tone"),
        pytest.param(signal.chirp(TIMES_S, 20, 10, 400), id="sweep"),
        pytest.param(HISS * (TIMES_S % 0.8 < 0.002), id="clock"),
        pytest.param(HISS * (1 + np.sin(2 * np.pi * 1.2 * TIMES_S)), id="pulsing hiss"),
        pytest.param(np.sin(2 * np.pi * 880 * TIMES_S) * (TIMES_S % 0.8 < 0.1), id="monitor"),
    ],
)
def test_no_finding_is_allowed_on(samples):
    reading = read_sound(Signal(0.1 * samples, 4000))
    assert reading.grade != "good"
    assert "noise" in reading.reasons[-1]


@pytest.mark.parametrize("level", [0, 0.25])
def test_a_flat_line_is_silent(level):
    reading = read_sound(Signal(np.full(20000, level), 2000))
    assert (reading.grade, reading.sounds) == ("unusable", ())
    assert "silent" in reading.reasons[0]


def test_a_clip_under_3_s_gets_marks_but_no_finding(heart):
    reading = read_sound(heart.cut(5, 7.5))
    assert reading.grade == "unusable"
    assert len(reading.sounds) >= 4
    assert ["under 3 s" in reason for reason in reading.reasons] == [True]


@pytest.mark.parametrize(("lost_s", "grade"), [(10, "poor"), (13, "unusable"), (15, "unusable")])
def test_a_recording_that_is_mostly_gaps_says_so(heart, lost_s, grade):
    reading = read_sound(replace(heart, gaps=(Span(0, lost_s),)))
    assert reading.grade == grade
    assert "gaps" in reading.reasons[0]


@pytest.mark.parametrize("rate_hz", [2000, 8000])
def test_clipping_is_named_also_after_resampling_and_at_a_low_level(heart, rate_hz):
    rail = np.percentile(np.abs(heart.samples), 70)
    clipped = resample(np.clip(heart.samples, -rail, rail), heart.rate_hz, rate_hz)
    reading = read_sound(Signal(clipped, rate_hz))
    assert reading.grade != "good"
    assert "clipping" in reading.reasons[0]


def test_a_heart_in_the_converters_last_bits_is_too_quiet(heart):
    reading = changed(heart, np.round(3 * heart.samples / np.abs(heart.samples).max()) / 2**15)
    assert reading.grade != "good"
    assert any("too quiet" in reason for reason in reading.reasons)


@pytest.mark.parametrize("mains_hz", [50, 60])
def test_hum_is_named_and_withholds_only_when_no_heart_is_under_it(heart, mains_hz):
    humming = 3 * heart.samples.std() * hum(heart.times_s(), mains_hz, (1,))
    over_heart, alone = changed(heart, heart.samples + humming), changed(heart, humming)
    assert (over_heart.grade, alone.grade) == ("good", "unusable")
    assert "hum" in over_heart.reasons[0]
    assert "hum" in alone.reasons[0]


def test_voice_processing_is_named(heart):
    high_pass = signal.butter(6, 120, "highpass", fs=heart.rate_hz, output="sos")
    reading = changed(heart, signal.sosfilt(high_pass, heart.samples))
    assert reading.grade != "good"
    assert "voice processing" in reading.reasons[0]


def test_a_stethoscope_that_cuts_at_40_hz_is_not_withheld_as_voice_processing(data):
    assert read_sound(real(data, "original/22050hz.wav")).grade == "good"


def test_a_heart_drowned_in_room_noise_is_withheld(heart):
    reading = changed(heart, heart.samples + 4 * heart.samples.std() * HISS[: len(heart.samples)])
    assert reading.grade != "good"
    assert "noise" in reading.reasons[0]


def test_a_rate_too_low_for_murmurs_is_withheld(heart):
    reading = read_sound(Signal(resample(heart.samples, heart.rate_hz, 500), 500))
    assert reading.grade == "poor"
    assert "500 Hz" in reading.reasons[0]


def seconds_left_out(reading, reason, start_s, end_s):
    spans = [span for span in reading.left_out if span.reason == reason]
    return sum(max(min(span.end_s, end_s) - max(span.start_s, start_s), 0) for span in spans)


def test_a_burst_of_noise_is_left_out_and_the_rest_is_good(heart):
    burst = HISS[: len(heart.samples)] * (np.abs(heart.times_s() - 7) < 1)
    reading = changed(heart, heart.samples + 5 * heart.samples.std() * burst)
    assert reading.grade == "good"
    assert seconds_left_out(reading, "noise", 6, 8) > 1.8
    assert seconds_left_out(reading, "noise", 0, 15) < 2.6


def test_most_unheard_cries_are_marked_as_crying_and_only_where_they_are(data):
    pcg, marked_s = simulated(seconds=15, bpm=140), []
    for entry in read_entries(data, [0]):
        if entry.diagnosis == "baby cry":
            cry = np.pad(entry.read().samples, 5 * 4000)[: len(pcg.samples)]
            reading = changed(pcg, pcg.samples + cry * pcg.samples.std() / cry.std())
            marked_s.append(seconds_left_out(reading, "crying", 5, 10))
            assert reading.grade == "good"
            assert all(span.start_s > 4.5 and span.end_s < 10.5 for span in reading.left_out)
    assert np.median(marked_s) > 1


@given(
    seconds=st.floats(0, 4),
    rate_hz=st.sampled_from([100, 1000, 2000, 4000.3]),
    scale=st.sampled_from([1e-30, 1, 1e12]),
    spikes=st.booleans(),
    gap_s=st.tuples(st.floats(-1, 5), st.floats(0, 3)),
)
def test_any_scrap_of_noise_is_withheld_with_a_reason(seconds, rate_hz, scale, spikes, gap_s):
    samples = HISS[: round(seconds * rate_hz)]
    gaps = (Span(gap_s[0], sum(gap_s)),)
    reading = read_sound(Signal(scale * (samples > 3.3 if spikes else samples), rate_hz, gaps=gaps))
    assert reading.grade != "good"
    assert reading.reasons
