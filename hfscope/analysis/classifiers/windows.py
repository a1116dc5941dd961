"""Which seconds of a recording a classifier hears, and which it votes on."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.domain.signal import Samples, Span, Times

SHORTEST_STRETCH_S = 1.5  # one whole cycle at 40 bpm
LONGEST_CYCLE_S = 2.2
BRIDGED_GAP_S = 0.05  # a lost frame or two does not end a stretch
COVERED_BY_CYCLES = 0.6


@dataclass(frozen=True)
class Window:
    """The network hears `heard_s`, and its answer is drawn on `voted_s`."""

    heard_s: tuple[float, float]
    voted_s: tuple[float, float]


def plan_windows(heard: ClassifierInput, window_s: float) -> list[Window]:
    """One window around each R-R cycle; without an ECG, windows that overlap by half.

    Qiu 2024 (4.4.2) makes an image of the bare cycle. Here the cycle keeps the sound around it,
    so that the network hears what it was trained on, with or without an ECG.
    """
    windows: list[Window] = []
    for start_s, end_s in clear_stretches(heard):
        length_s = min(window_s, end_s - start_s)
        cycles = [
            (float(a), float(b))
            for a, b in pairwise(heard.r_peaks_s)
            if a >= start_s and b <= end_s and b - a <= LONGEST_CYCLE_S
        ]
        if sum(b - a for a, b in cycles) >= COVERED_BY_CYCLES * (end_s - start_s):
            starts_s = np.clip(np.mean(cycles, axis=1) - length_s / 2, start_s, end_s - length_s)
            voted = cycles
        else:
            count = 1 + math.ceil(round(2 * (end_s - start_s - length_s) / length_s, 1))
            starts_s = np.linspace(start_s, end_s - length_s, count)
            borders_s = (starts_s[1:] + starts_s[:-1] + length_s) / 2
            voted = list(pairwise([start_s, *borders_s.tolist(), end_s]))
        windows += [
            Window((at_s, at_s + length_s), span)
            for at_s, span in zip(starts_s.tolist(), voted, strict=True)
        ]
    return windows


def plan_cycle_windows(heard: ClassifierInput, cycles: int) -> list[Window]:
    """Back-to-back windows of whole cycles."""
    beats_s = heard.beats_s
    return [
        Window(span, span)
        for start_s, end_s in clear_stretches(heard)
        for span in pairwise(beats_s[(beats_s >= start_s) & (beats_s <= end_s)][::cycles].tolist())
        if span[1] - span[0] <= cycles * LONGEST_CYCLE_S
    ]


def clear_stretches(heard: ClassifierInput) -> list[tuple[float, float]]:
    """What remains between gaps, crying and noise."""
    sound = heard.sound
    gaps = [gap for gap in sound.gaps if gap.end_s - gap.start_s > BRIDGED_GAP_S]
    blocked = sorted([*gaps, *heard.left_out], key=lambda span: span.start_s)
    stretches, at_s = [], sound.start_s
    for span in (*blocked, Span(sound.end_s, sound.end_s)):
        until_s = min(span.start_s, sound.end_s)
        if until_s - at_s >= SHORTEST_STRETCH_S:
            stretches.append((at_s, until_s))
        at_s = max(at_s, span.end_s)
    return stretches


def take_frames(frames: Samples, first: float, span: float, count: int, step: float) -> Samples:
    """`count` frames, `step` apart, from the `span` frames at `first`. A short span repeats."""
    return frames_at(frames, first + (np.arange(count) * step) % max(span, 1))


def frames_at(frames: Samples, positions: Times) -> Samples:
    positions = positions.clip(0, len(frames) - 1)
    below = positions.astype(int)
    share = (positions - below).astype(np.float32)[:, None]
    return frames[below] * (1 - share) + frames[np.minimum(below + 1, len(frames) - 1)] * share
