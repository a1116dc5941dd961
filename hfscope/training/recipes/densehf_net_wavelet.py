"""The DenseHF-Net that hears MFCCs of wavelet-denoised sound, and is taught diastole too."""

from pathlib import Path

from hfscope.analysis.model_folder import find_model
from hfscope.training import distillation
from hfscope.training.fitting import Plan
from hfscope.training.loop import Schedule

STEPS, ADDED = 5500, 2500


def make_plan(steps: int, seed: int, start_from: Path) -> Plan:
    schedule = Schedule(steps, 2.5e-3, 0.1, seed)
    return distillation.make_plan("densehf-net-wavelet", schedule, start_from)


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    plan = make_plan(steps or STEPS, seed, find_model("densehf-net"))
    distillation.distil(plan, data, out, ADDED)
