"""One sitting: its recordings and its form."""

from __future__ import annotations

import uuid
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, get_args

from hfscope.domain.checks import check_choice
from hfscope.domain.patient import Clinical, Newborn, Patient
from hfscope.domain.profile import GENERIC, Profile
from hfscope.domain.signal import Signal
from hfscope.domain.text import Text

Site = Literal["mitral", "aortic", "pulmonic", "tricuspid", "other"]
Mode = Literal["adult", "newborn"]
Role = Literal["pcg", "ecg", "red", "infrared"]

SITES: tuple[Site, ...] = get_args(Site)
MODES: tuple[Mode, ...] = get_args(Mode)
ROLES: tuple[Role, ...] = get_args(Role)
SITE_NAMES: dict[str | None, Text] = {
    "mitral": Text("Mitral"),
    "aortic": Text("Aortic"),
    "pulmonic": Text("Pulmonic"),
    "tricuspid": Text("Tricuspid"),
    "other": Text("Other site"),
    None: Text("Site unknown"),
}


@dataclass(frozen=True)
class Recording:
    """One site's heart sound (`pcg`) and what was recorded beside it. Each Role is a field.

    Sites that were recorded at once are one Recording each, and hold equal ECGs.
    `cut_short` says that a file it was read from had lost its end.
    """

    pcg: Signal | None = None
    ecg: Signal | None = None
    site: Site | None = None
    profile: Profile = GENERIC
    red: Signal | None = None
    infrared: Signal | None = None
    cut_short: bool = False

    def __post_init__(self) -> None:
        check_choice(self.site, (*SITES, None))

    @property
    def signals(self) -> dict[Role, Signal]:
        return {role: s for role in ROLES if (s := getattr(self, role)) is not None}

    @property
    def duration_s(self) -> float:
        return max((signal.duration_s for signal in self.signals.values()), default=0.0)


@dataclass(frozen=True)
class Exam:
    """`started_at` carries its time zone. `source` is the path it was read from, if any.

    `notices` say what reading could not understand. They are not stored, and join the reasons.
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

    def __post_init__(self) -> None:
        check_choice(self.mode, MODES)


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
