"""Who counts as having heart failure, by the rule that the researcher chose."""

from __future__ import annotations

from dataclasses import dataclass

from hfscope.domain.exam import Role
from hfscope.domain.patient import Clinical
from hfscope.domain.peptides import zone

REDUCED_LVEF_PERCENT = 40.0


@dataclass(frozen=True)
class LabelRule:
    """`by` is `diagnosis`, `lvef` or `bnp`; None is the layout's own. `label` is the finding's."""

    by: str | None = None
    lvef_at_most_percent: float = REDUCED_LVEF_PERCENT
    label: str | None = None
    signal: Role = "pcg"  # which an exam must have

    def apply(self, clinical: Clinical, age_years: float | None) -> bool | None:
        """None when the form does not say, or the peptide is between the triage's cut-offs."""
        if self.by == "lvef":
            lvef = clinical.lvef_percent
            return None if lvef is None else lvef <= self.lvef_at_most_percent
        if self.by == "bnp":
            found = clinical.peptide and zone(clinical.peptide, age_years)
            return None if found in (None, "grey") else found == "high"
        return None if clinical.diagnosis is None else clinical.diagnosis == "heart_failure"


def lvef_percent(value: float) -> float:
    """Tables give it as a fraction or in percent. No living heart ejects under 1%."""
    return round(value * 100, 6) if value <= 1 else value
