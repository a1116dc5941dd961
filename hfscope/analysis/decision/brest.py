"""The Brest score for breathless adults (Basset et al. 2016, Am J Emerg Med 34:2277)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal

from hfscope.domain.evidence import Evidence, Kind
from hfscope.domain.exam import Exam, age_years, is_child
from hfscope.domain.form_fields import BREST_ITEMS
from hfscope.domain.report import Brest, Finding
from hfscope.domain.text import Text

OLD_FROM_YEARS = 65
INTERMEDIATE_FROM, HIGH_FROM = 4, 9
POINTS = {"age_years": 1, **{name: item.points for name, item in BREST_ITEMS.items()}}
QUESTIONS = {
    "age_years": Text("How old is the patient?"),
    **{name: item.hint for name, item in BREST_ITEMS.items()},
}


def brest_score(exam: Exam, findings: Sequence[Finding]) -> Brest | None:
    """None for a child, and until a person has answered an item: it is for the breathless only."""
    answers: dict[str, bool | None] = {name: getattr(exam.clinical, name) for name in BREST_ITEMS}
    if is_child(exam) or all(answer is None for answer in answers.values()):
        return None
    from_ecg = None
    if answers["atrial_fibrillation"] is None:
        from_ecg = next((f.positive for f in findings if f.label == "atrial_fibrillation"), None)
        answers["atrial_fibrillation"] = from_ecg
    answers["age_years"] = None if (age := age_years(exam)) is None else age >= OLD_FROM_YEARS
    known = sum(POINTS[name] for name, answer in answers.items() if answer)
    unasked = {name: points for name, points in POINTS.items() if answers[name] is None}
    lowest = known + sum(min(points, 0) for points in unasked.values())
    highest = known + sum(max(points, 0) for points in unasked.values())
    if _band(lowest) == _band(highest):
        return Brest(lowest, highest, _band(lowest), None, from_ecg)
    # The weightiest item settles the band whenever any single one does.
    return Brest(lowest, highest, None, max(unasked, key=lambda n: abs(unasked[n])), from_ecg)


def score_text(brest: Brest) -> str:
    if brest.lowest == brest.highest:
        return str(brest.lowest)
    return Text("{lowest} to {highest}", lowest=brest.lowest, highest=brest.highest)


def brest_evidence(brest: Brest | None) -> Iterator[Evidence]:
    if brest is None:
        text = Text("The Brest score was not asked. It is for breathless adults.")
        yield Evidence(Kind.UNMEASURED, text)
        return
    kind, meaning = {
        "high": (Kind.SIGN, Text("high: 75 of 82 such patients had acute heart failure")),
        "intermediate": (
            Kind.SCORE_CONCERN,
            Text("intermediate: 55 of 94 such patients had acute heart failure"),
        ),
        "low": (Kind.AGAINST, Text("low: 2 of 30 such patients had acute heart failure")),
        None: (Kind.SCORE_CONCERN, Text("intermediate or high"))
        if brest.lowest >= INTERMEDIATE_FROM
        else (Kind.UNJUDGED, Text("not settled")),
    }[brest.band]
    step = ""
    if brest.ask_next:
        step = Text("For the Brest score: {question}", question=QUESTIONS[brest.ask_next])
    text = Text(
        "The Brest score is {score}, which is {meaning} (Basset 2016).",
        score=score_text(brest),
        meaning=meaning,
    )
    yield Evidence(kind, text, step)
    if brest.fibrillation_from_ecg is not None:
        yield Evidence(Kind.NOTE, Text("The ECG answered the Brest score's atrial fibrillation."))


def _band(score: int) -> Literal["low", "intermediate", "high"]:
    return "high" if score >= HIGH_FROM else "intermediate" if score >= INTERMEDIATE_FROM else "low"
