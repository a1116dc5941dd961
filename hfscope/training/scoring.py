"""Scores with intervals, and calibration."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, stats

from hfscope.domain.signal import Samples

RESAMPLES = 500
WITHHELD = 0.5


def auc(labels: ArrayLike, scores: ArrayLike) -> float:
    """The chance that a positive outscores a negative. NaN unless both are present."""
    positive = np.asarray(labels, dtype=bool)
    count, others = int(positive.sum()), int((~positive).sum())
    if not count or not others:
        return float("nan")
    return float((stats.rankdata(scores)[positive].mean() - (count + 1) / 2) / others)


def auc_interval(
    labels: ArrayLike, scores: ArrayLike, subjects: Sequence[str], over: Samples | None = None
) -> list[float]:
    """95%, by resampling people: one person's recordings are not independent.

    With `over`, it is the interval of the gain over those other scores.
    """
    labels, scores = np.asarray(labels), np.asarray(scores)
    _, person = np.unique(subjects, return_inverse=True)
    rows = [np.flatnonzero(person == one) for one in range(person.max() + 1)]
    rng = np.random.default_rng(0)
    values = []
    for _ in range(RESAMPLES):
        chosen = np.concatenate([rows[i] for i in rng.integers(len(rows), size=len(rows))])
        base = 0 if over is None else auc(labels[chosen], over[chosen])
        values.append(auc(labels[chosen], scores[chosen]) - base)
    return np.nanpercentile(values, (2.5, 97.5)).round(2).tolist()


def summarise(
    labels: Sequence[bool],
    probabilities: Sequence[float | None],
    subjects: Sequence[str],
    threshold: float,
) -> dict[str, Any]:
    """A withheld finding (None) counts as 0.5 in the AUC, and as wrong everywhere else."""
    truth = np.array(labels, dtype=bool)
    given = np.array([p is not None for p in probabilities])
    scores = np.array([WITHHELD if p is None else p for p in probabilities])
    right = given & ((scores >= threshold) == truth)
    both = truth.any() and not truth.all()
    return {
        "count": len(truth),
        "people": len(set(subjects)),
        "withheld": int((~given).sum()),
        "auc": round(auc(truth, scores), 3) if both else None,
        "auc_95": auc_interval(truth, scores, subjects) if both else None,
        "sensitivity": round(float(right[truth].mean()), 3) if truth.any() else None,
        "specificity": round(float(right[~truth].mean()), 3) if not truth.all() else None,
    }


def calibrate(log_odds: Samples, labels: ArrayLike, weights: Samples) -> tuple[float, float]:
    """Platt's slope and intercept. A weak pull toward (1, 0) keeps a small sample sane."""
    signs = np.where(labels, 1.0, -1.0)
    effective_count = weights.sum() ** 2 / (weights**2).sum()

    def cost(line: Samples) -> float:
        losses = np.logaddexp(0, -signs * (line[0] * log_odds + line[1]))
        pull = ((line[0] - 1) ** 2 + line[1] ** 2) / effective_count
        return float(np.average(losses, weights=weights) + pull)

    slope, intercept = optimize.minimize(cost, (1.0, 0.0), bounds=((0.05, 20), (None, None))).x
    return round(float(slope), 4), round(float(intercept), 4)
