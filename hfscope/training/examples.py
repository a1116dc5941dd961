"""One labelled recording, not yet read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from hfscope.domain.exam import Recording
from hfscope.domain.sites import Site
from hfscope.records.reading import read


@dataclass(frozen=True)
class Example:
    """`subject` is the person, whom no split divides. `source` is the device or hospital.

    `take` is the recording's place in a saved exam. `columns` is its whole row of a manifest.
    """

    path: Path
    positive: bool
    subject: str
    source: str = ""
    visit: str = ""
    site: Site | None = None
    ecg: Path | None = None
    take: int = 0
    fold: int | None = None
    age_years: float | None = None
    sex: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict, compare=False)

    def read(self, with_ecg: bool = False) -> Recording:
        path = None if with_ecg and self.path == self.ecg else self.path
        exam = read(path, ecg=self.ecg if with_ecg else None, site=self.site)
        recording = exam.recordings[self.take]
        return recording if with_ecg else replace(recording, ecg=None)

    @property
    def sitting(self) -> tuple[str, str]:
        return self.subject, self.visit


@dataclass(frozen=True)
class Cohort:
    """Examples, and what a card says of them."""

    examples: list[Example]
    label: str
    taught_by: str
    credits: list[str]
    limits: tuple[str, ...] = ()
