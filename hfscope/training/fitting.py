"""From a cohort to a model folder: read, split by subject, fit, calibrate, test."""

from __future__ import annotations

import hashlib
import shutil
import sys
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import torch
from scipy.special import expit
from torch import Tensor, nn

from hfscope.analysis.classifiers.frontends import FRAME_RATE_HZ, FRONTENDS, Frontend
from hfscope.analysis.classifiers.votes import RULES, fuse_sites
from hfscope.analysis.model_folder import NO_BETTER_THAN_CHANCE, Card, Model, load_model
from hfscope.domain.signal import Samples
from hfscope.training.augment import Augment
from hfscope.training.cache import cache_clips
from hfscope.training.confounds import find_confounds
from hfscope.training.examples import Cohort
from hfscope.training.export import export, load_weights, write_card
from hfscope.training.loop import Batch, Schedule, fit
from hfscope.training.networks.catalogue import NETWORKS
from hfscope.training.plots import write_plots
from hfscope.training.sampling import Group, Sampler, balance, group_clips, is_positive
from hfscope.training.scoring import calibrate, summarise
from hfscope.training.splits import Split, split_subjects

THRESHOLD = 0.5  # probabilities are calibrated with both labels equally common
SMOOTHING = 0.03
BY_RECORDING, BY_EXAM = "unheard people, by recording", "unheard people, by exam"
LIMITS = (
    "Research use only: it has not been validated in a clinical trial.",
    "The probability assumes that both answers were equally likely beforehand.",
)


@dataclass(frozen=True)
class Plan:
    """`gate` leaves out what the bedside would refuse. `most_windows` keeps scoring cheap."""

    network: str
    schedule: Schedule
    batch: int = 32
    augment: Augment = field(default_factory=Augment)
    shares: Mapping[str, float] = field(default_factory=dict)
    start_from: Path | None = None
    gate: bool = False
    most_windows: int = 20
    denoiser: str = "none"
    vote: str = "mean"
    threshold: float = THRESHOLD

    @property
    def frontend(self) -> Frontend:
        return FRONTENDS[NETWORKS[self.network].frontend]


def train_classifier(cohort: Cohort, plan: Plan, out: Path, command: str) -> Card:
    work = work_folder(out)
    split_subjects(cohort.examples)  # refuse a hopeless cohort before reading any of it
    groups = read_groups(cohort, plan, work)
    examples = [group[0].example for group in groups]
    warnings = [*cohort.limits, *find_confounds(examples)]
    if skipped := len(cohort.examples) - len({id(clip) for group in groups for clip in group}):
        warnings.append(f"{skipped} recordings were unusable for this network, and are left out.")
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    split = split_subjects(examples, plan.schedule.seed)
    network = fit_network(of_subjects(groups, split.fit), plan, work)
    card = draft_card(out.resolve().name, cohort, plan, command, warnings)
    card = publish(network, groups, split, plan, card, work / "model")
    deliver(work, out)
    return card


def recipe_command(name: str, schedule: Schedule) -> str:
    command = f"hfscope train --recipe {name} --data DATA --out OUT"
    return f"{command} --seed {schedule.seed} --steps {schedule.steps}"


def train_shipped(name: str, cohort: Cohort, plan: Plan, out: Path) -> None:
    train_classifier(cohort, plan, out, recipe_command(name, plan.schedule))


def work_folder(out: Path) -> Path:
    """Cached features and checkpoints, kept until the model is done so that a run can resume."""
    return out.resolve().with_name(f".{out.resolve().name}.training")


def deliver(work: Path, out: Path) -> None:
    shutil.copytree(work / "model", out, dirs_exist_ok=True)
    # Windows keeps a mapped cache file locked until the process ends.
    shutil.rmtree(work, ignore_errors=True)


def read_groups(cohort: Cohort, plan: Plan, work: Path) -> list[Group]:
    return group_clips(
        cache_clips(cohort.examples, plan.frontend, work, plan.gate, plan.denoiser), plan.frontend
    )


def of_subjects(groups: Sequence[Group], subjects: Collection[str]) -> list[Group]:
    return [group for group in groups if group[0].example.subject in subjects]


def checkpoint_path(groups: Sequence[Group], plan: Plan, work: Path) -> Path:
    """Named by the plan and the data, so that a changed run never resumes from another's."""
    same_on_any_machine = replace(plan, schedule=replace(plan.schedule, threads=1))
    run = repr((same_on_any_machine, [(g[0].example, g[0].frames.shape) for g in groups]))
    return work / f"{hashlib.sha256(run.encode(errors='replace')).hexdigest()[:16]}.checkpoint"


def build(plan: Plan) -> nn.Module:
    torch.manual_seed(plan.schedule.seed)
    network = NETWORKS[plan.network].build()
    if plan.start_from is not None:
        load_weights(network, plan.start_from)
    return network.to(memory_format=torch.channels_last)


