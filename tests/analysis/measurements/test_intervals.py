from dataclasses import replace

import numpy as np
import pytest

import hfscope
from hfscope.acquisition.simulator.synthetic import synthetic_exam, synthetic_heart
from hfscope.analysis.measurements.averaged_beat import averaged_beat
from hfscope.analysis.measurements.intervals import time_beats, timed_beats
from hfscope.analysis.readings import read_recording
from hfscope.domain.exam import Recording
from hfscope.domain.report import EcgWave, HeartSound
from hfscope.domain.signal import Signal, Span
from tests.marked import with_pause


def simulated(*args, **options):
    return synthetic_exam(*args, **options).recordings[0]


def measured(recording, mode="adult"):
    return read_recording(recording).measured(mode)


def delayed(recording, delay_ms, known_ms):
    shift = round(delay_ms / 1000 * recording.pcg.rate_hz)
    pcg = replace(recording.pcg, samples=np.roll(recording.pcg.samples, shift))
    return replace(recording, pcg=pcg, profile=replace(recording.profile, sound_delay_ms=known_ms))


def marks(*times_s):
    """A QRS onset, S1 peak and S2 peak per beat."""
    waves = [EcgWave("QRS", q, q + 0.04, q + 0.09) for q, _, _ in times_s if q is not None]
    sounds = [
        HeartSound(name, at - 0.02, at + 0.05, at)
        for _, *peaks in times_s
        for name, at in zip(("S1", "S2"), peaks, strict=True)
        if at is not None
    ]
    return waves, sounds


def test_a_missed_mark_costs_its_own_beat_and_is_not_borrowed_from_the_next():
    waves, sounds = marks((0, 0.09, 0.4), (None, 1.09, 1.4), (2, 2.09, None), (3, None, 3.4))
    beats = time_beats(waves, sounds, 10)
    assert [beat.emat_ms for beat in beats] == pytest.approx([80, None, 80])
    assert [beat.lvst_ms for beat in beats] == pytest.approx([310, 310, None])


def test_a_sound_that_does_not_follow_the_ecg_gives_no_emat():
    other_heart = replace(simulated(heart_rate_bpm=60), pcg=simulated(heart_rate_bpm=83).pcg)
    assert measured(other_heart).measurements.emat_ms is None


@pytest.mark.parametrize("bpm", [32, 60, 95, 130])
def test_intervals_match_the_simulated_heart(bpm):
    heart = synthetic_heart(heart_rate_bpm=bpm)
    report = measured(simulated(heart_rate_bpm=bpm))
    found = report.measurements
    assert report.heart_rate_bpm == pytest.approx(bpm, rel=0.02)
    assert found.emat_ms == pytest.approx(1000 * np.median(heart.s1_s - heart.qrs_onsets_s), abs=10)
    assert found.emat_percent == pytest.approx(100 * found.emat_ms / (60_000 / bpm), rel=0.02)
    assert found.lvst_ms == pytest.approx(1000 * np.median(heart.s2_s - heart.s1_s), abs=8)
    assert 65 < found.qrs_ms < 110
    assert (found.rhythm, found.emat_calibrated) == ("regular", True)
    assert 0 < found.spread["emat_ms"] < 10


def test_an_irregular_heart_is_called_so_and_has_the_wider_spread():
    steady, irregular = (measured(simulated(kind)).measurements for kind in ("normal", "irregular"))
    assert irregular.rhythm == "irregular"
    assert irregular.spread["heart_rate_bpm"] > 3 * steady.spread["heart_rate_bpm"]


@pytest.mark.parametrize("delay_ms", [-40, 60, 180])
def test_a_known_delay_is_taken_out_and_an_unknown_one_is_shown_as_uncalibrated(delay_ms):
    recording = simulated()
    true_ms = measured(recording).measurements.emat_ms
    known = measured(delayed(recording, delay_ms, delay_ms)).measurements
    unknown = measured(delayed(recording, delay_ms, None)).measurements
    assert (known.emat_ms, known.emat_calibrated) == (pytest.approx(true_ms, abs=3), True)
    assert unknown.emat_ms == pytest.approx(true_ms + delay_ms, abs=3)
    assert not unknown.emat_calibrated


def test_emat_of_a_real_record_follows_a_delay_of_the_sound(data):
    (recording,) = hfscope.read(data / "original" / "a0001.hea").recordings
    before, after = (measured(delayed(recording, ms, None)).measurements for ms in (0, 40))
    assert after.emat_ms - before.emat_ms == pytest.approx(40, abs=3)


