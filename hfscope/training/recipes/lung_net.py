"""The network for crackles and wheeze, from SPRSound and ICBHI.

KAUH, the only whole recordings of adults, has ten people with crackles. It is kept for the test.
"""

from __future__ import annotations

import csv
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import torch
from scipy.special import expit
from torch import Tensor
from torch.nn import functional

from hfscope.analysis.lung_sound import findings
from hfscope.analysis.lung_sound.frontend import FRONTEND, HOP, RATE_HZ, network_input
from hfscope.analysis.lung_sound.reading import read_lung
from hfscope.analysis.model_folder import Card, load_model
from hfscope.domain.labels import labels_of
from hfscope.domain.profile import GENERIC
from hfscope.domain.signal import Samples, Signal
from hfscope.dsp.filters import band_pass, resample
from hfscope.records.formats.sound_files import read_sound
from hfscope.training.cohorts import public
from hfscope.training.export import export, write_card
from hfscope.training.loop import Batch, Schedule, fit
from hfscope.training.networks.lung import LungNet
from hfscope.training.scoring import calibrate, summarise

STEPS, ROWS, STEPS_IN_A_ROW = 3500, 24, 64
LENGTH = STEPS_IN_A_ROW * 4 * HOP
USABLE_FROM_AUC = 0.75
LABELS = labels_of("lung_sound")
CREDITS = [
    "SPRSound: Zhang et al. 2022",
    "ICBHI 2017: Rocha et al. 2019 (free for research)",
    "As a test only: KAUH, Fraiwan et al. 2021 (CC BY 4.0)",
    f"As added heart sounds: {public.CINC_CREDIT}",
]


@dataclass(frozen=True)
class _Take:
    """`heard` has a row for each label and a column for each sample; NaN where nobody marked."""

    row: dict[str, str]
    sound: Signal
    labels: Samples
    heard: Samples


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    takes = _read(data)
    taught = [t for t in takes if t.row["dataset"] != "kauh" and t.row["fold"] != "0"]
    hearts = public.public_examples(data, ["cinc2016-a"])[::4]
    beats = [resample(s.samples, s.rate_hz, RATE_HZ) for s in (read_sound(e.path) for e in hearts)]

    def draw(rng: np.random.Generator) -> Batch:
        rows = (_lesson(taught[i], beats, rng) for i in rng.integers(len(taught), size=ROWS))
        return [np.stack(part).astype(np.float32) for part in zip(*rows, strict=True)]

    torch.manual_seed(seed)
    network, schedule = LungNet(), Schedule(steps or STEPS, 3e-3, 0.1, seed)
    fit(network, draw, _loss, schedule, out.with_name(f"{out.name}.checkpoint"))
    card = Card(
        name=findings.MODEL,
        label="crackles and wheeze",
        network="LungNet",
        input={"frontend": FRONTEND, "rate_hz": RATE_HZ},
        training_data=CREDITS,
        command=f"hfscope train --recipe {findings.MODEL} --data DIR --out DIR --seed {seed}",
        limits=[
            "It only suggests. Crackles count once a person confirms, and are not heart failure.",
            "Most of its recordings are children's. None came from an ETZ-1.",
            "Rubbing and hair under the stethoscope can sound like crackles.",
        ],
        threshold=0.5,
    )
    card = export(
        network, draw(np.random.default_rng(seed))[:1], out, card, {0: "batch", 3: "frames"}
    )
    write_card(out, _scored(card, out, taught, takes))