def fit_network(groups: Sequence[Group], plan: Plan, work: Path) -> nn.Module:
    network = build(plan)
    sampler = Sampler(groups, plan.frontend, plan.augment, plan.shares)

    def draw(rng: np.random.Generator) -> Batch:
        drawn = sampler.draw(plan.batch, rng)
        return plan.augment.turn(plan.frontend.view(drawn.windows), rng), sampler.labels[
            drawn.chosen
        ]

    def loss(network: nn.Module, inputs: Tensor, labels: Tensor) -> Tensor:
        return label_loss(network(inputs), labels).mean()

    fit(network, draw, loss, plan.schedule, checkpoint_path(groups, plan, work))
    return network


def label_loss(logits: Tensor, labels: Tensor) -> Tensor:
    """Per window. `labels` may be probabilities."""
    log_odds = logits[:, 1].float() - logits[:, 0].float()
    targets = labels * (1 - 2 * SMOOTHING) + SMOOTHING
    return nn.functional.binary_cross_entropy_with_logits(log_odds, targets, reduction="none")


def draft_card(name: str, cohort: Cohort, plan: Plan, command: str, limits: Sequence[str]) -> Card:
    return Card(
        name=name,
        label=cohort.label,
        network=plan.network,
        input={
            "frontend": NETWORKS[plan.network].frontend,
            "description": plan.frontend.description,
            "window_s": None
            if plan.frontend.cycles
            else plan.frontend.window_frames / FRAME_RATE_HZ,
        },
        training_data=cohort.credits,
        command=command,
        limits=[*limits, *LIMITS],
        threshold=plan.threshold,
        taught_by=cohort.taught_by,
    )


def publish(
    network: nn.Module, groups: Sequence[Group], split: Split, plan: Plan, card: Card, folder: Path
) -> Card:
    """Export, then calibrate and test the exported file on people whom fitting never heard."""
    card = export(network, [inputs_of(groups[0], plan)], folder, card)
    model = load_model(folder)
    held = of_subjects(groups, split.calibration)
    slope, intercept = calibrate(log_odds_of(model, held, plan), *_labels_and_weights(held, plan))
    test = of_subjects(groups, split.test)
    log_odds = slope * log_odds_of(model, test, plan) + intercept
    probabilities = expit(log_odds)
    labels, weights = _labels_and_weights(test, plan)
    write_plots(folder, labels, probabilities, weights)
    scores = {BY_RECORDING: score_groups(test, probabilities, plan.threshold)}
    if len({group[0].example.sitting for group in test}) < len(test):
        scores[BY_EXAM] = _score_exams(test, log_odds, plan.threshold)
    card = replace(card, settings={"calibration": [slope, intercept]}, scores=scores)
    card = replace(card, limits=[*unless_better_than_chance(scores[BY_RECORDING]), *card.limits])
    write_card(folder, card)
    return card


def unless_better_than_chance(scores: dict[str, Any]) -> list[str]:
    """The limit that a card must then carry."""
    if (scores["auc_95"] or [0])[0] > 0.5:
        return []
    print(f"warning: {NO_BETTER_THAN_CHANCE}", file=sys.stderr)
    return [NO_BETTER_THAN_CHANCE]


def inputs_of(group: Group, plan: Plan) -> Samples:
    """The bedside's windows, thinned evenly to the plan's limit."""
    count = min(len(group[0].windows), plan.most_windows)
    cuts = []
    for clip in group:
        turns = ((np.arange(count) + 0.5) * len(clip.windows) / count).astype(int)
        spans_s = [clip.windows[turn] for turn in turns]
        cuts.append(plan.frontend.cut(clip.frames, spans_s, clip.cycles_s))
    return plan.frontend.view(np.concatenate(cuts, axis=2))


def log_odds_of(model: Model, groups: Sequence[Group], plan: Plan) -> Samples:
    return np.array(
        [RULES[plan.vote](np.diff(model.run(inputs_of(group, plan))[0])[:, 0]) for group in groups]
    )


def score_groups(
    groups: Sequence[Group], probabilities: Samples, threshold: float = THRESHOLD
) -> dict[str, Any]:
    labels = [is_positive(group) for group in groups]
    subjects = [group[0].example.subject for group in groups]
    return summarise(labels, probabilities.tolist(), subjects, threshold)


def _score_exams(groups: Sequence[Group], log_odds: Samples, threshold: float) -> dict[str, Any]:
    """With each sitting's sites fused, as the bedside does."""
    sittings: dict[tuple[str, str], list[int]] = {}
    for place, group in enumerate(groups):
        sittings.setdefault(group[0].example.sitting, []).append(place)
    exams = [tuple(clip for i in places for clip in groups[i]) for places in sittings.values()]
    fused = [fuse_sites(log_odds[places].tolist()) for places in sittings.values()]
    return score_groups(exams, expit(fused), threshold)


def _labels_and_weights(groups: Sequence[Group], plan: Plan) -> tuple[Any, Samples]:
    labels = [is_positive(group) for group in groups]
    return np.array(labels), balance([group[0].example for group in groups], labels, plan.shares)
