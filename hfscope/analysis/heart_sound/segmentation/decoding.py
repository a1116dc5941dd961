"""From each frame's chances of S1, systole, S2 and diastole to a list of heart sounds.

Only the order of the states is imposed. A hidden semi-Markov model also imposes their lengths,
and so marks beats that did not happen when the rhythm is irregular.
"""

from __future__ import annotations

import itertools
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from hfscope.analysis.heart_sound.network import FRAME_RATE_HZ, S1, S2, Frames
from hfscope.domain.report import HeartSound
from hfscope.domain.signal import Samples

LEAST_CHANCE = 0.01  # keeps it cheap to step over a sound that cannot be heard
SURE_ENOUGH = 0.4
NAMES: dict[int, Literal["S1", "S2"]] = {S1: "S1", S2: "S2"}


def decode(frames: Frames) -> list[HeartSound]:
    """A sound that the order demands but the network did not hear is not marked."""
    chances = np.where(frames.heard, frames.states, 0.25)
    path = _best_path(np.log(chances + LEAST_CHANCE))
    edges = np.flatnonzero(np.diff(path, prepend=-1, append=-1)).tolist()
    marks = []
    for first, end in itertools.pairwise(edges):
        state = int(path[first])
        if state not in NAMES or chances[state, first:end].max() < SURE_ENOUGH:
            continue
        # Weighting the frames by their chances places the sound finer than one frame.
        near = slice(max(first - 1, 0), end + 1)
        weights = chances[state, near]
        middle_s = float(weights @ frames.times_s[near] / weights.sum(dtype=np.float64))
        half_s = float(weights.sum() / weights.max()) / FRAME_RATE_HZ / 2
        marks.append(HeartSound(NAMES[state], middle_s - half_s, middle_s + half_s))
    return marks


def _best_path(scores: Samples) -> NDArray[np.int64]:
    """Viterbi round the cycle: in each frame a state stays, or gives way to the next."""
    best, moves = [0.0] * 4, []
    for frame in scores.T.tolist():
        moved = [best[state - 1] > best[state] for state in range(4)]
        best = [best[state - moved[state]] + frame[state] for state in range(4)]
        moves.append(moved)
    state, path = best.index(max(best)), []
    for moved in reversed(moves):
        path.append(state)
        state = (state - moved[state]) % 4
    return np.array(path[::-1])
