"""The network that finds ventricular fibrillation and tachycardia, begun from `ecg-findings`.

Real episodes come from 35 records only, so more are made: ventricular beats set end to end, and
waves that wander in pitch and size. Pacing spikes are laid over both classes. A second output
says that the signal is a heart sound, and no ECG at all.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional

from hfscope.analysis.ecg.findings.frontend import FRONTEND, RATE_HZ
from hfscope.analysis.ecg.findings.network import MODEL as FINDINGS_MODEL
from hfscope.analysis.ecg.ventricular import MODEL, WINDOW
from hfscope.analysis.model_folder import Card, find_model
from hfscope.domain.signal import Samples
from hfscope.dsp.filters import band_pass, resample
from hfscope.records.formats.sound_files import read_sound
from hfscope.training.cohorts import public
from hfscope.training.ecg import labelled, strips
from hfscope.training.ecg.lessons import MARGIN, OUTPUTS, spoiled
from hfscope.training.ecg.spoiling import Noises, read_between
from hfscope.training.export import export, load_weights
from hfscope.training.loop import Batch, Schedule, fit
from hfscope.training.networks.ecg_resnet import EcgResNet

STEPS = 1800
SPAN = WINDOW + 2 * MARGIN
# Rows of each kind in a batch. The last three of the ordinary ones are drowned in noise.
REAL, MADE, SOUNDS, MONITORED, ORDINARY = 18, 8, 8, 26, 20
THRESHOLD = 0.5


def train(
    data: Path,
    out: Path,
    *,
    steps: int | None = None,
    seed: int = 0,
    folds: Collection[int] = range(5),
) -> None:
    """The shipped weights learn from every fold. Its card's scores are of a run without two."""
    steps, lessons = steps or STEPS, _Lessons(data, folds, seed)
    torch.manual_seed(seed)
    network = EcgResNet(len(OUTPUTS))
    load_weights(network, find_model(FINDINGS_MODEL))
    network.head = torch.nn.Linear(network.head.in_features, 2)
    schedule = Schedule(steps, learning_rate=1.5e-3, seed=seed)
    fit(network, lessons.draw, _loss, schedule, out.with_name(f"{out.name}.checkpoint"))
    card = Card(
        name=MODEL,
        label="ventricular_rhythm",
        network="EcgResNet",
        input={"signal": f"4 s of one ECG lead, as {FRONTEND} prepares it", "rate_hz": RATE_HZ},
        training_data=[
            strips.RHYTHMS_CREDIT,
            strips.PTBXL_CREDIT,
            strips.HAND_HELD_CREDIT,
            labelled.MITDB_CREDIT,
            *public.CREDITS[:3],
        ],
        command=f"hfscope train --recipe {MODEL} --data DIR --out DIR --seed {seed}",
        limits=[
            "It is no monitor, and has not been tried at a bedside.",
            "It does not tell fibrillation from tachycardia, and can miss a run of under 5 s.",
            "Its real episodes are adults', from 35 records. Shaking can look like fibrillation.",
        ],
        settings={"steps": steps, "folds": list(folds)},
        threshold=THRESHOLD,
    )
    example = lessons.draw(np.random.default_rng(seed))[0][:2]
    export(network, [example], out, card, {0: "batch", 1: "samples"})


