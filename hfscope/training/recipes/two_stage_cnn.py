"""Feng and Quan's two-stage segmenter.

They train on PASCAL, with frames split at random. Only a few PASCAL recordings are at hand, so
CinC and CirCor are added, and the split is by subject.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch.nn import functional
from tqdm import tqdm

from hfscope.analysis.heart_sound.conditioning import SOUND_RATE_HZ, condition
from hfscope.analysis.heart_sound.segmentation import two_stage
from hfscope.analysis.model_folder import Card
from hfscope.training.export import export
from hfscope.training.fitting import recipe_command
from hfscope.training.loop import Schedule, fit
from hfscope.training.networks.two_stage import TwoStageCnn
from hfscope.training.sound.corpus import Entry, read_entries
from hfscope.training.splits import TRAINING_FOLDS

STEPS, LOCATOR_BATCH, DISCRIMINATOR_BATCH = 1600, 48, 32
RECORDINGS, FRAMES_EACH, PASCAL_FRAMES_EACH = 900, 100, 800
HOLDS_SOUND_S = 0.04  # the frame's middle is this near the sound's
NEITHER, S1, S2 = -1, 0, 1


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    rng, schedule = np.random.default_rng(seed), Schedule(steps or STEPS, seed=seed)
    marked = [entry for entry in read_entries(data, TRAINING_FOLDS) if entry.marks]
    parts = [
        _labelled_frames(entry, rng)
        for entry in tqdm(marked, desc="reading", mininterval=2)
        if entry.dataset == "pascal" or rng.random() < RECORDINGS / len(marked)
    ]
    images, labels = (np.concatenate(part) for part in zip(*parts, strict=True))
    sounds = np.flatnonzero(labels != NEITHER)

    def draw(rng: np.random.Generator) -> list[NDArray]:
        any_frames = rng.integers(len(labels), size=LOCATOR_BATCH)
        sound_frames = rng.choice(sounds, DISCRIMINATOR_BATCH)
        return [images[any_frames], labels[any_frames], images[sound_frames], labels[sound_frames]]

    torch.manual_seed(seed)
    network = TwoStageCnn(two_stage.BANDS, two_stage.COLUMNS).to(memory_format=torch.channels_last)
    checkpoint = out.with_name(f"{out.name}.checkpoint")
    fit(network, draw, _loss, schedule, checkpoint)
    export(network, [images[:4]], out, _card(schedule))
    checkpoint.unlink()


def _labelled_frames(entry: Entry, rng: np.random.Generator) -> tuple[NDArray, NDArray]:
    assert entry.marks is not None
    images, times_s = two_stage.frames_of(condition(entry.read()))
    count = PASCAL_FRAMES_EACH if entry.dataset == "pascal" else FRAMES_EACH
    chosen = rng.permutation(np.flatnonzero(entry.marks.covers(times_s)))[:count]
    distances_s = np.abs(times_s[chosen, None] - entry.marks.middles_s)
    nearest = np.where(entry.marks.is_s1[distances_s.argmin(axis=1)], S1, S2)
    return images[chosen], np.where(distances_s.min(axis=1) < HOLDS_SOUND_S, nearest, NEITHER)


def _loss(
    network: TwoStageCnn,
    frames: torch.Tensor,
    frame_labels: torch.Tensor,
    sounds: torch.Tensor,
    sound_labels: torch.Tensor,
) -> torch.Tensor:
    located = functional.binary_cross_entropy_with_logits(
        network.locate(frames)[:, 0].float(), (frame_labels != NEITHER).float()
    )
    return located + functional.cross_entropy(network.name(sounds).float(), sound_labels)


def _card(schedule: Schedule) -> Card:
    return Card(
        name=two_stage.MODEL,
        label="heart_sound_states",
        network="two-stage-attention-cnn",
        input={
            "rate_hz": SOUND_RATE_HZ,
            "mel_bands": two_stage.BANDS,
            "frame_s": two_stage.FRAME_S,
        },
        training_data=[
            "PhysioNet/CinC Challenge 2016 (Liu et al. 2016), ODC-By",
            "CirCor DigiScope 1.0.3 (Oliveira et al. 2022), ODC-By",
            "PASCAL challenge (Bentley et al. 2011)",
        ],
        command=recipe_command(two_stage.MODEL, schedule),
        limits=[
            "Trained on folds 1-4. docs/heart-sounds.md has its scores on fold 0.",
            "It hears 125 ms at a time, so it cannot use the rhythm to tell S1 from S2.",
        ],
    )
