"""The clinic's words for the codes in exams and reports, in the current language."""

from __future__ import annotations

from datetime import datetime

from hfscope.analysis.decision.evidence import EMAT_SIGN_FROM_PERCENT
from hfscope.domain.exam import SITE_NAMES, Exam
from hfscope.domain.patient import Patient, Peptide
from hfscope.domain.report import Finding, Murmur, RecordingReport, Report
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr

NOT_MEASURED = "–"


def site_name(site: str | None) -> str:
    return say(SITE_NAMES[site])


def level_of(report: Report) -> str:
    """A newborn's outcome, or an adult's triage level."""
    return report.screening.outcome if report.screening else report.triage.level


def tone_of(report: Report) -> theme.Tone:
    return level_tone(level_of(report), (report.screening or report.triage).cautioned)


def level_tone(level: str, cautioned: bool) -> theme.Tone:
    """Never green with a caution, such as a pause."""
    tone = theme.TONES[level]
    return theme.CAUTION if tone is theme.CLEAR and cautioned else tone


def level_name(level: str) -> str:
    """A triage level or a screening outcome. One from a later release is shown as it is."""
    return {
        "signs_of_heart_failure": tr("Signs of heart failure"),
        "indeterminate": tr("Indeterminate"),
        "no_signs_found": tr("No signs found"),
        "cannot_assess": tr("Cannot assess"),
        "pass": tr("Pass"),
        "refer": tr("Refer"),
        "retest": tr("Retest"),
        "incomplete": tr("Incomplete"),
    }.get(level, level)


def label_name(label: str) -> str:
    return {
        "abnormal_heart_sound": tr("Abnormal heart sound"),
        "murmur": tr("Murmur"),
        "heart_failure": tr("Heart failure"),
    }.get(label, label)


def grade_name(grade: str | None) -> str:
    return {
        "good": tr("good"),
        "poor": tr("poor"),
        "unusable": tr("unusable"),
        None: tr("not recorded"),
    }[grade]


def sex_name(sex: str | None) -> str:
    return {"female": tr("Female"), "male": tr("Male"), "other": tr("Other"), None: ""}[sex]


def mode_name(mode: str) -> str:
    return {"adult": tr("Adult"), "newborn": tr("Newborn")}[mode]


def diagnosis_name(diagnosis: str | None) -> str:
    return {
        "heart_failure": tr("Heart failure"),
        "not_heart_failure": tr("Not heart failure"),
        None: tr("Not confirmed"),
    }[diagnosis]


def field_name(key: str) -> str:
    """The name of a field of the form, by its key in a saved exam."""
    return {
        "patient.name": tr("Name"),
        "patient.patient_id": tr("ID"),
        "patient.sex": tr("Sex"),
        "patient.age_years": tr("Age"),
        "clinical.peptide": "BNP",
        "clinical.lvef_percent": "LVEF",
        "clinical.history": tr("History"),
        "clinical.admission_reason": tr("Reason for admission"),
        "clinical.diagnosis": tr("Confirmed diagnosis"),
        "clinical.paced": tr("Pacemaker"),
        "newborn.age_hours": tr("Age"),
        "newborn.gestation_weeks": tr("Gestation"),
        "newborn.weight_g": tr("Weight"),
        "newborn.mother_id": tr("Mother's ID"),
        "newborn.oximetry": tr("Oximetry"),
    }.get(key, key)


def patient_title(patient: Patient, mother_id: str = "") -> str:
    """Users' text: show it as plain text only."""
    name = patient.name or (mother_id and tr("Baby of {mother}", mother=mother_id))
    return " · ".join(filter(None, (name, patient.patient_id))) or tr("No name yet")


def whose(exam: Exam) -> str:
    return patient_title(exam.patient, exam.newborn.mother_id)


def moment(when: datetime | None) -> str:
    """Local time, in an order that reads the same in every language."""
    return when.astimezone().strftime("%Y-%m-%d %H:%M") if when else tr("Date unknown")


