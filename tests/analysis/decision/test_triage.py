from dataclasses import replace
from datetime import UTC, datetime
from itertools import combinations

import pytest

from hfscope.analysis.decision.triage import decide, triage
from hfscope.analysis.ecg.rhythm import pause_warning
from hfscope.domain.errors import InputError
from hfscope.domain.evidence import Evidence, Kind
from hfscope.domain.exam import Exam
from hfscope.domain.form_fields import BREST_ITEMS
from hfscope.domain.patient import Clinical, Newborn, OximetryRound, Patient, Peptide
from hfscope.domain.report import Finding, Measurements, Quality, RecordingReport
from hfscope.domain.text import Text

SIGNS, UNSURE, NONE, CANNOT = (
    "signs_of_heart_failure",
    "indeterminate",
    "no_signs_found",
    "cannot_assess",
)
NORMAL = Finding("abnormal_heart_sound", 0.1, False, "net", 0.5)
ABNORMAL = Finding("abnormal_heart_sound", 0.9, True, "net", 0.5)
WITHHELD = Finding("abnormal_heart_sound", None, None, "net")
LOW, GREY, HIGH = (Peptide("BNP", value) for value in (40, 250, 900))
UNUSABLE = RecordingReport("mitral", 15, quality=Quality("unusable", None, ("It is silent.",)))


def heart(bpm=70, pcg="good", ecg="good", **changes):
    healthy = Measurements(
        emat_ms=85,
        emat_percent=10,
        qrs_ms=90,
        emat_calibrated=True,
        rhythm="regular",
        s3_strength=0.0,
        s3_present=False,
    )
    return RecordingReport(
        "mitral", 15, bpm, Quality(pcg, ecg), (), (), (), replace(healthy, **changes)
    )


def judge(*recordings, findings=(NORMAL,), age=60, mode="adult", **form):
    exam = Exam((), Patient(age_years=age), Clinical(**form), mode=mode)
    return triage(exam, recordings or (heart(),), findings)


def mentions(result, *words):
    return any(all(word in reason for word in words) for reason in result.reasons)


@pytest.mark.parametrize(
    ("kind", "age", "value", "level"),
    [
        ("BNP", 60, 99.9, NONE),
        ("BNP", 60, 100, UNSURE),
        ("BNP", 60, 400, UNSURE),
        ("BNP", 60, 400.1, SIGNS),
        ("BNP", None, 401, SIGNS),
        ("BNP", 18, 401, SIGNS),
        ("NT-proBNP", 30, 299, NONE),
        ("NT-proBNP", 90, 299, NONE),
        ("NT-proBNP", 90, 300, UNSURE),
        ("NT-proBNP", 49, 450, UNSURE),
        ("NT-proBNP", 49.9, 451, SIGNS),
        ("NT-proBNP", 50, 451, UNSURE),
        ("NT-proBNP", 50, 900, UNSURE),
        ("NT-proBNP", 50, 901, SIGNS),
        ("NT-proBNP", 75, 901, SIGNS),
        ("NT-proBNP", 75.5, 901, SIGNS),
        ("NT-proBNP", 76, 1800, UNSURE),
        ("NT-proBNP", 76, 1801, SIGNS),
        ("NT-proBNP", None, 299, NONE),
        ("NT-proBNP", None, 1800, UNSURE),
        ("NT-proBNP", None, 1801, SIGNS),
        ("BNP", 60, -5, UNSURE),
        ("BNP", 60, float("nan"), UNSURE),
    ],
)
def test_a_peptide_is_held_against_the_published_cut_offs(kind, age, value, level):
    assert judge(peptide=Peptide(kind, value), age=age).level == level


@pytest.mark.parametrize(
    ("bound", "value", "level"),
    [
        ("<", 5, NONE),
        ("<", 100, NONE),
        ("<", 101, UNSURE),
        ("<", 5000, UNSURE),
        (">", 5, UNSURE),
        (">", 399, UNSURE),
        (">", 400, SIGNS),
        (">", 5000, SIGNS),
    ],
)
def test_a_bound_decides_only_when_every_value_behind_it_would(bound, value, level):
    result = judge(peptide=Peptide("BNP", value, bound=bound))
    assert result.level == level
    assert mentions(result, f"BNP {bound}{value} pg/mL")


