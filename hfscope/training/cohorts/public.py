"""The public recordings that the shipped classifiers are taught and scored on."""

from __future__ import annotations

import csv
import gzip
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hfscope.analysis.classifiers.frontends import FRAME_RATE_HZ, FRONTENDS
from hfscope.domain.errors import InputError
from hfscope.domain.signal import Samples
from hfscope.records.formats.names import site_of
from hfscope.training.cache import Clip, cache_clips
from hfscope.training.examples import Cohort, Example
from hfscope.training.sampling import UNMARKED
from hfscope.training.splits import TEST_FOLD

TABLE, MARKS = "recordings.csv", "heart_sounds.csv.gz"
# How often each source is drawn. `ahf` is absent: it is only ever scored.
SHARES = {
    "cinc2016-a": 3.0,
    "cinc2016-b": 1.5,
    "cinc2016-c": 0.25,
    "cinc2016-d": 0.4,
    "cinc2016-e": 1.0,
    "cinc2016-f": 0.6,
    "circor": 4.0,
    "bmd": 2.0,
    "yaseen": 0.3,
}
CINC = tuple(source for source in SHARES if source.startswith("cinc2016"))
CINC_CREDIT = "PhysioNet/CinC Challenge 2016: Liu et al. 2016 (ODC-By)"
CIRCOR_CREDIT = "CirCor DigiScope 1.0.3: Oliveira et al. 2022 (ODC-By)"
BMD_CREDIT = "BUET Multi-disease Heart Sound data set, 2024 (published for research)"
CREDITS = [
    CINC_CREDIT,
    CIRCOR_CREDIT,
    BMD_CREDIT,
    "Yaseen, Son and Kwon 2018 (published for research)",
    "As added noise: ESC-10, Piczak 2015 (CC BY); PASCAL artefacts, Bentley et al. 2011; "
    "HLS-CMDS lung sounds, Torabi, Shirani and Reilly",
]
_LONGEST_PHASE_S = {"S1": 0.55, "S2": 1.2}  # a longer pause after a mark is an unmarked stretch


def all_examples(data: Path) -> list[Example]:
    """CirCor's label is whether a murmur is audible in that very file."""
    try:
        with (data / TABLE).open(encoding="utf-8-sig", newline="") as file:
            return [_example(data, row) for row in csv.DictReader(file)]
    except (OSError, KeyError, ValueError) as error:
        raise InputError(
            f"{data} has no readable {TABLE}. Lay it out as docs/training.md describes."
        ) from error


def public_examples(data: Path, sources: Collection[str] = tuple(SHARES)) -> list[Example]:
    return [example for example in all_examples(data) if example.source in sources]


def public_cohort(data: Path, sources: Collection[str] = tuple(SHARES)) -> Cohort:
    examples = [example for example in public_examples(data, sources) if is_certain(example)]
    return Cohort(examples, "abnormal_heart_sound", "published", CREDITS)


def visit_cohort(data: Path, *sites: str) -> Cohort:
    """BMD and CirCor, labelled by visit, so that one site and three answer the same question."""
    examples = [
        replace(e, positive=e.positive or e.columns["murmur"] == "present")
        for e in public_examples(data, ("bmd", "circor"))
        if e.site in sites and e.columns["murmur"] != "unknown"
    ]
    return Cohort(examples, "abnormal_heart_sound", "published", [CIRCOR_CREDIT, BMD_CREDIT])


def is_certain(example: Example) -> bool:
    """A child's other sites are no sure negatives when one has a murmur or none could be judged."""
    return example.positive or example.columns["murmur"] in ("", "absent")


def noise_frames(data: Path, work: Path) -> list[Samples]:
    examples = public_examples(data, ("not-heart", "manikin-lung"))
    examples = [example for example in examples if example.fold != TEST_FOLD]
    heartless = replace(FRONTENDS["beat-bands"], stacked=False)
    return [clip.frames for clip in cache_clips(examples, heartless, work)]


def marked_phases(data: Path, clips: Sequence[Clip]) -> list[NDArray[np.int8]]:
    """For each frame: 0 S1, 1 systole, 2 S2, 3 diastole, or UNMARKED."""
    marks = defaultdict(list)
    with gzip.open(data / MARKS, "rt", encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            marks[row["pcg"]].append((float(row["start"]), float(row["end"]), row["sound"]))
    return [_phases(sorted(marks[c.example.columns["pcg"]]), len(c.frames)) for c in clips]


def _phases(marks: Sequence[tuple[float, float, str]], count: int) -> NDArray[np.int8]:
    phases = np.full(count, UNMARKED, dtype=np.int8)
    for (start_s, end_s, sound), (next_s, _, next_sound) in pairwise(marks):
        first, last, following = (round(at_s * FRAME_RATE_HZ) for at_s in (start_s, end_s, next_s))
        phases[first:last] = phase = 0 if sound == "S1" else 2
        if sound != next_sound and next_s - end_s < _LONGEST_PHASE_S[sound]:
            phases[last:following] = phase + 1
    return phases


def _example(data: Path, row: dict[str, str]) -> Example:
    return Example(
        path=data / row["pcg"],
        positive=row["murmur_here"] == "yes" if row["murmur_here"] else row["label"] == "abnormal",
        subject=row["subject"],
        source=row["dataset"],
        visit=row["visit"],
        site=site_of(row["site"]),
        ecg=data / row["ecg"] if row["ecg"] else None,
        fold=int(row["fold"]),
        age_years=float(row["age"]) if row["age"].isdigit() else None,
        sex=row["sex"] or None,
        columns=row,
    )
