"""The DenseHF-Net that hears bands of the undenoised sound."""

from pathlib import Path

from hfscope.training import distillation
from hfscope.training.fitting import Plan
from hfscope.training.loop import Schedule

STEPS = 6000


def make_plan(steps: int, seed: int) -> Plan:
    return distillation.make_plan("densehf-net", Schedule(steps, 3e-3, 0.1, seed))


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    distillation.distil(make_plan(steps or STEPS, seed), data, out)