@pytest.mark.parametrize(
    ("peptide", "level"),
    [
        (Peptide("BNP", 401, "ng/L"), SIGNS),
        (Peptide("BNP", 28, "pmol/L"), NONE),  # 100 pg/mL is 28.9 pmol/L
        (Peptide("BNP", 30, "pmol/L"), UNSURE),
        (Peptide("NT-proBNP", 35, "pmol/L"), NONE),  # 300 pg/mL is 35.5 pmol/L
        (Peptide("NT-proBNP", 110, "pmol/L"), SIGNS),  # 900 pg/mL is 106 pmol/L
    ],
)
def test_units_are_converted_before_the_cut_offs_apply(peptide, level):
    assert judge(peptide=peptide).level == level


def test_a_peptide_reason_gives_value_threshold_source_and_what_shifts_them():
    result = judge(peptide=HIGH)
    assert all(word in result.reasons[0] for word in ("900", "400", "2022"))
    assert mentions(result, "Obesity", "Kidney disease", "atrial fibrillation")


def test_a_missing_age_is_asked_for_when_a_peptide_is_entered():
    assert mentions(judge(peptide=Peptide("NT-proBNP", 1000), age=None), "Enter the age")


@pytest.mark.parametrize(
    ("peptide", "level"), [(None, CANNOT), (LOW, CANNOT), (GREY, UNSURE), (HIGH, SIGNS)]
)
def test_an_unusable_sound_never_reassures_and_never_hides_a_peptide(peptide, level):
    result = judge(UNUSABLE, findings=(WITHHELD,), peptide=peptide)
    assert result.level == level
    assert "It is silent." in result.reasons


def test_no_signs_says_heart_failure_is_not_excluded_unless_the_peptide_is_low():
    assert judge().level == NONE
    assert "not excluded" in judge().summary.split(". ")[0]
    assert "unlikely" in judge(peptide=LOW).summary


@pytest.mark.parametrize(
    ("peptide", "level"), [(None, UNSURE), (LOW, UNSURE), (GREY, UNSURE), (HIGH, SIGNS)]
)
def test_an_abnormal_sound_alone_is_neither_heart_failure_nor_normal(peptide, level):
    assert judge(findings=(ABNORMAL,), peptide=peptide).level == level


def test_a_murmur_is_not_offset_by_a_negative_model_and_its_absence_clears_nobody():
    assert judge(findings=(NORMAL, Finding("murmur", 0.9, True, "m"))).level == UNSURE
    assert judge(findings=(WITHHELD, Finding("murmur", 0.1, False, "m"))).level == CANNOT


@pytest.mark.parametrize(
    ("percent", "peptide", "level"),
    [(14.99, None, NONE), (15, None, SIGNS), (15, GREY, SIGNS), (15, LOW, UNSURE)],
)
def test_emat_is_a_sign_from_15_percent(percent, peptide, level):
    assert judge(heart(emat_percent=percent), peptide=peptide).level == level


def test_an_emat_just_under_the_limit_is_not_shown_as_the_limit():
    assert mentions(judge(heart(emat_percent=14.99)), "14.9 is under 15")


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"emat_calibrated": False}, "uncalibrated"),
        ({"bpm": 100}, "Tachycardia"),
        ({"rhythm": "irregular"}, "irregular"),
        ({"rhythm": None}, "too few beats"),
        ({"paced": True}, "Pacing"),
        ({"qrs_ms": 120}, "QRS"),
        ({"ecg": "poor"}, "not clear"),
        ({"pcg": "poor"}, "not clear"),
    ],
)
def test_emat_is_left_out_with_the_reason_where_it_misleads(changes, why):
    result = judge(heart(emat_percent=18, **changes))
    assert result.level == NONE
    assert mentions(result, "18.0 does not count", why)


def test_emat_still_counts_just_inside_its_limits():
    assert judge(heart(bpm=99.9, qrs_ms=119.9, emat_percent=18)).level == SIGNS


def test_a_pacemaker_on_the_form_takes_emat_out():
    assert mentions(judge(heart(emat_percent=18), paced=True), "does not count", "Pacing")


@pytest.mark.parametrize(
    ("age", "peptide", "level"),
    [(40, None, SIGNS), (39.9, None, UNSURE), (None, None, UNSURE), (70, LOW, UNSURE)],
)
def test_a_third_sound_is_a_sign_only_from_40_years(age, peptide, level):
    assert judge(heart(s3_present=True, s3_strength=4), age=age, peptide=peptide).level == level


@pytest.mark.parametrize("sign", [{"emat_percent": 16}, {"s3_present": True, "s3_strength": 4}])
def test_a_sign_at_one_site_is_not_offset_by_the_others(sign):
    ignored = heart(emat_percent=25, emat_calibrated=False)
    assert judge(heart(), heart(**sign), ignored, UNUSABLE).level == SIGNS


