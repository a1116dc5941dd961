"""Train each of the papers' networks within a small budget, and score it on fold 0.

Finished experiments are kept in --work, so the command can be stopped and given again.
"""

from __future__ import annotations

import argparse
import json
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import expit

from hfscope.analysis.model_folder import ONNX_FILE, Model, load_model
from hfscope.training import fitting
from hfscope.training.augment import NO_AUGMENT, Augment
from hfscope.training.cohorts import public
from hfscope.training.examples import Cohort
from hfscope.training.loop import Schedule
from hfscope.training.sampling import Group, is_positive
from hfscope.training.splits import split_subjects

Row = dict[str, Any]
CLIP_S = 3.1


COHORTS: dict[str, Callable[[Path], Cohort]] = {
    "mitral": lambda data: public.visit_cohort(data, "mitral"),
    "three sites": lambda data: public.visit_cohort(data, "mitral", "aortic", "pulmonic"),
    "CinC a": lambda data: public.public_cohort(data, ("cinc2016-a",)),
    "CirCor": lambda data: public.public_cohort(data, ("circor",)),
    "Yaseen": lambda data: public.public_cohort(data, ("yaseen",)),
}


@dataclass(frozen=True)
class Experiment:
    """`leak` keeps each training recording's last clip back, and scores on those clips too.

    `thesis` trains with the optimiser and augmentation of Qiu 2024, 3.4.4.
    """

    network: str
    cohort: str
    steps: int
    leak: bool = False
    thesis: bool = False


EXPERIMENTS = {
    "densehf-mitral": Experiment("densehf-net-mfcc", "mitral", 400, leak=True),
    "thesis-recipe": Experiment("densehf-net-mfcc", "mitral", 1900, leak=True, thesis=True),
    "densehf-three-sites": Experiment("densehf-net-three-sites", "three sites", 400),
    "resnet-18": Experiment("resnet-18", "mitral", 400),
    "mobilenet-v1": Experiment("mobilenet-v1", "mitral", 400),
    "phase-beat-net": Experiment("phase-beat-net", "mitral", 400),
    "epcg": Experiment("epcg-net", "CinC a", 500),
    "epcg-sound": Experiment("epcg-net-sound", "CinC a", 500),
    "epcg-ecg": Experiment("epcg-net-ecg", "CinC a", 500),
    "newborn": Experiment("newborn-cnn", "CirCor", 700),
    "newborn-mfcc": Experiment("newborn-cnn-mfcc", "CirCor", 700),
    "newborn-gfcc": Experiment("newborn-cnn-gfcc", "CirCor", 700),
    "newborn-mfcc-slopes": Experiment("newborn-cnn-mfcc-slopes", "CirCor", 700),
    "newborn-gfcc-slopes": Experiment("newborn-cnn-gfcc-slopes", "CirCor", 700),
    "densehf-yaseen": Experiment("densehf-net-mfcc", "Yaseen", 120),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--work", type=Path, required=True, help="for features, models and rows")
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, default=list(EXPERIMENTS))
    parser.add_argument("--budget", type=float, default=1.0, help="multiplies every step count")


def run(args: argparse.Namespace) -> list[Row]:
    rows = []
    for name in args.only:
        experiment = EXPERIMENTS[name]
        experiment = replace(experiment, steps=max(round(experiment.steps * args.budget), 1))
        folder = args.work / f"{name}-{experiment.steps}"
        done = folder / "rows.json"
        if not done.exists():
            done.write_text(json.dumps(_conduct(name, experiment, args.data, folder)))
        rows += json.loads(done.read_text())
    return sorted(rows, key=len, reverse=True)  # rows of one kind make one table


def _conduct(name: str, experiment: Experiment, data: Path, folder: Path) -> list[Row]:
    augment = NO_AUGMENT if experiment.network.startswith("newborn") else Augment()
    schedule = Schedule(experiment.steps)
    if experiment.thesis:
        augment, schedule = replace(NO_AUGMENT, degrees=15), Schedule(schedule.steps, 0.1, sgd=True)
    plan = fitting.Plan(experiment.network, schedule, augment=augment, most_windows=5)
    cohort = COHORTS[experiment.cohort](data)
    groups = fitting.read_groups(cohort, plan, folder.parent)
    split = split_subjects([group[0].example for group in groups])
    taught = fitting.of_subjects(groups, split.fit)
    taught, kept_back = _keep_last_clips(taught) if experiment.leak else (taught, [])
    network = fitting.fit_network(taught, plan, folder.parent)
    command = f"hfscope evaluate networks --only {name}"
    card = fitting.draft_card(name, cohort, plan, command, ())
    card = fitting.publish(network, groups, split, plan, card, folder)
    model, test = load_model(folder), fitting.of_subjects(groups, split.test)
    rows = [
        {
            "experiment": name,
            "data": experiment.cohort,
            "steps": experiment.steps,
            **_brief(card.scores[fitting.BY_RECORDING]),
            "parameters": card.parameters,
            "onnx_mb": round((folder / ONNX_FILE).stat().st_size / 1e6, 1),
            "ms_per_window": _latency_ms(model, fitting.inputs_of(test[0], plan)),
        }
    ]
    parts = {}
    if experiment.leak:
        parts = {"clips of heard people": kept_back, "of unheard people": _keep_last_clips(test)[1]}
    if experiment.cohort == "Yaseen":
        for group in test:
            parts.setdefault(group[0].example.columns["diagnosis"] or "normal", []).append(group)
    slope, intercept = card.settings["calibration"]
    for part, chosen in parts.items():
        probabilities = expit(slope * fitting.log_odds_of(model, chosen, plan) + intercept)
        right = (probabilities >= fitting.THRESHOLD) == [is_positive(group) for group in chosen]
        scores = _brief(fitting.score_groups(chosen, probabilities))
        rows.append({"experiment": name, "part": part, **scores, "accuracy": right.mean().round(3)})
    return rows


def _brief(scores: Row) -> Row:
    return {key: value for key, value in scores.items() if key not in ("withheld", "people")}


def _keep_last_clips(groups: Sequence[Group]) -> tuple[list[Group], list[Group]]:
    rest, last = [], []
    for (clip,) in groups:
        start_s, end_s = clip.stretches[-1]
        if end_s - start_s < 2 * CLIP_S:
            rest.append((clip,))
            continue
        rest.append((replace(clip, stretches=[*clip.stretches[:-1], (start_s, end_s - CLIP_S)]),))
        last.append((replace(clip, windows=[(end_s - CLIP_S, end_s)]),))
    return list(rest), list(last)


def _latency_ms(model: Model, windows: Any) -> float:
    times_s = []
    for _ in range(5):
        started_s = time.thread_time()
        model.run(windows)
        times_s.append(time.thread_time() - started_s)
    return round(1000 * float(np.min(times_s)) / len(windows), 2)
