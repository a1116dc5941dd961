from dataclasses import replace

import numpy as np
import pytest

from hfscope.acquisition.simulator.synthetic import synthetic_heart
from hfscope.analysis.ecg.reading import EcgReading
from hfscope.analysis.heart_sound.network import Frames
from hfscope.analysis.heart_sound.reading import read_sound
from hfscope.analysis.heart_sound.segmentation.decoding import decode
from hfscope.analysis.heart_sound.segmentation.ecg_timing import by_ecg_timing, guided
from hfscope.analysis.heart_sound.segmentation.peaks import with_peaks
from hfscope.domain.errors import InputError
from hfscope.domain.report import EcgWave, HeartSound
from hfscope.domain.signal import Signal, Span
from hfscope.dsp.filters import resample
from hfscope.training.evaluation.events import match, pooled
from hfscope.training.evaluation.heart_sounds import score
from hfscope.training.sound.corpus import read_entries
from hfscope.training.sound.options import spread
from tests.heart_sound_cases import simulated


def peaks_s(sounds, name):
    return np.array([sound.peak_s for sound in sounds if sound.sound == name])


def middles_s(sounds, name):
    return [(sound.start_s + sound.end_s) / 2 for sound in sounds if sound.sound == name]


@pytest.fixture(scope="module")
def unheard(data):
    return [entry for entry in read_entries(data, [0]) if entry.marks]


@pytest.mark.parametrize(
    ("dataset", "segmenter", "count", "floor"),
    [
        ("cinc", "u-net", 40, 0.94),
        ("circor", "u-net", 30, 0.94),
        ("circor", "two-stage-cnn", 5, 0.6),
        ("cinc2016-a", "envelope", 8, 0.6),
    ],
)
def test_sounds_of_unheard_people_are_where_the_annotators_put_them(
    unheard, dataset, segmenter, count, floor
):
    entries = spread([entry for entry in unheard if entry.dataset.startswith(dataset)], count)
    scores = [score(read_sound(e.read(), segmenter=segmenter).sounds, e.marks) for e in entries]
    assert pooled(each.named for each in scores).f1 > floor


@pytest.mark.parametrize("with_ecg", [False, True])
@pytest.mark.parametrize(
    ("kind", "bpm"),
    [("normal", 30), ("murmur", 75), ("gallop", 100), ("irregular", 140), ("normal", 220)],
)
def test_every_rate_and_rhythm_is_followed(kind, bpm, with_ecg):
    truth = synthetic_heart(kind, 15, heart_rate_bpm=bpm)
    ecg = EcgReading(truth.r_peaks_s, (), "good") if with_ecg else None
    reading = read_sound(simulated(kind, 15, bpm), ecg=ecg)
    found = pooled(
        match(peaks_s(reading.sounds, name), true_s[(true_s > 0) & (true_s < 15)], 0.02)
        for name, true_s in (("S1", truth.s1_s), ("S2", truth.s2_s))
    )
    assert found.f1 > 0.95
    assert reading.grade == "good"


def test_nothing_is_marked_in_a_gap_and_nothing_moves_around_it():
    pcg = simulated()
    samples = pcg.samples.copy()
    samples[pcg.index(4) : pcg.index(6.5)] = 1
    broken = read_sound(replace(pcg, samples=samples, gaps=(Span(4, 6.5),)))
    outside = [s for s in read_sound(pcg).sounds if s.end_s < 4 or s.start_s > 6.5]
    assert peaks_s(broken.sounds, "S1") == pytest.approx(peaks_s(outside, "S1"), abs=0.003)
    assert broken.grade == "good"


def test_marks_are_on_the_exams_clock_at_any_sample_rate():
    pcg = simulated()
    other = Signal(resample(pcg.samples, pcg.rate_hz, 44100), 44100, start_s=100.0)
    expected_s = peaks_s(read_sound(pcg).sounds, "S1") + 100
    assert peaks_s(read_sound(other).sounds, "S1") == pytest.approx(expected_s, abs=0.002)


@pytest.mark.parametrize("delay_ms", [7, 40])
def test_the_peak_of_s1_follows_a_delay_of_the_sound(unheard, delay_ms):
    errors_ms = []
    for entry in spread([entry for entry in unheard if entry.ecg], 8):
        pcg = entry.read().cut(0, 15)
        later = replace(pcg, samples=np.pad(pcg.samples, (2 * delay_ms, 0), "edge"))
        moved = match(*(peaks_s(read_sound(each).sounds, "S1") for each in (later, pcg)), 0.1)
        errors_ms.append(abs(1000 * np.median(moved.errors_s) - delay_ms))
    assert np.median(errors_ms) <= 1
    assert np.percentile(errors_ms, 75) <= 3


