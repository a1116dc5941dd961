"""An exam without what could identify its patient. The sound itself is not altered."""

from __future__ import annotations

from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from hfscope.domain.exam import Exam
from hfscope.domain.form_fields import PARTS, fields_of
from hfscope.domain.profile import ETZ1_GLOVE, GENERIC, Profile

OLDEST_YEARS = 90.0  # so few people are older that the age would point to them

_ORIGIN = datetime(2000, 1, 1, tzinfo=UTC)


def deidentified(exam: Exam, pseudonym: str = "") -> Exam:
    """No name, ID, date or free text. Oximetry rounds keep their spacing, counted from 2000.

    The table of form fields says which of them identify.
    """
    exam = without_identity(exam)
    patient, newborn = exam.patient, exam.newborn
    age_years = None if patient.age_years is None else min(patient.age_years, OLDEST_YEARS)
    rounds = newborn.oximetry
    start = exam.started_at or (rounds[0].taken_at if rounds else _ORIGIN)
    return Exam(
        tuple(replace(r, profile=_unnamed(r.profile)) for r in exam.recordings),
        replace(patient, patient_id=pseudonym, age_years=age_years),
        exam.clinical,
        replace(
            newborn,
            oximetry=tuple(replace(r, taken_at=_ORIGIN + (r.taken_at - start)) for r in rounds),
        ),
        exam.mode,
        simulated=exam.simulated,
    )


def without_identity(exam: Exam) -> Exam:
    """Every field that identifies is blank. Analysis reads none of them."""
    forms: dict[str, Any] = {}
    for part in PARTS:
        form = getattr(exam, part)
        kept = (name for name, fact in fields_of(part).items() if not fact.identifies)
        forms[part] = type(form)(**{name: getattr(form, name) for name in kept})
    return replace(exam, source_name="", reviews=(), **forms)


def _unnamed(profile: Profile) -> Profile:
    """A ward may name a profile after a bed or a person."""
    built_in = profile.name in (GENERIC.name, ETZ1_GLOVE.name)
    return profile if built_in else replace(profile, name="custom")
