"""The R-peak detector, from MIT-BIH, CinC 2016 and strips composed of LUDB's waves."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import torch
from scipy import fft
from torch.nn import functional

from hfscope.analysis.ecg.faults import mended
from hfscope.analysis.ecg.r_peaks.network import (
    BEAT_PROBABILITY,
    MODEL,
    RATE_HZ,
    STRIDE,
    WANDER_HZ,
    find_candidates,
    network_input,
)
from hfscope.analysis.model_folder import Card
from hfscope.domain.signal import Mask, Samples, Times
from hfscope.dsp.ecg_filters import without_wander
from hfscope.training.ecg import cinc, labelled
from hfscope.training.ecg.composed import compose
from hfscope.training.ecg.spoiling import Noises, log_uniform, read_between, some, through_amplifier
from hfscope.training.evaluation.events import match, pooled
from hfscope.training.evaluation.r_peaks import WINDOW_S
from hfscope.training.export import export, write_card
from hfscope.training.loop import Batch, Schedule, fit
from hfscope.training.networks.ecg_unet import EcgUNet

STEPS = 14000
ROWS = 24
LENGTH, MARGIN = 896, 64  # samples
OVERSAMPLING = 3
COMPOSED_STRIPS = 2500
COMPOSED_SHARE, CINC_SHARE, BEATLESS_SHARE = 0.28, 0.17, 0.08
ALIASED_SHARE = 0.08
SHORTEST_INTERVAL_S = 0.23
PEAK_REACH = 10  # samples

# For each kind: the share of examples that get it, and its least and greatest size beside QRS.
NOISE = {
    "hiss": (0.5, 0.005, 0.25),
    "drift": (0.4, 0.02, 0.4),
    "bursts": (0.25, 0.02, 0.3),
    "pops": (0.12, 0.05, 0.6),
    "motion": (0.35, 0.04, 0.6),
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
    network = EcgUNet(1, 1 + STRIDE, STRIDE)
    schedule = Schedule(steps, learning_rate=5e-3, seed=seed)
    fit(network, examples.draw, _loss, schedule, out.with_name(f"{out.name}.checkpoint"))
    card = Card(
        name=MODEL,
        label="r_peak",
        network="EcgUNet",
        input={"signal": "one ECG lead, any gain and polarity", "rate_hz": RATE_HZ},
        training_data=[labelled.MITDB_CREDIT, labelled.LUDB_CREDIT, cinc.CREDIT],
        command=f"hfscope train --recipe {MODEL} --data DIR --out DIR --seed {seed}",
        limits=[
            "Taught on adults. Infants' rates and narrow complexes were imitated by stretching.",
            "Ventricular flutter and fibrillation have no R peaks: they read as no heartbeats.",
            "Scored on five people, whose records are cleaner than MIT-BIH's worst.",
        ],
        settings={"steps": steps, "parts": list(parts)},
        threshold=BEAT_PROBABILITY,
    )
    example = examples.draw(np.random.default_rng(seed))[0][:2]
    card = export(network, [example], out, card, {0: "batch", 2: "samples"})
    write_card(out, replace(card, scores=held_out_scores(data, out)))


def held_out_scores(data: Path, model: Path) -> dict[str, Any]:
    scores = pooled(
        match(find_candidates(mended(record.ecg), model).beats_s, record.beats_s, WINDOW_S)
        for record in labelled.mitdb(data, ["held-out"])
    )
    measured = {"f1": scores.f1, "error_ms": scores.mean_absolute_error_ms}
    return {"MIT-BIH, held-out people": {k: v and round(v, 4) for k, v in measured.items()}}


class Examples:
    def __init__(self, data: Path, parts: Collection[str], composed: int, seed: int) -> None:
        self.real = labelled.mitdb(data, parts)
        self.composed = compose(labelled.ludb(data, parts), composed, seed)
        self.cinc = cinc.model_labelled(data, parts)
        self.noises = Noises(labelled.electrode_noise(data), RATE_HZ, seed)
        self.unusual_s = [_unusual_s(record) for record in self.real]

    def draw(self, rng: np.random.Generator) -> Batch:
        strips, beats = zip(*(self._strip(rng) for _ in range(ROWS)), strict=True)
        rows = through_amplifier(np.stack(strips), OVERSAMPLING * RATE_HZ, RATE_HZ, 12.0, rng)
        beatless = some(rng, BEATLESS_SHARE, ROWS)
        rows = without_wander(
            self._spoil(rows[:, MARGIN:-MARGIN], beatless, rng), RATE_HZ, WANDER_HZ
        )
        inputs, presence, fitness = (np.zeros((ROWS, LENGTH), np.float32) for _ in range(3))
        everywhere, peaks = np.arange(LENGTH), []
        for row in range(ROWS):
            valid = _valid(rng)
            gain = rng.lognormal(0, 0.3) * rng.choice((1, -1), p=(0.75, 0.25))
            inputs[row] = np.arcsinh(gain * np.sinh(network_input(rows[row] * valid)))
            at = beats[row][(beats[row] >= 0) & (beats[row] <= LENGTH - 1) & ~beatless[row]]
            at = at[valid[np.round(at).astype(int)]]
            if len(at):
                distance = np.abs(
                    everywhere - at[np.searchsorted((at[1:] + at[:-1]) / 2, everywhere)]
                )
                presence[row] = np.clip((7 - distance) / 3, 0, 1)
                fitness[row] = np.exp(-0.5 * (distance / 0.6) ** 2)
                peaks.append(row * LENGTH + np.round(at).astype(np.int64))
        near = np.concatenate(peaks)[:, None] + np.arange(-PEAK_REACH, PEAK_REACH + 1)
        near = np.clip(near, 0, inputs.size - 1)
        wanted = fitness.ravel()[near]
        frames = presence.reshape(ROWS, -1, STRIDE).mean(axis=2)
        return inputs[:, None], frames, near, wanted / wanted.sum(axis=1, keepdims=True)

    def _strip(self, rng: np.random.Generator) -> tuple[Samples, Times]:
        """A stretch played faster or slower, and its beats in samples of the example."""
        span_s = (LENGTH + 2 * MARGIN) / RATE_HZ
        source = rng.random()
        if source < COMPOSED_SHARE + CINC_SHARE:
            records = self.composed if source < COMPOSED_SHARE else self.cinc
            record = records[rng.integers(len(records))]
            speed, middle_s = rng.uniform(0.88, 1.15), rng.uniform(0, record.ecg.duration_s)
        else:
            which = rng.integers(len(self.real))
            record = self.real[which]
            beats_s = self.unusual_s[which] if rng.random() < 0.4 else record.beats_s
            middle_s = beats_s[rng.integers(len(beats_s))] + rng.uniform(-3, 3)
            speed = rng.lognormal(0, 0.15) if rng.random() < 0.8 else 2 ** rng.uniform(-1.3, 1.7)
            first, last = np.searchsorted(record.beats_s, middle_s + np.array([-1, 1]) * span_s)
            shortest_s = np.diff(record.beats_s[first:last]).min(initial=1.0)
            speed = min(speed, shortest_s / SHORTEST_INTERVAL_S)
        start_s = middle_s - speed * span_s / 2
        start_s = min(max(start_s, 0), record.ecg.duration_s - speed * span_s)
        steps = np.arange(OVERSAMPLING * (LENGTH + 2 * MARGIN)) / (OVERSAMPLING * RATE_HZ)
        samples = read_between(record.ecg.samples, (start_s + speed * steps) * record.ecg.rate_hz)
        if (
            rng.random() < ALIASED_SHARE
        ):  # a sketch that reads a pin slowly, with no filter before it
            every = rng.integers(2, 7)
            taken = samples[::every]
            samples = fft.irfft(fft.rfft(taken), len(taken) * every)[: len(samples)] * every
        samples -= np.linspace(samples[0], samples[-1], len(samples), dtype=np.float32)
        return samples, (record.beats_s - start_s) / speed * RATE_HZ - MARGIN

    def _spoil(self, rows: Samples, beatless: Mask, rng: np.random.Generator) -> Samples:
        size = np.median(np.ptp(rows.reshape(ROWS, 4, -1), axis=2), axis=1, keepdims=True)
        rows = rows / (size + 1e-9) * ~beatless
        rows *= 1 - some(rng, 0.12, ROWS) * rng.uniform(0.3, 0.9, (ROWS, 1)) * _stretches(rng)
        noisy = some(rng, 0.75, ROWS) | beatless
        for kind, (share, least, most) in NOISE.items():
            level = noisy * some(rng, share, ROWS) * log_uniform(rng, least, most, ROWS)
            where = np.where(some(rng, 0.4, ROWS), _stretches(rng), 0.7)
            rows += level * where * self.noises.cut(kind, rows.shape, rng)
        rows += (beatless & some(rng, 0.15, ROWS)) * self.noises.cut("pops", rows.shape, rng)
        rows += 0.002 * beatless * self.noises.cut("hiss", rows.shape, rng)
        hum = some(rng, 0.08, ROWS) * log_uniform(rng, 0.02, 0.5, ROWS)
        rows += hum * self.noises.tones(rows.shape, 12, rng)
        rows += (beatless & some(rng, 0.3, ROWS)) * self.noises.tones(rows.shape, 0.4, rng)
        rails = np.where(some(rng, 0.06, ROWS), rng.uniform(0.3, 0.9, (ROWS, 1)), 99)
        middle = np.median(rows, axis=1, keepdims=True)
        return np.clip(rows, middle - rails, middle + rails)


def _unusual_s(record: labelled.LabelledEcg) -> Times:
    """Ectopic beats, and those in the record's noisiest or faintest stretches."""
    second = round(record.ecg.rate_hz)
    slopes = np.abs(np.diff(record.ecg.samples))
    activity = (
        slopes[: len(slopes) // (2 * second) * 2 * second].reshape(-1, 2 * second).sum(axis=1)
    )
    low, high = np.quantile(activity, (0.01, 0.96))
    at_beat = activity[np.minimum(record.beats_s // 2, len(activity) - 1).astype(int)]
    _, kinds, counts = np.unique(record.symbols, return_inverse=True, return_counts=True)
    rare = counts[kinds] < 0.3 * len(kinds)
    return record.beats_s[rare | (at_beat <= low) | (at_beat >= high)]


def _stretches(rng: np.random.Generator) -> Samples:
    """For each row, 1 during some seconds and 0 elsewhere, with soft edges."""
    distance = np.abs(np.arange(LENGTH) - rng.uniform(0, LENGTH, (ROWS, 1)))
    return np.clip((rng.uniform(40, 300, (ROWS, 1)) - distance) / 25, 0, 1).astype(np.float32)


def _valid(rng: np.random.Generator) -> Mask:
    valid = np.ones(LENGTH, dtype=bool)
    if rng.random() < 0.12:
        first = rng.integers(LENGTH)
        valid[first : first + round(2 ** rng.uniform(2, 8.5))] = False
    if rng.random() < 0.5:  # the padding that makes a length fit the network
        valid[LENGTH - rng.integers(4 * STRIDE) :] = False
    return valid


def _loss(
    network: torch.nn.Module,
    inputs: torch.Tensor,
    presence: torch.Tensor,
    near: torch.Tensor,
    wanted: torch.Tensor,
) -> torch.Tensor:
    outputs = network(inputs).float()
    fitness = outputs[:, 1:].transpose(1, 2).flatten()[near]
    found = functional.binary_cross_entropy_with_logits(outputs[:, 0], presence)
    return 10 * found + 0.25 * functional.cross_entropy(fitness, wanted)
