"""The adult triage: one table from the evidence to a level. It is not clinically validated."""

from __future__ import annotations

from collections.abc import Sequence

from hfscope.analysis.decision.evidence import Evidence, Kind, gather_evidence
from hfscope.domain.exam import Exam
from hfscope.domain.report import Finding, Level, RecordingReport, Triage
from hfscope.domain.text import Text

# The first row whose kinds of evidence are all present decides. Every row that can reassure lies
# below every row that warns, so an absent sign never offsets a present one.
RULES: tuple[tuple[set[Kind], Level, Text], ...] = (
    (
        {Kind.HIGH_PEPTIDE},
        "signs_of_heart_failure",
        Text("The natriuretic peptide is high, which makes heart failure likely."),
    ),
    (
        {Kind.SIGN, Kind.LOW_PEPTIDE},
        "indeterminate",
        Text("A sign of heart failure was found, but the natriuretic peptide is low."),
    ),
    (
        {Kind.SIGN},
        "signs_of_heart_failure",
        Text("Signs of heart failure were found."),
    ),
    (
        {Kind.GREY_PEPTIDE},
        "indeterminate",
        Text("The natriuretic peptide neither confirms nor excludes heart failure."),
    ),
    (
        {Kind.CONCERN},
        "indeterminate",
        Text("Something abnormal was found, which alone does not show heart failure."),
    ),
    (
        {Kind.CHILD},
        "cannot_assess",
        Text("The heart-failure triage is for adults only."),
    ),
    (
        {Kind.SOUND_JUDGED, Kind.LOW_PEPTIDE},
        "no_signs_found",
        Text("No signs were found, and the low natriuretic peptide makes heart failure unlikely."),
    ),
    (
        {Kind.SOUND_JUDGED},
        "no_signs_found",
        Text("No signs were found, but heart failure is not excluded."),
    ),
    (
        set(),
        "cannot_assess",
        Text("The heart sound cannot be assessed, so heart failure is not excluded."),
    ),
)


def triage(
    exam: Exam, recordings: Sequence[RecordingReport], findings: Sequence[Finding]
) -> Triage:
    if exam.mode == "newborn":
        reason = Text("The heart-failure triage is for adults only.")
        return Triage("cannot_assess", (reason,), reason)
    return decide(gather_evidence(exam, recordings, findings))


def decide(evidence: Sequence[Evidence]) -> Triage:
    """The level and its sentence, with the reasons from the weightiest down."""
    present = {item.kind for item in evidence}
    level, bare = next((level, text) for needs, level, text in RULES if needs <= present)
    summary = bare
    if Kind.UNJUDGED in present and level == "no_signs_found":
        summary = Text("{result} Part of the exam could not be judged.", result=summary)
    if Kind.REMARK in present and level in ("no_signs_found", "cannot_assess"):
        summary = Text("{result} Other findings need a clinician's attention.", result=summary)
    ranked = sorted(evidence, key=lambda item: item.kind)
    reasons = tuple(dict.fromkeys(item.reason for item in ranked))
    return Triage(level, reasons, summary, cautioned=summary != bare)
