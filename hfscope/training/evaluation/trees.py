"""Boosted trees on band energies, taught on folds 1-4 and scored on fold 0."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from hfscope.analysis.classifiers.frontends import FRONTENDS
from hfscope.training.cache import cache_clips
from hfscope.training.cohorts import public
from hfscope.training.evaluation.findings import ROWS
from hfscope.training.fitting import score_groups
from hfscope.training.splits import TEST_FOLD
from hfscope.training.trees import tree_probabilities


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--work", type=Path, help="keep the features here")


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        examples = public.public_examples(args.data)
        clips = cache_clips(examples, FRONTENDS["beat-bands"], args.work or Path(scratch))
        asked = [(clip,) for clip in clips if clip.example.fold == TEST_FOLD]
        taught = [(clip,) for clip in clips if clip.example.fold != TEST_FOLD]
        probabilities = tree_probabilities(taught, asked)
    places = {
        name: np.flatnonzero([group[0].example.source in among for group in asked])
        for name, among in ROWS.items()
    }
    return [
        {"data": name, **score_groups([asked[i] for i in at], probabilities[at])}
        for name, at in places.items()
        if len(at)
    ]
