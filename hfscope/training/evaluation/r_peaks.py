"""R peaks on MIT-BIH: whole records, and 10 s strips with the leads swapped."""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from hfscope.analysis.ecg.r_peaks import detectors as r_peaks
from hfscope.domain.signal import Signal, Times
from hfscope.dsp import ecg_filters
from hfscope.training.ecg import labelled, peers
from hfscope.training.evaluation.events import Matches, match, pooled

WINDOW_S = 0.15
STRIP_S = 10.0
STRIP_EDGE_S = 0.2  # a complex that the edge cuts in half is scored for nobody

Detector = Callable[[Signal], Times]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    peers.add_arguments(parser, list(detectors()))
    parser.add_argument("--by-record", action="store_true", help="one row for each record")


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    records = labelled.mitdb(args.data, args.part)
    groups = {r.name: [r] for r in records} if args.by_record else {" ".join(args.part): records}
    return [
        {"method": name, "records": group, **_scores(detect, members)}
        for name, detect in peers.chosen(detectors(), args.method).items()
        for group, members in groups.items()
        if members
    ]


def detectors() -> dict[str, Detector]:
    ours: dict[str, Detector] = {
        name: partial(r_peaks.find_r_peaks, method=name) for name in r_peaks.METHODS
    }
    for name in ecg_filters.METHODS:
        if name != ecg_filters.DEFAULT:
            for method in (r_peaks.DEFAULT, "thesis"):
                ours[f"{method}+{name}"] = partial(_filtered, name, method)
    return ours | {"neurokit2": peers.neurokit2_r_peaks, "sleepecg": peers.sleepecg_r_peaks}


def swapped_strips(record: labelled.LabelledEcg) -> Iterator[tuple[Signal, Times]]:
    for start_s in np.arange(0, record.ecg.duration_s - STRIP_S, STRIP_S):
        strip = record.ecg.cut(start_s, start_s + STRIP_S)
        yield replace(strip, samples=-strip.samples), record.beats_s


def match_inside(strip: Signal, detected_s: Times, reference_s: Times) -> Matches:
    """Score the beats away from the edges, and the detections that belong to no edge beat."""
    first_s, last_s = strip.start_s + STRIP_EDGE_S, strip.end_s - STRIP_EDGE_S
    near_s = reference_s[(reference_s > strip.start_s - 1) & (reference_s < strip.end_s + 1)]
    inside = (near_s >= first_s) & (near_s <= last_s)
    at_edge = (np.abs(detected_s[:, None] - near_s[~inside]) <= WINDOW_S).any(axis=1)
    return match(detected_s[~at_edge], near_s[inside], WINDOW_S)


def _filtered(ecg_filter: str, method: str, ecg: Signal) -> Times:
    samples = ecg_filters.METHODS[ecg_filter](ecg.samples, ecg.rate_hz)
    return r_peaks.find_r_peaks(replace(ecg, samples=samples), method)


def _scores(detect: Detector, records: list[labelled.LabelledEcg]) -> dict[str, Any]:
    detect(records[0].ecg.cut(0, STRIP_S))  # loading is not timed
    started_s = time.process_time()
    detected = [detect(record.ecg) for record in records]
    cpu_s = time.process_time() - started_s
    whole = pooled(match(d, r.beats_s, WINDOW_S) for d, r in zip(detected, records, strict=True))
    strips = pooled(
        match_inside(strip, detect(strip), beats_s)
        for record in records
        for strip, beats_s in swapped_strips(record)
    )
    return {
        "missed": whole.missed,
        "spurious": whole.spurious,
        "f1": whole.f1,
        "error_ms": whole.mean_absolute_error_ms,
        "swapped_strips_f1": strips.f1,
        "swapped_strips_error_ms": strips.mean_absolute_error_ms,
        "cpu_ms_per_record": 1000 * cpu_s / len(records),
    }
