import subprocess
import sys
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np

from hfscope.domain.exam import Exam, Recording
from hfscope.domain.patient import Clinical, Newborn, OximetryRound, Patient, Peptide
from hfscope.domain.signal import Signal
from hfscope.workflow.session import Session, now

FORM = Clinical(Peptide("BNP", 50), 60, "Asthma", "Cough", "not_heart_failure", paced=True)


def recorded(site, level=0.0, role="pcg"):
    recording = Recording(site=site, **{role: Signal(np.full(10, level), 1000)})
    return Exam((recording,), started_at=now())


def opened(age, **fields):
    session = Session()
    session.begin(
        replace(recorded("mitral"), started_at=now() - age, **fields), "archive", Path("x")
    )
    return session


def test_the_workflow_loads_without_qt():
    code = "import sys, hfscope.workflow.correcting; sys.exit('PyQt5' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_full_exam_leads_through_mitral_aortic_and_pulmonic():
    session, led = Session(plan="full"), []
    while session.site:
        led.append(session.site)
        session.add(recorded(session.site))
    assert led == ["mitral", "aortic", "pulmonic"]


def test_a_retake_replaces_only_its_own_site():
    session = Session(plan="full")
    for site, level in (("mitral", 1), ("aortic", 2), ("mitral", 3)):
        session.add(recorded(site, level))
    kept = [(r.site, r.pcg.samples[0]) for r in session.exam.recordings]
    assert kept == [("mitral", 3), ("aortic", 2)]
    assert session.site == "pulmonic"


def test_an_ecg_alone_is_not_led_round_the_chest():
    session = Session(plan="full")
    session.add(recorded("mitral", role="ecg"))
    assert session.site is None


def test_last_weeks_laboratory_values_do_not_pass_to_a_new_exam():
    patient = Patient("Test Patient", "7", "male", 60)
    exam = opened(timedelta(days=7), patient=patient, clinical=FORM).follow_up()
    assert exam.patient == patient
    assert exam.clinical == Clinical(history="Asthma", paced=True)


def test_an_exam_repeated_at_once_keeps_its_form():
    named = opened(timedelta(minutes=3), patient=Patient("Test Patient"), clinical=FORM)
    assert named.follow_up().clinical == replace(FORM, peptide_at=named.exam.started_at)


def test_a_bnp_that_was_carried_along_goes_stale_by_its_first_exam():
    carried = replace(FORM, peptide_at=now() - timedelta(hours=2.5))
    session = opened(timedelta(hours=1), patient=Patient("Test Patient"), clinical=carried)
    assert session.follow_up().clinical.peptide is None
    session.exam = replace(session.exam, clinical=Clinical(Peptide("BNP", 70)))
    assert session.follow_up().clinical.peptide == Peptide("BNP", 70)


def test_the_form_of_a_patient_with_no_name_passes_to_nobody():
    assert opened(timedelta(minutes=3), clinical=FORM).follow_up().clinical == Clinical()


def test_sites_that_are_recorded_together_complete_the_exam_whichever_they_are():
    session = Session()
    session.add(Exam(recorded("aortic").recordings + recorded("pulmonic").recordings))
    assert session.site is None


def test_last_months_oximetry_takes_no_heart_sound_of_today():
    assert not opened(timedelta(days=30), mode="newborn", recordings=()).takes_more_sites


def test_a_patient_has_aged_by_the_next_exam():
    baby = Newborn(age_hours=20, oximetry=(OximetryRound(now(), 99, 99, True),))
    again = opened(
        timedelta(hours=6), patient=Patient("B"), mode="newborn", newborn=baby
    ).follow_up()
    assert again.newborn == Newborn(age_hours=26)
    adult = opened(timedelta(days=800), patient=Patient("A", age_years=74)).follow_up()
    assert adult.patient.age_years == 76


def test_an_old_exam_takes_no_further_site():
    session = opened(timedelta(days=1))
    session.choose_plan("full")
    assert session.site is None
    assert not session.allowed().choose_site


def test_a_file_is_unsaved_only_once_its_form_is_changed():
    session = Session()
    session.begin(recorded("mitral"), "file")
    assert not session.unsaved
    assert session.allowed().save
    session.exam = replace(session.exam, clinical=FORM)
    assert session.unsaved


def test_a_saved_exam_can_be_given_a_name_but_not_another():
    assert opened(timedelta(0)).allowed().rename
    assert not opened(timedelta(0), patient=Patient("Test Patient")).allowed().rename


def test_nothing_that_could_replace_the_exam_is_allowed_while_recording():
    session = opened(timedelta(0))
    session.recording = True
    allowed = session.allowed()
    assert not (allowed.leave or allowed.save or allowed.correct or allowed.choose_site)
