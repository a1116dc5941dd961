"""The weights behind `--thesis`: sym8 denoising, a 32×32 MFCC image, and the five-cycle vote."""

from dataclasses import replace
from pathlib import Path

from hfscope.analysis.methods import Methods
from hfscope.analysis.model_folder import find_model
from hfscope.training import fitting
from hfscope.training.augment import Augment
from hfscope.training.cohorts import public
from hfscope.training.loop import Schedule

STEPS = 1500
LIMIT = "Its denoiser removes faint murmurs with the noise, so it hears less than the default."


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    thesis, cohort = Methods.thesis(), public.public_cohort(data)
    plan = fitting.Plan(
        "densehf-net-mfcc",
        Schedule(steps or STEPS, 2e-3, 0.1, seed),
        augment=Augment(noisy=0),
        shares=public.SHARES | {"cinc2016-a": 5.0, "bmd": 3.0, "circor": 2.0},
        start_from=find_model("densehf-net"),
        denoiser=thesis.denoiser,
        vote=thesis.vote,
    )
    command = f"hfscope train --recipe densehf-net-thesis --data DATA --out OUT --seed {seed}"
    fitting.train_classifier(replace(cohort, limits=(LIMIT,)), plan, out, command)
