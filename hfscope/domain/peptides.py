"""BNP and NT-proBNP against the cut-offs for adults with acute breathlessness."""

from __future__ import annotations

import math
from typing import Literal

from hfscope.domain.patient import Peptide, PeptideKind
from hfscope.domain.text import Text

Zone = Literal["low", "grey", "high"]

SOURCE = "Diagnostics 2022;12:962"  # table 2
UNLIKELY_BELOW_PG_PER_ML = {"BNP": 100, "NT-proBNP": 300}


def likely_above_pg_per_ml(kind: PeptideKind, age_years: float | None) -> int:
    """Ages are completed years. With no age, only the cut-off that holds at every age is sure."""
    if kind == "BNP":
        return 400
    if age_years is None or age_years >= 76:
        return 1800
    return 450 if age_years < 50 else 900


def zone(peptide: Peptide, age_years: float | None) -> Zone:
    """A bound such as "<5" decides only when every value that it allows would decide alike."""
    value = peptide.pg_per_ml
    if not (math.isfinite(value) and value >= 0):
        return "grey"
    low = UNLIKELY_BELOW_PG_PER_ML[peptide.kind]
    high = likely_above_pg_per_ml(peptide.kind, age_years)
    if peptide.bound == "<":
        return "low" if value <= low else "grey"
    if peptide.bound == ">":
        return "high" if value >= high else "grey"
    return "low" if value < low else "high" if value > high else "grey"


def explain(peptide: Peptide, age_years: float | None) -> Text:
    """The value, the cut-off that it was held against, and the source."""
    result = as_written(peptide)
    low = UNLIKELY_BELOW_PG_PER_ML[peptide.kind]
    high = likely_above_pg_per_ml(peptide.kind, age_years)
    match zone(peptide, age_years):
        case "low":
            return Text(
                "{result} is below {low} pg/mL: acute heart failure is unlikely ({source}).",
                result=result,
                low=low,
                source=SOURCE,
            )
        case "high":
            return Text(
                "{result} is above {high} pg/mL: acute heart failure is likely ({source}).",
                result=result,
                high=high,
                source=SOURCE,
            )
    return Text(
        "{result} is not known to be below {low} pg/mL (unlikely) or above {high} pg/mL (likely), "
        "so it decides nothing ({source}).",
        result=result,
        low=low,
        high=high,
        source=SOURCE,
    )


def as_written(peptide: Peptide) -> str:
    """The laboratory's own figure, and beside it the one that the cut-offs are stated in."""
    written = f"{peptide.kind} {peptide.bound}{peptide.value:g} {peptide.unit}"
    if peptide.unit != "pmol/L":
        return written
    return f"{written} ({peptide.bound}{peptide.pg_per_ml:.1f} pg/mL)"
