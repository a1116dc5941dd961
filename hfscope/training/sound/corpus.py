"""The recordings with their S1 and S2 marks, for training and scoring the heart-sound steps."""

from __future__ import annotations

import itertools
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from hfscope.domain.errors import InputError
from hfscope.domain.signal import Mask, Signal, Times
from hfscope.records.formats.sound_files import read_sound
from hfscope.training.cohorts.public import MARKS, all_examples

NOT_HEART = ("not-heart", "manikin-lung")
NEVER_TRAINED_ON = "ahf"
LONGEST_PAUSE_S = 1.5  # between two marks of one labelled stretch


@dataclass(frozen=True)
class Marks:
    """Reference heart sounds, in order of time."""

    starts_s: Times
    ends_s: Times
    is_s1: Mask

    @property
    def middles_s(self) -> Times:
        return (self.starts_s + self.ends_s) / 2

    def stretches(self) -> list[slice]:
        """Runs of marks with none missing. CirCor is labelled only in such stretches."""
        pauses_s = self.starts_s[1:] - self.ends_s[:-1]
        longest_s = min(LONGEST_PAUSE_S, 2.2 * np.percentile(pauses_s, 75)) if len(pauses_s) else 0
        breaks = np.flatnonzero((pauses_s > longest_s) | (self.is_s1[1:] == self.is_s1[:-1])) + 1
        edges = [0, *breaks.tolist(), len(self.is_s1)]
        return [slice(a, b) for a, b in itertools.pairwise(edges) if b > a]

    def covers(self, times_s: Times, margin_s: float = 0.0) -> Mask:
        """True for each time that lies in a labelled stretch."""
        covered = np.zeros(len(times_s), dtype=bool)
        for stretch in self.stretches():
            first_s, last_s = self.middles_s[stretch][[0, -1]]
            covered |= (times_s >= first_s - margin_s) & (times_s <= last_s + margin_s)
        return covered


@dataclass(frozen=True)
class Entry:
    """One row of recordings.csv. `murmur` is whether one is audible in this very file."""

    pcg: Path
    ecg: Path | None
    dataset: str
    fold: int
    diagnosis: str
    poor: bool
    murmur: bool
    murmur_grade: str
    marks: Marks | None

    @property
    def is_heart(self) -> bool:
        return self.dataset not in NOT_HEART

    def read(self) -> Signal:
        return read_sound(self.pcg)


def read_entries(data: Path, folds: Collection[int]) -> list[Entry]:
    examples = all_examples(data)
    try:
        marks = {
            name: Marks(rows.start.to_numpy(), rows.end.to_numpy(), rows.sound.to_numpy() == "S1")
            for name, rows in pd.read_csv(data / MARKS).sort_values("start").groupby("pcg")
        }
        return [
            Entry(
                pcg=example.path,
                ecg=example.ecg,
                dataset=example.source,
                fold=example.fold,
                diagnosis=example.columns["diagnosis"],
                poor=example.columns["quality"] == "poor",
                murmur=example.columns["murmur_here"] == "yes",
                murmur_grade=example.columns["murmur_grade"],
                marks=marks.get(example.columns["pcg"]),
            )
            for example in examples
            if example.fold is not None
            if example.fold in folds and example.source != NEVER_TRAINED_ON
        ]
    except (OSError, ValueError, KeyError, AttributeError) as error:
        raise InputError(
            f"{data} has no readable {MARKS}, or lacks a column. "
            "Lay it out as docs/training.md describes."
        ) from error
