"""Edges of the P, QRS and T waves on LUDB, each method from its own R peaks."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from hfscope.analysis.ecg.reading import read_ecg
from hfscope.analysis.ecg.waves.network import MARKS
from hfscope.domain.report import EcgWave
from hfscope.domain.signal import Signal, Times
from hfscope.training.ecg import labelled, peers
from hfscope.training.evaluation.events import match, pooled

WINDOW_S = 0.15
EDGES = ("P onset", "P offset", "QRS onset", "QRS offset", "T offset")

Delineator = Callable[[Signal], dict[str, Times]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    peers.add_arguments(parser, list(delineators()))


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    records = labelled.ludb(args.data, args.part)
    rows = []
    for name, delineate in peers.chosen(delineators(), args.method).items():
        found = [delineate(record.ecg) for record in records]
        for edge in EDGES if records else ():
            pairs = [(f[edge], r) for f, r in zip(found, records, strict=True)]
            rows.append({"method": name, "edge": edge, **score(edge, pairs)})
    return rows


def delineators() -> dict[str, Delineator]:
    return {
        "network": _ours,
        "network+median-baseline": partial(_ours, ecg_filter="median-baseline"),
        "network+newborn-paper": partial(_ours, ecg_filter="newborn-paper"),
        "trend-slope": partial(_ours, r_peaks="trend-slope", delineator="trend-slope"),
        "neurokit2": peers.neurokit2_edges,
    }


def edges_s(waves: Sequence[EcgWave]) -> dict[str, Times]:
    edges = {}
    for edge in EDGES:
        name, side = edge.split()
        times_s = [getattr(wave, f"{side}_s") for wave in waves if wave.wave == name]
        edges[edge] = np.array([time_s for time_s in times_s if time_s is not None])
    return edges


def score(edge: str, pairs: Sequence[tuple[Times, labelled.LabelledEcg]]) -> dict[str, Any]:
    """Only from the first marked beat to the last, since the others have no marks to miss."""
    parts = []
    for found_s, record in pairs:
        marked_s = record.marks_s[:, MARKS.index(edge)]
        first_s, last_s = np.nanmin(record.marks_s), np.nanmax(record.marks_s)
        marked_s = marked_s[np.isfinite(marked_s)]
        paired = (np.abs(found_s[:, None] - marked_s) <= WINDOW_S).any(axis=1)
        inside = (found_s > first_s) & (found_s < last_s)
        parts.append(match(found_s[inside | paired], marked_s, WINDOW_S))
    scores = pooled(parts)
    return {
        "marks": scores.found + scores.missed,
        "found": scores.sensitivity,
        "precision": scores.precision,
        "error_ms": scores.mean_absolute_error_ms,
        "bias_ms": 1000 * float(scores.errors_s.mean()) if scores.found else None,
    }


def _ours(ecg: Signal, **methods: Any) -> dict[str, Times]:
    return edges_s(read_ecg(ecg, **methods).waves)
