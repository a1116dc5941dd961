"""The delineator, from LUDB's beats and from strips composed of their waves."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch.nn import functional

from hfscope.analysis.ecg.faults import mended
from hfscope.analysis.ecg.r_peaks.detectors import find_r_peaks
from hfscope.analysis.ecg.waves import network as ecg_waves_network
from hfscope.analysis.ecg.waves.network import (
    BEFORE,
    FROM_R_S,
    LENGTH,
    MARKS,
    MODEL,
    RATE_HZ,
    STRIDE,
    neighbours_s,
    network_input,
    prepared,
)
from hfscope.analysis.model_folder import Card
from hfscope.domain.signal import Samples
from hfscope.dsp.ecg_filters import notch
from hfscope.dsp.mains import MAINS_HZ
from hfscope.training.ecg import labelled
from hfscope.training.ecg.composed import compose
from hfscope.training.ecg.spoiling import Noises, log_uniform, read_between, some, through_amplifier
from hfscope.training.evaluation.ecg_waves import EDGES, edges_s, score
from hfscope.training.export import export, write_card
from hfscope.training.loop import Batch, Schedule, fit
from hfscope.training.networks.ecg_unet import EcgUNet

STEPS = 6000
ROWS = 32
MARGIN = 96  # samples
SOURCE_HZ = 2 * RATE_HZ
COMPOSED_STRIPS = 2500
COMPOSED_SHARE = 0.55
MARK_BLUR_S = np.array([8, 6, 8, 4, 4, 12, 6, 8]) / 1000
MARK_WEIGHTS = (0.6, 0.4, 0.6, 2.0, 2.0, 0.4, 0.5, 1.5)
WARP_KNOTS_S = np.array([-1.5, -0.25, -0.06, 0.0, 0.06, 0.2, 0.45, 1.8])

# For each kind: the share of examples that get it, and its least and greatest size beside QRS.
NOISE = {
    "hiss": (0.6, 0.002, 0.11),
    "drift": (0.4, 0.005, 0.06),
    "bursts": (0.15, 0.005, 0.06),
    "motion": (0.2, 0.005, 0.08),
}


def train(
    data: Path,
    out: Path,
    *,
    steps: int | None = None,
    seed: int = 0,
    parts: Collection[str] = labelled.SHIPPED_PARTS,
) -> None:
    steps = steps or STEPS
    examples = Examples(data, parts, min(COMPOSED_STRIPS, steps), seed)
    torch.manual_seed(seed)
    network = EcgUNet(4, STRIDE * len(MARKS) + 2, STRIDE)
    schedule = Schedule(steps, learning_rate=5e-3, weight_decay=0.1, seed=seed)
    fit(network, examples.draw, _loss, schedule, out.with_name(f"{out.name}.checkpoint"))
    card = Card(
        name=MODEL,
        label="ecg_wave",
        network="EcgUNet",
        input={"signal": "one beat of one ECG lead", "rate_hz": RATE_HZ, "samples": LENGTH},
        training_data=[labelled.LUDB_CREDIT, f"noise only: {labelled.MITDB_CREDIT}"],
        command=f"hfscope train --recipe {MODEL} --data DIR --out DIR --seed {seed}",
        limits=[
            "Taught on lead II of resting adults. One lead can show a QRS narrower than twelve do.",
            "It marks at most one P wave for each QRS, so it does not show heart block.",
            "Edges at rates above about 130 bpm were taught and checked on imitations only.",
        ],
        settings={"steps": steps, "parts": list(parts)},
    )
    card = export(network, [examples.draw(np.random.default_rng(seed))[0][:2]], out, card)
    write_card(out, replace(card, scores=held_out_scores(data, out)))


def held_out_scores(data: Path, model: Path) -> dict[str, Any]:
    found = [
        (edges_s(ecg_waves_network.network(mended(r.ecg), find_r_peaks(r.ecg), model)), r)
        for r in labelled.ludb(data, ["held-out"])
    ]
    scores = {edge: score(edge, [(edges[edge], r) for edges, r in found]) for edge in EDGES}
    return {
        f"LUDB, held-out people: {edge}": {k: v and round(v, 3) for k, v in row.items()}
        for edge, row in scores.items()
    }


class Examples:
    """All strips end to end, with one row for each beat in the other arrays."""

    def __init__(self, data: Path, parts: Collection[str], composed: int, seed: int) -> None:
        real = labelled.ludb(data, parts)
        records = [*real, *compose(real, composed, seed)]
        strips = [np.pad(prepared(r.ecg, SOURCE_HZ), round(2 * SOURCE_HZ), "edge") for r in records]
        starts_s = np.cumsum([0, *map(len, strips[:-1])]) / SOURCE_HZ + 2
        self.samples = np.concatenate(strips)
        self.beats_s = np.concatenate(
            [at + r.beats_s for at, r in zip(starts_s, records, strict=True)]
        )
        self.marks_s = np.concatenate([r.marks_s - r.beats_s[:, None] for r in records])
        self.neighbours_s = np.concatenate([neighbours_s(r.beats_s) for r in records])
        self.counts = np.array([len(r.beats_s) for r in records])
        self.firsts = np.cumsum(self.counts) - self.counts
        self.real = len(real)
        self.noises = Noises(labelled.electrode_noise(data), RATE_HZ, seed)

    def draw(self, rng: np.random.Generator) -> Batch:
        records = np.where(
            rng.random(ROWS) < COMPOSED_SHARE,
            rng.integers(self.real, len(self.counts), ROWS),
            rng.integers(self.real, size=ROWS),
        )
        beats = self.firsts[records] + rng.integers(self.counts[records])
        from_r_s = (np.arange(2 * (LENGTH + 2 * MARGIN)) / 2 - BEFORE - MARGIN) / RATE_HZ
        source_s = np.empty((ROWS, len(from_r_s)))
        marks_s, around_s = self.marks_s[beats], self.neighbours_s[beats]
        # LUDB leaves the P before its first marked beat, and the T after its last, unmarked.
        known = np.isfinite(marks_s[:, [0, -1]]) | (np.abs(around_s) < 5)
        for row in range(ROWS):
            stretch = rng.lognormal(0, 0.1) * rng.lognormal(0, 0.1, len(WARP_KNOTS_S) - 1)
            warped_s = np.r_[0, np.cumsum(np.diff(WARP_KNOTS_S) * stretch)]
            # The detector may take another of the complex's deflections for its peak.
            r_s = (
                rng.normal(0, 0.003)
                if rng.random() < 0.7
                else rng.uniform(*marks_s[row, 3:5]) * 0.7
            )
            warped_s -= np.interp(r_s, WARP_KNOTS_S, warped_s)
            source_s[row] = np.interp(from_r_s, warped_s, WARP_KNOTS_S)
            marks_s[row] = np.interp(marks_s[row], WARP_KNOTS_S, warped_s)
            around_s[row] = np.interp(around_s[row], WARP_KNOTS_S, warped_s)
        rows = read_between(self.samples, (self.beats_s[beats, None] + source_s) * SOURCE_HZ)
        rows = self._spoil(through_amplifier(rows, SOURCE_HZ, RATE_HZ, 2.0, rng), rng)
        wanted = np.exp(-0.5 * ((FROM_R_S - marks_s[..., None]) / MARK_BLUR_S[:, None]) ** 2)
        wanted = np.nan_to_num(wanted / (wanted.sum(axis=2, keepdims=True) + 1e-3))
        present = np.isfinite(marks_s[:, [0, -1]])
        targets = (wanted * (wanted > 1e-6), present, known)
        return network_input(rows, around_s), *(part.astype(np.float32) for part in targets)

    def _spoil(self, rows: Samples, rng: np.random.Generator) -> Samples:
        r = MARGIN + BEFORE
        rows = rows / (np.ptp(rows[:, r - 20 : r + 20], axis=1, keepdims=True) + 1e-9)
        rows *= rng.choice((1, -1), (ROWS, 1))
        noise = np.zeros_like(rows)
        for kind, (share, least, most) in NOISE.items():
            level = some(rng, share, ROWS) * log_uniform(rng, least, most, ROWS)
            noise += level * self.noises.cut(kind, rows.shape, rng)
        rows += notch(noise, RATE_HZ, MAINS_HZ) * some(rng, 0.8, ROWS)
        return rows[:, MARGIN:-MARGIN]


def _loss(
    network: torch.nn.Module,
    inputs: torch.Tensor,
    wanted: torch.Tensor,
    present: torch.Tensor,
    known: torch.Tensor,
) -> torch.Tensor:
    outputs = network(inputs).float()
    places = outputs[:, 2:].unflatten(1, (len(MARKS), STRIDE)).transpose(2, 3).flatten(2)
    placing = -(wanted * places.log_softmax(dim=2)).sum(dim=2) * wanted.new_tensor(MARK_WEIGHTS)
    finding = functional.binary_cross_entropy_with_logits(
        outputs[:, :2].mean(dim=2), present, known
    )
    return placing.mean() + finding
