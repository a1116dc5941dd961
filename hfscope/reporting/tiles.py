"""The few values that are read at a glance, each with its usual range and where to see it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from hfscope.analysis.decision.alerts import limits_at
from hfscope.analysis.decision.brest import INTERMEDIATE_FROM, score_text
from hfscope.analysis.measurements.murmur_phase import has_diastolic_murmur
from hfscope.domain import peptides
from hfscope.domain.exam import Exam, age_years, is_child
from hfscope.domain.labels import Label, labels_of
from hfscope.domain.measurements import MEASURES, value_of
from hfscope.domain.report import Report
from hfscope.reporting import theme, wording
from hfscope.reporting.language import say, tr
from hfscope.reporting.wording import NOT_MEASURED


class Tile(NamedTuple):
    """`tone` is None for a value that is usual or absent. `shows` is a label or a measurement."""

    name: str
    value: str
    usual: str
    meaning: str
    tone: theme.Tone | None = None
    shows: str = ""
    recording: int | None = None

    @property
    def marked_value(self) -> str:
        return f"{self.tone.symbol} {self.value}" if self.tone else self.value


def tiles_of(exam: Exam, report: Report) -> list[Tile]:
    """Of several recordings, a tile shows the one that is furthest from the usual."""
    answers = {finding.label: finding.positive for finding in report.findings}
    if exam.mode == "newborn":
        return [_rate(exam, report), _heart_sound(report, answers), *_saturations(exam)]
    return [
        _rate(exam, report),
        _rhythm(report, answers),
        _ecg(report, answers),
        _heart_sound(report, answers),
        _measured(report, "s3_strength"),
        _measured(report, "emat_percent"),
        _lungs(exam, answers),
        _brest(report),
        _peptide(exam),
    ]


def _measured(report: Report, key: str) -> Tile:
    measure = MEASURES[key]
    low, high = measure.usual or (None, None)
    usual = tr("under {high:g}", high=high) if high else tr("usually absent")
    if low is not None:
        usual = tr("{lowest} to {highest}", lowest=low, highest=high)
    tile = Tile(say(measure.name), NOT_MEASURED, usual, say(measure.meaning))
    values = {n: v for n, r in enumerate(report.recordings) if (v := value_of(r, key)) is not None}
    if not values:
        return tile
    middle = (low + high) / 2 if low and high else 0
    place = max(values, key=lambda n: abs(values[n] - middle))
    recording = report.recordings[place]
    row, tile = wording.measurement_row(recording, key), tile._replace(shows=key, recording=place)
    if row.uncalibrated:
        return tile._replace(value=row.value, usual=tr("uncalibrated"))
    if measure.flag:
        present = value_of(recording, measure.flag)
        text = tr("heard") if present else tr("not heard")
        return tile._replace(value=text, tone=theme.CAUTION if present else None)
    ordinary = (low or 0) <= values[place] < (high or float("inf"))
    return tile._replace(value=row.value, tone=None if ordinary else theme.CAUTION)


def _rate(exam: Exam, report: Report) -> Tile:
    tile = _measured(report, "heart_rate_bpm")
    if is_child(exam):
        low, high = limits_at(age_years(exam)).pulse_bpm
        usual = tr("{lowest} to {highest}", lowest=low + 1, highest=high - 1)
        tile = tile._replace(usual=usual, tone=None)
    alerted = any(alert.kind.endswith("_rate") for alert in report.alerts)
    return tile._replace(tone=theme.ALARM) if alerted else tile


def _rhythm(report: Report, answers: dict[Label, bool | None]) -> Tile:
    meaning = tr("Whether the beats are evenly spaced. AF is atrial fibrillation or flutter.")
    tile = Tile(tr("Rhythm"), NOT_MEASURED, tr("usually regular"), meaning, shows="rhythm")
    dangers = {"fibrillation": tr("VF?"), "wide_tachycardia": tr("VT?"), "pause": tr("pause")}
    for alert in report.alerts:
        if alert.kind in dangers:
            return tile._replace(
                value=dangers[alert.kind], meaning=say(alert.text), tone=theme.ALARM, shows="alert"
            )
    if answers.get("atrial_fibrillation"):
        return tile._replace(value=tr("AF"), tone=theme.CAUTION, shows="atrial_fibrillation")
    rhythms = {recording.measurements.rhythm for recording in report.recordings}
    if "irregular" in rhythms:
        return tile._replace(value=tr("irregular"), tone=theme.CAUTION)
    return tile._replace(value=tr("regular")) if "regular" in rhythms else tile


def _ecg(report: Report, answers: dict[Label, bool | None]) -> Tile:
    qrs = _measured(report, "qrs_ms")
    meaning = tr(
        "What a model makes of this one lead. LBBB is left bundle-branch block. QRS is the time "
        "that the ventricles take to be activated, usually under 120 ms."
    )
    tile = Tile(tr("ECG"), NOT_MEASURED, f"QRS {qrs.value}", meaning, qrs.tone, "qrs_ms")
    if answers.get("left_bundle_branch_block"):
        return tile._replace(value=tr("LBBB"), tone=theme.CAUTION, shows="left_bundle_branch_block")
    if answers.get("abnormal_ecg"):
        return tile._replace(value=tr("abnormal"), tone=theme.CAUTION, shows="abnormal_ecg")
    if qrs.tone:
        return tile._replace(value=tr("wide QRS"))
    return tile._replace(value=tr("normal")) if answers.get("abnormal_ecg") is False else tile


def _heart_sound(report: Report, answers: dict[Label, bool | None]) -> Tile:
    meaning = tr("What a model makes of the heart sound. It listens mostly for murmurs.")
    tile = Tile(tr("Heart sound"), NOT_MEASURED, tr("usually clear"), meaning)
    for label in sorted(labels_of("heart_sound"), key=lambda label: label != "murmur"):
        if answers.get(label):
            value = tr("murmur") if label == "murmur" else tr("abnormal")
            return tile._replace(value=value, tone=theme.CAUTION, shows=label)
    if any(has_diastolic_murmur(recording.measurements) for recording in report.recordings):
        return tile._replace(value=tr("murmur"), tone=theme.CAUTION, shows="murmur_db")
    judged = any(answers.get(label) is False for label in labels_of("heart_sound"))
    return tile._replace(value=tr("no murmur")) if judged else tile


def _lungs(exam: Exam, answers: dict[Label, bool | None]) -> Tile:
    meaning = tr("Crackles, as a person answered on the form. A question mark is a model's guess.")
    tile = Tile(tr("Lungs"), NOT_MEASURED, tr("usually clear"), meaning, shows="crackles")
    if exam.clinical.crackles:
        return tile._replace(value=tr("crackles"), tone=theme.CAUTION)
    if exam.clinical.crackles is None and answers.get("crackles"):
        return tile._replace(value=tr("crackles?"), tone=theme.CAUTION)
    if answers.get("wheeze"):
        return tile._replace(value=tr("wheeze?"), tone=theme.CAUTION, shows="wheeze")
    return tile._replace(value=tr("no crackles")) if exam.clinical.crackles is False else tile


def _brest(report: Report) -> Tile:
    meaning = tr(
        "A score from the age and ten questions, for breathless adults. Heart failure is unlikely "
        "up to 3, and likely from 9. A range means that questions are open."
    )
    usual = tr("under {high:g}", high=INTERMEDIATE_FROM)
    if (brest := report.triage.brest) is None:
        return Tile(tr("Brest score"), tr("not asked"), usual, meaning)
    bands = {"low": tr("low"), "intermediate": tr("intermediate"), "high": tr("high"), None: usual}
    tone = theme.CAUTION if brest.lowest >= INTERMEDIATE_FROM else None
    tone = theme.ALARM if brest.band == "high" else tone
    return Tile(tr("Brest score"), say(score_text(brest)), bands[brest.band], meaning, tone)


def _peptide(exam: Exam) -> Tile:
    meaning = tr("B-type natriuretic peptide, a blood test that rises in heart failure.")
    if (peptide := exam.clinical.peptide) is None:
        usual = tr("under {high:g}", high=peptides.UNLIKELY_BELOW_PG_PER_ML["BNP"])
        return Tile("BNP", tr("not entered"), usual, meaning)
    usual = tr("under {high:g}", high=peptides.UNLIKELY_BELOW_PG_PER_ML[peptide.kind])
    tones = {"low": None, "grey": theme.CAUTION, "high": theme.ALARM}
    tone = tones[peptides.zone(peptide, age_years(exam))]
    return Tile(
        peptide.kind, f"{peptide.bound}{peptide.pg_per_ml:.0f}", f"{usual} pg/mL", meaning, tone
    )


def _saturations(exam: Exam) -> Iterator[Tile]:
    last = max(exam.newborn.oximetry, key=lambda one: one.taken_at.timestamp(), default=None)
    meaning = tr("Oxygen saturation by pulse oximetry, in the latest round.")
    for name, percent in (
        (tr("SpO2, right hand"), last.right_hand_percent if last else None),
        (tr("SpO2, foot"), last.foot_percent if last else None),
    ):
        value = NOT_MEASURED if percent is None else f"{percent:g}%"
        tone = theme.CAUTION if percent is not None and percent < 95 else None
        yield Tile(name, value, tr("{lowest} to {highest}", lowest=95, highest=100), meaning, tone)
