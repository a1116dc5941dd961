from dataclasses import replace

import numpy as np
import pytest

import hfscope
from hfscope import Exam, Recording, Signal
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis import wrong_signal
from hfscope.dsp.filters import resample


@pytest.fixture(scope="module")
def pair(data):
    return hfscope.read(data / "original" / "a0001.hea").recordings[0]


def analysed(*signals):
    return hfscope.analyze(Exam((Recording(*signals),)))


def test_an_ecg_given_as_the_sound_gets_no_sound_finding(pair):
    misplaced = Signal(resample(pair.ecg.samples, pair.ecg.rate_hz, 4000) / 8, 4000)
    beside, alone = analysed(misplaced, pair.ecg), analysed(misplaced)
    assert beside.findings[0].probability is alone.findings[0].probability is None
    assert wrong_signal.ECG_AS_SOUND in beside.recordings[0].quality.reasons
    assert alone.recordings[0].heart_rate_source == "ecg"


def test_a_sound_given_as_the_ecg_gets_no_rate_and_no_alert(pair):
    report = analysed(None, pair.pcg)
    assert (report.recordings[0].heart_rate_bpm, report.alerts) == (None, ())


def test_a_sound_that_falls_silent_is_no_plain_no_signs():
    pcg = synthetic_exam(seconds=20).recordings[0].pcg
    samples = pcg.samples.copy()
    samples[pcg.index(6) : pcg.index(13)] *= 0.002
    triage = analysed(replace(pcg, samples=samples)).triage
    assert triage.cautioned and any("falls silent" in reason for reason in triage.reasons)


def test_two_hearts_at_a_like_rate_get_no_emat():
    one, other = (synthetic_exam("normal", 15, bpm, seed=bpm).recordings[0] for bpm in (72, 75))
    assert analysed(one.pcg, one.ecg).recordings[0].measurements.emat_ms
    mixed = analysed(one.pcg, other.ecg).recordings[0]
    assert mixed.measurements.emat_ms is None
    assert "does not keep step" in mixed.quality.reasons[-1]


def test_a_dull_clean_heart_sound_is_not_taken_for_an_ecg(data):
    pcg = hfscope.read(data / "yaseen" / "N_109.flac").recordings[0].pcg
    assert not wrong_signal.is_an_ecg(replace(pcg, samples=np.tile(pcg.samples, 3)))
