"""S3 and S4: alarms on normal adults, gallops of known size added to them, and the manikin.

No recording of a patient with a confirmed gallop is at hand, so none of this is clinical
sensitivity. A young normal adult may have a real S3, so the alarms are an upper bound.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from hfscope.analysis.measurements.murmur_phase import has_diastolic_murmur
from hfscope.analysis.readings import read_recording
from hfscope.domain.exam import Recording
from hfscope.domain.report import Measurements
from hfscope.domain.signal import Signal
from hfscope.dsp.filters import band_pass
from hfscope.records.formats.sound_files import read_sound
from hfscope.training.sound.corpus import Entry, Marks, read_entries
from hfscope.training.sound.hearts import retimed
from hfscope.training.sound.options import add_folds

Which = Literal["s3", "s4"]

GALLOPS: tuple[Which, ...] = ("s3", "s4")
SIZES = (0.15, 0.3, 0.6)  # of the mean height of S1 and S2
LAGS_S = {"s3": (0.13, 0.18), "s4": (-0.12, -0.08)}  # from the loudest point of S2, and of S1
RATES_BPM = (50, 100, 120, 140)
SECONDS = 15
SHORTEST_EXAM_S = 5
FEWEST_MARKS = 6


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_folds(parser)


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    entries = read_entries(args.data, args.folds)
    normals = [entry for entry in entries if is_normal_adult(entry)]
    manikin = [entry for entry in read_entries(args.data, range(5)) if entry.dataset == "manikin"]
    marked = [
        (recording_of(entry), marks)
        for entry in normals
        if (marks := entry.marks) is not None and np.sum(marks.ends_s < SECONDS) >= FEWEST_MARKS
    ]
    rows = [*_alarms(normals), *_added(marked), *_by_rate(marked), *_manikin(manikin)]
    return [*rows, *_yaseen([entry for entry in entries if entry.dataset == "yaseen"])]


def is_normal_adult(entry: Entry) -> bool:
    adult = entry.dataset.startswith("cinc2016") or entry.dataset == "bmd"
    return adult and entry.diagnosis.startswith(("Normal", "Controls")) and not entry.poor


def with_gallop(pcg: Signal, marks: Marks, which: Which, size: float, rng: Generator) -> Signal:
    """Adds a thud of 30 to 50 Hz to each beat. It varies by 5 ms and 20% from beat to beat."""
    height = np.abs(band_pass(pcg.samples, pcg.rate_hz, 20, 200))
    spans = [
        (pcg.index(a), pcg.index(b)) for a, b in zip(marks.starts_s, marks.ends_s, strict=True)
    ]
    inside = np.array([a < b for a, b in spans])
    peaks = np.array([a + height[a:b].argmax() for a, b in spans if a < b])
    is_s1 = marks.is_s1[inside]
    loudness = (np.median(height[peaks[is_s1]]) + np.median(height[peaks[~is_s1]])) / 2
    times_s, samples = pcg.times_s(), pcg.samples.astype(float)
    hz, lag_s = rng.uniform(30, 50), rng.uniform(*LAGS_S[which])
    for at_s in times_s[peaks[is_s1 if which == "s4" else ~is_s1]] + lag_s:
        near = slice(pcg.index(at_s - 0.08), pcg.index(at_s + 0.08))
        since_s = times_s[near] - at_s - rng.normal(0, 0.005)
        thud = np.exp(-0.5 * (since_s / 0.015) ** 2) * np.cos(2 * np.pi * hz * since_s)
        samples[near] += size * loudness * rng.normal(1, 0.2) * thud
    return replace(pcg, samples=samples)


def recording_of(entry: Entry, seconds: float = SECONDS) -> Recording:
    ecg = None if entry.ecg is None else read_sound(entry.ecg).cut(0, seconds)
    return Recording(entry.read().cut(0, seconds), ecg)


def _measured(recording: Recording) -> Measurements:
    return read_recording(recording).measured().measurements


def _counts(measured: Sequence[Measurements], which: Which) -> dict[str, int]:
    calls = [getattr(each, f"{which}_present") for each in measured]
    return {
        f"{which}_measured": sum(call is not None for call in calls),
        f"{which}_found": sum(bool(call) for call in calls),
    }


def _row(heading: str, name: str, measured: Sequence[Measurements]) -> dict[str, Any]:
    counts = _counts(measured, "s3") | _counts(measured, "s4")
    counts["diastolic_murmur"] = sum(map(has_diastolic_murmur, measured))
    return {heading: name, "recordings": len(measured), **counts}


def _alarms(normals: Sequence[Entry]) -> Iterator[dict[str, Any]]:
    by_source: dict[str, list[Measurements]] = {}
    for entry in normals:
        by_source.setdefault(entry.dataset, []).append(_measured(recording_of(entry)))
    for source, measured in sorted(by_source.items()):
        yield _row("normal_adults", source, measured)
    if by_source:
        yield _row("normal_adults", "all", [m for each in by_source.values() for m in each])
        brief = [_measured(recording_of(entry, SHORTEST_EXAM_S)) for entry in normals]
        yield _row("normal_adults", f"all, first {SHORTEST_EXAM_S} s", brief)


def _added(marked: Sequence[tuple[Recording, Marks]]) -> Iterator[dict[str, Any]]:
    """The gallops are placed by the data set's own marks, and the whole path must find them."""
    for which in GALLOPS if marked else ():
        for size in SIZES:
            rng = np.random.default_rng(0)
            measured = [
                _measured(replace(each, pcg=with_gallop(each.pcg, marks, which, size, rng)))
                for each, marks in marked
                if each.pcg is not None
            ]
            yield _row("added", f"{which.upper()} at {size:.0%}", measured)


def _by_rate(marked: Sequence[tuple[Recording, Marks]]) -> Iterator[dict[str, Any]]:
    for bpm in RATES_BPM if marked else ():
        hearts = [retimed(each.pcg, marks, bpm) for each, marks in marked if each.pcg is not None]
        yield _row("retimed", f"{bpm} bpm", [_measured(Recording(pcg)) for pcg, _ in hearts])
        rng = np.random.default_rng(0)
        sounds = [with_gallop(pcg, marks, "s3", SIZES[-1], rng) for pcg, marks in hearts]
        yield _row("retimed", f"{bpm} bpm with S3", [_measured(Recording(pcg)) for pcg in sounds])


def _manikin(clips: Sequence[Entry]) -> Iterator[dict[str, Any]]:
    """Every fold: there are only five clips of a gallop."""
    groups: dict[str, list[Measurements]] = {}
    for entry in clips:
        name = {"S3": "S3", "S4": "S4", "N": "normal"}.get(entry.diagnosis, "other disease")
        groups.setdefault(name, []).append(_measured(recording_of(entry)))
    for name, measured in sorted(groups.items()):
        yield _row("manikin", name, measured)


def _yaseen(clips: Sequence[Entry]) -> Iterator[dict[str, Any]]:
    """A clip is three beats, which is too short for an exam, so it is repeated."""
    for diagnosis, name in (("N", "normal"), ("MS", "mitral stenosis")):
        sounds = [entry.read() for entry in clips if entry.diagnosis == diagnosis]
        looped = [
            replace(s, samples=np.resize(s.samples, int(SECONDS * s.rate_hz))) for s in sounds
        ]
        yield _row("yaseen", name, [_measured(Recording(pcg)) for pcg in looped])
