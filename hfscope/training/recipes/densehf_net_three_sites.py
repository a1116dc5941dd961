"""The DenseHF-Net of Qiu 2024, 3.6.2, which hears three sites at once."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from hfscope.training import fitting
from hfscope.training.augment import RECOLOURED, Augment
from hfscope.training.cohorts import public
from hfscope.training.loop import Schedule

NAME, STEPS = "densehf-net-three-sites", 1200
LIMITS = (
    "It was taught valve disease and children's murmurs, not heart failure.",
    "It is for a full exam. A site that is missing is filled with a copy of another.",
    "Few of its adults were healthy. Given one site, it calls 8 of 9 healthy recordings of the "
    "thesis abnormal.",
)


def make_plan(steps: int, seed: int) -> fitting.Plan:
    schedule = Schedule(steps, 2e-3, 0.1, seed)
    return fitting.Plan(NAME, schedule, augment=Augment(recoloured=RECOLOURED))


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    plan = make_plan(steps or STEPS, seed)
    cohort = replace(public.visit_cohort(data, *plan.frontend.sites), limits=LIMITS)
    fitting.train_shipped(NAME, cohort, plan, out)
