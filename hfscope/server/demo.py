"""A ward of simulated exams, for trying the server."""

from __future__ import annotations

import secrets
from dataclasses import replace
from datetime import datetime, timedelta

from hfscope.acquisition.simulator.heart_model import Kind
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.domain.patient import Clinical, Patient
from hfscope.server.accounts import ROLES, Accounts
from hfscope.server.ward import Ward

_BREATHLESS = Clinical(
    sudden_onset=True,
    night_onset=True,
    orthopnoea=True,
    earlier_heart_failure=True,
    chronic_lung_disease=False,
    crackles=True,
    weight_kg=84,
)
# The kind of heart, the bed, how many hours ago, and the form.
_EXAMS: tuple[tuple[Kind, int, float, Clinical], ...] = (
    ("normal", 1, 48, Clinical(weight_kg=80)),
    ("ventricular-tachycardia", 2, 3, Clinical()),
    ("gallop", 1, 2, _BREATHLESS),
    ("atrial-fibrillation", 3, 1, Clinical()),
    ("normal", 4, 0.5, Clinical()),
)


def fill(ward: Ward, accounts: Accounts) -> str:
    """Adds the users `nurse` and `doctor`, and returns their password."""
    password = secrets.token_urlsafe(9)
    for role in ROLES:
        accounts.add(role, role, password)
    for kind, bed, hours, form in _EXAMS:
        patient = Patient(f"Demo bed {bed}", f"DEMO-{bed}", age_years=72)
        then = datetime.now().astimezone() - timedelta(hours=hours)
        ward.store(replace(synthetic_exam(kind), patient=patient, clinical=form, started_at=then))
    return password
