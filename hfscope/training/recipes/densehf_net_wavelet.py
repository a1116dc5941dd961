"""The DenseHF-Net that hears MFCCs of wavelet-denoised sound, and is taught diastole too."""

from pathlib import Path

from hfscope.analysis.model_folder import find_model
from hfscope.training.distillation import distil
from hfscope.training.loop import Schedule

STEPS, ADDED = 5500, 2500


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    schedule = Schedule(steps or STEPS, 2.5e-3, 0.1, seed)
    distil("densehf-net-wavelet", data, out, schedule, find_model("densehf-net"), ADDED)
