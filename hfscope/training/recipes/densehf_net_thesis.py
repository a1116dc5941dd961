"""The weights behind `--thesis`: each cycle, denoised with sym8, becomes a 32×32 MFCC image."""

from dataclasses import replace
from pathlib import Path

from hfscope.analysis.methods import Methods
from hfscope.analysis.model_folder import find_model
from hfscope.training import fitting
from hfscope.training.augment import Augment
from hfscope.training.cohorts import public
from hfscope.training.loop import Schedule

NAME, STEPS = "densehf-net-thesis", 2500
THRESHOLD = 0.45  # the thesis gives up specificity for sensitivity (4.4.3)
LIMIT = "Its denoiser removes faint murmurs with the noise, so it hears less than the default."


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    thesis, cohort = Methods.thesis(), public.public_cohort(data)
    plan = fitting.Plan(
        "densehf-net-cycle",
        Schedule(steps or STEPS, 2e-3, 0.1, seed),
        augment=Augment(noisy=0, early_s=0.1),
        shares=public.SHARES | {"cinc2016-a": 6.0, "bmd": 3.0, "circor": 2.0},
        start_from=find_model("densehf-net"),
        most_windows=40,
        denoiser=thesis.denoiser,
        vote=thesis.vote,
        threshold=THRESHOLD,
    )
    fitting.train_shipped(NAME, replace(cohort, limits=(LIMIT,)), plan, out)
