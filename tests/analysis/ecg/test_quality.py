from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis.ecg import quality as ecg_quality
from hfscope.analysis.ecg.r_peaks import detectors
from hfscope.analysis.ecg.reading import read_ecg
from hfscope.analysis.ecg.rhythm import heart_rate_bpm
from hfscope.analysis.ecg.waves import delineators
from hfscope.domain.signal import Signal, Span
from hfscope.dsp import ecg_filters
from hfscope.dsp.filters import band_pass, resample
from hfscope.records.reading import read
from hfscope.training.ecg.labelled import read_channel
from tests.marked import with_pause

TIMES_S = np.arange(5000) / 500
NOISES = {
    "white": lambda rng: rng.normal(size=5000),
    "uniform": lambda rng: rng.integers(0, 4096, 5000),
    "wander": lambda rng: np.cumsum(rng.normal(size=5000)),
    "qrs band": lambda rng: band_pass(rng.normal(size=5000), 500, 5, 25),
    "last bit": lambda rng: 2048 + (rng.random(5000) < 0.02),
    "sine": lambda rng: np.sin(2 * np.pi * rng.uniform(0.8, 4) * TIMES_S),
    "square": lambda rng: np.sign(np.sin(2 * np.pi * rng.uniform(0.5, 3) * TIMES_S)),
    "hum": lambda rng: np.sin(2 * np.pi * 50 * TIMES_S) + rng.normal(0, 0.02, 5000),
}


@pytest.fixture(scope="module")
def ecg():
    return synthetic_exam(heart_rate_bpm=72).recordings[0].ecg


def rate_of(reading):
    return heart_rate_bpm(reading.r_peaks_s, reading.unread)


def plus(ecg, noise):
    return Signal(ecg.samples + np.ptp(ecg.samples) * noise, ecg.rate_hz)


@pytest.mark.parametrize(("rate_bpm", "seconds"), [(30, 10), (60, 3), (60, 5), (205, 5)])
def test_a_clean_ecg_is_good_and_needs_no_advice(rate_bpm, seconds):
    reading = read_ecg(synthetic_exam("normal", seconds, rate_bpm).recordings[0].ecg)
    assert (reading.grade, reading.reasons) == ("good", ())
    assert rate_of(reading) == pytest.approx(rate_bpm, rel=0.05)


def test_a_drawn_ecg_that_rests_on_exactly_zero_is_neither_flat_nor_clipped():
    from_r_s = TIMES_S % 1.9 - 0.6
    waves = ((0.12, -0.16, 0.02), (1, 0, 0.011), (0.3, 0.28, 0.045))
    drawn = sum(size * np.exp(-0.5 * ((from_r_s - at) / width) ** 2) for size, at, width in waves)
    reading = read_ecg(Signal(np.round(1000 * drawn), 500))
    assert (reading.grade, reading.reasons) == ("good", ())


@pytest.mark.parametrize("kind", NOISES)
def test_noise_without_a_heart_is_unusable(kind):
    for seed in range(10):
        reading = read_ecg(Signal(NOISES[kind](np.random.default_rng(seed)), 500), delineator=None)
        assert (reading.grade, reading.paced) == ("unusable", None)
        assert reading.reasons


