"""Heart cycles stretched to one length, so that they can be laid over each other.

A faint murmur comes at the same place in every cycle and noise does not, so the median of a dozen
cycles shows what no single one does.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.classifiers.windows import LONGEST_CYCLE_S, clear_stretches, frames_at
from hfscope.domain.signal import Mask, Samples, Times

STACKED, COLUMNS = 12, 32
MARK_COLUMNS = (0, 5, 13, 17, COLUMNS)  # where S1, systole, S2, diastole and the next S1 begin
CLEARLY_LONGER = 1.25  # S2 to S1 against S1 to S2: only then does the rhythm tell which is which

# Two points in each column, as shares of the five marks: diastole's columns are wider than a frame.
_POINTS = np.array(
    [np.interp(np.arange(0.25, COLUMNS, 0.5), MARK_COLUMNS, mark) for mark in np.eye(5)]
)


def marked_cycles(heard: ClassifierInput) -> Times:
    """(cycles, 5): the marks of each whole, undisturbed cycle, in seconds into the sound."""
    if len(heard.sounds) < 3:
        return np.empty((0, 5))
    names = sliding_window_view(np.array([sound.sound for sound in heard.sounds]), 3)
    edges_s = np.array([(sound.start_s, sound.end_s) for sound in heard.sounds]).ravel()
    marks_s = sliding_window_view(edges_s, 5)[::2][(names == ("S1", "S2", "S1")).all(axis=1)]
    starts_s, ends_s = marks_s[:, 0], marks_s[:, -1]
    clear: Mask = np.zeros(len(marks_s), dtype=bool)
    for start_s, end_s in clear_stretches(heard):
        clear |= (starts_s >= start_s) & (ends_s <= end_s)
    return marks_s[clear & (ends_s - starts_s <= LONGEST_CYCLE_S)] - heard.sound.start_s


def namings(heard: ClassifierInput) -> list[ClassifierInput]:
    """The recording as marked, and with S1 and S2 exchanged if its rhythm allows that too.

    Under the wrong names a systolic murmur is often missed, and fast hearts invite them.
    """
    s1_s, _, s2_s, _, next_s = marked_cycles(heard).T
    if np.median((next_s - s2_s) - CLEARLY_LONGER * (s2_s - s1_s)) > 0:
        return [heard]
    sounds = tuple(replace(s, sound="S2" if s.sound == "S1" else "S1") for s in heard.sounds)
    other = replace(heard, sounds=sounds)
    return [heard, other] if len(marked_cycles(other)) else [heard]


def nearest_cycles(cycles_s: Times, at_s: float, most: int = STACKED) -> Times:
    """STACKED cycles, spread evenly over the `most` around `at_s`. Fewer ones repeat."""
    count = min(most, len(cycles_s))
    after = int(np.searchsorted(cycles_s[:, 2], at_s))
    first = min(max(after - count // 2, 0), len(cycles_s) - count)
    return cycles_s[first + ((np.arange(STACKED) + 0.5) * count / STACKED).astype(int)]


def take_cycles(frames: Samples, cycles: Times) -> Samples:
    """COLUMNS frames for each cycle, end to end. `cycles` are in frames."""
    points = frames_at(frames, (cycles @ _POINTS).ravel())
    return (points[::2] + points[1::2]) / 2


def typical_cycle(stacks: Samples) -> tuple[Samples, Samples, Samples]:
    """Of cycles laid end to end on the last axis: their middle, and its spread below and above."""
    cycles = stacks.reshape(*stacks.shape[:-1], STACKED, COLUMNS)
    ranked = np.sort(np.ascontiguousarray(cycles.swapaxes(-1, -2)))
    low, middle, high = (
        ranked[..., ranks].mean(axis=-1) for ranks in (slice(0, 4), slice(3, 9), slice(8, 12))
    )
    return middle, middle - low, high - middle
