"""AUC on each source when it is left out of training: what a new stethoscope can expect.

The threshold is not set again for the source, so a shift of all its scores shows too.
It trains one member of murmur-net, the shipped DenseHF-Net's teacher, once for each source.
"""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from hfscope.analysis.classifiers.murmur import ABNORMAL
from hfscope.training import fitting
from hfscope.training.cohorts import public
from hfscope.training.networks.phase import Ensemble
from hfscope.training.recipes import murmur_net
from hfscope.training.sampling import is_positive
from hfscope.training.scoring import auc, auc_interval
from hfscope.training.splits import TEST_FOLD
from hfscope.training.trees import tree_probabilities

LEFT_OUT = ("cinc2016-a", "cinc2016-b", "cinc2016-e", "bmd", "circor")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--work", type=Path, required=True, help="for features and checkpoints")
    parser.add_argument("--steps", type=int, default=1000)


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    plan = replace(murmur_net.make_plan(args.steps, 0), most_windows=6)
    groups = fitting.read_groups(public.public_cohort(args.data), plan, args.work)
    rows: list[dict[str, Any]] = []
    for source in LEFT_OUT:
        asked = [g for g in groups if g[0].example.source == source]
        taught = [
            g for g in groups if g[0].example.source != source and g[0].example.fold != TEST_FOLD
        ]
        network = Ensemble([murmur_net.fit_member(args.data, taught, plan, args.work)])
        scores = [murmur_net.answer(network, group, plan).traits[ABNORMAL] for group in asked]
        labels = [is_positive(group) for group in asked]
        rows.append(
            {
                "left_out": source,
                "auc": auc(labels, scores),
                "auc_95": auc_interval(labels, scores, [g[0].example.subject for g in asked]),
                "sensitivity": np.mean(np.compress(labels, scores) >= 0),
                "specificity": np.mean(np.compress(np.logical_not(labels), scores) < 0),
                "boosted_trees": auc(labels, tree_probabilities(taught, asked)),
            }
        )
    means = {key: np.mean([row[key] for row in rows]) for key in ("auc", "boosted_trees")}
    return [*rows, {**dict.fromkeys(rows[0]), "left_out": "mean", **means}]
