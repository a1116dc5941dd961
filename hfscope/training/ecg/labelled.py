"""MIT-BIH and LUDB with their cardiologists' marks, split by person."""

from __future__ import annotations

import csv
import gzip
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from hfscope.analysis.ecg.waves.network import MARKS, P_MARKS, QRS_MARKS, T_MARKS
from hfscope.domain.errors import InputError
from hfscope.domain.signal import Samples, Signal, Times

PARTS = ("training", "choosing", "held-out")
SHIPPED_PARTS = ("training", "choosing")

# One each of normal, paced, faint, bundle branch block and fibrillating (201 and 202: one man).
MITDB_HELD_OUT = ("100", "102", "116", "124", "201", "202")
MITDB_CHOOSING = ("101", "109", "114", "208", "223")
NOISE_STRESS_MARK = "e"  # 118e06 is record 118 with added electrode noise

MITDB_CREDIT = "MIT-BIH Arrhythmia and Noise Stress Test databases (Moody and Mark), ODC-By"
LUDB_CREDIT = "LUDB, lead II (Kalyakulina et al. 2020), ODC-By"


@dataclass(frozen=True)
class LabelledEcg:
    """`marks_s` has a row for each beat and a column for each of MARKS; NaN is no mark."""

    name: str
    ecg: Signal
    beats_s: Times
    marks_s: Times
    symbols: tuple[str, ...] = ()


def mitdb(data: Path, parts: Collection[str], *, noise_stress: bool = False) -> list[LabelledEcg]:
    """The arrhythmia records of `parts`, or else their copies with added noise."""
    records = []
    for file, rows in rows_by("ecg", data / "mitdb" / "beats.csv.gz").items():
        name = Path(file).stem
        if mitdb_part(name) in parts and (NOISE_STRESS_MARK in name) == noise_stress:
            ecg = read_channel(data / file)
            beats_s = np.array([int(row["sample"]) for row in rows]) / ecg.rate_hz
            unmarked = np.full((len(rows), len(MARKS)), np.nan)
            symbols = tuple(row["symbol"] for row in rows)
            records.append(LabelledEcg(name, ecg, beats_s, unmarked, symbols))
    return records


def mitdb_part(name: str) -> str:
    record = name.partition(NOISE_STRESS_MARK)[0]
    if record in MITDB_HELD_OUT:
        return "held-out"
    return "choosing" if record in MITDB_CHOOSING else "training"


def ludb(data: Path, parts: Collection[str]) -> list[LabelledEcg]:
    """One strip for each person. The first and last beat or two of a strip have no marks."""
    records = []
    for file, rows in rows_by("ecg", data / "ludb" / "waves.csv.gz").items():
        name = Path(file).stem
        if {0: "held-out", 1: "choosing"}.get(int(name) % 5, "training") in parts:
            ecg = read_channel(data / file)
            p, qrs, t = (_edges(rows, wave) / ecg.rate_hz for wave in ("P", "QRS", "T"))
            marks_s = np.full((len(qrs), len(MARKS)), np.nan)
            marks_s[:, QRS_MARKS] = qrs[:, ::2]
            for wave in p:  # in heart block, the last P before a QRS is the one that stays
                beat = np.searchsorted(qrs[:, 1], wave[1])
                if beat < len(qrs) and qrs[beat, 1] - wave[0] < 0.45:
                    marks_s[beat, P_MARKS] = wave
            for wave in t[::-1]:
                beat = np.searchsorted(qrs[:, 1], wave[1]) - 1
                if beat >= 0 and wave[2] - qrs[beat, 1] < 0.75:
                    marks_s[beat, T_MARKS] = wave
            if len(qrs):
                records.append(LabelledEcg(name, ecg, qrs[:, 1], marks_s))
    return records


def electrode_noise(data: Path) -> list[Signal]:
    """Real electrode motion: what the noise stress test added to its records."""
    clean = {record.name: record.ecg for record in mitdb(data, ["training"])}
    noises = []
    for noisy in mitdb(data, ["training"], noise_stress=True):
        added = noisy.ecg.samples - clean[noisy.name.partition(NOISE_STRESS_MARK)[0]].samples
        second = round(noisy.ecg.rate_hz)
        seconds: Samples = added[: len(added) // second * second].reshape(-1, second)
        sizes = seconds.std(axis=1)
        noises.append(Signal(seconds[sizes > 0.05 * sizes.mean()].ravel(), noisy.ecg.rate_hz))
    return noises


def read_channel(path: Path) -> Signal:
    try:
        samples, rate_hz = soundfile.read(path, dtype="float32")
    except soundfile.LibsndfileError as error:
        raise InputError(f"{path} is missing or unreadable. Copy the data set again.") from error
    return Signal(samples, rate_hz)


def _edges(rows: list[dict[str, str]], wave: str) -> Times:
    edges = [[int(r[k]) for k in ("onset", "peak", "offset")] for r in rows if r["wave"] == wave]
    return np.array(sorted(edges), dtype=np.float64).reshape(-1, 3)


def rows_by(column: str, table: Path) -> dict[str, list[dict[str, str]]]:
    if not table.is_file():
        raise InputError(f"{table} is missing. Lay out --data as docs/ecg.md describes.")
    rows = defaultdict(list)
    with gzip.open(table, "rt", encoding="utf-8", newline="") as lines:
        for row in csv.DictReader(lines):
            rows[row[column]].append(row)
    return rows