@pytest.mark.parametrize(
    ("taught_by", "positive", "peptide", "level"),
    [
        ("diagnosis", True, None, SIGNS),
        ("lvef", True, GREY, SIGNS),
        ("diagnosis", True, LOW, UNSURE),
        ("diagnosis", False, HIGH, SIGNS),
        ("diagnosis", False, None, NONE),
        ("bnp", True, None, SIGNS),
        ("bnp", True, GREY, UNSURE),
        ("bnp", True, LOW, NONE),
    ],
)
def test_a_ward_model_counts_unless_it_only_repeats_the_peptide(
    taught_by, positive, peptide, level
):
    model = Finding("heart_failure", 0.8 if positive else 0.2, positive, "ward", 0.5, (), taught_by)
    assert judge(findings=(model, NORMAL), peptide=peptide).level == level


def test_a_child_is_neither_cleared_nor_labelled_by_adult_rules():
    assert judge(age=17.9).level == CANNOT
    assert judge(heart(bpm=130), age=0, peptide=LOW).level == CANNOT
    assert judge(heart(emat_percent=20), age=10).level == CANNOT
    assert judge(age=10, peptide=HIGH).level == UNSURE
    assert judge(age=10, findings=(ABNORMAL,)).level == UNSURE
    assert judge(age=18).level == NONE


def test_newborn_mode_gives_no_triage_whatever_was_found():
    result = judge(heart(emat_percent=20), findings=(ABNORMAL,), peptide=HIGH, mode="newborn")
    assert result.level == CANNOT
    assert mentions(result, "adults only")


@pytest.mark.parametrize(
    ("recording", "form", "word"),
    [
        (heart(bpm=125), {}, "fast"),
        (heart(bpm=49.9), {}, "slow"),
        (heart(rhythm="irregular"), {}, "irregular"),
        (heart(qrs_ms=150), {}, "wide"),
        (heart(s4_present=True, s4_strength=3), {}, "fourth"),
    ],
)
def test_no_signs_does_not_hide_other_trouble(recording, form, word):
    result = judge(recording, **form)
    assert "attention" in result.summary
    assert word in result.reasons[0]
    assert "attention" not in judge().summary


def test_no_signs_says_when_a_site_or_the_wards_model_went_unjudged():
    deaf = Finding("heart_failure", None, None, "ward", reasons=("It needs an ECG.",))
    assert "could not be judged" in judge(heart(), UNUSABLE).summary
    assert "could not be judged" in judge(findings=(deaf, NORMAL)).summary
    partly = replace(NORMAL, reasons=("One site had no clear stretch.",))
    assert "could not be judged" in judge(findings=(partly,)).summary
    assert "could not be judged" not in judge().summary


def test_no_mix_of_evidence_with_a_warning_in_it_reassures():
    warnings = {Kind.HIGH_PEPTIDE, Kind.GREY_PEPTIDE, Kind.SIGN, Kind.CONCERN, Kind.CHILD}
    warnings |= {Kind.ALERT, Kind.KNOWN_DISEASE}
    without_peptide = {Kind.ECG_CONCERN, Kind.SCORE_CONCERN}
    for size in range(6):
        for kinds in map(set, combinations(Kind, size)):
            result = decide([Evidence(kind, "") for kind in kinds])
            warned = kinds & warnings or (Kind.NO_PEPTIDE in kinds and kinds & without_peptide)
            assert (result.level == NONE) == (Kind.SOUND_JUDGED in kinds and not warned)
            assert result.next_step


@pytest.mark.parametrize("form", [{"lvef_percent": 40}, {"diagnosis": "heart_failure"}])
def test_a_low_peptide_does_not_clear_a_known_weak_heart(form):
    result = judge(peptide=LOW, **form)
    assert result.level == UNSURE
    assert "unlikely" not in result.summary
    assert judge(peptide=LOW, lvef_percent=41).level == NONE


@pytest.mark.parametrize(
    "label", ["atrial_fibrillation", "left_bundle_branch_block", "abnormal_ecg"]
)
def test_an_ecg_finding_is_a_concern_without_a_peptide_and_a_remark_with_a_low_one(label):
    found = Finding(label, 0.9, True, "net", 0.5, source="ecg")
    alone = judge(heart(pcg=None), findings=(WITHHELD, found))
    assert (alone.level, "BNP" in alone.next_step) == (UNSURE, True)
    assert judge(findings=(NORMAL, found)).level == UNSURE
    cleared = judge(findings=(NORMAL, found), peptide=LOW)
    assert (cleared.level, cleared.cautioned) == (NONE, True)


