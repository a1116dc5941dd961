"""A DenseHF-Net, distilled from murmur-net's "abnormal" output.

A million parameters would learn a few thousand recordings by heart. The teacher answers afresh for
every augmented window, and also shows where the heart's phases are and what its typical cycle says.
The student often hears the same window through another stethoscope, and must give the same answer.
"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from hfscope.analysis.classifiers.frontends import FRONTENDS, WINDOW_FRAMES
from hfscope.analysis.model_folder import find_model, read_card
from hfscope.training import fitting
from hfscope.training.augment import RECOLOURED, Augment
from hfscope.training.cohorts import public
from hfscope.training.export import load_weights
from hfscope.training.loop import Batch, Schedule, fit
from hfscope.training.networks.densehf import TIMELINE_WIDTH
from hfscope.training.networks.phase import ABNORMAL_OUTPUT, PHASES, Ensemble, PhaseBeatNet
from hfscope.training.sampling import Group, Sampler
from hfscope.training.sound import diastole
from hfscope.training.splits import split_subjects

TEACHER = "murmur-net"
TEACHER_SHARE = 0.8  # of the target; the rest is the recording's own label
ADDED_SHARE = 1.5  # as public.SHARES
OTHER_STETHOSCOPE = Augment(0, 0, 0, recoloured=RECOLOURED)
LIMITS = (
    "It was taught valve disease, coronary disease and children's murmurs, not heart failure.",
    "None of its recordings came from an ETZ-1. Expect less on a stethoscope it has not heard.",
    "It misses about half of coronary disease (CinC b), in which it hears only faint murmurs.",
    "It hears the spectrum too, so a stethoscope's response can shift a borderline answer.",
    "CinC a, c, d and f name no subjects, so a person there may be in both training and test.",
    "Its score in CinC e seems to rest on recording conditions, and flatters that over all CinC.",
    "Scores that pool every source flatter it: read the rows for each source.",
)


def make_plan(name: str, schedule: Schedule, start_from: Path | None = None) -> fitting.Plan:
    shares = {**public.SHARES, diastole.SOURCE: ADDED_SHARE}
    return fitting.Plan(name, schedule, 32, Augment(noisy=0.15), shares, start_from, most_windows=8)


def distil(plan: fitting.Plan, data: Path, out: Path, added: int = 0) -> None:
    work, cohort = fitting.work_folder(out), public.public_cohort(data)
    groups = fitting.read_groups(cohort, plan, work)
    split = split_subjects([group[0].example for group in groups], plan.schedule.seed)
    folder = find_model(TEACHER)
    teacher = Ensemble(PhaseBeatNet() for _ in range(read_card(folder).settings["members"]))
    load_weights(teacher, folder)
    network = fit_student(teacher, data, fitting.of_subjects(groups, split.fit), plan, work, added)
    command = fitting.recipe_command(plan.network, plan.schedule)
    card = fitting.draft_card(plan.network, cohort, plan, command, LIMITS)
    fitting.publish(network, groups, split, plan, card, work / "model")
    fitting.deliver(work, out)


def fit_student(
    teacher: Ensemble,
    data: Path,
    groups: Sequence[Group],
    plan: fitting.Plan,
    work: Path,
    added: int = 0,
) -> nn.Module:
    """`added` normal hearts are also taught with a diastolic murmur or a gallop laid over them."""
    normal = [clip for (clip,) in groups if not clip.example.positive and len(clip.cycles_s) > 3]
    rng = np.random.default_rng(plan.schedule.seed)
    taught = [*groups] + [
        (diastole.with_diastolic_fault(normal[i], rng),)
        for i in rng.integers(len(normal), size=added)
    ]
    trust = np.array(
        [TEACHER_SHARE * (g[0].example.source != diastole.SOURCE) for g in taught], "f4"
    )
    noises = public.noise_frames(data, work)
    sampler = Sampler(taught, plan.frontend, plan.augment, plan.shares, noises)
    teacher.to(memory_format=torch.channels_last)
    student = _Student(fitting.build(plan))

    def draw(rng: np.random.Generator) -> Batch:
        drawn = sampler.draw(plan.batch, rng)
        recoloured = np.array([OTHER_STETHOSCOPE.apply(w, (), rng) for w in drawn.windows])
        views = (plan.frontend.view(recoloured), FRONTENDS["beat-bands"].view(drawn.windows))
        members = rng.permutation(len(teacher.members))[:2]
        return (*views, sampler.labels[drawn.chosen], trust[drawn.chosen], members)

    def loss(
        student: _Student, images: Tensor, bands: Tensor, labels: Tensor, trust: Tensor, on: Tensor
    ) -> Tensor:
        with torch.no_grad():  # two members a step teach the mean of all, at half the cost
            said = [teacher.members[i].to(bands.device).branches(bands) for i in on.tolist()]
        branches, phases = (torch.stack(parts).mean(0) for parts in zip(*said, strict=True))
        log_odds = branches[:, :, ABNORMAL_OUTPUT]
        logits, guessed_phases, guessed_beats = student(images)
        target = trust * log_odds.mean(0).sigmoid() + (1 - trust) * labels
        hints = functional.cross_entropy(guessed_phases, phases.softmax(1))
        hints += functional.binary_cross_entropy_with_logits(
            guessed_beats, log_odds[1:].T.sigmoid(), (trust > 0)[:, None]
        )
        return fitting.label_loss(logits, target).mean() + 0.5 * hints

    fit(student, draw, loss, plan.schedule, fitting.checkpoint_path(taught, plan, work))
    return student.network


class _Student(nn.Module):
    """DenseHF-Net with heads for the teacher's hints, which are dropped after training."""

    def __init__(self, network: nn.Module) -> None:
        super().__init__()
        self.network = network
        self.phases = nn.ConvTranspose1d(TIMELINE_WIDTH, PHASES, 4, 4)
        self.beats = nn.Linear(TIMELINE_WIDTH, 2)

    def forward(self, images: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        logits, timeline = self.network.with_timeline(images)
        window, cycle = timeline.tensor_split([WINDOW_FRAMES // 8], 2)
        return logits, self.phases(window).float(), self.beats(cycle.mean(2)).float()