def _scored(card: Card, out: Path, taught: list[_Take], takes: list[_Take]) -> Card:
    model = load_model(out)

    def log_odds(some: list[_Take]) -> Samples:
        return np.array([findings.pooled(findings.frame_log_odds(t.sound, model)) for t in some]).T

    whole = [take for take in taught if take.sound.duration_s > 5]
    lines = []
    for said, truth in zip(
        log_odds(whole), np.array([t.labels for t in whole]).T == 1, strict=True
    ):
        weights = np.where(truth, 1 / truth.mean(), 1 / (1 - truth.mean()))
        lines.append(calibrate(said, truth, weights))
    tests = {
        "KAUH, adults": [
            t for t in takes if t.row["dataset"] == "kauh" and float(t.row["age"]) >= 18
        ],
        "SPRSound, fold 0": [
            t for t in takes if (t.row["dataset"], t.row["fold"]) == ("sprsound", "0")
        ],
    }
    scores = {
        f"{label}: {name}": summarise(
            [bool(take.labels[row]) for take in some],
            expit(lines[row][0] * said + lines[row][1]).tolist(),
            [take.row["subject"] for take in some],
            0.5,
        )
        for name, some in tests.items()
        for row, (label, said) in enumerate(zip(LABELS, log_odds(some), strict=True))
    }
    weak = scores["crackles: KAUH, adults"]["auc"] < USABLE_FROM_AUC
    settings = {"calibration": lines, findings.UNPROVEN_IN_ADULTS: ["crackles"] * weak}
    return replace(card, settings=settings, scores=scores)


def _read(data: Path) -> list[_Take]:
    def rows(name: str) -> list[dict[str, str]]:
        with (data / "lungs" / name).open(encoding="utf-8", newline="") as lines:
            return list(csv.DictReader(lines))

    breaths, takes = defaultdict(list), []
    for breath in rows("breaths.csv"):
        breaths[breath["sound"]].append(breath)
    for row in rows("recordings.csv"):
        sound = read_sound(data / row["sound"])
        reading = read_lung(sound, GENERIC)
        sound = reading.conditioned if reading.grade == "good" else sound
        labels = np.array([float(row[label]) for label in LABELS])
        heard = (
            np.where(labels, np.nan, 0).astype(np.float16)[:, None].repeat(len(sound.samples), 1)
        )
        for breath in breaths[row["sound"]]:
            during = slice(sound.index(float(breath["start"])), sound.index(float(breath["end"])))
            heard[:, during] = [["crackle" in breath["heard"]], ["wheeze" in breath["heard"]]]
        if sound.duration_s >= 1 and sound.rate_hz == RATE_HZ:
            takes.append(_Take(row, sound, labels, heard))
    return takes


def _lesson(
    take: _Take, beats: list[Samples], rng: np.random.Generator
) -> tuple[Samples, Samples, Samples]:
    """A stretch played slower, as a larger chest sounds, through a duller stethoscope."""
    speed = rng.uniform(0.65, 1.1) if take.row["dataset"] == "sprsound" else rng.uniform(0.85, 1.15)
    samples = resample(take.sound.samples, RATE_HZ * speed, RATE_HZ)
    at = (rng.integers(max(len(samples) - LENGTH, 0) + 1) + np.arange(LENGTH)) % len(samples)
    seam = np.minimum(np.minimum(at, len(samples) - at) / 40, 1)  # or a repeat would click
    piece = (samples[at] * seam).astype(np.float32)
    heard = take.heard[
        :, np.minimum(at[2 * HOP :: 4 * HOP] * speed, take.heard.shape[1] - 1).astype(int)
    ]
    level = band_pass(piece, RATE_HZ, 100, None).std()
    if rng.random() < 0.4:
        heart = beats[rng.integers(len(beats))]
        heart = np.resize(heart[rng.integers(len(heart) // 2) :], LENGTH)
        piece = piece + heart * level / heart.std() * rng.uniform(0.5, 6)
    if rng.random() < 0.6:
        piece = band_pass(piece, RATE_HZ, None, rng.uniform(200, 900), int(rng.integers(1, 4)))
        piece = piece + rng.standard_normal(LENGTH, np.float32) * level * 10 ** rng.uniform(
            -3, -1.2
        )
    shown = np.nansum(heard, axis=1) > 4
    anywhere = np.where(
        shown | (len(samples) < 1.3 * LENGTH) | (take.labels == 0), take.labels, np.nan
    )
    return network_input(piece), heard, anywhere


def _loss(network: torch.nn.Module, planes: Tensor, heard: Tensor, anywhere: Tensor) -> Tensor:
    logits = network(planes).float()
    pooled = logits.topk(round(findings.LOUDEST_SHARE * STEPS_IN_A_ROW), dim=2).values.mean(dim=2)
    return sum(
        functional.binary_cross_entropy_with_logits(said, wanted.nan_to_num(), ~wanted.isnan())
        for said, wanted in ((logits, heard), (pooled, anywhere))
    )
