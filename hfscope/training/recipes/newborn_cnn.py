"""The MFCC and GFCC network of Cui and Li 2023, taught CirCor's murmurs."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from hfscope.training import fitting
from hfscope.training.augment import NO_AUGMENT
from hfscope.training.cohorts import public
from hfscope.training.loop import Schedule

NAME, STEPS = "newborn-cnn", 2500
LIMITS = (
    "CirCor has almost no newborns (8 of the 2,490 recordings used): it is unproven in them.",
    "The paper's network was taught congenital heart disease. This one was taught murmurs.",
)


def make_plan(steps: int, seed: int) -> fitting.Plan:
    return fitting.Plan(NAME, Schedule(steps, 2e-3, 0.1, seed), augment=NO_AUGMENT)


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    cohort = public.public_cohort(data, ("circor",))
    cohort = replace(cohort, label="murmur", credits=[public.CIRCOR_CREDIT], limits=LIMITS)
    fitting.train_shipped(NAME, cohort, make_plan(steps or STEPS, seed), out)