def test_the_first_of_two_main_peaks_is_taken_whichever_is_higher_in_a_beat():
    times_s, beats_s = np.arange(20000) / 2000, np.arange(0.5, 9.5)
    envelope = sum(
        size * np.exp(-(((times_s - at_s - after_s) / 0.012) ** 2))
        for i, at_s in enumerate(beats_s)
        for after_s, size in ((-0.04, 0.25), (0, 1), (0.04, 0.8 if i % 2 else 1.2))
    )
    sound = Signal(envelope * np.sin(2 * np.pi * 100 * times_s), 2000)
    off_s = np.random.default_rng(0).uniform(-0.015, 0.015, len(beats_s))
    marks = [HeartSound("S1", at_s - 0.04, at_s + 0.08) for at_s in beats_s + off_s]
    assert peaks_s(with_peaks(sound, marks), "S1") == pytest.approx(beats_s, abs=0.002)


def frames_with(first_s, second_s, chances=(0.95, 0.95)):
    """What a network might say: S1 at `first_s` and S2 at `second_s`, this surely."""
    times_s = np.arange(500) / 50
    s1, s2 = (
        chance * (np.abs(times_s[:, None] - at_s).min(axis=1) < 0.05)
        for at_s, chance in zip((first_s, second_s), chances, strict=True)
    )
    quiet, sure = (1 - s1 - s2) / 2, np.ones(500)
    states = np.stack([s1, quiet, s2, quiet])
    return Frames(times_s, sure > 0, states, sure, 0 * sure, 0 * sure, sure[None])


BEATS_S = np.arange(0.5, 9.5, 0.8)


@pytest.mark.parametrize("offset_s", [-0.1, 0, 0.1])
def test_the_ecg_names_sounds_that_were_heard_the_wrong_way_round(offset_s):
    swapped = frames_with(BEATS_S + 0.4, BEATS_S + 0.06)
    sounds = decode(guided(swapped, BEATS_S + offset_s))
    assert middles_s(sounds, "S1")[: len(BEATS_S)] == pytest.approx(BEATS_S + 0.06, abs=0.015)


def test_the_ecg_tips_a_faint_sound_but_makes_none_up():
    frames = frames_with(BEATS_S + 0.06, BEATS_S + 0.4)
    for beat, chance in ((3, 0.3), (6, 0.01)):
        frames.states[0, np.abs(frames.times_s - BEATS_S[beat] - 0.06) < 0.05] = chance
    alone, helped = decode(frames), decode(guided(frames, BEATS_S))
    assert middles_s(alone, "S1") == pytest.approx(np.delete(BEATS_S, [3, 6]) + 0.06, abs=0.015)
    assert middles_s(helped, "S1") == pytest.approx(np.delete(BEATS_S, 6) + 0.06, abs=0.015)


def test_with_an_ecg_a_gallop_is_not_a_second_s1():
    frames = frames_with(np.r_[BEATS_S + 0.06, BEATS_S[1:-1:2] + 0.56], BEATS_S + 0.4)
    sounds = decode(guided(frames, BEATS_S))
    assert middles_s(sounds, "S1") == pytest.approx(BEATS_S + 0.06, abs=0.015)


@pytest.mark.parametrize(
    "r_peaks_s",
    [np.arange(0.3, 10, 0.97), np.sort(np.r_[BEATS_S, BEATS_S + 0.3])],
    ids=["another heart", "T waves counted as beats"],
)
def test_a_wrong_ecg_changes_nothing(r_peaks_s):
    frames = frames_with(BEATS_S + 0.06, BEATS_S + 0.4)
    assert decode(guided(frames, r_peaks_s)) == decode(frames)


def test_the_sound_carries_on_alone_while_the_leads_are_off():
    frames = frames_with(BEATS_S + 0.06, BEATS_S + 0.4, (0.7, 0.7))
    sounds = decode(guided(frames, np.delete(BEATS_S, [4, 5]), [Span(3.4, 4.8, "leads_off")]))
    assert middles_s(sounds, "S1") == pytest.approx(BEATS_S + 0.06, abs=0.015)


def test_the_newborn_paper_puts_s1_after_qrs_onset_and_s2_at_t_end():
    waves = (EcgWave("QRS", 1.0, 1.04, 1.09), EcgWave("T", 1.2, 1.3, 1.38))
    s1, s2 = by_ecg_timing(waves)
    assert (s1.sound, s2.sound) == ("S1", "S2")
    assert 1.02 <= s1.start_s <= 1.04
    assert 0.1 <= s1.end_s - s1.start_s <= 0.135
    assert s2.start_s == pytest.approx(1.38)


def test_an_unknown_segmenter_is_refused_with_the_names_to_choose_from():
    with pytest.raises(InputError, match="two-stage-cnn"):
        read_sound(simulated(), segmenter="springer")
