from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from hfscope.acquisition.simulator.synthetic import synthetic_exam, synthetic_heart
from hfscope.analysis.ecg.reading import read_ecg
from hfscope.domain.signal import Signal, Span
from hfscope.dsp.filters import resample
from hfscope.training.ecg.labelled import ludb, mitdb, read_channel
from hfscope.training.evaluation.ecg_waves import edges_s, score


@pytest.fixture(scope="module")
def held_out(data):
    return ludb(data, ["held-out"])


def found_in(records, change=lambda ecg: ecg, **methods):
    return [(edges_s(read_ecg(change(r.ecg), **methods).waves), r) for r in records]


def scores_of(edge, found):
    return score(edge, [(edges[edge], record) for edges, record in found])


def complexes(ecg):
    return [wave for wave in read_ecg(ecg).waves if wave.wave == "QRS"]


@pytest.mark.parametrize("rate_hz", [250, 500])
def test_unseen_peoples_edges_meet_the_targets(held_out, rate_hz):
    found = found_in(held_out, lambda ecg: Signal(resample(ecg.samples, 500, rate_hz), rate_hz))
    for edge, limit_ms in (("QRS onset", 9), ("QRS offset", 10), ("T offset", 18), ("P onset", 20)):
        scores = scores_of(edge, found)
        assert scores["error_ms"] <= limit_ms, edge
        assert scores["found"] >= (0.9 if edge == "P onset" else 0.95), edge


def test_trend_slope_puts_q_and_s_near_the_cardiologists_edges(held_out):
    found = found_in(held_out, r_peaks="trend-slope", delineator="trend-slope")
    for edge in ("QRS onset", "QRS offset"):
        assert scores_of(edge, found)["error_ms"] < 35
        assert scores_of(edge, found)["found"] > 0.8


def test_swapped_leads_and_gain_move_no_edge(held_out):
    ecg = held_out[0].ecg
    swapped = edges_s(read_ecg(replace(ecg, samples=-300 * ecg.samples)).waves)
    for edge, times_s in edges_s(read_ecg(ecg).waves).items():
        assert swapped[edge] == pytest.approx(times_s, abs=1e-4)


@pytest.mark.parametrize("rate_bpm", [30, 72, 140, 220])
def test_qrs_onset_is_true_and_steady_at_any_heart_rate(rate_bpm):
    options = {"heart_rate_bpm": rate_bpm, "mode": "newborn" if rate_bpm > 160 else "adult"}
    true_s = np.array(synthetic_heart(**options).qrs_onsets_s)
    waves = complexes(synthetic_exam(**options).recordings[0].ecg)[1:-1]
    errors_ms = [1000 * min(wave.onset_s - true_s, key=abs) for wave in waves]
    assert abs(np.median(errors_ms)) < 10
    assert np.ptp(np.percentile(errors_ms, (10, 90))) < 3


@pytest.mark.parametrize("name", ["a0001", "a0002", "a0007"])
def test_halves_of_a_real_record_agree_on_qrs_onset(data, name):
    ecg = read_channel(data / "cinc2016" / f"{name}_ecg.flac")
    halves = ecg.cut(0, ecg.end_s / 2), ecg.cut(ecg.end_s / 2, ecg.end_s)
    first_s, second_s = (
        np.median([w.peak_s - w.onset_s for w in complexes(half) if w.onset_s]) for half in halves
    )
    assert first_s == pytest.approx(second_s, abs=0.005)


def test_ectopic_beats_keep_their_own_width_among_normal_ones(data):
    (record,) = (r for r in mitdb(data, ["training"]) if r.name == "119")
    widths_s = {"N": [], "V": []}
    for wave in complexes(record.ecg.cut(0, 60))[1:-1]:
        symbol = record.symbols[np.abs(record.beats_s - wave.peak_s).argmin()]
        widths_s[symbol].append(wave.offset_s - wave.onset_s)
    assert np.median(widths_s["N"]) < 0.12 < np.median(widths_s["V"])


def test_atrial_fibrillation_gets_few_p_waves():
    waves = read_ecg(synthetic_exam("irregular").recordings[0].ecg).waves
    names = [wave.wave for wave in waves]
    assert names.count("P") <= 0.2 * names.count("QRS")


def test_waves_follow_each_other_even_in_a_wild_rhythm(data):
    reading = read_ecg(read_channel(data / "mitdb" / "203.flac").cut(290, 350))
    marks_s = [t for w in reading.waves for t in (w.onset_s, w.peak_s, w.offset_s) if t is not None]
    assert all(earlier <= later for earlier, later in pairwise(marks_s))
    assert [w.peak_s for w in reading.waves if w.wave == "QRS"] == reading.r_peaks_s.tolist()


def test_no_mark_lies_in_a_gap_or_off_the_end():
    ecg, r_s = synthetic_exam().recordings[0].ecg, synthetic_heart().r_peaks_s
    gap = Span(r_s[4] + 0.25, r_s[7] - 0.03)
    ecg = replace(ecg, gaps=(gap,)).cut(r_s[1] - 0.03, r_s[12] + 0.25)
    waves = read_ecg(ecg).waves
    marks_s = [t for w in waves for t in (w.onset_s, w.peak_s, w.offset_s) if t is not None]
    assert len(marks_s) > 60
    assert all(ecg.start_s <= t <= ecg.end_s for t in marks_s)
    assert not any(gap.start_s + 0.002 < t < gap.end_s - 0.002 for t in marks_s)
