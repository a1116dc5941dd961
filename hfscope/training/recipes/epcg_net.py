"""EPCG-Net, on the one public source that has an ECG beside its sounds."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from hfscope.training import fitting
from hfscope.training.cohorts import public
from hfscope.training.loop import Schedule

NAME, STEPS = "epcg-net", 1200
LIMITS = (
    "It has heard only CinC a, and may have learnt how that source's two groups were recorded.",
    "CinC a names no subjects, so a person may be in both training and test.",
)


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    cohort = public.public_cohort(data, ("cinc2016-a",))
    cohort = replace(cohort, credits=[public.CINC_CREDIT], limits=LIMITS)
    plan = fitting.Plan(NAME, Schedule(steps or STEPS, 2e-3, 0.1, seed))
    fitting.train_shipped(NAME, cohort, plan, out)
