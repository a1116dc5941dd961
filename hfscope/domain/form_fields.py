"""The form's fields. The window, the PDF, manifests and exports follow this table.

A key is the field's place in a saved exam, such as `clinical.spo2_percent`.
"""

from __future__ import annotations

from functools import cache
from numbers import Real
from typing import Any, Literal, NamedTuple

from hfscope.domain.errors import InputError
from hfscope.domain.text import Text


class Field(NamedTuple):
    """`limits` are what a body allows. `identifies` keeps a field out of de-identified exports.

    `lasts` is how long a value passes on to the same patient's next exam. `points` count in the
    Brest score, `loinc` and `ucum` go into FHIR, and a Trend chart spans `chart_span` at least.
    """

    name: str
    kind: Literal["number", "yes_no", "text", "other"] = "other"
    unit: str = ""
    limits: tuple[float, float] = (0, 0)
    lasts: Literal["always", "hours", "minutes"] = "always"
    identifies: bool = False
    vital: bool = False
    points: int = 0
    hint: str = ""
    loinc: str = ""
    ucum: str = ""
    chart_span: float = 0

    def check(self, value: float | None) -> None:
        low, high = self.limits
        if value is not None and not (isinstance(value, Real) and low <= float(value) <= high):
            raise InputError(
                Text(
                    "“{text}” is outside {low:.10g} to {high:.10g}. Check the value and its unit.",
                    text=value,
                    low=low,
                    high=high,
                )
            )


def _number(name: str, unit: str, low: float, high: float, **more: Any) -> Field:
    return Field(name, "number", unit, (low, high), **{"ucum": unit, **more})


def _vital(name: str, unit: str, low: float, high: float, **more: Any) -> Field:
    return _number(name, unit, low, high, vital=True, lasts="minutes", **more)


def _item(name: str, points: int, hint: str, lasts: Any) -> Field:
    return Field(name, "yes_no", points=points, hint=hint, lasts=lasts)


FIELDS: dict[str, Field] = {
    "patient.name": Field(Text("Name"), "text", identifies=True),
    "patient.patient_id": Field(Text("ID"), "text", identifies=True),
    "patient.sex": Field(Text("Sex")),
    "patient.age_years": _number(Text("Age"), Text("years"), 0, 130, loinc="30525-0", ucum="a"),
    "clinical.peptide": Field("BNP", lasts="hours"),
    "clinical.lvef_percent": _number(
        "LVEF",
        "%",
        1,
        100,
        lasts="hours",
        hint=Text("Left-ventricular ejection fraction"),
        loinc="10230-1",
        chart_span=20,
    ),
    "clinical.history": Field(Text("History"), "text", identifies=True),
    "clinical.admission_reason": Field(
        Text("Reason for admission"), "text", lasts="hours", identifies=True
    ),
    "clinical.diagnosis": Field(Text("Confirmed diagnosis"), lasts="hours"),
    "clinical.paced": Field(Text("Pacemaker"), "yes_no"),
    "clinical.sudden_onset": _item(
        Text("Sudden onset"), 2, Text("Did the breathlessness begin suddenly?"), "hours"
    ),
    "clinical.night_onset": _item(
        Text("Onset at night"), 1, Text("Did the breathlessness begin at night?"), "hours"
    ),
    "clinical.orthopnoea": _item(
        Text("Worse lying flat"), 1, Text("Is breathing worse lying flat (orthopnoea)?"), "hours"
    ),
    "clinical.earlier_heart_failure": _item(
        Text("Earlier heart failure"),
        2,
        Text("Has there been acute heart failure or pulmonary oedema before?"),
        "always",
    ),
    "clinical.chronic_lung_disease": _item(
        Text("Chronic lung disease"), -2, Text("Is there a chronic lung disease?"), "always"
    ),
    "clinical.earlier_infarction": _item(
        Text("Earlier infarction"), 1, Text("Has there been a heart attack before?"), "always"
    ),
    "clinical.crackles": _item(
        Text("Crackles"), 2, Text("Do you hear crackles over the lungs?"), "minutes"
    ),
    "clinical.leg_oedema": _item(Text("Leg oedema"), 1, Text("Are the legs swollen?"), "hours"),
    "clinical.st_abnormal": _item(
        Text("ST abnormal"), 1, Text("Is the ST segment abnormal on a twelve-lead ECG?"), "minutes"
    ),
    "clinical.atrial_fibrillation": _item(
        Text("Atrial fibrillation"), 1, Text("Is there atrial fibrillation or flutter?"), "minutes"
    ),
    "clinical.systolic_mmhg": _vital(
        Text("Systolic pressure"), "mmHg", 20, 350, loinc="8480-6", ucum="mm[Hg]"
    ),
    "clinical.diastolic_mmhg": _vital(
        Text("Diastolic pressure"), "mmHg", 5, 250, loinc="8462-4", ucum="mm[Hg]"
    ),
    "clinical.spo2_percent": _vital("SpO2", "%", 20, 100, loinc="2708-6"),
    "clinical.breaths_per_min": _vital(
        Text("Breathing rate"), Text("/min"), 0, 150, loinc="9279-1"
    ),
    "clinical.weight_kg": _vital(Text("Weight"), "kg", 0.2, 650, loinc="29463-7", chart_span=6),
    "clinical.note": Field(Text("Note"), "text", lasts="hours", identifies=True),
    "clinical.peptide_at": Field(Text("Blood taken at"), lasts="hours", identifies=True),
    "clinical.vitals_at": Field(Text("Vital signs taken at"), lasts="minutes", identifies=True),
    "newborn.age_hours": _number(Text("Age"), Text("hours"), 0, 24 * 366, ucum="h"),
    "newborn.gestation_weeks": _number(Text("Gestation"), Text("weeks"), 20, 46, ucum="wk"),
    "newborn.weight_g": _number(Text("Weight"), "g", 200, 15000),
    "newborn.mother_id": Field(Text("Mother's ID"), "text", identifies=True),
    "newborn.oximetry": Field(Text("Oximetry")),
}
PARTS = ("patient", "clinical", "newborn")


@cache
def fields_of(part: str) -> dict[str, Field]:
    """The fields of `patient`, `clinical` or `newborn`, by their attribute's name."""
    return {key.split(".")[1]: fact for key, fact in FIELDS.items() if key.startswith(f"{part}.")}


def value_in(exam: Any, key: str) -> Any:
    part, name = key.split(".")
    return getattr(getattr(exam, part), name)


BREST_ITEMS = {name: fact for name, fact in fields_of("clinical").items() if fact.points}
