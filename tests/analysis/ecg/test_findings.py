from dataclasses import replace

import numpy as np
import pytest

import hfscope
from hfscope import Exam, Patient, Recording, Signal
from hfscope.cli.main import main
from hfscope.dsp.filters import resample
from hfscope.training.ecg import strips


@pytest.fixture(scope="module")
def held_out(data):
    return strips.ptbxl(data, ["held-out"])


def findings(ecg, model=None, **form):
    report = hfscope.analyze(Exam((Recording(ecg=ecg),), **form), model=model)
    return {finding.label: finding for finding in report.findings}


@pytest.mark.parametrize(
    ("label", "code"),
    [
        ("atrial_fibrillation", "AFIB"),
        ("left_bundle_branch_block", "CLBBB"),
        ("abnormal_ecg", "CLBBB"),
    ],
)
def test_it_tells_unseen_patients_from_normal_people(held_out, label, code):
    ill, well = (
        sum(
            bool(findings(s.ecg())[label].positive) for s in [s for s in held_out if s.says(c)][:10]
        )
        for c in (code, "NORM")
    )
    assert ill >= 6 and well <= 3


def test_scale_polarity_and_rate_change_nothing(held_out):
    ecg = next(strip for strip in held_out if strip.says("CLBBB")).ecg()
    other = Signal(2048 - 700 * resample(ecg.samples, ecg.rate_hz, 360), 360, "count")
    for label in ("atrial_fibrillation", "left_bundle_branch_block", "abnormal_ecg"):
        assert findings(other)[label].probability == pytest.approx(
            findings(ecg)[label].probability, abs=0.05
        )


def test_they_are_withheld_for_a_child_and_on_noise(held_out):
    ecg = held_out[0].ecg()
    noise = replace(ecg, samples=np.random.default_rng(0).normal(size=1000))
    for withheld in (findings(ecg, patient=Patient(age_years=9)), findings(noise)):
        assert withheld["abnormal_ecg"].probability is None and withheld["abnormal_ecg"].reasons


def test_a_ward_fine_tunes_it_on_its_own_lvef(held_out, tmp_path):
    ill, well = ([s for s in held_out if s.says(code)][:15] for code in ("CLBBB", "NORM"))
    rows = ["ecg,subject,lvef"]
    for n, strip in enumerate([*ill[1:], *well[1:]]):
        np.savetxt(
            tmp_path / f"{n}.csv", strip.ecg().samples, "%.4f", header="fs: 100\necg", comments=""
        )
        rows.append(f"{n}.csv,{n},{30 if strip.says('CLBBB') else 60}")
    (tmp_path / "labels.csv").write_text("\n".join(rows))
    flags = ["--network", "ecg-findings", "--steps", "15", "--out", str(tmp_path / "ward")]
    assert main(["train", "--data", str(tmp_path / "labels.csv"), *flags]) == 0
    weak, strong = (findings(s[0].ecg(), tmp_path / "ward") for s in (ill, well))
    assert (weak["heart_failure"].positive, strong["heart_failure"].positive) == (True, False)
    assert (weak["heart_failure"].source, weak["heart_failure"].taught_by) == ("ecg", "lvef")
    assert weak["left_bundle_branch_block"].model == "ecg-findings"