class _Lessons:
    def __init__(self, data: Path, folds: Collection[int], seed: int) -> None:
        monitored = strips.rhythms(data, folds)
        self.real = _Pool([strip for strip in monitored if strip.says("vf", "vt")])
        self.monitored = _Pool([strip for strip in monitored if not strip.says("vf", "vt")])
        clinical = strips.ptbxl(data, ["training"])
        wide = ("CD", "PACE", "PVC", "BIGU")
        self.narrow = [strip.leads for strip in clinical if not strip.says(*wide)]
        self.wide = [strip.leads for strip in clinical if strip.says(*wide)]
        self.hand_held = _Pool(strips.hand_held(data, ["training"]))
        self.ventricular_beats = []
        for record in labelled.mitdb(data, ["training"]):
            samples = resample(record.ecg.samples, record.ecg.rate_hz, RATE_HZ)
            at = np.round(record.beats_s[np.isin(record.symbols, "V")][1:-1] * RATE_HZ).astype(int)
            self.ventricular_beats += [samples[r - 14 : r + 40] for r in at[:: 1 + len(at) // 12]]
        hearts = [e for e in public.public_examples(data) if e.fold != 0 and e.source != "yaseen"]
        sounds = (read_sound(example.path) for example in hearts[::3])
        self.sounds = [resample(s.samples, s.rate_hz, RATE_HZ) for s in sounds if s.duration_s > 5]
        self.noises = Noises(labelled.electrode_noise(data), RATE_HZ, seed)

    def draw(self, rng: np.random.Generator) -> Batch:
        rows = [
            *(_piece(self.real.pick(rng), rng.uniform(0.85, 1.2), rng) for _ in range(REAL)),
            *(self._made(rng) for _ in range(MADE)),
            *(_piece(self.sounds[i], 1, rng) for i in rng.integers(len(self.sounds), size=SOUNDS)),
            *(
                _piece(self.monitored.pick(rng), rng.uniform(0.85, 1.1), rng)
                for _ in range(MONITORED)
            ),
            *(self._ordinary(rng) for _ in range(ORDINARY)),
        ]
        batch = np.stack([_with_spikes(row, rng) if rng.random() < 0.15 else row for row in rows])
        wanted = np.zeros((len(rows), 2), np.float32)
        wanted[: REAL + MADE, 0] = wanted[REAL + MADE :][:SOUNDS, 1] = 1
        return spoiled(batch.astype(np.float32), WINDOW, self.noises, rng, swamped=3), wanted

    def _ordinary(self, rng: np.random.Generator) -> Samples:
        """Narrow complexes are also played fast, as in an infant or a tachycardia from above."""
        choice = rng.random()
        if choice < 0.25:
            return _piece(self.hand_held.pick(rng), rng.uniform(0.9, 1.1), rng)
        source, fastest = (self.wide, 1.15) if choice < 0.6 else (self.narrow, 2.3)
        lead = source[rng.integers(len(source))][rng.integers(3)]
        return _piece(lead, rng.uniform(0.9, fastest), rng)

    def _made(self, rng: np.random.Generator) -> Samples:
        def wandering(below_hz: float) -> Samples:
            noise = band_pass(rng.normal(size=SPAN + 400), RATE_HZ, None, below_hz)[200:-200]
            return noise / noise.std()

        if rng.random() < 0.35:
            hz = rng.uniform(3.3, 7.5) * np.exp(rng.uniform(0, 0.2) * wandering(2))
            phase = 2 * np.pi * np.cumsum(hz) / RATE_HZ
            wave = np.sin(phase) + rng.uniform(0, 0.4) * np.sin(2 * phase + rng.uniform(0, 6))
            return wave * np.exp(rng.uniform(0, 0.45) * wandering(0.8))
        beat = self.ventricular_beats[rng.integers(len(self.ventricular_beats))]
        beat = beat - np.linspace(beat[0], beat[-1], len(beat))
        period, row = 60 * RATE_HZ / rng.uniform(140, 240), np.zeros(SPAN)
        # The complex keeps its width, and what follows it is squeezed into the shorter cycle.
        own = np.interp(np.arange(len(beat)), (0, 22, len(beat)), (0, 22, max(period * 1.25, 34)))
        for start in np.arange(-rng.uniform(50, 90), SPAN, period):
            shifted = own + start + rng.normal(0, 0.4)
            row += rng.normal(1, 0.06) * np.interp(np.arange(SPAN), shifted, beat, left=0, right=0)
        return row


class _Pool:
    """A record with many strips is drawn only a little more often than one with few."""

    def __init__(self, chosen: Sequence[strips.Strip]) -> None:
        self.samples = [resample(strip.leads[0], strip.rate_hz, RATE_HZ) for strip in chosen]
        counts = Counter(strip.subject for strip in chosen)
        weights = np.array([counts[strip.subject] ** -0.6 for strip in chosen])
        self.shares = np.cumsum(weights / weights.sum())[:-1]

    def pick(self, rng: np.random.Generator) -> Samples:
        return self.samples[np.searchsorted(self.shares, rng.random())]


def _piece(samples: Samples, speed: float, rng: np.random.Generator) -> Samples:
    start = rng.uniform(0, max(len(samples) - speed * SPAN, 0))
    return read_between(samples, start + speed * np.arange(SPAN))


def _with_spikes(row: Samples, rng: np.random.Generator) -> Samples:
    at = np.arange(rng.uniform(0, 50), SPAN, rng.uniform(55, 120))
    spikes = np.sinc(0.8 * (np.arange(SPAN)[:, None] - at)).sum(axis=1)
    return row + np.ptp(row) * rng.uniform(0.2, 2) * rng.choice((-1, 1)) * spikes


def _loss(network: torch.nn.Module, inputs: torch.Tensor, wanted: torch.Tensor) -> torch.Tensor:
    return functional.binary_cross_entropy_with_logits(
        network(inputs)[0].float(), 0.005 + 0.99 * wanted
    )
