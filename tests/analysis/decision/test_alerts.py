from dataclasses import replace

import numpy as np
import pytest

import hfscope
from hfscope import Clinical, Exam, Patient, Recording, Report, Signal
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis.decision.alerts import find_alerts
from hfscope.domain.signal import Span
from hfscope.reporting.summary import summary_of
from hfscope.training.ecg import strips

NORMAL = synthetic_exam(seconds=10).recordings[0]


def kinds(exam):
    return [alert.kind for alert in hfscope.analyze(exam).alerts]


@pytest.mark.parametrize(
    ("field", "calm", "alerting", "kind"),
    [
        ("systolic_mmhg", 91, 90, "low_pressure"),
        ("systolic_mmhg", 219, 220, "high_pressure"),
        ("spo2_percent", 92, 91, "low_saturation"),
        ("breaths_per_min", 24, 25, "fast_breathing"),
        ("breaths_per_min", 9, 8, "slow_breathing"),
    ],
)
def test_a_vital_sign_alerts_from_its_limit(field, calm, alerting, kind):
    assert find_alerts(Exam((), clinical=Clinical(**{field: calm})), ()) == ()
    (alert,) = find_alerts(Exam((), clinical=Clinical(**{field: alerting})), ())
    assert (alert.kind, alert.start_s) == (kind, None)


@pytest.mark.parametrize(
    ("age", "bpm", "expected"),
    [(70, 150, ["fast_rate"]), (2, 150, []), (70, 35, ["slow_rate"]), (2, 55, ["slow_rate"])],
)
def test_the_limits_of_the_rate_follow_the_age(age, bpm, expected):
    assert (
        kinds(replace(synthetic_exam("normal", 10, bpm), patient=Patient(age_years=age)))
        == expected
    )


@pytest.mark.parametrize("kind", ["vf", "vt", "asystole", "fast", "slow"])
def test_a_real_dangerous_rhythm_beside_a_normal_sound_is_never_calm(data, kind):
    for strip in [s for s in strips.rhythms(data, [0]) if s.says(kind)][:4]:
        report = hfscope.analyze(Exam((replace(NORMAL, ecg=strip.ecg()),)))
        assert report.alerts and report.triage.level != "no_signs_found"
        assert Report.from_dict(report.to_dict()).to_dict() == report.to_dict()


def test_a_flat_trace_alerts_unless_the_leads_are_off():
    flat = Signal(np.full(5000, 2048), 500, "count")
    (alert,) = hfscope.analyze(Exam((replace(NORMAL, ecg=flat),))).alerts
    assert "Check the patient, then the leads" in alert.text
    assert (
        kinds(Exam((replace(NORMAL, ecg=replace(flat, gaps=(Span(0, 10, "leads_off"),))),))) == []
    )


def test_one_bad_minute_shows_in_a_long_recording_and_spoils_no_other():
    calm, fast = (
        synthetic_exam(kind, 60).recordings[0].ecg.samples
        for kind in ("normal", "ventricular-tachycardia")
    )
    samples = np.concatenate([calm, calm, fast, calm, calm, calm])
    report = hfscope.analyze(Exam((Recording(ecg=replace(NORMAL.ecg, samples=samples)),)))
    (episode,) = [a for a in report.alerts if a.kind == "wide_tachycardia"]
    assert (episode.start_s, episode.end_s) == pytest.approx((120, 180), abs=4)
    assert report.recordings[0].heart_rate_bpm == pytest.approx(72, abs=2)
    assert np.nanmax(summary_of(report, 0).rates_bpm) == pytest.approx(180, abs=5)
