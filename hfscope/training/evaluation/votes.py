"""Each vote rule after 5 s and after 60 s of cycles, on fold 0.

No recording lasts a minute, so one person's recordings are joined end to end.
"""

from __future__ import annotations

import argparse
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import expit, logit
from tqdm import tqdm

from hfscope.analysis.classifiers.classifier import classify, load_classifier
from hfscope.analysis.classifiers.votes import RULES
from hfscope.domain.report import Vote
from hfscope.training.card_scores import add_model_arguments, update_card
from hfscope.training.cohorts import public
from hfscope.training.evaluation.findings import hear
from hfscope.training.examples import Example
from hfscope.training.splits import TEST_FOLD

SHORT_S, LONG_S = 5, 60


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser, "densehf-net")


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    people = defaultdict(list)
    for example in public.public_cohort(args.data, ("bmd", "circor")).examples:
        if example.fold == TEST_FOLD:
            people[example.subject, example.positive].append(example)
    heard = [
        (positive, votes)
        for (_, positive), examples in tqdm(people.items(), mininterval=2)
        if len(examples) > 2 and (votes := _a_minute_of_votes(examples, args.model))
    ]
    threshold, rows = load_classifier(args.model).threshold, []
    for name, rule in RULES.items():
        row: dict[str, Any] = {"rule": name}
        for truth, title in ((False, "false_alarms"), (True, "found")):
            cast = [votes for positive, votes in heard if positive == truth]
            for seconds in (SHORT_S, LONG_S):
                alarms = sum(expit(rule(_first(v, seconds))) >= threshold for v in cast)
                row[f"{title}_{seconds}_s"] = f"{alarms} of {len(cast)}"
        rows.append(row)
    update_card(args, "hfscope evaluate votes", rows)
    return rows


def _a_minute_of_votes(examples: Sequence[Example], model: str) -> list[Vote]:
    votes: list[Vote] = []
    for example in examples:
        for heard in hear([example]):
            votes += classify([replace(heard, r_peaks_s=heard.beats_s)], model)[1][0]
        if sum(vote.end_s - vote.start_s for vote in votes) >= LONG_S:
            return votes
    return []


def _first(votes: Sequence[Vote], seconds: float) -> Any:
    count = np.searchsorted(np.cumsum([vote.end_s - vote.start_s for vote in votes]), seconds)
    return logit([vote.probability for vote in votes[: max(int(count), 1)]])
