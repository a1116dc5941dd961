import numpy as np
import pytest
from scipy import signal

from hfscope.acquisition.simulator.heart_model import KINDS
from hfscope.acquisition.simulator.playback import Reel
from hfscope.acquisition.simulator.synthetic import synthetic_exam, synthetic_heart, synthetic_loop
from hfscope.domain.errors import InputError


def r_peaks_s(ecg):
    height = (np.median(ecg.samples) + ecg.samples.max()) / 2
    return signal.find_peaks(ecg.samples, height, distance=0.2 * ecg.rate_hz)[0] / ecg.rate_hz


def level(pcg, times_s, from_s, to_s):
    return np.median([np.std(pcg.cut(t + from_s, t + to_s).samples) for t in times_s if t < 14])


@pytest.mark.parametrize(("mode", "rate_bpm"), [("adult", 45), ("adult", 130), ("newborn", 220)])
def test_the_heart_beats_at_the_rate_asked_for(mode, rate_bpm):
    ecg = synthetic_exam(heart_rate_bpm=rate_bpm, mode=mode).recordings[0].ecg
    assert 60 / np.diff(r_peaks_s(ecg)).mean() == pytest.approx(rate_bpm, rel=0.01)


def test_s2_follows_the_qrs_onset_as_in_weisslers_regression():
    for rate_bpm in (55, 72, 100):
        heart = synthetic_heart(heart_rate_bpm=rate_bpm)
        qs2_ms = 1000 * np.median(heart.s2_s - heart.qrs_onsets_s)
        assert qs2_ms == pytest.approx(546 - 2.1 * rate_bpm, abs=28)


def test_a_murmur_fills_systole_and_a_gallop_follows_s2():
    levels = {}
    for kind in ("normal", "murmur", "gallop"):
        pcg, heart = synthetic_exam(kind).recordings[0].pcg, synthetic_heart(kind)
        levels[kind] = level(pcg, heart.s2_s, -0.1, -0.04), level(pcg, heart.s2_s, 0.13, 0.19)
    assert levels["murmur"][0] > 4 * levels["normal"][0]
    assert levels["murmur"][1] < 1.5 * levels["normal"][1]
    assert levels["gallop"][1] > 4 * levels["normal"][1]


def test_only_the_irregular_heart_is_irregular():
    for kind in ("normal", "murmur", "gallop", "irregular"):
        intervals = np.diff(r_peaks_s(synthetic_exam(kind).recordings[0].ecg))
        assert (intervals.std() / intervals.mean() > 0.1) == (kind == "irregular")


@pytest.mark.parametrize("kind", KINDS)
def test_a_seed_gives_one_exam_and_it_is_marked_simulated(kind):
    first, again, other = (synthetic_exam(kind, 4, seed=seed) for seed in (1, 1, 2))
    assert first.simulated
    assert first.recordings == again.recordings != other.recordings


def test_the_loop_has_no_seam():
    reel = Reel(synthetic_loop(heart_rate_bpm=60))
    counts = reel.samples(1, 0, 100 * 500)
    beats = signal.find_peaks(counts, np.percentile(counts, 98), distance=100)[0]
    assert np.abs(np.diff(beats) / 500 - 1).max() < 0.06


def test_an_unknown_kind_lists_the_known_ones():
    with pytest.raises(InputError, match="normal, murmur"):
        synthetic_exam("murmer")
