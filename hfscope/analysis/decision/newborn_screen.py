"""The newborn decision, from pulse oximetry (Oster et al. 2025, for the AAP) and the murmur."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal

from hfscope.analysis.decision.alerts import GET_HELP, find_alerts
from hfscope.analysis.decision.cautions import cautions_in
from hfscope.analysis.decision.oximetry_screen import OximetryResult, Standing, screen_oximetry
from hfscope.domain.exam import Exam
from hfscope.domain.report import Finding, Outcome, RecordingReport, Screening
from hfscope.domain.text import Text, sentences

SoundStanding = Literal["murmur", "clear", "missing"]

YOUNGEST_HOURS = 24
OLDEST_DAYS = 28
NEXT_STEPS: dict[Outcome, Text] = {
    "refer": Text("Tell the baby's doctor now, and ask for an echocardiogram."),
    "retest": Text("Repeat the oximetry when it is due."),
    "incomplete": Text("Complete what is missing before the baby goes home."),
    "pass": Text("Note the result. Screen again if the baby becomes unwell."),
}

# Oximetry, heart sound, outcome, sentence. None matches anything, and the first match decides.
RULES: tuple[tuple[Standing | None, SoundStanding | None, Outcome, Text], ...] = (
    (
        "failed",
        None,
        "refer",
        Text("Oximetry failed: get prompt clinical assessment, and refer for echocardiography."),
    ),
    (None, "murmur", "refer", Text("A murmur was heard: refer for echocardiography.")),
    (
        "retest",
        "missing",
        "incomplete",
        Text("Incomplete: oximetry needs its retest, and the heart sound has not been judged."),
    ),
    ("retest", "clear", "retest", Text("Oximetry did not pass: retest once, after an hour.")),
    (
        "passed",
        "clear",
        "pass",
        Text("The screen is passed. A pass does not exclude heart disease."),
    ),
    ("passed", "missing", "incomplete", Text("Incomplete: the heart sound has not been judged.")),
    ("missing", "clear", "incomplete", Text("Incomplete: there is no valid oximetry yet.")),
    (
        "missing",
        "missing",
        "incomplete",
        Text("Incomplete: there is no valid oximetry, and the heart sound has not been judged."),
    ),
)


def screen(
    exam: Exam, recordings: Sequence[RecordingReport], findings: Sequence[Finding]
) -> Screening | None:
    """None for an adult. `retest_due_at` is set whenever a retest is owed, whatever the outcome."""
    if exam.mode != "newborn":
        return None
    sensors = [r.oximetry for r in recordings if r.oximetry is not None]
    oximetry = screen_oximetry(exam.newborn.oximetry, sensors, exam.started_at)
    findings = [finding for finding in findings if finding.source == "heart_sound"]
    sound_standing = _sound_standing(findings)
    outcome, summary = next(
        (outcome, text)
        for standing, sound, outcome, text in RULES
        if standing in (None, oximetry.standing) and sound in (None, sound_standing)
    )
    cautions = [
        *oximetry.cautions,
        *cautions_in(recordings, findings),
        *_age_cautions(exam, oximetry),
    ]
    alerts = find_alerts(exam, recordings)
    if alerts and outcome != "refer":
        outcome, summary = "refer", Text("The alert needs a clinician, whatever the screen shows.")
    added: list[str] = []
    if outcome == "pass":
        added += cautions
        unheard = any(reason not in cautions for f in findings for reason in f.reasons)
        if unheard or any(r.quality.pcg != "good" for r in recordings):
            added.append(Text("Part of the exam could not be judged."))
    reasons = [
        *(alert.text for alert in alerts),
        *oximetry.reasons,
        *_sound_reasons(recordings, findings),
        *cautions,
        *exam.notices,
    ]
    if exam.newborn.age_hours is None:
        reasons.append(Text("Enter the age: the protocol starts at {n} hours.", n=YOUNGEST_HOURS))
    return Screening(
        outcome,
        tuple(dict.fromkeys(reasons)),
        sentences([summary, *added]),
        oximetry.retest_due_at,
        bool(added),
        sentences([GET_HELP if alerts else "", NEXT_STEPS[outcome]]),
    )


def _sound_standing(findings: Sequence[Finding]) -> SoundStanding:
    """Any abnormal sound refers, but only the murmur detector can clear a baby."""
    if any(finding.positive for finding in findings):
        return "murmur"
    cleared = any(finding.label == "murmur" and finding.positive is False for finding in findings)
    return "clear" if cleared else "missing"


def _sound_reasons(
    recordings: Sequence[RecordingReport], findings: Sequence[Finding]
) -> Iterator[str]:
    for finding in findings:
        if finding.positive:
            yield Text(
                "The model {model} heard a murmur or another abnormal sound (probability {p:.2f}).",
                model=finding.model,
                p=finding.probability,
            )
        elif finding.positive is not None:
            yield Text(
                "The model {model} heard nothing abnormal (probability {p:.2f}).",
                model=finding.model,
                p=finding.probability,
            )
        yield from finding.reasons
    unjudged = [recording for recording in recordings if recording.quality.pcg != "good"]
    if unjudged:
        yield Text(
            "The sound of {n} of {total} recordings could not be judged.",
            n=len(unjudged),
            total=len(recordings),
        )
    for recording in unjudged:
        yield from recording.quality.reasons


def _age_cautions(exam: Exam, oximetry: OximetryResult) -> Iterator[Text]:
    age_hours = exam.newborn.age_hours
    if age_hours is None:
        return
    if exam.started_at is not None and oximetry.taken_at is not None:
        # Whole minutes, so that a round typed in just before Start does not make 24 hours 23.99.
        minutes = int((oximetry.taken_at.timestamp() - exam.started_at.timestamp()) / 60)
        age_hours = max(age_hours + minutes / 60, 0)
    if age_hours < YOUNGEST_HOURS:
        yield Text(
            "At {age} hours the baby is younger than the {limit} hours that the protocol asks "
            "for. Screen again from then, or just before an earlier discharge.",
            age=int(age_hours),
            limit=YOUNGEST_HOURS,
        )
    elif age_hours > 24 * OLDEST_DAYS:
        yield Text("The protocol is for newborns, up to {limit} days.", limit=OLDEST_DAYS)
