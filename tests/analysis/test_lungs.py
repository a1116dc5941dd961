from dataclasses import replace

import pytest

import hfscope
from hfscope import Clinical, Exam, Patient
from hfscope.acquisition.simulator.synthetic import synthetic_exam


def at_lung(data, name, **form):
    (recording,) = hfscope.read(data / "manikin" / name, site="lung_left_base").recordings
    return hfscope.analyze(Exam((recording,), **form))


@pytest.mark.parametrize("site", ["lung", "lung_left_base", "lung_right_base"])
def test_a_lung_site_never_gets_a_heart_finding(site):
    recording = replace(synthetic_exam("murmur", 8).recordings[0], site=site, ecg=None)
    report = hfscope.analyze(Exam((recording,)))
    assert report.findings[0].probability is None and report.recordings[0].sounds == ()
    assert report.triage.level == "cannot_assess"


def test_a_wheeze_is_suggested_and_marked(data):
    wheezing, clear = (at_lung(data, f"lung_F_{name}_RUA.flac") for name in "WN")
    assert wheezing.findings[-1].label == "wheeze" and wheezing.findings[-1].positive
    assert wheezing.findings[-1].probability > clear.findings[-1].probability
    assert any(vote.label == "wheeze" for vote in wheezing.recordings[0].votes)


def test_crackles_are_not_suggested_for_an_adult_and_never_count_by_themselves(data):
    form = Clinical(orthopnoea=True)
    adult = at_lung(data, "lung_M_CC_LLA.flac", patient=Patient(age_years=70), clinical=form)
    child = at_lung(data, "lung_M_CC_LLA.flac", patient=Patient(age_years=7))
    assert [r.findings[-2].probability is None for r in (adult, child)] == [True, False]
    assert adult.triage.brest.lowest == 0
