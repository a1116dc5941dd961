"""Evidence from the form: the peptide, what is known already, and the age."""

from __future__ import annotations

from collections.abc import Iterator

from hfscope.analysis.decision.oximetry_screen import screen_oximetry
from hfscope.domain import peptides
from hfscope.domain.evidence import Evidence, Kind
from hfscope.domain.exam import ADULT_FROM_YEARS, Exam, age_years, is_child
from hfscope.domain.patient import Clinical, Peptide
from hfscope.domain.text import Text

WEAK_PUMP_UP_TO_PERCENT = 40
REDUCED_LVEF_BELOW_PERCENT = 50


def form_evidence(exam: Exam) -> Iterator[Evidence]:
    age, form = age_years(exam), exam.clinical
    yield from _child(age, form.peptide) if is_child(exam) else _peptide(form.peptide, age)
    yield from _known_disease(form)
    if form.atrial_fibrillation:
        yield Evidence(Kind.ECG_CONCERN, Text("The form gives atrial fibrillation or flutter."))
    if form.crackles or form.st_abnormal:
        yield Evidence(Kind.REMARK, Text("The form gives crackles or an abnormal ST segment."))
    yield from _oximetry(exam)
    yield from (Evidence(Kind.UNJUDGED, notice) for notice in exam.notices)


def _child(age: float | None, peptide: Peptide | None) -> Iterator[Evidence]:
    yield Evidence(
        Kind.CHILD,
        Text(
            "The patient is {age:g} years old. The peptide and %EMAT cut-offs hold from {adult} "
            "years, and were not applied.",
            age=round(age or 0, 1),
            adult=ADULT_FROM_YEARS,
        ),
    )
    if peptide is not None:
        yield Evidence(
            Kind.NOTE if peptides.zone(peptide, None) == "low" else Kind.CONCERN,
            Text(
                "Read {result} against the laboratory's range for children.",
                result=peptides.as_written(peptide),
            ),
        )


def _peptide(peptide: Peptide | None, age: float | None) -> Iterator[Evidence]:
    if peptide is None:
        yield Evidence(Kind.NO_PEPTIDE, Text("No BNP or NT-proBNP has been entered."))
        return
    kinds = {"low": Kind.LOW_PEPTIDE, "grey": Kind.GREY_PEPTIDE, "high": Kind.HIGH_PEPTIDE}
    yield Evidence(kinds[peptides.zone(peptide, age)], peptides.explain(peptide, age))
    if age is None:
        yield Evidence(
            Kind.NOTE,
            Text("Enter the age: the cut-offs are for adults, and NT-proBNP's rise with age."),
        )
    yield Evidence(
        Kind.NOTE,
        Text(
            "Obesity lowers these peptides, and can halve the cut-offs. Kidney disease and atrial "
            "fibrillation raise them."
        ),
    )


def _known_disease(form: Clinical) -> Iterator[Evidence]:
    """What is known from elsewhere is no finding of this exam, but "no signs" must not hide it."""
    if form.diagnosis == "heart_failure":
        text = Text("The form confirms heart failure. The triage does not overrule a diagnosis.")
        yield Evidence(Kind.KNOWN_DISEASE, text)
    if form.lvef_percent is not None and form.lvef_percent < REDUCED_LVEF_BELOW_PERCENT:
        text = Text(
            "The form gives an LVEF of {value:g}% (under {limit}%). The triage does not overrule "
            "an echocardiogram.",
            value=form.lvef_percent,
            limit=REDUCED_LVEF_BELOW_PERCENT,
        )
        weak = form.lvef_percent <= WEAK_PUMP_UP_TO_PERCENT
        yield Evidence(Kind.KNOWN_DISEASE if weak else Kind.REMARK, text)


def _oximetry(exam: Exam) -> Iterator[Evidence]:
    """For a newborn's exam that is read in adult mode."""
    if screen_oximetry(exam.newborn.oximetry).standing in ("failed", "retest"):
        text = Text("The newborn oximetry did not pass. Read this exam in newborn mode.")
        yield Evidence(Kind.CONCERN, text)
