"""The numbers by which two exams are compared, and a patient is followed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Exam
from hfscope.domain.form_fields import FIELDS, value_in
from hfscope.domain.measurements import MEASURES, is_uncalibrated, value_of
from hfscope.domain.peptides import UNLIKELY_BELOW_PG_PER_ML
from hfscope.domain.report import RecordingReport, Report
from hfscope.records.archive.entry import Entry
from hfscope.records.archive.exam_folder import read_figures
from hfscope.reporting import theme, wording
from hfscope.reporting.language import say, tr


@dataclass(frozen=True)
class Figure:
    """`mark` is "<", ">" or "≥" for a bound, and "*" for an uncalibrated EMAT."""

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
_Named = tuple[str, str, float, Figure]  # name, unit, least range


def series_of(exams: Sequence[Seen]) -> list[Series]:
    """Only those that some exam has. A laboratory value shows once, however far it was carried."""
    found: dict[str, Series] = {}
    samples = set()
    for place, (exam, report, recording) in enumerate(exams):
        figures = [*_measured(exam, recording), *_entered(exam), *_judged(report)]
        peptide = exam.clinical.peptide
        sample = (peptide, exam.clinical.peptide_at or exam.started_at or place)
        if peptide and sample not in samples:
            samples.add(sample)
            span = 2.0 * UNLIKELY_BELOW_PG_PER_ML[peptide.kind]
            figures.append(
                (peptide.kind, "pg/mL", span, Figure(peptide.pg_per_ml, 0, peptide.bound))
            )
        for name, unit, span, figure in figures:
            series = found.setdefault(name, Series(name, unit, span, [None] * len(exams)))
            series.figures[place] = figure
    return list(found.values())


def _measured(exam: Exam, recording: RecordingReport | None) -> Iterator[_Named]:
    for key, measure in MEASURES.items():
        value = value_of(recording, key) if recording else None
        followed = measure.chart_span and (exam.mode == "adult" or not measure.adults_only)
        if recording and value is not None and followed:
            star = "*" if is_uncalibrated(recording, key) else ""
            figure = Figure(measure.shown(value), measure.digits, star)
            yield say(measure.name), say(measure.unit) or "0–10", measure.chart_span, figure


def _entered(exam: Exam) -> Iterator[_Named]:
    for key, fact in FIELDS.items():
        if fact.chart_span and (value := value_in(exam, key)) is not None:
            yield say(fact.name), fact.unit, fact.chart_span, Figure(value, int(fact.unit == "kg"))
    for last in exam.newborn.oximetry[-1:]:
        for name, percent, calibrated in (
            (tr("SpO2, right hand"), last.right_hand_percent, last.right_hand_calibrated),
            (tr("SpO2, foot"), last.foot_percent, last.foot_calibrated),
        ):
            if percent is not None:
                yield name, "%", 8.0, Figure(percent, 0, "" if calibrated else "*")


def _judged(report: Report | None) -> Iterator[_Named]:
    if report and (brest := report.triage.brest):
        mark = "≥" if brest.highest > brest.lowest else ""
        yield tr("Brest score"), tr("points"), 6.0, Figure(brest.lowest, 0, mark)
    for finding in report.findings if report else ():
        if finding.probability is not None and finding.source == "heart_sound":
            name = wording.label_name(finding.label)
            yield name, tr("probability"), 1.0, Figure(finding.probability, 2)


def verdict(report: Report | None) -> tuple[str, theme.Tone]:
    if report is None:
        return tr("No result"), theme.NEUTRAL
    name = wording.level_name(wording.level_of(report))
    return (
        (f"{tr('ALERT')} · {name}", theme.ALARM)
        if report.alerts
        else (name, wording.tone_of(report))
    )


def star_note(series: Sequence[Series]) -> str:
    starred = any(figure and figure.mark == "*" for each in series for figure in each.figures)
    return tr("* Uncalibrated: not to be compared between exams.") if starred else ""


def read_seen(entries: Sequence[Entry]) -> tuple[list[Seen], list[str]]:
    """The saved figures, and why any exam could not be read."""
    seen: list[Seen] = []
    faults = []
    for entry in entries:
        try:
            exam, report = read_figures(entry.path)
        except HfscopeError as error:
            faults.append(say(error.message))
        else:
            seen.append((exam, report, _followed(report)))
    return seen, faults


def _followed(report: Report | None) -> RecordingReport | None:
    """The mitral site, which every exam has as a rule, unless only another has a good sound."""
    return min(
        report.recordings if report else (),
        key=lambda heard: (heard.quality.pcg != "good", heard.site != "mitral"),
        default=None,
    )