def test_a_normal_ecg_is_evidence_against_but_neither_judges_the_sound_nor_offsets_a_sign():
    normal = Finding("abnormal_ecg", 0.1, False, "net", 0.5, source="ecg")
    alone = judge(heart(pcg=None), findings=(WITHHELD, normal))
    assert (alone.level, "against" in alone.reason_groups) == (CANNOT, True)
    assert judge(heart(s3_present=True, s3_strength=3), findings=(NORMAL, normal)).level == SIGNS


NO_ITEM = dict.fromkeys(BREST_ITEMS, False)
NINE_POINTS = {"sudden_onset": True, "earlier_heart_failure": True, "crackles": True}
NINE_POINTS |= {"orthopnoea": True, "night_onset": True}  # with an age of 65 or more


@pytest.mark.parametrize(
    ("age", "form", "scores", "band", "level"),
    [
        (70, NO_ITEM | NINE_POINTS, (9, 9), "high", SIGNS),
        (64, NO_ITEM | NINE_POINTS, (8, 8), "intermediate", UNSURE),
        (70, NINE_POINTS, (7, 13), None, UNSURE),
        (70, NO_ITEM | {"crackles": True}, (3, 3), "low", NONE),
        (70, NO_ITEM | {"crackles": True, "leg_oedema": True}, (4, 4), "intermediate", UNSURE),
        (60, NO_ITEM | {"chronic_lung_disease": True}, (-2, -2), "low", NONE),
    ],
)
def test_the_brest_score_and_what_it_counts_for(age, form, scores, band, level):
    result = judge(age=age, **form)
    assert (result.brest.lowest, result.brest.highest) == scores
    assert (result.brest.band, result.level) == (band, level)


def test_the_brest_score_needs_an_adult_and_an_answer():
    assert judge(age=80).brest is None
    assert judge(age=12, **NINE_POINTS).brest is None


def test_an_open_score_names_the_question_that_settles_it():
    form = NO_ITEM | NINE_POINTS | {"chronic_lung_disease": None}
    assert judge(age=70, **form).brest.ask_next == "chronic_lung_disease"


def test_the_ecg_answers_for_fibrillation_only_where_no_person_has():
    findings = (NORMAL, Finding("atrial_fibrillation", 0.9, True, "net", 0.5, source="ecg"))
    filled = judge(findings=findings, **NO_ITEM | {"atrial_fibrillation": None}).brest
    answered = judge(findings=findings, **NO_ITEM).brest
    assert (filled.lowest, filled.fibrillation_from_ecg) == (1, True)
    assert (answered.lowest, answered.fibrillation_from_ecg) == (0, None)


def test_every_sentence_can_be_translated():
    result = judge(heart(bpm=120, s3_present=True, s3_strength=3), peptide=GREY, age=None)
    assert all(isinstance(sentence, Text) for sentence in (result.summary, *result.reasons))


@pytest.mark.parametrize("age", [10, 60])
def test_a_pause_is_not_hidden_by_an_ordinary_rate_and_a_good_sound(age):
    advice = (Text("There is hum."), pause_warning(5.0))
    result = judge(replace(heart(), quality=Quality("good", "good", advice)), age=age)
    assert "need a clinician's attention" in result.summary
    assert mentions(result, "no heartbeat for 5.0 s")
    assert not mentions(result, "hum")


@pytest.mark.parametrize(("percent", "level"), [(98, CANNOT), (92, UNSURE), (85, UNSURE)])
def test_a_newborn_read_as_an_adult_is_still_a_child_with_its_oximetry(percent, level):
    taken = OximetryRound(datetime.now(UTC), percent, percent, True)
    exam = Exam((), newborn=Newborn(30, oximetry=(taken,)))
    assert triage(exam, [heart(bpm=130)], [NORMAL]).level == level


@pytest.mark.parametrize(
    "make",
    [
        lambda: Peptide("NT-proBNP", 200, "pmol/l"),
        lambda: Peptide("BNP", 2, "ng/mL"),
        lambda: Peptide("bnp", 850),
        lambda: Peptide("BNP", 50, bound=">="),
        lambda: Patient(sex="F"),
        lambda: Clinical(diagnosis="HF"),
        lambda: OximetryRound(datetime.now(UTC), 98, 98, "no"),
        lambda: Exam((), mode="Newborn"),
    ],
)
def test_a_value_that_a_decision_would_misread_is_refused(make):
    with pytest.raises(InputError):
        make()
