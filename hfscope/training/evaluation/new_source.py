"""Scores on each source when it is left out of training: what a new stethoscope can expect.

The default's whole recipe runs once for each source, shortened: one teacher, then both
DenseHF-Nets. The threshold is not set again for the source, so a shift of all its scores shows too.
With BMD left out, a second table says whether the papers' networks would help beside the default.
"""

from __future__ import annotations

import argparse
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import torch
from scipy.special import expit
from torch import nn

from hfscope.analysis.classifiers.classifier import OVERRULES_FROM
from hfscope.analysis.classifiers.murmur import ABNORMAL
from hfscope.analysis.classifiers.votes import fuse_sites
from hfscope.training import fitting
from hfscope.training.cohorts import public
from hfscope.training.distillation import fit_student
from hfscope.training.examples import Cohort, Example
from hfscope.training.export import save_weights
from hfscope.training.networks.phase import Ensemble
from hfscope.training.recipes import (
    densehf_net,
    densehf_net_three_sites,
    densehf_net_wavelet,
    murmur_net,
    newborn_cnn,
)
from hfscope.training.sampling import Group, is_positive
from hfscope.training.scoring import auc, auc_interval
from hfscope.training.splits import TEST_FOLD
from hfscope.training.trees import tree_probabilities

LEFT_OUT = ("cinc2016-a", "cinc2016-b", "cinc2016-e", "bmd", "circor")
Row = dict[str, Any]
LogOdds = dict[Example, float]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--work", type=Path, required=True, help="for features and checkpoints")
    parser.add_argument("--steps", type=int, default=1000, help="for each network")


def run(args: argparse.Namespace) -> list[Row]:
    rows, beside = [], []
    for source in LEFT_OUT:
        row, default, murmur = _leave_out(source, args)
        rows.append(row)
        if source == "bmd":
            beside = list(_papers_networks(source, default, murmur, args))
    averaged = ("auc", "teacher_auc", "boosted_trees")
    means = {key: np.mean([row[key] for row in rows]) for key in averaged}
    return [*rows, {**dict.fromkeys(rows[0]), "left_out": "mean", **means}, *beside]


def _leave_out(source: str, args: argparse.Namespace) -> tuple[Row, LogOdds, LogOdds]:
    """The row, and what the default and the murmur detector say of each recording."""
    cohort, work = public.public_cohort(args.data), args.work
    plan = murmur_net.make_plan(args.steps, 0)
    taught, asked = _divide(cohort, source, plan, work)
    teacher = Ensemble([murmur_net.fit_member(args.data, taught, plan, work)])
    by_teacher = {g[0].example: murmur_net.answer(teacher, g, plan) for g in asked}
    by_trees = tree_probabilities(taught, asked)

    plan = densehf_net.make_plan(args.steps, 0)
    network = fit_student(teacher, args.data, taught, plan, work)
    default = _log_odds(network, asked, plan)
    save_weights(network, work / source)

    plan = densehf_net_wavelet.make_plan(args.steps, 0, work / source)
    taught, denoised = _divide(cohort, source, plan, work)
    network = fit_student(teacher, args.data, taught, plan, work, densehf_net_wavelet.ADDED)
    for example, log_odds in _log_odds(network, denoised, plan).items():
        if expit(log_odds) >= OVERRULES_FROM:
            default[example] = max(default[example], log_odds)

    labels = [is_positive(group) for group in asked]
    row = {
        "left_out": source,
        **fitting.score_groups(asked, expit(list(default.values()))),
        "teacher_auc": auc(labels, [answer.traits[ABNORMAL] for answer in by_teacher.values()]),
        "boosted_trees": auc(labels, by_trees),
    }
    return row, default, {example: answer.log_odds for example, answer in by_teacher.items()}


def _papers_networks(
    source: str, default: LogOdds, murmur: LogOdds, args: argparse.Namespace
) -> Iterator[Row]:
    """By visit, over the three sites that all of them hear."""
    three_sites = densehf_net_three_sites.make_plan(args.steps, 0)
    newborn, sites = newborn_cnn.make_plan(args.steps, 0), three_sites.frontend.sites
    contests = (
        (three_sites, public.visit_cohort(args.data, *sites), default),
        (newborn, public.public_cohort(args.data, ("circor", source)), murmur),
    )
    for plan, cohort, ours in contests:
        taught, asked = _divide(cohort, source, plan, args.work)
        theirs = _log_odds(fitting.fit_network(taught, plan, args.work), asked, plan)
        said: dict[tuple[str, str], tuple[list[float], ...]] = defaultdict(lambda: ([], []))
        for side, answers in enumerate((ours, theirs)):
            for example, log_odds in answers.items():
                if example.site in sites:
                    said[example.sitting][side].append(log_odds)
        visits = {e.sitting: e.positive for e in theirs if all(said[e.sitting])}
        fused = np.array([[fuse_sites(side) for side in said[visit]] for visit in visits])
        labels, people = list(visits.values()), [subject for subject, _ in visits]
        yield {
            "network": plan.network,
            "visits": len(visits),
            "without_it": auc(labels, fused[:, 0]),
            "alone": auc(labels, fused[:, 1]),
            "both": auc(labels, fused.mean(axis=1)),
            "gain_95": auc_interval(labels, fused.mean(axis=1), people, fused[:, 0]),
            "sensitivity_without_it": np.mean(fused[labels, 0] >= 0),
            "sensitivity_of_both": np.mean(fused[labels].mean(axis=1) >= 0),
        }


def _divide(
    cohort: Cohort, source: str, plan: fitting.Plan, work: Path
) -> tuple[list[Group], list[Group]]:
    groups = fitting.read_groups(cohort, plan, work)
    others = [group for group in groups if group[0].example.source != source]
    asked = [group for group in groups if group[0].example.source == source]
    return [group for group in others if group[0].example.fold != TEST_FOLD], asked


@torch.no_grad()
def _log_odds(network: nn.Module, groups: list[Group], plan: fitting.Plan) -> LogOdds:
    plan = replace(plan, most_windows=4)
    return {
        g[0].example: float(network(torch.from_numpy(fitting.inputs_of(g, plan))).diff().mean())
        for g in groups
    }