@pytest.mark.parametrize(
    ("spoil", "grade", "advice"),
    [
        (lambda e: replace(e, gaps=(Span(0, 15, "leads_off"),)), "unusable", "LEADS_OFF"),
        (lambda e: replace(e, gaps=(Span(3, 12, "leads_off"),)), "poor", "LEADS_OFF"),
        (lambda e: replace(e, gaps=(Span(5, 8),)), "good", "LOST"),
        (lambda e: replace(e, samples=np.full(7500, 2048)), "unusable", "FLAT"),
        (lambda e: replace(e, samples=np.full(7500, 4095)), "unusable", "CLIPPING"),
        (lambda e: replace(e, samples=np.minimum(3 * e.samples - 3000, 4095)), "poor", "CLIPPING"),
        (lambda e: plus(e, 0.5 * np.sin(2 * np.pi * 60 * e.times_s())), "good", "HUM"),
        (lambda e: plus(e, 5 * np.sin(2 * np.pi * 50 * e.times_s())), "poor", "HUM"),
        (lambda e: plus(e, np.random.default_rng(0).normal(0, 0.4, 7500)), "poor", "NOISE"),
        (lambda e: e.cut(0, 2), "unusable", "TOO_SHORT"),
        (lambda e: Signal(resample(e.samples, 500, 64), 64), "poor", "TOO_SLOW"),
        (lambda e: Signal(e.samples[::50], 10), "unusable", "TOO_SLOW"),
        (lambda e: Signal(e.samples[::4], 0.125), "unusable", "TOO_SLOW"),  # ms read as seconds
    ],
)
def test_each_trouble_is_named_and_a_rate_that_is_given_is_right(ecg, spoil, grade, advice):
    reading = read_ecg(spoil(ecg))
    assert (reading.grade, reading.reasons) == (grade, (getattr(ecg_quality, advice),))
    assert grade == "unusable" or rate_of(reading) == pytest.approx(72, abs=3)


def test_a_lost_sample_in_every_beat_costs_neither_the_grade_nor_the_rate(ecg):
    gaps = tuple(Span(at_s, at_s + 0.002) for at_s in np.arange(0.1, 15, 0.3))
    reading = read_ecg(
        replace(ecg, samples=ecg.samples * replace(ecg, gaps=gaps).valid(), gaps=gaps)
    )
    assert reading.grade == "good"
    assert reading.r_peaks_s == pytest.approx(read_ecg(ecg).r_peaks_s, abs=0.002)


def test_an_ecg_from_a_sound_card_reads_like_one_from_a_board(ecg):
    reading = read_ecg(Signal(resample(ecg.samples, 500, 44100) / 4096, 44100))
    assert (reading.grade, reading.paced) == ("good", False)
    assert reading.r_peaks_s == pytest.approx(read_ecg(ecg).r_peaks_s, abs=0.002)


def stopped(ecg, beat_s, next_beat_s):
    samples = ecg.samples.copy()
    pause = slice(ecg.index(beat_s + 0.55), ecg.index(next_beat_s - 0.3))
    samples[pause] = np.random.default_rng(0).normal(np.median(samples), 8, len(samples[pause]))
    return replace(ecg, samples=samples)


def test_a_heart_that_stops_for_five_seconds_is_not_called_noise():
    ecg = synthetic_exam(heart_rate_bpm=60).recordings[0].ecg
    reading = read_ecg(stopped(ecg, *read_ecg(ecg).r_peaks_s[[4, 9]]))
    (pause,) = reading.episodes
    assert reading.reasons == ()
    assert pause.end_s - pause.start_s == pytest.approx(5, abs=0.2)


@pytest.mark.parametrize("last_beat", [9, 6])
def test_a_heart_that_does_not_start_again_is_not_called_noise(last_beat):
    ecg = synthetic_exam(heart_rate_bpm=60).recordings[0].ecg
    last_s = read_ecg(ecg).r_peaks_s[last_beat]
    reading = read_ecg(stopped(ecg, last_s, 99))
    (pause,) = reading.episodes
    assert (pause.start_s, pause.end_s) == pytest.approx((last_s, 15), abs=0.1)
    assert reading.reasons == ()


def test_a_burst_of_noise_does_not_change_the_rate(ecg):
    burst = np.random.default_rng(0).normal(0, 1.5, 7500) * (np.abs(ecg.times_s() - 7) < 1)
    reading = read_ecg(plus(ecg, burst))
    assert reading.grade != "unusable"
    assert rate_of(reading) == pytest.approx(72, abs=2)


