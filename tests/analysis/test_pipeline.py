import json
import pickle
import shutil
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

import hfscope
from hfscope import Clinical, Exam, Methods, Newborn, OximetryRound, Peptide, Recording, Signal
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis.methods import CHOICES
from hfscope.analysis.model_folder import NO_BETTER_THAN_CHANCE
from hfscope.analysis.pipeline import reassess
from hfscope.domain.resources import MODELS_DIR
from hfscope.dsp.filters import resample

HIGH_BNP = Clinical(Peptide("BNP", 900))


@pytest.fixture(scope="module")
def exam():
    return synthetic_exam(seconds=8)


@pytest.fixture
def ward_model(tmp_path):
    """The shipped network under another label, with a threshold that every sound passes."""
    folder = shutil.copytree(MODELS_DIR / "densehf-net", tmp_path / "ward")
    card = json.loads((folder / "card.json").read_text(encoding="utf-8"))
    card |= {"name": "ward", "label": "heart_failure", "taught_by": "lvef", "threshold": 1e-12}
    (folder / "card.json").write_text(json.dumps(card))
    return folder


@pytest.mark.parametrize(
    "recordings",
    [
        (),
        (Recording(),),
        (Recording(Signal([], 2000), Signal([], 500)),),
        (Recording(Signal([0.1], 2000), Signal([1.0], 500)),),
        (Recording(Signal(np.zeros(40_000), 4000)),),
        (Recording(Signal(np.random.default_rng(0).normal(0, 0.1, 40_000), 4000)),),
        synthetic_exam(seconds=2.9).recordings,
        (replace(synthetic_exam().recordings[0], pcg=None),),
    ],
    ids=["nothing", "no signal", "empty", "one sample", "silence", "hiss", "2.9 s", "ECG alone"],
)
def test_without_a_sound_to_judge_the_finding_is_withheld_and_only_bnp_speaks(recordings):
    report = hfscope.analyze(Exam(recordings))
    assert report.triage.level == "cannot_assess"
    of_sound = [finding for finding in report.findings if finding.source == "heart_sound"]
    assert {(f.probability, f.positive) for f in of_sound} == {(None, None)}
    assert reassess(report, Exam(recordings, clinical=HIGH_BNP)).triage.level == (
        "signs_of_heart_failure"
    )
    baby = hfscope.analyze(Exam(recordings, mode="newborn"))  # for whom 72 a minute is an alert
    assert baby.screening.outcome == ("refer" if baby.alerts else "incomplete")


def test_the_form_alone_decides_when_there_is_no_analysis():
    adult = Exam((), clinical=HIGH_BNP)
    blue = Newborn(oximetry=(OximetryRound(datetime.now(UTC), 85, 85),))
    baby = Exam((), newborn=blue, mode="newborn")
    assert reassess(hfscope.Report(), adult).triage.level == "signs_of_heart_failure"
    assert reassess(hfscope.Report(mode="newborn"), baby).screening.outcome == "refer"


def test_a_good_five_seconds_get_a_finding(data):
    (recording,) = hfscope.read(data / "original" / "a0001.hea").recordings
    report = hfscope.analyze(Exam((Recording(recording.pcg.cut(5, 10)),)))
    assert report.findings[0].probability is not None


def test_reassessing_gives_what_a_new_analysis_would(exam):
    changed = replace(exam, clinical=HIGH_BNP)
    assert reassess(hfscope.analyze(exam), changed) == hfscope.analyze(changed)


def test_a_simulated_failing_heart_shows_both_its_signs():
    failing = replace(synthetic_exam("gallop"), patient=hfscope.Patient(age_years=70))
    triage = hfscope.analyze(failing).triage
    assert triage.level == "signs_of_heart_failure"
    assert "%EMAT" in triage.reasons[0]
    assert "third heart sound" in triage.reasons[1]


def test_votes_stay_with_their_recording_when_one_has_no_sound(exam):
    (both,) = exam.recordings
    first, second = hfscope.analyze(Exam((replace(both, pcg=None), both))).recordings
    assert (bool(first.votes), bool(second.votes)) == (False, True)


