"""What the form holds. None and the empty string mean "not entered", never zero."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from datetime import datetime
from typing import Literal, get_args

from hfscope.domain.checks import check_choice
from hfscope.domain.form_fields import fields_of

Sex = Literal["female", "male", "other"]
PeptideKind = Literal["BNP", "NT-proBNP"]
PeptideUnit = Literal["pg/mL", "ng/L", "pmol/L"]
Diagnosis = Literal["heart_failure", "not_heart_failure"]

_PG_PER_ML_IN_PMOL_PER_L = {"BNP": 3.464, "NT-proBNP": 8.457}  # molar masses, kg/mol


@dataclass(frozen=True)
class Patient:
    """Who was examined. The age is the age at this exam."""

    name: str = ""
    patient_id: str = ""
    sex: Sex | None = None
    age_years: float | None = None

    def __post_init__(self) -> None:
        check_choice(self.sex, (*get_args(Sex), None))


@dataclass(frozen=True)
class Peptide:
    """A natriuretic peptide as the laboratory wrote it: `bound` is the "<" of "<5"."""

    kind: PeptideKind
    value: float
    unit: PeptideUnit = "pg/mL"
    bound: Literal["", "<", ">"] = ""

    def __post_init__(self) -> None:
        check_choice(self.kind, get_args(PeptideKind))
        check_choice(self.unit, get_args(PeptideUnit))
        check_choice(self.bound, ("", "<", ">"))

    @property
    def pg_per_ml(self) -> float:
        return self.value * (_PG_PER_ML_IN_PMOL_PER_L[self.kind] if self.unit == "pmol/L" else 1)


@dataclass(frozen=True)
class Clinical:
    """The adult form. `diagnosis` is confirmed by a clinician, and serves as a training label.

    The fields from `sudden_onset` to `atrial_fibrillation` are the Brest score's items: True is
    yes, False is no, and None is not asked. `peptide_at` and `vitals_at` are when the blood and
    the vital signs were taken, if that was not at this exam.

    >>> Clinical(orthopnoea=True, spo2_percent=88).leg_oedema is None
    True
    """

    peptide: Peptide | None = None
    lvef_percent: float | None = None
    history: str = ""
    admission_reason: str = ""
    diagnosis: Diagnosis | None = None
    paced: bool = False
    _: KW_ONLY
    sudden_onset: bool | None = None
    night_onset: bool | None = None
    orthopnoea: bool | None = None
    earlier_heart_failure: bool | None = None
    chronic_lung_disease: bool | None = None
    earlier_infarction: bool | None = None
    crackles: bool | None = None
    leg_oedema: bool | None = None
    st_abnormal: bool | None = None
    atrial_fibrillation: bool | None = None
    systolic_mmhg: float | None = None
    diastolic_mmhg: float | None = None
    spo2_percent: float | None = None
    breaths_per_min: float | None = None
    weight_kg: float | None = None
    note: str = ""
    peptide_at: datetime | None = None
    vitals_at: datetime | None = None

    def __post_init__(self) -> None:
        check_choice(self.diagnosis, (*get_args(Diagnosis), None))
        for name, fact in fields_of("clinical").items():
            if fact.kind == "yes_no":
                check_choice(getattr(self, name), (True, False, None))
            elif fact.vital:
                fact.check(getattr(self, name))


@dataclass(frozen=True)
class OximetryRound:
    """One round of the newborn screen. A value from an uncalibrated sensor cannot pass a baby."""

    taken_at: datetime
    right_hand_percent: float | None = None
    foot_percent: float | None = None
    room_air: bool | None = None
    right_hand_calibrated: bool = True
    foot_calibrated: bool = True

    def __post_init__(self) -> None:
        check_choice(self.room_air, (True, False, None))
        check_choice(self.right_hand_calibrated, (True, False))
        check_choice(self.foot_calibrated, (True, False))


@dataclass(frozen=True)
class Newborn:
    """The newborn form. `age_hours` is the age when the exam started."""

    age_hours: float | None = None
    gestation_weeks: float | None = None
    weight_g: float | None = None
    mother_id: str = ""
    oximetry: tuple[OximetryRound, ...] = ()
