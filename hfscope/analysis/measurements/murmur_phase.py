"""In which phase of the beat the sound between the heart sounds is loudest, and by how much."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hfscope.domain.report import HeartSound, Measurements, Phase
from hfscope.domain.signal import Signal, Span, touching
from hfscope.dsp.filters import band_pass

BAND_HZ = (110.0, 600.0)  # above a gallop
EDGE_S = 0.03  # of a heart sound's tail
SHORTEST_S, LONGEST_S = 0.06, 1.5
FEWEST_BEATS = 4
POINTS = 151  # of each stretch
NAMED_FROM_DB = 5.0  # which no diastole of 205 normal adults reached, in folds 1 to 4


class Loudest(NamedTuple):
    phase: Phase
    excess_db: float


def loudest_phase(
    sound: Signal, sounds: Sequence[HeartSound], left_out: Sequence[Span] = ()
) -> Loudest | None:
    """Systole against the quieter half of diastole, and the louder half against systole."""
    size = np.abs(band_pass(sound.samples, sound.rate_hz, *BAND_HZ))
    stretches: dict[str, list[tuple[float, float]]] = {"systole": [], "early": [], "late": []}
    for first, second in pairwise(sounds):
        from_s, until_s = first.end_s + EDGE_S, second.start_s - EDGE_S / 2
        if first.sound != second.sound and SHORTEST_S <= until_s - from_s <= LONGEST_S:
            if first.sound == "S1":
                stretches["systole"].append((from_s, until_s))
            else:
                middle_s = from_s + min((until_s - from_s) / 2, 0.2)
                stretches["early"].append((from_s, middle_s))
                stretches["late"].append((middle_s, until_s))
    levels = []
    for edges_s in map(np.array, stretches.values()):
        if len(edges_s):
            edges_s = edges_s[~touching(edges_s[:, 0], edges_s[:, 1], (*sound.gaps, *left_out))]
        if len(edges_s) < FEWEST_BEATS:
            return None
        # Medians, so that neither a click nor one noisy beat passes for a murmur.
        firsts, ends = ((edges_s - sound.start_s) * sound.rate_hz).T
        places = np.linspace(firsts, ends, POINTS).astype(np.intp).clip(0, len(size) - 1)
        levels.append(np.median(np.median(size[places], axis=0)))
    systole, *diastole = 20 * np.log10(np.maximum(levels, 1e-4 * size.max() + 1e-30))
    return max(
        Loudest("systolic", round(float(systole - min(diastole)), 1)),
        Loudest("diastolic", round(float(max(diastole) - systole), 1)),
        key=lambda loudest: loudest.excess_db,
    )


def has_diastolic_murmur(measured: Measurements) -> bool:
    return measured.murmur_phase == "diastolic"
