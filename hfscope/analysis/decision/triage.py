"""The adult triage: one table from the evidence to a level. It is not clinically validated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from hfscope.analysis.decision.alerts import GET_HELP, find_alerts
from hfscope.analysis.decision.brest import brest_evidence, brest_score
from hfscope.analysis.decision.cautions import cautions_in
from hfscope.analysis.decision.evidence.findings import finding_evidence
from hfscope.analysis.decision.evidence.form import form_evidence
from hfscope.analysis.decision.evidence.measurements import measured_evidence
from hfscope.domain.evidence import Evidence, Group, Kind
from hfscope.domain.exam import Exam, is_child
from hfscope.domain.labels import TWELVE_LEADS
from hfscope.domain.report import Finding, Level, RecordingReport, Triage
from hfscope.domain.text import Text, sentences


class Rule(NamedTuple):
    needs: set[Kind]
    level: Level
    summary: Text
    next_step: Text


ADULTS_ONLY = Text("The heart-failure triage is for adults only.")
SIGNS = Text("Signs of heart failure were found.")
ABNORMAL = Text("Something abnormal was found. Heart failure is possible, but not shown.")
ECHO = Text("Tell the doctor, and ask for an echocardiogram.")
PEPTIDE = Text("Send a BNP or NT-proBNP, and tell the doctor.")
PEPTIDE_AND_ECHO = Text("Tell the doctor. Send a BNP or NT-proBNP, and ask for an echocardiogram.")
REMARKS = {Kind.REMARK, Kind.ECG_CONCERN, Kind.SCORE_CONCERN}

# The first row whose kinds of evidence are all present decides. Every row that can reassure lies
# below every row that warns, so an absent sign never offsets a present one.
RULES = (
    Rule(
        {Kind.HIGH_PEPTIDE},
        "signs_of_heart_failure",
        Text("The natriuretic peptide is high, which makes heart failure likely."),
        ECHO,
    ),
    Rule(
        {Kind.SIGN, Kind.LOW_PEPTIDE},
        "indeterminate",
        Text("A sign of heart failure was found, but the natriuretic peptide is low."),
        ECHO,
    ),
    Rule({Kind.SIGN, Kind.NO_PEPTIDE}, "signs_of_heart_failure", SIGNS, PEPTIDE_AND_ECHO),
    Rule({Kind.SIGN}, "signs_of_heart_failure", SIGNS, ECHO),
    Rule(
        {Kind.ALERT},
        "indeterminate",
        Text("The alert comes first. This exam does not settle heart failure."),
        TWELVE_LEADS,
    ),
    Rule(
        {Kind.KNOWN_DISEASE},
        "indeterminate",
        Text("The form shows heart failure or a weak heart, and this exam cannot clear it."),
        Text("Tell the doctor, and compare with the patient's earlier exams."),
    ),
    Rule(
        {Kind.GREY_PEPTIDE},
        "indeterminate",
        Text("The natriuretic peptide neither confirms nor excludes heart failure."),
        ECHO,
    ),
    Rule({Kind.CONCERN, Kind.NO_PEPTIDE}, "indeterminate", ABNORMAL, PEPTIDE_AND_ECHO),
    Rule({Kind.CONCERN}, "indeterminate", ABNORMAL, ECHO),
    Rule(
        {Kind.SCORE_CONCERN, Kind.NO_PEPTIDE},
        "indeterminate",
        Text("The symptoms and the history make heart failure possible."),
        PEPTIDE,
    ),
    Rule(
        {Kind.ECG_CONCERN, Kind.NO_PEPTIDE},
        "indeterminate",
        Text("The ECG is not normal. Heart failure is possible, but not shown."),
        PEPTIDE,
    ),
    Rule({Kind.CHILD}, "cannot_assess", ADULTS_ONLY, Text("Ask a children's doctor to assess.")),
    Rule(
        {Kind.SOUND_JUDGED, Kind.LOW_PEPTIDE},
        "no_signs_found",
        Text("No signs were found, and the low natriuretic peptide makes heart failure unlikely."),
        Text("If the patient is unwell, ask the doctor to look for another cause."),
    ),
    Rule(
        {Kind.SOUND_JUDGED},
        "no_signs_found",
        Text("No signs were found, but heart failure is not excluded."),
        Text("If the patient is breathless, send a BNP or NT-proBNP."),
    ),
    Rule(
        set(),
        "cannot_assess",
        Text("The heart sound cannot be assessed, so heart failure is not excluded."),
        Text("Record the heart sound again. If that fails, tell the doctor."),
    ),
)


def triage(
    exam: Exam, recordings: Sequence[RecordingReport], findings: Sequence[Finding]
) -> Triage:
    if exam.mode == "newborn":
        step = Text("Follow the newborn screen's result.")
        return Triage("cannot_assess", (ADULTS_ONLY,), ADULTS_ONLY, next_step=step)
    brest = brest_score(exam, findings)
    evidence = [
        *(Evidence(Kind.ALERT, alert.text) for alert in find_alerts(exam, recordings)),
        *form_evidence(exam),
        *(() if is_child(exam) else brest_evidence(brest)),
        *(item for finding in findings for item in finding_evidence(finding, exam)),
        *measured_evidence(exam, recordings),
        *(Evidence(Kind.REMARK, caution) for caution in cautions_in(recordings, findings)),
    ]
    return replace(decide(evidence), brest=brest)


def decide(evidence: Sequence[Evidence]) -> Triage:
    """The level, its sentence and the next step, with the reasons from the weightiest down."""
    present = {item.kind for item in evidence}
    rule = next(rule for rule in RULES if rule.needs <= present)
    cautions = []
    if Kind.UNJUDGED in present and rule.level == "no_signs_found":
        cautions.append(Text("Part of the exam could not be judged."))
    if present & REMARKS and rule.level in ("no_signs_found", "cannot_assess"):
        cautions.append(Text("Other findings need a clinician's attention."))
    ranked = sorted(evidence, key=lambda item: item.kind)
    groups: dict[str, Group] = {}
    for item in ranked:
        groups.setdefault(item.reason, item.kind.group)
    steps = [
        GET_HELP if Kind.ALERT in present else "",
        rule.next_step,
        # Once there is a sign or an alert, one more question changes nothing.
        *(item.step for item in ranked if not present & {Kind.ALERT, Kind.SIGN, Kind.HIGH_PEPTIDE}),
    ]
    return Triage(
        rule.level,
        tuple(groups),
        sentences([rule.summary, *cautions]),
        bool(cautions),
        sentences(steps),
        reason_groups=tuple(groups.values()),
    )
