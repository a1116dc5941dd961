"""Evidence from the models. The table of labels says what each answer counts for."""

from __future__ import annotations

from collections.abc import Iterator

from hfscope.domain.evidence import Evidence, Kind
from hfscope.domain.exam import Exam, is_child
from hfscope.domain.labels import LABELS
from hfscope.domain.report import Finding
from hfscope.domain.text import Caution, Text


def finding_evidence(finding: Finding, exam: Exam) -> Iterator[Evidence]:
    # Only the heart sound is needed for "no signs", so only its absence cautions that result.
    unjudged = Kind.UNJUDGED if finding.source == "heart_sound" else Kind.UNMEASURED
    yield from (Evidence(unjudged, r) for r in finding.reasons if not isinstance(r, Caution))
    if finding.positive is None:
        return
    facts = LABELS[finding.label]
    kind, sentence, step = facts.present if finding.positive else facts.absent
    if finding.taught_by == "bnp" and exam.clinical.peptide is not None:
        sentence = Text(
            "The model learnt from BNP, so it does not count beside a measured peptide."
        )
        kind = Kind.NOTE
    elif kind is Kind.SIGN and is_child(exam):
        kind = Kind.CONCERN
    elif kind is Kind.SOUND_JUDGED and finding.source != "heart_sound":
        kind = Kind.AGAINST
    if getattr(exam.clinical, finding.label, None) is not None and finding.source == "lung_sound":
        kind, step = Kind.NOTE, ""  # a person has listened
    yield Evidence(kind, Text("{finding} ({score})", finding=sentence, score=_score(finding)), step)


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
