import json
from dataclasses import replace

import pytest

import hfscope
from hfscope.cli.main import main
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.patient import Clinical, Patient, Peptide
from hfscope.records.archive.store import Archive
from hfscope.training.cohorts.public import public_examples


@pytest.fixture(scope="module")
def stand_ins(data):
    """Loud murmurs stand in for heart failure. The last of each kind stays out of the archive."""
    children = {
        e.subject: e for e in public_examples(data, ["circor"]) if e.site == "mitral"
    }.values()
    ill = [e for e in children if e.positive and e.columns["murmur_grade"] == "III/VI"][:14]
    well = [e for e in children if e.columns["murmur"] == "absent"][:14]
    exams = [
        Exam(
            (Recording(example.read().pcg.cut(1, 7), site="mitral"),),
            Patient("Test Patient", example.subject, age_years=75 if example.positive else 25),
            Clinical(
                Peptide("BNP", 900 if example.positive else 20),
                diagnosis="heart_failure" if example.positive else "not_heart_failure",
            ),
        )
        for example in (*ill, *well)
    ]
    return exams[:13] + exams[14:-1], exams[13], exams[-1]


@pytest.fixture(scope="module")
def archive(stand_ins, tmp_path_factory):
    archive = Archive(tmp_path_factory.mktemp("ward"))
    for exam in stand_ins[0]:
        archive.save(exam)
    return str(archive.root)


def test_a_wards_exams_make_a_heart_failure_model_that_the_triage_uses(
    archive, stand_ins, tmp_path, capsys
):
    out = tmp_path / "ward-model"
    assert main(["train", "--data", archive, "--out", str(out), "--steps", "8"]) == 0
    assert "Age alone predicts the label" in capsys.readouterr().err
    files = {"card.json", "model.onnx", "weights.npz", "roc.png", "calibration.png"}
    assert {path.name for path in out.iterdir()} == files
    assert list(tmp_path.iterdir()) == [out]
    card = (out / "card.json").read_text(encoding="utf-8")
    assert json.loads(card)["scores"]["unheard people, by recording"]["auc"] > 0.8
    assert "Test Patient" not in card and "circor-" not in card and archive not in card

    ill, well = (replace(exam, clinical=Clinical()) for exam in stand_ins[1:])
    report = hfscope.analyze(ill, model=out)
    assert (report.findings[0].label, report.findings[0].positive) == ("heart_failure", True)
    assert report.triage.level == "signs_of_heart_failure"
    assert hfscope.analyze(ill).triage.level == "indeterminate"
    assert hfscope.analyze(well, model=out).findings[0].positive is False

    assert main(["train", "--data", archive, "--out", str(out)]) == 1
    assert "--overwrite" in capsys.readouterr().err


@pytest.mark.parametrize(
    "network", ["phase-beat-net", "newborn-cnn-mfcc", "densehf-net-three-sites", "mobilenet-v1"]
)
def test_other_networks_go_from_training_to_a_finding(archive, stand_ins, tmp_path, network):
    options = ["--network", network, "--steps", "1", "--label-by", "bnp"]
    assert main(["train", "--data", archive, "--out", str(tmp_path / "m"), *options]) == 0
    finding = hfscope.analyze(stand_ins[1], model=tmp_path / "m").findings[0]
    assert (finding.model, finding.taught_by) == ("m", "bnp")
    assert 0 < finding.probability < 1


def test_epcg_net_withholds_its_finding_without_an_ecg(data, tmp_path):
    examples = [e for e in public_examples(data, ["cinc2016-a"]) if e.ecg]
    chosen = [e for e in examples if e.positive][:12] + [e for e in examples if not e.positive][:12]
    rows = [f"{e.path},{e.ecg},{e.subject},{e.columns['label']}" for e in chosen]
    (tmp_path / "list.csv").write_text("\n".join(["pcg,ecg,subject,label", *rows]))
    options = ["--out", str(tmp_path / "m"), "--network", "epcg-net", "--steps", "1"]
    assert main(["train", "--data", str(tmp_path / "list.csv"), *options]) == 0
    both = hfscope.read(chosen[0].path, ecg=chosen[0].ecg)
    assert hfscope.analyze(both, model=tmp_path / "m").findings[0].probability is not None
    alone = hfscope.analyze(hfscope.read(chosen[0].path), model=tmp_path / "m").findings[0]
    assert alone.probability is None
    assert "ECG" in alone.reasons[0]


def test_too_few_people_are_refused_in_one_line(data, tmp_path, capsys):
    assert main(["train", "--data", str(data / "ahf"), "--out", str(tmp_path / "m")]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "add 9 positive and 5 negative" in line
    assert not list(tmp_path.iterdir())


def test_a_model_that_learnt_nothing_says_so(stand_ins, tmp_path, capsys):
    ward = Archive(tmp_path / "ward")
    for exam in stand_ins[0]:
        ward.save(replace(exam, recordings=stand_ins[2].recordings))
    options = ["--out", str(tmp_path / "m"), "--network", "phase-beat-net", "--steps", "1"]
    assert main(["train", "--data", str(ward.root), *options]) == 0
    assert "better than chance" in capsys.readouterr().err
    assert "better than chance" in (tmp_path / "m" / "card.json").read_text(encoding="utf-8")
