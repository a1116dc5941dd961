"""EMAT on CinC 2016 source a: how often it is given, and how steady it is.

No public recording has a reference EMAT, so this scores consistency and not accuracy.
"""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hfscope.analysis.readings import read_recording
from hfscope.domain.exam import Recording
from hfscope.domain.signal import Signal
from hfscope.records.formats.sound_files import read_sound
from hfscope.training.sound.corpus import read_entries
from hfscope.training.sound.options import add_folds

DELAY_MS = 40


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_folds(parser)


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    trials = np.array(
        [
            trial(entry.read(), read_sound(entry.ecg))
            for entry in read_entries(args.data, args.folds)
            if entry.dataset == "cinc2016-a" and entry.ecg is not None and not entry.poor
        ],
        dtype=float,
    )
    if trials.size == 0:
        return []
    whole, later, first_half, second_half = trials.T
    given = whole[~np.isnan(whole)]
    low, median, high = np.percentile(given, (25, 50, 75)) if given.size else (None,) * 3
    return [
        {
            "records": len(whole),
            "given_share": len(given) / len(whole),
            "median_emat_ms": median,
            "lower_quartile_ms": low,
            "upper_quartile_ms": high,
        },
        _errors(f"follows a delay of {DELAY_MS} ms", later - whole - DELAY_MS, within_ms=3),
        _errors("halves of a record agree", first_half - second_half, within_ms=5),
    ]


def trial(pcg: Signal, ecg: Signal) -> Sequence[float | None]:
    """EMAT of the whole record, with its sound delayed, and of each half by itself."""
    shift = round(DELAY_MS / 1000 * pcg.rate_hz)
    later = replace(pcg, samples=np.pad(pcg.samples, (shift, 0), "edge")[: len(pcg.samples)])
    halves_s = ((0, pcg.end_s / 2), (pcg.end_s / 2, pcg.end_s))
    pairs = [(pcg, ecg), (later, ecg), *((pcg.cut(*half), ecg.cut(*half)) for half in halves_s)]
    return [read_recording(Recording(*pair)).measured().measurements.emat_ms for pair in pairs]


def _errors(check: str, errors_ms: np.ndarray, within_ms: float) -> dict[str, Any]:
    errors_ms = np.abs(errors_ms[~np.isnan(errors_ms)])
    some = errors_ms.size > 0
    return {
        "check": check,
        "records": errors_ms.size,
        "target_ms": within_ms,
        "median_error_ms": np.median(errors_ms) if some else None,
        "p90_error_ms": np.percentile(errors_ms, 90) if some else None,
        "within_target_share": np.mean(errors_ms <= within_ms) if some else None,
    }