def test_a_ward_model_joins_the_default_and_the_triage_uses_it(exam, ward_model):
    report = hfscope.analyze(exam, model=ward_model)
    assert [f.label for f in report.findings][:2] == ["heart_failure", "abnormal_heart_sound"]
    assert report.triage.level == "signs_of_heart_failure"
    assert {"hfscope", "ward", "densehf-net"} <= report.versions.keys()


def test_a_model_of_the_default_label_takes_the_defaults_place(exam):
    alone = hfscope.analyze(exam, methods=Methods(classifier="bands"))
    assert hfscope.analyze(exam, model="densehf-net").findings == alone.findings


def test_newborn_mode_screens_and_keeps_adult_rules_out(ward_model):
    baby = synthetic_exam(mode="newborn", seconds=8)
    form = Newborn(30, oximetry=(OximetryRound(baby.started_at + timedelta(minutes=1), 85, 97),))
    report = hfscope.analyze(replace(baby, newborn=form, clinical=HIGH_BNP), model=ward_model)
    assert [finding.label for finding in report.findings] == ["murmur"]
    assert (report.screening.outcome, report.triage.level) == ("refer", "cannot_assess")
    assert [r.measurements.emat_ms for r in report.recordings] == [None] * 4
    assert report.recordings[0].oximetry.spo2_percent == pytest.approx(98, abs=2)


@pytest.mark.parametrize(
    ("step", "name"),
    [(step, n) for step, names in CHOICES.items() for n in names if n != getattr(Methods(), step)],
)
def test_each_named_method_is_really_used(data, step, name):
    (real,) = hfscope.read(data / "original" / "a0001.hea").recordings
    exam = Exam((Recording(real.pcg.cut(0, 10), real.ecg.cut(0, 10)),))
    usual, chosen = hfscope.analyze(exam), hfscope.analyze(exam, methods=Methods(**{step: name}))
    assert chosen.methods[step] == name
    assert (chosen.recordings, chosen.findings) != (usual.recordings, usual.findings)


def test_an_unknown_method_is_refused_with_the_choices():
    with pytest.raises(hfscope.InputError, match="sym8"):
        Methods(denoiser="sym9")


def test_a_report_survives_the_way_back_from_another_process(exam):
    report = hfscope.analyze(exam)
    assert pickle.loads(pickle.dumps(report)) == report


def test_every_public_name_resolves_and_importing_the_package_loads_none_of_them():
    assert all(getattr(hfscope, name) for name in hfscope.__all__)
    code = "import sys, hfscope; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("wrong_by", [1, 0.8, 1.25])
def test_an_ecg_at_the_wrong_sample_rate_is_noticed_against_the_sound(exam, wrong_by):
    (recording,) = exam.recordings
    ecg = replace(recording.ecg, rate_hz=recording.ecg.rate_hz * wrong_by)
    triage = hfscope.analyze(replace(exam, recordings=(replace(recording, ecg=ecg),))).triage
    noticed = any("but the sound at" in reason for reason in triage.reasons)
    assert noticed == (triage.cautioned or triage.level != "no_signs_found") == (wrong_by != 1)


def test_no_signs_in_a_slowly_sampled_sound_carries_a_caution(exam):
    pcg = exam.recordings[0].pcg
    slow = Signal(resample(pcg.samples, pcg.rate_hz, 1000), 1000)
    triage = hfscope.analyze(Exam((Recording(slow),))).triage
    assert (triage.level, triage.cautioned) == ("no_signs_found", True)
    assert "can hide a murmur" in triage.reasons[0]


def test_a_model_that_failed_its_test_says_so_and_a_taken_name_hides_no_version(exam, ward_model):
    card = json.loads((ward_model / "card.json").read_text(encoding="utf-8"))
    card |= {"name": "densehf-net", "limits": [NO_BETTER_THAN_CHANCE]}
    (ward_model / "card.json").write_text(json.dumps(card))
    report = hfscope.analyze(exam, model=ward_model)
    assert any("no better than chance" in reason for reason in report.triage.reasons)
    assert {"densehf-net", "densehf-net (abnormal_heart_sound)"} <= report.versions.keys()
