"""One sitting: its recordings and its form."""

from __future__ import annotations

import uuid
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, get_args

from hfscope.domain.checks import check_choice
from hfscope.domain.patient import Clinical, Diagnosis, Newborn, Patient
from hfscope.domain.profile import GENERIC, Profile
from hfscope.domain.signal import Signal
from hfscope.domain.sites import SITES, Site

Mode = Literal["adult", "newborn"]
Role = Literal["pcg", "ecg", "red", "infrared"]

MODES: tuple[Mode, ...] = get_args(Mode)
ROLES: tuple[Role, ...] = get_args(Role)
ADULT_FROM_YEARS = 18
HOURS_A_YEAR = 24 * 365


@dataclass(frozen=True)
class Corrections:
    """Marks that a person has set, in seconds. None leaves that kind to the analysis."""

    r_peaks_s: tuple[float, ...] | None = None
    s1_s: tuple[float, ...] | None = None
    s2_s: tuple[float, ...] | None = None
    made_by: Literal["person"] = "person"


@dataclass(frozen=True)
class Recording:
    """One site's heart sound (`pcg`) and what was recorded beside it. Each Role is a field.

    Sites that were recorded at once are one Recording each, and hold equal ECGs.
    `cut_short` says that a file it was read from had lost its end. At a lung site, `pcg` is the
    lung sound. `corrections` take the place of the marks that the analysis would set.
    `lead` names the ECG lead that was taken from a file of several.

    >>> Recording(pcg=Signal([0.0] * 8000, 4000), site="mitral").duration_s
    2.0
    """

    pcg: Signal | None = None
    ecg: Signal | None = None
    site: Site | None = None
    profile: Profile = GENERIC
    red: Signal | None = None
    infrared: Signal | None = None
    cut_short: bool = False
    corrections: Corrections | None = None
    lead: str = ""

    def __post_init__(self) -> None:
        check_choice(self.site, (*SITES, None))

    @property
    def signals(self) -> dict[Role, Signal]:
        return {role: s for role in ROLES if (s := getattr(self, role)) is not None}

    @property
    def duration_s(self) -> float:
        return max((signal.duration_s for signal in self.signals.values()), default=0.0)


@dataclass(frozen=True)
class Review:
    """A doctor's signed note. `by` is the doctor's name on the ward server."""

    by: str
    at: datetime
    note: str = ""
    diagnosis: Diagnosis | None = None


@dataclass(frozen=True)
class Exam:
    """`started_at` carries its time zone. `source` is the path it was read from, if any.

    `notices` say what reading could not understand. They are not stored, and join the reasons.
    `source_name` is the name of the file that a saved exam was opened from.

    >>> Exam((Recording(ecg=Signal([0.0] * 5000, 500, "mV")),), Patient(age_years=71)).mode
    'adult'
    """

    recordings: tuple[Recording, ...]
    patient: Patient = field(default_factory=Patient)
    clinical: Clinical = field(default_factory=Clinical)
    newborn: Newborn = field(default_factory=Newborn)
    mode: Mode = "adult"
    started_at: datetime | None = None
    simulated: bool = False
    exam_id: str = field(default_factory=lambda: uuid.uuid4().hex)
    source: str | None = field(default=None, compare=False)
    notices: tuple[str, ...] = field(default=(), compare=False)
    source_name: str = ""
    reviews: tuple[Review, ...] = ()

    def __post_init__(self) -> None:
        check_choice(self.mode, MODES)


def age_years(exam: Exam) -> float | None:
    """From either form. A baby in newborn mode whose age is blank is taken as just born."""
    if exam.mode == "newborn" or exam.patient.age_years is None:
        hours = exam.newborn.age_hours
        if hours is not None or exam.mode == "newborn":
            return (hours or 0) / HOURS_A_YEAR
    return exam.patient.age_years


def is_child(exam: Exam) -> bool:
    """A patient of unknown age in adult mode counts as an adult."""
    return (age := age_years(exam)) is not None and age < ADULT_FROM_YEARS


@dataclass(frozen=True)
class Chunk:
    """The newest samples of one channel, on their way to disk while recording goes on.

    `piece.samples[0]` is sample `first_index` of the channel. The piece's rate and start are the
    best estimate so far, so a later chunk corrects the clock of the earlier ones. `slot` is the
    place of the channel's Recording among those that are being recorded at once.
    """

    slot: int
    role: Role
    site: Site | None
    profile: Profile
    first_index: int
    piece: Signal
