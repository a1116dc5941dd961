"""ECGs that are labelled as a whole: PTB-XL, CinC 2017 and MIMIC-IV's demo."""

from __future__ import annotations

import csv
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import soundfile

from hfscope.domain.errors import InputError
from hfscope.domain.signal import Samples, Signal

LEADS = ("V4-V1", "II", "I")  # the first is nearest to the glove's
PTBXL_FOLDS = {"training": range(1, 8), "choosing": [8], "held-out": [9]}
PTBXL_STRIP_S = 10
HAND_HELD_FOLDS = {"training": range(1, 4), "choosing": [4], "held-out": [0]}

PTBXL_CREDIT = "PTB-XL (Wagner et al. 2020), CC BY 4.0"
HAND_HELD_CREDIT = "PhysioNet/CinC Challenge 2017 (Clifford et al.; given by AliveCor), ODC-By"
RHYTHMS_CREDIT = (
    "MIT-BIH Malignant Ventricular Ectopy Database (Greenwald 1986), Creighton University "
    "Ventricular Tachyarrhythmia Database (Nolle et al. 1986) and PhysioNet/CinC Challenge 2015 "
    "(Clifford et al.), ODC-By"
)


@dataclass(frozen=True)
class Strip:
    """`leads` has a row for each lead. A kind of statement that nobody made is not known."""

    leads: Samples
    rate_hz: float
    statements: frozenset[str]
    subject: str
    rhythm_known: bool = True
    diagnosis_known: bool = False

    def ecg(self, lead: int = 0) -> Signal:
        return Signal(self.leads[lead], self.rate_hz)

    def says(self, *statements: str) -> bool:
        return not self.statements.isdisjoint(statements)


def ptbxl(data: Path, parts: Collection[str]) -> list[Strip]:
    folds = {str(fold) for part in parts for fold in PTBXL_FOLDS[part]}
    read, strips = cache(_read), []
    for row in _rows(data / "ptbxl"):
        if row["fold"] in folds:
            leads, rate_hz = read(data / "ptbxl" / f"fold{row['fold']}.flac")
            length = PTBXL_STRIP_S * rate_hz
            strips.append(
                Strip(
                    leads[:, int(row["strip"]) * length :][:, :length],
                    rate_hz,
                    frozenset(row["statements"].split()),
                    row["subject"],
                    row["has_rhythm"] == "1",
                    row["has_diagnosis"] == "1",
                )
            )
    return strips


def hand_held(data: Path, parts: Collection[str]) -> list[Strip]:
    """Each has one statement: normal, af, other or noisy."""
    folds = {str(fold) for part in parts for fold in HAND_HELD_FOLDS[part]}
    return [
        Strip(*_read(data / row["ecg"]), frozenset([row["rhythm"]]), row["ecg"])
        for row in _rows(data / "cinc2017")
        if row["fold"] in folds
    ]


def intensive_care(data: Path) -> list[Strip]:
    """For scoring only. Each has one statement on heart failure: none, systolic or other."""
    return [
        Strip(*_read(data / row["ecg"]), frozenset([row["heart_failure"]]), row["subject"], False)
        for row in _rows(data / "mimic")
    ]


def _rows(folder: Path) -> list[dict[str, str]]:
    table = folder / "strips.csv"
    if not table.is_file():
        raise InputError(f"{table} is missing. Lay out --data as docs/ecg.md describes.")
    with table.open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))


def _read(path: Path) -> tuple[Samples, int]:
    try:
        samples, rate_hz = soundfile.read(path, dtype="float32", always_2d=True)
    except soundfile.LibsndfileError as error:
        raise InputError(f"{path} is missing or unreadable. Copy the data set again.") from error
    return samples.T.copy(), rate_hz


def rhythms(data: Path, folds: Collection[int]) -> list[Strip]:
    """Each has one statement: vf, vt, asystole, fast, slow, noise or other."""
    return [
        Strip(*_read(data / row["ecg"]), frozenset([row["rhythm"]]), row["record"])
        for row in _rows(data / "rhythms")
        if int(row["fold"]) in folds
    ]