def test_an_ecg_that_drowns_halfway_is_measured_on_its_first_half(data):
    reading = read_ecg(read_channel(data / "cinc2016" / "a0047_ecg.flac"))
    onsets_s = [w.onset_s for w in reading.waves if w.wave == "QRS" and w.onset_s]
    assert (reading.grade, reading.reasons) == ("good", (ecg_quality.NOISE,))
    assert len(onsets_s) >= 15
    assert max(onsets_s) < 15  # where the noise begins on a plot


@pytest.mark.parametrize("name", ["portuguese_header", "uneven_seconds", "with_dropouts"])
def test_hobbyists_logs_of_nothing_but_hum_are_unusable(data, name):
    exam = read(None, ecg=data / "user-logs" / f"ad8232_{name}.csv")
    assert read_ecg(exam.recordings[0].ecg).grade == "unusable"


@pytest.mark.parametrize("rate_hz", [50, 100])  # the log states none
def test_a_hobbyists_log_with_a_heart_in_it_gives_its_beats(data, rate_hz):
    counts = np.loadtxt(data / "user-logs" / "ad8232_one_line_no_rate.TXT")
    reading = read_ecg(Signal(counts, rate_hz))
    peaks = reading.r_peaks_s * rate_hz
    assert reading.grade == "poor"
    assert np.sum((peaks > 20) & (peaks < 800)) == 14  # counted on a plot


@pytest.mark.parametrize(
    ("file", "paced"),
    [("mitdb/107", True), ("ludb/74", True), ("mitdb/100", False), ("mitdb/109", None)],
)
def test_pacing_is_told_from_narrow_and_from_blocked_conduction(data, file, paced):
    assert read_ecg(read_channel(data / f"{file}.flac").cut(0, 15)).paced is paced


def test_an_atrial_spike_before_narrow_complexes_is_pacing_and_no_beat(ecg):
    beats_s = read_ecg(ecg).r_peaks_s
    spikes = np.zeros(len(ecg.samples))
    spikes[[ecg.index(r_s - 0.22) for r_s in beats_s[1:]]] = 0.8
    reading = read_ecg(plus(ecg, spikes))
    assert reading.paced
    assert reading.r_peaks_s == pytest.approx(beats_s, abs=0.002)


@given(
    arrays(np.float32, st.integers(0, 1500), elements=st.floats(-(2.0**30), 2.0**30, width=32)),
    st.sampled_from([0.1, 0.5, 20, 41, 100, 250.7, 1000]),
    st.lists(st.tuples(st.floats(-1, 8), st.floats(0, 3)), max_size=3),
    st.sampled_from(list(detectors.METHODS)),
    st.sampled_from(list(delineators.METHODS)),
    st.sampled_from(list(ecg_filters.METHODS)),
)
@pytest.mark.filterwarnings("error")
def test_any_signal_gets_a_reading_by_any_method(samples, rate_hz, holes, detector, waves, clean):
    ecg = Signal(samples, rate_hz, gaps=tuple(Span(at, at + length) for at, length in holes))
    reading = read_ecg(ecg, r_peaks=detector, delineator=waves, ecg_filter=clean)
    assert reading.grade == "good" or reading.reasons
    assert (np.diff(reading.r_peaks_s) > 0).all()
    assert ((reading.r_peaks_s >= 0) & (reading.r_peaks_s <= ecg.end_s)).all()


@pytest.mark.parametrize("length_s", [4, 8, 9, 11])
def test_a_pause_is_found_however_much_of_the_recording_it_takes(length_s):
    ecg = synthetic_exam(seconds=15).recordings[0].ecg
    beats_s = read_ecg(ecg).r_peaks_s
    paused = with_pause(ecg, beats_s[1], beats_s[beats_s > beats_s[1] + length_s][0])
    (pause,) = read_ecg(paused).episodes
    assert (pause.reason, pause.end_s - pause.start_s) == ("pause", pytest.approx(length_s, abs=1))
