"""What a fact about an exam can count for in the adult triage."""

from enum import IntEnum, auto
from typing import Literal, NamedTuple

Group = Literal["for", "against", "unassessed", "background"]


class Kind(IntEnum):
    """In the order in which reasons are shown."""

    ALERT = auto()
    HIGH_PEPTIDE = auto()
    SIGN = auto()  # points to heart failure
    KNOWN_DISEASE = auto()  # a confirmed diagnosis, or a weak pump
    GREY_PEPTIDE = auto()
    CONCERN = auto()  # abnormal, or possibly so, but not specific
    ECG_CONCERN = auto()  # a concern without a peptide, and a remark beside a low one
    SCORE_CONCERN = auto()  # likewise
    CHILD = auto()
    REMARK = auto()  # outside the triage, yet not to be hidden behind "no signs"
    UNJUDGED = auto()
    LOW_PEPTIDE = auto()
    SOUND_JUDGED = auto()  # a model that can hear heart disease did not hear it
    AGAINST = auto()  # makes heart failure less likely, and offsets nothing
    NO_PEPTIDE = auto()
    UNMEASURED = auto()
    NOTE = auto()

    @property
    def group(self) -> Group:
        if self in (Kind.CHILD, Kind.UNJUDGED, Kind.NO_PEPTIDE, Kind.UNMEASURED):
            return "unassessed"
        if self in (Kind.LOW_PEPTIDE, Kind.SOUND_JUDGED, Kind.AGAINST):
            return "against"
        return "background" if self is Kind.NOTE else "for"


class Evidence(NamedTuple):
    """`step` is what this fact asks of a nurse, whatever the level."""

    kind: Kind
    reason: str
    step: str = ""
