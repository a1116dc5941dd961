"""The DenseHF-Net that hears bands of the undenoised sound."""

from pathlib import Path

from hfscope.training.distillation import distil
from hfscope.training.loop import Schedule

STEPS = 6000


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    distil("densehf-net", data, out, Schedule(steps or STEPS, 3e-3, 0.1, seed))
