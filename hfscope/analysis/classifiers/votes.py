"""From the log-odds of windows to those of a site, and from sites to an exam."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hfscope.domain.signal import Samples

CYCLES_IN_A_VOTE = 5
DEFAULT_RULE = "mean"


def _mean(log_odds: Samples) -> float:
    return float(np.mean(log_odds))


def _five_cycle(log_odds: Samples) -> float:
    """Qiu 2024, 4.4.2: OR over five cycles in a row, and then the majority of those votes.

    The thesis does not say how its votes combine over a longer recording. An OR of them all
    (`any`) ends up positive for anyone who is listened to for long enough.
    """
    groups = sliding_window_view(log_odds, min(CYCLES_IN_A_VOTE, len(log_odds)))
    return float(np.median(groups.max(axis=1)))


def _any(log_odds: Samples) -> float:
    return float(np.max(log_odds))


RULES: dict[str, Callable[[Samples], float]] = {
    "mean": _mean,
    "five-cycle": _five_cycle,
    "any": _any,
}


def fuse_sites(log_odds: Sequence[float]) -> float:
    """The log of the mean odds.

    A murmur that one site hears clearly is not averaged away by the rest, and sites that agree
    give the same answer however many there are.
    """
    return float(np.logaddexp.reduce(log_odds) - np.log(len(log_odds)))
