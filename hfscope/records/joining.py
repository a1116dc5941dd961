"""One exam from several parts, each of which may bring a form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import TypeVar

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.patient import Clinical, Newborn, Patient
from hfscope.domain.text import Text

Form = TypeVar("Form", Patient, Clinical, Newborn)


def join(exams: Sequence[Exam]) -> Exam:
    """What any part's form says holds for the whole. Forms that contradict are refused."""
    rounds = dict.fromkeys(taken for exam in exams for taken in exam.newborn.oximetry)
    newborn = _merged([replace(exam.newborn, oximetry=()) for exam in exams])
    return replace(
        exams[0],
        recordings=tuple(recording for exam in exams for recording in exam.recordings),
        patient=_merged([exam.patient for exam in exams]),
        clinical=_merged([exam.clinical for exam in exams]),
        newborn=replace(newborn, oximetry=tuple(rounds)),
        mode="newborn" if any(exam.mode == "newborn" for exam in exams) else "adult",
        started_at=next((exam.started_at for exam in exams if exam.started_at), None),
        simulated=any(exam.simulated for exam in exams),
        notices=tuple(dict.fromkeys(notice for exam in exams for notice in exam.notices)),
    )


def _merged(forms: Sequence[Form]) -> Form:
    merged = forms[0]
    for field in fields(merged):
        entered = {getattr(form, field.name) for form in forms} - {field.default}
        if len(entered) > 1:
            raise InputError(
                Text(
                    "The parts of this exam have forms that differ in {field}. "
                    "Correct them, or make them separate exams.",
                    field=field.name,
                )
            )
        if entered:
            merged = replace(merged, **{field.name: entered.pop()})
    return merged
