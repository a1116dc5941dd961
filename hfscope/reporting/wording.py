"""The clinic's words for the codes in exams and reports, in the current language."""

from __future__ import annotations

from collections import Counter
from datetime import datetime
from itertools import zip_longest
from typing import Any, NamedTuple

from hfscope.domain.exam import Exam, Review
from hfscope.domain.form_fields import FIELDS
from hfscope.domain.labels import LABELS
from hfscope.domain.measurements import MEASURES, is_uncalibrated, value_of
from hfscope.domain.patient import Patient, Peptide
from hfscope.domain.report import Finding, Murmur, Oximetry, RecordingReport, Report
from hfscope.domain.sites import SITE_NAMES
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


def alert_lines(report: Report) -> list[str]:
    """One line for each kind. A long recording may hold many episodes of it."""
    first = {alert.kind: say(alert.text) for alert in reversed(report.alerts)}
    lines = []
    for kind, count in Counter(alert.kind for alert in report.alerts).items():
        several = tr("{text} ({n} episodes)", text=first[kind], n=count)
        lines.append(several if count > 1 else first[kind])
    return lines


def next_step(report: Report) -> str:
    step = (report.screening or report.triage).next_step
    return step and tr("Next: {step}", step=say(step))


def grouped_reasons(report: Report) -> dict[str, list[str]]:
    """The reasons under their headings, with the advice on signals that they do not repeat."""
    decision = report.screening or report.triage
    names = {
        "for": tr("For"),
        "against": tr("Against"),
        "unassessed": tr("Not assessed"),
        "background": tr("Background"),
    }
    groups = () if report.screening else report.triage.reason_groups
    placed = dict(zip_longest(decision.reasons, map(names.get, groups), fillvalue=tr("Evidence")))
    advice = [reason for finding in report.findings for reason in finding.reasons]
    advice += [reason for recording in report.recordings for reason in recording.quality.reasons]
    for reason in advice:
        placed.setdefault(reason, names["unassessed"])
    return {
        name: reasons
        for name in (tr("Evidence"), *names.values())
        if (reasons := [say(reason) for reason, group in placed.items() if group == name])
    }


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
    return next((say(facts.name) for key, facts in LABELS.items() if key == label), label)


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


def review_text(review: Review) -> str:
    """Users' text: show it as plain text only."""
    signed = tr("Signed by {doctor}, {time}", doctor=review.by, time=moment(review.at))
    diagnosis = review.diagnosis and tr(
        "{name}: {value}", name=tr("Confirmed diagnosis"), value=diagnosis_name(review.diagnosis)
    )
    return "\n".join(filter(None, (signed, diagnosis, review.note)))


def field_name(key: str) -> str:
    """The name of a field of the form, by its key in a saved exam."""
    return say(FIELDS[key].name) if key in FIELDS else key


def field_text(key: str, value: Any) -> str:
    """A number with its unit, yes or no, or the text itself. Empty for what was not entered."""
    fact = FIELDS[key]
    if value is None or fact.kind == "text":
        return value or ""
    if fact.kind == "yes_no":
        return tr("yes") if value else tr("no")
    return with_unit(f"{round(value, 1):g}", fact.unit)


def with_unit(number: str, unit: str) -> str:
    return f"{number}{say(unit)}" if unit in ("", "%", "/min") else f"{number} {say(unit)}"


def patient_title(patient: Patient, mother_id: str = "", source_name: str = "") -> str:
    """Users' text: show it as plain text only."""
    name = patient.name or (mother_id and tr("Baby of {mother}", mother=mother_id))
    return " · ".join(filter(None, (name, patient.patient_id))) or source_name or tr("No name yet")


def whose(exam: Exam) -> str:
    return patient_title(exam.patient, exam.newborn.mother_id, exam.source_name)


def moment(when: datetime | None) -> str:
    """Local time, in an order that reads the same in every language."""
    return when.astimezone().strftime("%Y-%m-%d %H:%M") if when else tr("Date unknown")


def length_text(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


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
    elif murmur.phase:
        phase = tr("systolic") if murmur.phase == "systolic" else tr("diastolic")
        rows.append((tr("Timing"), phase))
    if murmur.loudness:
        rows.append((tr("Loudness"), tr("loud") if murmur.loudness == "loud" else tr("soft")))
    return rows


def disclaimer() -> str:
    return tr("Research software, not a certified medical device.")


class Row(NamedTuple):
    key: str
    name: str
    value: str
    spread: str = ""
    uncalibrated: bool = False


def measurement_rows(recording: RecordingReport, mode: str) -> list[Row]:
    """A row for each measurement that the mode has, measured or not."""
    return [
        measurement_row(recording, key)
        for key, measure in MEASURES.items()
        if mode == "adult" or not measure.adults_only
    ]


def measurement_row(recording: RecordingReport, key: str) -> Row:
    measure, value = MEASURES[key], value_of(recording, key)
    if value is None:
        return Row(key, say(measure.name), NOT_MEASURED)
    if isinstance(value, str):
        text = {"regular": tr("regular"), "irregular": tr("irregular")}[value]
    else:
        text = with_unit(f"{measure.shown(value):.{measure.digits}f}", measure.unit)
    if measure.flag:
        text = f"{tr('heard') if value_of(recording, measure.flag) else tr('not heard')} · {text}"
    spread = recording.measurements.spread.get(key)
    spread_text = "" if spread is None else f"{spread:.{measure.digits}f}"
    return Row(key, say(measure.name), text, spread_text, is_uncalibrated(recording, key))


def detail_rows(recording: RecordingReport, mode: str) -> list[tuple[str, str, str]]:
    """Name, value and spread of all that was measured on a recording."""
    rows = [*measurement_rows(recording, mode), *_sensor_rows(recording.oximetry)]
    return [
        (
            tr("{name}, uncalibrated", name=row.name) if row.uncalibrated else row.name,
            row.value,
            row.spread and f"IQR {row.spread}",
        )
        for row in rows
        if row.value != NOT_MEASURED or row.key == "spo2"
    ]


def _sensor_rows(light: Oximetry | None) -> list[Row]:
    if light is None:
        return []
    spo2, pulse, perfusion = (
        NOT_MEASURED if value is None else with_unit(f"{value:.{digits}f}", unit)
        for value, digits, unit in (
            (light.spo2_percent, 0, "%"),
            (light.pulse_bpm, 0, tr("bpm")),
            (light.perfusion_percent, 1, "%"),
        )
    )
    return [
        Row("spo2", "SpO2", spo2, uncalibrated=not light.calibrated),
        Row("pulse", tr("Pulse"), pulse),
        Row("perfusion", tr("Perfusion"), perfusion),
    ]


def recording_line(recording: RecordingReport) -> str:
    return tr(
        "{site}, {seconds:.1f} s. Sound: {sound}. ECG: {ecg}.",
        site=site_name(recording.site),
        seconds=recording.duration_s,
        sound=grade_name(recording.quality.pcg),
        ecg=grade_name(recording.quality.ecg) + (f" ({recording.lead})" if recording.lead else ""),
    )


def finding_line(finding: Finding) -> str:
    details = murmur_details(finding.murmur) if finding.murmur else []
    pairs = [(label_name(finding.label), finding_answer(finding)), *details]
    return " · ".join(tr("{name}: {value}", name=name, value=value) for name, value in pairs)