@pytest.mark.parametrize("ecg", [None, Signal(np.full(7500, 2048), 500, "count")])
def test_the_heart_rate_comes_from_the_sound_when_the_ecg_is_absent_or_flat(ecg):
    report = measured(replace(simulated(heart_rate_bpm=66), ecg=ecg))
    assert (report.heart_rate_bpm, report.heart_rate_source) == (pytest.approx(66, abs=2), "sound")
    assert report.measurements.emat_ms is report.measurements.qrs_ms is None
    assert report.measurements.lvst_ms is not None


def test_a_gap_does_not_slow_the_heart():
    whole = simulated(heart_rate_bpm=80)
    holed = {role: replace(s, gaps=(Span(4.1, 8.3),)) for role, s in whole.signals.items()}
    report = measured(replace(whole, **holed))
    assert report.heart_rate_bpm == pytest.approx(80, abs=2)
    assert report.measurements.rhythm == "regular"


@pytest.mark.parametrize(("jitter_s", "given"), [(0, True), (0.02, False)])
def test_a_poor_ecg_gives_no_qrs_width_and_an_emat_only_if_the_beats_agree(jitter_s, given):
    reading = read_recording(simulated())
    complexes = [wave for wave in reading.ecg.waves if wave.wave == "QRS" and wave.onset_s]
    waves = [replace(w, onset_s=w.onset_s + (-1) ** i * jitter_s) for i, w in enumerate(complexes)]
    poor = replace(reading.ecg, grade="poor", waves=tuple(waves))
    found = replace(reading, ecg=poor).measured().measurements
    assert (found.qrs_ms, found.emat_ms is not None) == (None, given)


def test_newborn_mode_has_no_adult_signs():
    found = measured(simulated(mode="newborn"), "newborn").measurements
    assert {found.emat_ms, found.emat_percent, found.s3_present, found.s4_present} == {None}
    assert found.lvst_ms is not None


def test_the_beats_that_are_drawn_are_those_behind_the_numbers():
    recording = delayed(simulated("murmur"), 50, 50)
    report = measured(recording)
    drawn = [beat.emat_ms for beat in timed_beats(report, recording.profile) if beat.emat_ms]
    assert np.median(drawn) == pytest.approx(report.measurements.emat_ms)


@pytest.mark.parametrize("mode", ["adult", "newborn"])
def test_the_averaged_beat_has_its_marks_on_its_own_peaks(mode):
    recording = delayed(simulated(mode=mode), 70, 70)
    beat = averaged_beat(recording, measured(recording, mode))
    assert beat.times_s[beat.ecg.argmax()] == pytest.approx(0, abs=0.004)
    assert [sound.sound for sound in beat.sounds] == ["S1", "S2"]
    for sound in beat.sounds:
        near = np.abs(beat.times_s - sound.peak_s) < 0.06
        loudest_s = beat.times_s[near][beat.envelope[near].argmax()]
        assert loudest_s == pytest.approx(sound.peak_s, abs=0.008)


def test_the_averaged_beat_marks_a_third_sound_where_it_was_put():
    recording = simulated("gallop")
    beat = averaged_beat(recording, measured(recording))
    assert beat.s3_s - beat.sounds[1].peak_s == pytest.approx(0.15, abs=0.015)


def test_the_averaged_beat_makes_do_with_one_signal_and_is_none_for_silence():
    ecg_only, sound_only = replace(simulated(), pcg=None), replace(simulated(), ecg=None)
    assert averaged_beat(ecg_only, measured(ecg_only)).envelope is None
    assert averaged_beat(sound_only, measured(sound_only)).sounds[0].peak_s == 0
    silence = Recording(Signal(np.zeros(20_000), 2000))
    assert averaged_beat(silence, measured(silence)) is None


def test_dropped_beats_count_in_the_rate_and_are_named():
    ecg = simulated(seconds=15, heart_rate_bpm=70).ecg
    beats_s = np.array(read_recording(Recording(ecg=ecg)).measured().r_peaks_s)
    report = read_recording(Recording(ecg=with_pause(ecg, beats_s[5], beats_s[8]))).measured()
    assert report.heart_rate_bpm == pytest.approx(60 * (len(beats_s) - 3) / np.ptp(beats_s), abs=1)
    assert "no heartbeat for 2." in report.quality.reasons[0]


def test_emat_does_not_hop_between_two_peaks_of_s1(data):
    path = data / "cinc2016" / "a0016.flac"
    (whole,) = hfscope.read(path, ecg=path.with_stem("a0016_ecg")).recordings
    parts = (
        replace(whole, pcg=whole.pcg.cut(s, s + 10), ecg=whole.ecg.cut(s, s + 10))
        for s in (0, 10, 20)
    )
    assert np.ptp([measured(part).measurements.emat_ms for part in parts]) < 8
