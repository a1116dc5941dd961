"""The numbers by which two exams are compared, and a patient is followed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from hfscope.domain.exam import Exam
from hfscope.domain.report import RecordingReport, Report
from hfscope.reporting import theme, wording
from hfscope.reporting.language import tr
from hfscope.reporting.wording import shown_emat_percent


@dataclass(frozen=True)
class Figure:
    """`mark` is "<" or ">" for a laboratory's bound, and "*" for an uncalibrated EMAT."""

    value: float
    digits: int = 0
    mark: str = ""

    @property
    def text(self) -> str:
        number = f"{self.value:.{self.digits}f}"
        return number + self.mark if self.mark == "*" else self.mark + number

    def change_to(self, later: Figure) -> str:
        """Between the numbers as they are shown. A marked figure is too unsure to subtract."""
        if self.mark or later.mark:
            return wording.NOT_MEASURED
        change = round(later.value, self.digits) - round(self.value, self.digits)
        return f"{change:+.{self.digits}f}".replace("-", "−") if change else "0"


@dataclass(frozen=True)
class Series:
    """One figure per exam. A chart spans `least_range` at least, so that noise looks flat."""

    name: str
    unit: str
    least_range: float
    figures: list[Figure | None]


Seen = tuple[Exam, Report | None, RecordingReport | None]


def series_of(exams: Sequence[Seen]) -> list[Series]:
    """Only those that some exam has. BNP and NT-proBNP never share a series."""
    kinds = {
        "rate": (tr("Heart rate"), tr("bpm"), 30.0),
        "qrs": (tr("QRS width"), "ms", 40.0),
        "emat": ("EMAT", "ms", 40.0),
        "emat_percent": ("%EMAT", "%", 6.0),
        "lvst": ("LVST", "ms", 80.0),
        "s3": (tr("S3 strength"), "0–10", 5.0),
        "BNP": ("BNP", "pg/mL", 200.0),
        "NT-proBNP": ("NT-proBNP", "pg/mL", 600.0),
        "lvef": ("LVEF", "%", 20.0),
        "hand": (tr("SpO2, right hand"), "%", 8.0),
        "foot": (tr("SpO2, foot"), "%", 8.0),
        **{
            label: (wording.label_name(label), tr("probability"), 1.0)
            for label in ("abnormal_heart_sound", "murmur", "heart_failure")
        },
    }
    figures = [_figures(*each) for each in exams]
    return [
        Series(*kind, [each.get(key) for each in figures])
        for key, kind in kinds.items()
        if any(key in each for each in figures)
    ]


def _figures(exam: Exam, report: Report | None, heard: RecordingReport | None) -> dict[str, Figure]:
    values: dict[str, tuple[float | None, int, str]] = {"lvef": (exam.clinical.lvef_percent, 0, "")}
    if heard:
        measured = heard.measurements
        star = "" if measured.emat_calibrated else "*"
        percent = measured.emat_percent
        values |= {
            "rate": (heard.heart_rate_bpm, 0, ""),
            "qrs": (measured.qrs_ms, 0, ""),
            "emat": (measured.emat_ms, 0, star),
            "emat_percent": (percent and shown_emat_percent(percent), 1, star),
            "lvst": (measured.lvst_ms if exam.mode == "adult" else None, 0, ""),
            "s3": (measured.s3_strength, 1, ""),
        }
    if peptide := exam.clinical.peptide:
        values[peptide.kind] = (peptide.pg_per_ml, 0, peptide.bound)
    for last in exam.newborn.oximetry[-1:]:
        values["hand"] = (last.right_hand_percent, 0, "" if last.right_hand_calibrated else "*")
        values["foot"] = (last.foot_percent, 0, "" if last.foot_calibrated else "*")
    for finding in report.findings if report else ():
        values[finding.label] = (finding.probability, 2, "")
    return {
        key: Figure(v, digits, mark) for key, (v, digits, mark) in values.items() if v is not None
    }


def verdict(report: Report | None) -> tuple[str, theme.Tone]:
    if report is None:
        return tr("No result"), theme.NEUTRAL
    return wording.level_name(wording.level_of(report)), wording.tone_of(report)


def star_note(series: Sequence[Series]) -> str:
    starred = any(figure and figure.mark == "*" for each in series for figure in each.figures)
    return tr("* Uncalibrated: not to be compared between exams.") if starred else ""
