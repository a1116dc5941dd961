"""The shipped samples, judged by models that learned from real recordings only."""

import pytest

import hfscope
from hfscope.domain.resources import SAMPLES_DIR


def report_of(name):
    report = hfscope.analyze(hfscope.read(SAMPLES_DIR / name))
    assert report.simulated
    return report


@pytest.mark.parametrize(
    ("name", "positive"), [("normal", False), ("murmur", True), ("newborn-murmur", True)]
)
def test_the_models_hear_what_was_simulated(name, positive):
    assert report_of(name).findings[0].positive is positive


def test_the_gallop_shows_signs_of_heart_failure():
    report = report_of("gallop")
    assert report.recordings[0].measurements.s3_present
    assert report.triage.level == "signs_of_heart_failure"


def test_the_irregular_heart_is_found_irregular():
    assert report_of("irregular").recordings[0].measurements.rhythm == "irregular"


def test_the_noisy_exam_cannot_be_assessed():
    assert report_of("noisy").triage.level == "cannot_assess"
