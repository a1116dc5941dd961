"""Dividing people, never recordings, between fitting, calibration and the test."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hfscope.domain.errors import ModelError
from hfscope.training.examples import Example

FEWEST_SUBJECTS = 10  # of each label: 6 to fit, 2 to calibrate, 2 to test
TEST_FOLD, TRAINING_FOLDS = 0, (1, 2, 3, 4)
TEST_SHARE, CALIBRATION_SHARE = 0.2, 0.1
FEWEST_HELD_OUT = 2


@dataclass(frozen=True)
class Split:
    fit: frozenset[str]
    calibration: frozenset[str]
    test: frozenset[str]


def split_subjects(examples: Sequence[Example], seed: int = 0) -> Split:
    """Where every example has a fold, fold 0 is the test. Otherwise a fifth of the people are."""
    labels = _subject_labels(examples)
    require_enough(labels)
    rng = np.random.default_rng(seed)
    if all(example.fold is not None for example in examples):
        test = {example.subject for example in examples if example.fold == TEST_FOLD}
    else:
        test = _hold_out(examples, labels, TEST_SHARE, rng)
    rest = [example for example in examples if example.subject not in test]
    calibration = _hold_out(rest, labels, CALIBRATION_SHARE, rng)
    fit = labels.keys() - test - calibration
    for part, subjects in (("fold 0", test), ("the other folds", fit)):
        if len({e.positive for e in examples if e.subject in subjects}) < 2:
            raise ModelError(
                f"Both labels must be in {part}. Divide the people again, or drop the fold column."
            )
    return Split(frozenset(fit), frozenset(calibration), frozenset(test))


def require_enough(labels: dict[str, bool]) -> None:
    positive = sum(labels.values())
    negative = len(labels) - positive
    if min(positive, negative) < FEWEST_SUBJECTS:
        raise ModelError(
            f"Training needs at least {FEWEST_SUBJECTS} people with each label and a usable "
            f"signal. There are {positive} positive and {negative} negative: add "
            f"{max(FEWEST_SUBJECTS - positive, 0)} positive and "
            f"{max(FEWEST_SUBJECTS - negative, 0)} negative."
        )


def _subject_labels(examples: Sequence[Example]) -> dict[str, bool]:
    labels: dict[str, bool] = defaultdict(bool)
    for example in examples:
        labels[example.subject] |= example.positive
    return dict(labels)


def _hold_out(
    examples: Sequence[Example], labels: dict[str, bool], share: float, rng: np.random.Generator
) -> set[str]:
    """A share of the people of each label, spread evenly over the sources."""
    sources = {example.subject: example.source for example in examples}
    held: set[str] = set()
    for label in (False, True):
        subjects = [subject for subject in sources if labels[subject] == label]
        ordered = sorted(
            (subjects[i] for i in rng.permutation(len(subjects))), key=sources.__getitem__
        )
        count = min(max(round(share * len(ordered)), FEWEST_HELD_OUT), len(ordered))
        held.update(ordered[int((i + 0.5) * len(ordered) / count)] for i in range(count))
    return held