def peptide_text(peptide: Peptide) -> str:
    return f"{peptide.kind} {peptide.bound}{peptide.value:.10g} {peptide.unit}"


def saturations(right_hand_percent: float | None, foot_percent: float | None) -> str:
    hand, foot = (
        NOT_MEASURED if value is None else f"{value:g}%"
        for value in (right_hand_percent, foot_percent)
    )
    return tr("right hand {hand}, foot {foot}", hand=hand, foot=foot)


def finding_answer(finding: Finding) -> str:
    if finding.positive is None or finding.probability is None:
        return tr("withheld")
    if finding.positive:
        return tr("detected (probability {p:.2f})", p=finding.probability)
    return tr("not detected (probability {p:.2f})", p=finding.probability)


def murmur_details(murmur: Murmur) -> list[tuple[str, str]]:
    """A name and a value for each thing that is known of a murmur."""
    timings = {
        "early-systolic": tr("early systolic"),
        "mid-systolic": tr("mid-systolic"),
        "holosystolic": tr("holosystolic"),
    }
    rows = []
    if murmur.loudest_site:
        rows.append((tr("Loudest at"), site_name(murmur.loudest_site)))
    if murmur.timing:
        rows.append((tr("Timing"), timings[murmur.timing]))
    if murmur.loudness:
        rows.append((tr("Loudness"), tr("loud") if murmur.loudness == "loud" else tr("soft")))
    return rows


def disclaimer() -> str:
    return tr("Research software, not a certified medical device.")


def shown_emat_percent(percent: float) -> float:
    """As in the triage's reasons: 14.96 must not read as the limit of 15."""
    limit = EMAT_SIGN_FROM_PERCENT
    return min(percent, limit - 0.1) if percent < limit else percent


def measurement_rows(recording: RecordingReport, mode: str) -> list[tuple[str, str, str]]:
    """Name, value and spread of each measurement. Newborns have no EMAT and no gallops."""
    measured = recording.measurements

    def row(name: str, key: str, value: float | None, unit: str) -> tuple[str, str, str]:
        if value is None:
            return name, NOT_MEASURED, ""
        digits = 1 if unit == "%" else 0
        if key == "emat_percent":
            value = shown_emat_percent(value)
        spread = measured.spread.get(key)
        return name, f"{value:.{digits}f} {unit}", "" if spread is None else f"{spread:.{digits}f}"

    def gallop(name: str, present: bool | None, strength: float | None) -> tuple[str, str, str]:
        if present is None or strength is None:
            return name, NOT_MEASURED, ""
        spread = measured.spread.get(f"{name.lower()}_strength")
        value = f"{tr('heard') if present else tr('not heard')} · {strength:.1f}"
        return name, value, "" if spread is None else f"{spread:.1f}"

    rhythms = {"regular": tr("regular"), "irregular": tr("irregular"), None: NOT_MEASURED}
    rows = [
        row(tr("Heart rate"), "heart_rate_bpm", recording.heart_rate_bpm, tr("bpm")),
        (tr("Rhythm"), rhythms[measured.rhythm], ""),
        row(tr("QRS width"), "qrs_ms", measured.qrs_ms, "ms"),
    ]
    if mode == "newborn":
        return rows
    uncalibrated = measured.emat_ms is not None and not measured.emat_calibrated
    return [
        *rows,
        row(
            tr("EMAT, uncalibrated") if uncalibrated else "EMAT", "emat_ms", measured.emat_ms, "ms"
        ),
        row(
            tr("%EMAT, uncalibrated") if uncalibrated else "%EMAT",
            "emat_percent",
            measured.emat_percent,
            "%",
        ),
        row("LVST", "lvst_ms", measured.lvst_ms, "ms"),
        gallop("S3", measured.s3_present, measured.s3_strength),
        gallop("S4", measured.s4_present, measured.s4_strength),
    ]
