"""What each measurement, finding and entry on the form counts for in the adult triage."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from enum import IntEnum, auto
from typing import NamedTuple

from hfscope.analysis.decision import peptides
from hfscope.analysis.decision.cautions import cautions_in
from hfscope.analysis.decision.oximetry_screen import screen_oximetry
from hfscope.analysis.measurements.gallops import S3_PRESENT_FROM, S4_PRESENT_FROM
from hfscope.domain.exam import Exam
from hfscope.domain.patient import Clinical, Peptide
from hfscope.domain.report import Finding, RecordingReport
from hfscope.domain.text import Caution, Text

ADULT_FROM_YEARS = 18
HOURS_A_YEAR = 24 * 365
S3_ABNORMAL_FROM_YEARS = 40
EMAT_SIGN_FROM_PERCENT = 15
TACHYCARDIA_FROM_BPM = 100  # where an ordinary EMAT of 90 ms reaches 15%
BRADYCARDIA_BELOW_BPM = 50
WIDE_QRS_FROM_MS = 120
REDUCED_LVEF_BELOW_PERCENT = 50


class Kind(IntEnum):
    """In the order in which reasons are shown."""

    HIGH_PEPTIDE = auto()
    SIGN = auto()  # points to heart failure
    GREY_PEPTIDE = auto()
    CONCERN = auto()  # abnormal, or possibly so, but not specific
    CHILD = auto()
    REMARK = auto()  # outside the triage, yet not to be hidden behind "no signs"
    UNJUDGED = auto()
    LOW_PEPTIDE = auto()
    SOUND_JUDGED = auto()
    NOTE = auto()


class Evidence(NamedTuple):
    kind: Kind
    reason: str


def gather_evidence(
    exam: Exam, recordings: Sequence[RecordingReport], findings: Sequence[Finding]
) -> list[Evidence]:
    age_years, form = exam.patient.age_years, exam.clinical
    if age_years is None and exam.newborn.age_hours is not None:
        age_years = exam.newborn.age_hours // HOURS_A_YEAR
    child = age_years is not None and age_years < ADULT_FROM_YEARS
    return [
        *(_child(age_years, form.peptide) if child else _peptide(form.peptide, age_years)),
        *(item for finding in findings for item in _finding(finding, form.peptide, child)),
        *(() if child else _emat(recordings, form.paced)),
        *_gallops(recordings, age_years),
        *(() if child else _rate_and_conduction(recordings)),
        *(Evidence(Kind.REMARK, caution) for caution in cautions_in(recordings, findings)),
        *_oximetry(exam),
        *_form(form),
        *_quality(recordings),
        *(Evidence(Kind.UNJUDGED, notice) for notice in exam.notices),
    ]


def _child(age_years: float | None, peptide: Peptide | None) -> Iterator[Evidence]:
    yield Evidence(
        Kind.CHILD,
        Text(
            "The patient is {age:g} years old. The peptide and %EMAT cut-offs hold from {adult} "
            "years, and were not applied.",
            age=age_years,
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


def _peptide(peptide: Peptide | None, age_years: float | None) -> Iterator[Evidence]:
    if peptide is None:
        yield Evidence(Kind.NOTE, Text("No BNP or NT-proBNP has been entered."))
        return
    kinds = {"low": Kind.LOW_PEPTIDE, "grey": Kind.GREY_PEPTIDE, "high": Kind.HIGH_PEPTIDE}
    yield Evidence(kinds[peptides.zone(peptide, age_years)], peptides.explain(peptide, age_years))
    if age_years is None:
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


def _finding(finding: Finding, peptide: Peptide | None, child: bool) -> Iterator[Evidence]:
    yield from (Evidence(Kind.UNJUDGED, r) for r in finding.reasons if not isinstance(r, Caution))
    if finding.positive is None:
        return
    score = _score(finding)
    match finding.label, finding.positive:
        case "heart_failure", _ if finding.taught_by == "bnp" and peptide is not None:
            text = Text(
                "The heart-failure model learnt from BNP, so it does not count beside a measured "
                "peptide ({score}).",
                score=score,
            )
            yield Evidence(Kind.NOTE, text)
        case "heart_failure", True:
            text = Text("The heart-failure model is positive ({score}).", score=score)
            yield Evidence(Kind.CONCERN if child else Kind.SIGN, text)
        case "heart_failure", False:
            text = Text("The heart-failure model is negative ({score}).", score=score)
            yield Evidence(Kind.SOUND_JUDGED, text)
        case "murmur", True:
            text = Text("A murmur was heard ({score}). Alone it is not heart failure.", score=score)
            yield Evidence(Kind.CONCERN, text)
        case "murmur", False:
            yield Evidence(Kind.NOTE, Text("No murmur was heard ({score}).", score=score))
        case _, True:
            text = Text(
                "The heart sound is abnormal ({score}). Alone it is not heart failure.", score=score
            )
            yield Evidence(Kind.CONCERN, text)
        case _:
            text = Text("The model does not class the sound as abnormal ({score}).", score=score)
            yield Evidence(Kind.SOUND_JUDGED, text)


def _score(finding: Finding) -> Text:
    if finding.threshold is None:
        return Text(
            "probability {p:.2f}, model {model}", p=finding.probability, model=finding.model
        )
    return Text(
        "probability {p:.2f}, threshold {threshold:.2f}, model {model}",
        p=finding.probability,
        threshold=finding.threshold,
        model=finding.model,
    )


def _emat(recordings: Sequence[RecordingReport], paced: bool) -> Iterator[Evidence]:
    """The highest %EMAT that counts, or else why the highest of all does not."""
    measured = [
        (percent, _why_emat_is_left_out(recording, paced))
        for recording in recordings
        if (percent := recording.measurements.emat_percent) is not None
    ]
    if not measured:
        yield Evidence(Kind.NOTE, Text("%EMAT was not measured: it needs a clear ECG and sound."))
        return
    percent, why_not = max(measured, key=lambda pair: (pair[1] is None, pair[0]))
    # 14.96 must not read "15.0 is under 15".
    shown = (
        min(percent, EMAT_SIGN_FROM_PERCENT - 0.1) if percent < EMAT_SIGN_FROM_PERCENT else percent
    )
    if why_not is not None:
        text = Text("%EMAT of {value:.1f} does not count. {why}", value=shown, why=why_not)
        yield Evidence(Kind.NOTE, text)
    elif percent >= EMAT_SIGN_FROM_PERCENT:
        text = Text(
            "%EMAT of {value:.1f} is {limit} or more, a sign of left-ventricular dysfunction "
            "(sensitivity 44%, specificity 94%; Moyers 2007).",
            value=shown,
            limit=EMAT_SIGN_FROM_PERCENT,
        )
        yield Evidence(Kind.SIGN, text)
    else:
        text = Text(
            "%EMAT of {value:.1f} is under {limit}, which rules nothing out (Moyers 2007).",
            value=shown,
            limit=EMAT_SIGN_FROM_PERCENT,
        )
        yield Evidence(Kind.NOTE, text)


def _why_emat_is_left_out(recording: RecordingReport, paced: bool) -> Text | None:
    measured = recording.measurements
    if not measured.emat_calibrated:
        return Text("It is uncalibrated: the delay between the ECG and the sound is unknown.")
    if recording.quality.pcg != "good" or recording.quality.ecg != "good":
        return Text("The recording is not clear enough.")
    if paced or measured.paced:
        return Text("Pacing lengthens it by itself.")
    if (recording.heart_rate_bpm or 0) >= TACHYCARDIA_FROM_BPM:
        return Text(
            "Tachycardia, from {limit} bpm, raises it by itself.", limit=TACHYCARDIA_FROM_BPM
        )
    if (measured.qrs_ms or 0) >= WIDE_QRS_FROM_MS:
        return Text("A QRS of {limit} ms or more lengthens it by itself.", limit=WIDE_QRS_FROM_MS)
    if measured.rhythm == "irregular":
        return Text("An irregular rhythm has no steady R-R interval to divide by.")
    if None in (measured.rhythm, measured.qrs_ms, recording.heart_rate_bpm):
        return Text("There are too few beats to check the rhythm and the QRS width.")
    return None


def _gallops(recordings: Sequence[RecordingReport], age_years: float | None) -> Iterator[Evidence]:
    measured = [recording.measurements for recording in recordings]
    if third := [m.s3_strength or 0.0 for m in measured if m.s3_present]:
        heard = Text(
            "A third heart sound was heard (strength {value:.1f}, present from {limit:g} on "
            "hfscope's own scale).",
            value=max(third),
            limit=S3_PRESENT_FROM,
        )
        if age_years is not None and age_years >= S3_ABNORMAL_FROM_YEARS:
            text = Text(
                "{heard} From {age} years it is a sign of heart failure (Johnston 2007).",
                heard=heard,
                age=S3_ABNORMAL_FROM_YEARS,
            )
            yield Evidence(Kind.SIGN, text)
        else:
            text = Text(
                "{heard} It can be normal in the young, and counts as a sign only with an age of "
                "{age} years or more on the form.",
                heard=heard,
                age=S3_ABNORMAL_FROM_YEARS,
            )
            yield Evidence(Kind.CONCERN, text)
    elif absent := [m.s3_strength for m in measured if m.s3_strength is not None]:
        text = Text(
            "No third heart sound was heard (strength {value:.1f}, present from {limit:g} on "
            "hfscope's own scale), which rules nothing out.",
            value=max(absent),
            limit=S3_PRESENT_FROM,
        )
        yield Evidence(Kind.NOTE, text)
    elif any(recording.quality.pcg == "good" for recording in recordings):
        text = Text("A third heart sound could not be looked for: too few beats had room for one.")
        yield Evidence(Kind.NOTE, text)
    if fourth := [m.s4_strength or 0.0 for m in measured if m.s4_present]:
        text = Text(
            "A fourth heart sound was heard (strength {value:.1f}, present from {limit:g} on "
            "hfscope's own scale). It is not counted as a sign of heart failure.",
            value=max(fourth),
            limit=S4_PRESENT_FROM,
        )
        yield Evidence(Kind.REMARK, text)


def _rate_and_conduction(recordings: Sequence[RecordingReport]) -> Iterator[Evidence]:
    rates = [r.heart_rate_bpm for r in recordings if r.heart_rate_bpm is not None]
    widths = [r.measurements.qrs_ms or 0.0 for r in recordings if r.quality.ecg == "good"]
    if rates and max(rates) >= TACHYCARDIA_FROM_BPM:
        text = Text(
            "The heart rate is fast: {value:.0f} bpm ({limit} or more).",
            value=max(rates),
            limit=TACHYCARDIA_FROM_BPM,
        )
        yield Evidence(Kind.REMARK, text)
    if rates and min(rates) < BRADYCARDIA_BELOW_BPM:
        text = Text(
            "The heart rate is slow: {value} bpm (under {limit}).",
            value=math.floor(min(rates)),
            limit=BRADYCARDIA_BELOW_BPM,
        )
        yield Evidence(Kind.REMARK, text)
    if any(recording.measurements.rhythm == "irregular" for recording in recordings):
        yield Evidence(Kind.REMARK, Text("The rhythm is irregular. Consider a 12-lead ECG."))
    if widths and max(widths) >= WIDE_QRS_FROM_MS:
        text = Text(
            "The QRS is wide: {value:.0f} ms ({limit} or more). Consider a 12-lead ECG.",
            value=max(widths),
            limit=WIDE_QRS_FROM_MS,
        )
        yield Evidence(Kind.REMARK, text)


def _form(form: Clinical) -> Iterator[Evidence]:
    """What is known from elsewhere is no finding of this exam, but "no signs" must not hide it."""
    if form.diagnosis == "heart_failure":
        text = Text("The form confirms heart failure. The triage does not overrule a diagnosis.")
        yield Evidence(Kind.REMARK, text)
    if form.lvef_percent is not None and form.lvef_percent < REDUCED_LVEF_BELOW_PERCENT:
        text = Text(
            "The form gives an LVEF of {value:g}% (under {limit}%). The triage does not overrule "
            "an echocardiogram.",
            value=form.lvef_percent,
            limit=REDUCED_LVEF_BELOW_PERCENT,
        )
        yield Evidence(Kind.REMARK, text)


def _oximetry(exam: Exam) -> Iterator[Evidence]:
    """For a newborn's exam that is read in adult mode."""
    if screen_oximetry(exam.newborn.oximetry).standing in ("failed", "retest"):
        text = Text("The newborn oximetry did not pass. Read this exam in newborn mode.")
        yield Evidence(Kind.CONCERN, text)


def _quality(recordings: Sequence[RecordingReport]) -> Iterator[Evidence]:
    unjudged = [recording for recording in recordings if recording.quality.pcg != "good"]
    if unjudged and len(unjudged) < len(recordings):
        text = Text(
            "The sound of {n} of {total} recordings could not be judged.",
            n=len(unjudged),
            total=len(recordings),
        )
        yield Evidence(Kind.UNJUDGED, text)
    if all(recording.quality.pcg is None for recording in recordings):
        text = Text("No heart sound was recorded. Record again with the stethoscope.")
        yield Evidence(Kind.UNJUDGED, text)
    for recording in unjudged:
        yield from (Evidence(Kind.UNJUDGED, reason) for reason in recording.quality.reasons)
