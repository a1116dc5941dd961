"""S1 and S2 against the marks of CinC, CirCor and PASCAL, for every segmenter.

A sound counts when it has the right name and its midpoint is within the window. Marks outside
the labelled stretches are not scored.
"""

from __future__ import annotations

import argparse
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from tqdm import tqdm

from hfscope.analysis.ecg.reading import read_ecg
from hfscope.analysis.heart_sound.reading import DEFAULT, SEGMENTERS, read_sound
from hfscope.domain.report import HeartSound
from hfscope.records.reading import read
from hfscope.training.evaluation.events import Matches, match, pooled
from hfscope.training.sound.corpus import Entry, Marks, read_entries
from hfscope.training.sound.options import add_options, spread

WINDOW_S, WIDE_WINDOW_S = 0.06, 0.1
ECG_OFFSETS_S = (-0.1, 0.1)
RATE_BANDS_BPM = {"under 60 bpm": (0, 60), "over 140 bpm": (140, np.inf)}
NEEDS_ECG = "ecg-timing"


@dataclass(frozen=True)
class Score:
    named: Matches
    named_loosely: Matches
    located: Matches


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_options(parser, SEGMENTERS)


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    marked = [entry for entry in read_entries(args.data, args.folds) if entry.marks]
    scores: dict[tuple[str, str], list[Score]] = defaultdict(list)
    for name, prefix in (("CinC, good", "cinc"), ("CirCor", "circor"), ("PASCAL", "pascal")):
        chosen = spread([e for e in marked if e.dataset.startswith(prefix)], args.limit)
        for entry in tqdm(chosen, desc=name, mininterval=2):
            assert entry.marks is not None
            pcg = entry.read()
            for method in (m for m in args.methods if m != NEEDS_ECG):
                result = score(read_sound(pcg, segmenter=method).sounds, entry.marks)
                for row in (name, *_rate_bands(entry.marks)):
                    scores[row, method].append(result)
    for entry in tqdm(spread([e for e in marked if e.ecg], args.limit), desc="ECG", mininterval=2):
        assert entry.marks is not None
        for row, method, sounds in _with_ecg(entry, args.methods):
            scores[row, method].append(score(sounds, entry.marks))
    return [_row(*key, scores[key]) for key in sorted(scores, key=lambda key: key[0])]


def score(sounds: Sequence[HeartSound], marks: Marks) -> Score:
    middles_s = np.array([(sound.start_s + sound.end_s) / 2 for sound in sounds])
    is_s1 = np.array([sound.sound == "S1" for sound in sounds], dtype=bool)
    scored = marks.covers(middles_s, WIDE_WINDOW_S)

    def named(window_s: float) -> Matches:
        return pooled(
            match(middles_s[scored & (is_s1 == s1)], marks.middles_s[marks.is_s1 == s1], window_s)
            for s1 in (True, False)
        )

    located = match(middles_s[scored], marks.middles_s, WINDOW_S)
    return Score(named(WINDOW_S), named(WIDE_WINDOW_S), located)


def _with_ecg(
    entry: Entry, methods: Sequence[str]
) -> Iterator[tuple[str, str, Sequence[HeartSound]]]:
    (recording,) = read(entry.pcg, ecg=entry.ecg).recordings
    pcg, ecg = recording.pcg, recording.ecg
    assert pcg is not None and ecg is not None
    if NEEDS_ECG in methods:
        for delineator, reading in (
            ("", read_ecg(ecg)),
            (", trend-slope", read_ecg(ecg, r_peaks="trend-slope", delineator="trend-slope")),
        ):
            sounds = read_sound(pcg, ecg=reading, segmenter=NEEDS_ECG).sounds
            yield "CinC a, with ECG", NEEDS_ECG + delineator, sounds
    if DEFAULT in methods:
        reading = read_ecg(ecg, delineator=None)
        yield "CinC a, sound alone", DEFAULT, read_sound(pcg).sounds
        yield "CinC a, with ECG", DEFAULT, read_sound(pcg, ecg=reading).sounds
        for offset_s in ECG_OFFSETS_S:
            shifted = replace(reading, r_peaks_s=reading.r_peaks_s + offset_s)
            row = f"CinC a, with ECG {1000 * offset_s:+.0f} ms off"
            yield row, DEFAULT, read_sound(pcg, ecg=shifted).sounds


def _rate_bands(marks: Marks) -> list[str]:
    cycles_s = np.diff(marks.middles_s[marks.is_s1])
    bpm = 60 / np.median(cycles_s) if cycles_s.size else np.nan
    return [name for name, (low, high) in RATE_BANDS_BPM.items() if low <= bpm < high]


def _row(recordings: str, method: str, scores: Sequence[Score]) -> dict[str, Any]:
    named, located = pooled(s.named for s in scores), pooled(s.located for s in scores)
    return {
        "set": recordings,
        "method": method,
        "recordings": len(scores),
        "f1_60_ms": named.f1,
        "f1_100_ms": pooled(s.named_loosely for s in scores).f1,
        "f1_unnamed": located.f1,
        "error_ms": named.mean_absolute_error_ms,
    }
