"""The ECG's grade, heart rate and pacing flag, on real strips and on noise without a heart."""

from __future__ import annotations

import argparse
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hfscope.analysis.ecg.reading import read_ecg
from hfscope.analysis.ecg.rhythm import heart_rate_bpm
from hfscope.analysis.measurements.intervals import find_beats
from hfscope.domain.signal import Signal, Times
from hfscope.training.ecg import cinc, labelled, peers
from hfscope.training.ecg.composed import compose
from hfscope.training.ecg.spoiling import Noises

STRIP_S = 10.0
NOISE_RATE_HZ = 250.0
NOISE_STRIPS, COMPOSED_STRIPS = 100, 300
NOISE_SEED = 1000  # not one that training uses
RATE_TOLERANCE = 0.05
PACED_SYMBOLS = ("/", "f")


class Strip(NamedTuple):
    ecg: Signal
    beats_s: Times | None = None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    peers.add_part_argument(parser)


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    sets = strip_sets(args.data, args.part)
    return [{"strips": name, **_scores(strips)} for name, strips in sets.items() if strips]


def strip_sets(data: Path, parts: Collection[str]) -> dict[str, list[Strip]]:
    arrhythmias, resting = labelled.mitdb(data, parts), labelled.ludb(data, parts)
    paced = [r for r in arrhythmias if np.isin(r.symbols, PACED_SYMBOLS).mean() > 0.5]
    unpaced = [r for r in arrhythmias if not np.isin(r.symbols, PACED_SYMBOLS).any()]
    sets = {
        "MIT-BIH, not paced": list(_strips(unpaced)),
        "MIT-BIH, paced": list(_strips(paced)),
        "MIT-BIH, noise stress": list(_strips(labelled.mitdb(data, parts, noise_stress=True))),
        "LUDB": [Strip(record.ecg) for record in resting],
        "LUDB's waves at 27-240 bpm": list(_strips(compose(resting, COMPOSED_STRIPS, NOISE_SEED))),
        "CinC 2016 a": [Strip(ecg) for _, ecg in cinc.ecgs(data, parts)],
    }
    noises, rng = Noises([], NOISE_RATE_HZ, NOISE_SEED), np.random.default_rng(NOISE_SEED)
    for kind in noises.kinds:
        rows = noises.cut(kind, (NOISE_STRIPS, round(STRIP_S * NOISE_RATE_HZ)), rng)
        sets[f"no heart: {kind}"] = [Strip(Signal(row, NOISE_RATE_HZ)) for row in rows]
    return sets


def _strips(records: Sequence[labelled.LabelledEcg]) -> Iterator[Strip]:
    for record in records:
        for start_s in np.arange(0, record.ecg.duration_s - STRIP_S, STRIP_S):
            inside = (record.beats_s >= start_s) & (record.beats_s < start_s + STRIP_S)
            yield Strip(record.ecg.cut(start_s, start_s + STRIP_S), record.beats_s[inside])


def _scores(strips: Sequence[Strip]) -> dict[str, Any]:
    readings = [read_ecg(strip.ecg) for strip in strips]
    rates_right, spreads_ms = [], []
    for strip, reading in zip(strips, readings, strict=True):
        rate_bpm = find_beats(reading, None).rate_bpm
        true_bpm = (
            None if strip.beats_s is None else heart_rate_bpm(strip.beats_s, none_missed=True)
        )
        if reading.grade != "unusable" and rate_bpm and true_bpm:
            rates_right.append(abs(rate_bpm / true_bpm - 1) <= RATE_TOLERANCE)
        leads_s = [w.peak_s - w.onset_s for w in reading.waves if w.wave == "QRS" and w.onset_s]
        if reading.grade == "good" and leads_s:
            spreads_ms.append(1000 * np.ptp(np.percentile(leads_s, (25, 75))))
    grades = [reading.grade for reading in readings]
    return {
        "count": len(strips),
        **{grade: grades.count(grade) / len(grades) for grade in ("good", "poor", "unusable")},
        "rate_within_5_percent": float(np.mean(rates_right)) if rates_right else None,
        "called_paced": float(np.mean([reading.paced is True for reading in readings])),
        "onset_spread_ms": float(np.median(spreads_ms)) if spreads_ms else None,
    }
