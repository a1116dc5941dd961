"""How often the quality gate withholds a finding, and how well it marks crying.

The simulated noises are new draws from the generators that the network was trained on.
"""

from __future__ import annotations

import argparse
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import ndimage
from tqdm import tqdm

from hfscope.analysis.heart_sound.conditioning import SOUND_RATE_HZ
from hfscope.analysis.heart_sound.quality import SHORTEST_S
from hfscope.analysis.heart_sound.reading import SoundReading, read_sound
from hfscope.domain.signal import Signal
from hfscope.training.evaluation.denoise import looped, mixed
from hfscope.training.sound.corpus import Entry, read_entries
from hfscope.training.sound.noises import KINDS, made_up
from hfscope.training.sound.options import add_options, spread

DRAWS, DRAW_S, SEED = 10, 10.0, 9001
CRIES, CRY_SPAN_S = 30, (5.0, 10.0)
CRY_LOUD_DB = -15.0  # of the cry's loudest moment: below it the child is drawing breath


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_options(parser)


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    entries = read_entries(args.data, args.folds)
    groups: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        groups[_group(entry)].append(entry)
    rows = [
        _withheld(name, (entry.read() for entry in spread(group, args.limit)))
        for name, group in tqdm(sorted(groups.items()))
    ]
    good = spread(groups["heart: CinC, good"], args.limit)
    rows.append(_withheld("heart: CinC, good, first 5 s", (e.read().cut(0, 5) for e in good)))
    rng = np.random.default_rng(SEED)
    simulated = (
        Signal(made_up(kind, rng, DRAW_S), SOUND_RATE_HZ)
        for kind in KINDS
        for _ in range(min(DRAWS, args.limit or DRAWS))
    )
    rows.append(_withheld("not a heart: simulated", simulated))
    cries = [entry.read() for entry in entries if entry.diagnosis == "baby cry"]
    children = spread(groups["heart: CirCor, no murmur"], args.limit or CRIES)
    return [row for row in rows if row["recordings"]] + _crying(children, cries)


def _group(entry: Entry) -> str:
    if not entry.is_heart:
        return "not a heart: " + ("lungs" if entry.dataset == "manikin-lung" else "ESC, PASCAL")
    if entry.dataset.startswith("cinc"):
        return "heart: CinC, " + ("poor" if entry.poor else "good")
    if entry.dataset == "circor":
        return "heart: CirCor, " + ("murmur" if entry.murmur else "no murmur")
    return "heart: BMD" if entry.dataset == "bmd" else "heart: other sets"


def _withheld(name: str, sounds: Iterable[Signal]) -> dict[str, Any]:
    readings = [read_sound(pcg) for pcg in sounds if pcg.duration_s >= SHORTEST_S]
    withheld = sum(reading.grade != "good" for reading in readings)
    return {
        "sounds": name,
        "recordings": len(readings),
        "withheld": withheld,
        "withheld_percent": 100 * withheld / len(readings) if readings else None,
        "time_left_out_percent": _left_out_percent(readings),
    }


def _left_out_percent(readings: Sequence[SoundReading]) -> float | None:
    total_s = sum(reading.conditioned.duration_s for reading in readings)
    left_s = sum(span.end_s - span.start_s for r in readings for span in r.left_out)
    return 100 * left_s / total_s if total_s else None


def _crying(children: Sequence[Entry], cries: Sequence[Signal]) -> list[dict[str, Any]]:
    """A real cry, as loud as the heart, over 5 s of a child's recording."""
    reasons = []
    for i, entry in enumerate(children if cries else ()):
        pcg = entry.read()
        part = pcg.cut(*CRY_SPAN_S)
        if pcg.duration_s < CRY_SPAN_S[1]:
            continue
        cry, samples = looped(cries[i % len(cries)], part), pcg.samples.copy()
        samples[pcg.index(part.start_s) : pcg.index(part.end_s)] = mixed(part, cry).samples
        power = ndimage.uniform_filter1d(np.square(cry), round(0.2 * pcg.rate_hz))
        loud_s = part.times_s()[power > power.max() * 10 ** (CRY_LOUD_DB / 10)]
        marked = np.full(len(loud_s), "", dtype="U6")
        for span in read_sound(replace(pcg, samples=samples)).left_out:
            marked[(loud_s >= span.start_s) & (loud_s < span.end_s)] = span.reason
        reasons.append(marked)
    if not reasons:
        return []
    every = np.concatenate(reasons)
    return [
        {
            "recordings_with_a_cry_added": len(reasons),
            "cry_left_out_percent": 100 * np.mean(every != ""),
            "cry_named_percent": 100 * np.mean(every == "crying"),
        }
    ]
