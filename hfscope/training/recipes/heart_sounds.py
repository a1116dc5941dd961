"""The network that marks S1 and S2, hears whether there is a heart at all, and denoises."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional
from tqdm import tqdm

from hfscope.analysis.heart_sound import network as net
from hfscope.analysis.heart_sound.conditioning import SOUND_RATE_HZ, condition
from hfscope.analysis.model_folder import Card
from hfscope.dsp.filters import resample
from hfscope.training.export import export
from hfscope.training.fitting import recipe_command
from hfscope.training.loop import Schedule, fit
from hfscope.training.networks.sound_unet import SoundUNet
from hfscope.training.sound.corpus import Entry, read_entries
from hfscope.training.sound.hearts import made_up_heart
from hfscope.training.sound.mixtures import Pool, draw_batch
from hfscope.training.sound.noises import KINDS, made_up, with_spectrum_of
from hfscope.training.sound.tracks import UNKNOWN, Track, make_track
from hfscope.training.splits import TRAINING_FOLDS

STEPS, BATCH = 40_000, 16
MADE_UP_PER_RECORDING = 0.03  # of each kind of noise
POOR_IS_HEART = 0.75  # CinC's poor recordings are of hearts, and most can be heard in them

HEART_WEIGHTS = {
    "circor": 21, "circor-murmur": 10, "cinc2016-a": 15, "cinc2016-b": 13, "cinc2016-c": 1.5,
    "cinc2016-d": 2.5, "cinc2016-e": 10, "cinc2016-f": 6, "bmd": 8, "yaseen": 4, "manikin": 1.5,
    "made-up": 9,
}  # fmt: skip
NOISE_WEIGHTS = {
    "not-heart": 9, "manikin-lung": 2.2, "baby cry": 1.2, "white": 2.5, "scrambled": 1.5,
    "rubbing": 1.4, "knocks": 1.4, "narrow_band": 1.8, "hum": 0.4,
}  # fmt: skip
RARE_HEART_WEIGHT = 0.3
UNLABELLED_WEIGHT = 0.5  # as a model of clean sound: such stretches hold noise of their own


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    hearts, noises = pools(read_entries(data, TRAINING_FOLDS), np.random.default_rng(seed))
    train_on(hearts, noises, out, Schedule(steps or STEPS, learning_rate=4e-3, seed=seed))


def train_on(hearts: Pool, noises: Pool, out: Path, schedule: Schedule) -> None:
    torch.manual_seed(schedule.seed)
    network = SoundUNet(2 * net.BANDS + 1, net.GAINS.stop)
    checkpoint = out.with_name(f"{out.name}.checkpoint")
    fit(network, lambda rng: draw_batch(hearts, noises, rng, BATCH), _loss, schedule, checkpoint)
    example = draw_batch(hearts, noises, np.random.default_rng(schedule.seed), 2)[:1]
    export(network, example, out, _card(schedule))
    checkpoint.unlink()


def pools(entries: Sequence[Entry], rng: np.random.Generator) -> tuple[Pool, Pool]:
    hearts: dict[str, list[Track]] = defaultdict(list)
    noises: dict[str, list[Track]] = defaultdict(list)
    for entry in tqdm(entries, desc="reading", mininterval=2):
        samples = condition(entry.read()).samples
        if entry.is_heart:
            group = f"{entry.dataset}-murmur" if entry.murmur else entry.dataset
            hearts[group].append(_heart_track(entry, samples))
            if rng.random() < 3 * MADE_UP_PER_RECORDING:
                scrambled = with_spectrum_of(samples, rng)
                noises["scrambled"].append(make_track("scrambled", scrambled))
            continue
        group = entry.diagnosis if entry.diagnosis in NOISE_WEIGHTS else entry.dataset
        # Slowed down, a clip brings sound that lay above 1 kHz into the band: a new noise.
        raw = entry.read()
        for speed in (1.0,) if group == "baby cry" else (0.5, 0.7, 1.0, 1.0):
            slowed = resample(raw.samples, raw.rate_hz * speed, SOUND_RATE_HZ)
            noises[group].append(make_track(group, samples if speed == 1 else slowed))
    for _ in range(max(1, round(MADE_UP_PER_RECORDING * len(entries)))):
        for kind in KINDS:
            noises[kind].append(make_track(kind, made_up(kind, rng, 10)))
        for _ in range(5):
            hearts["made-up"].append(make_track("made-up", *made_up_heart(rng, 12), heart=1))
    return (
        Pool(hearts, {name: HEART_WEIGHTS.get(name, RARE_HEART_WEIGHT) for name in hearts}),
        Pool(noises, {name: NOISE_WEIGHTS.get(name, 1) for name in noises}),
    )


def _heart_track(entry: Entry, samples: np.ndarray) -> Track:
    # CirCor's annotators left out what they could not make out, so there nothing is known.
    heart = UNKNOWN if entry.dataset == "circor" else POOR_IS_HEART if entry.poor else 1
    marks = None if entry.dataset == "pascal" else entry.marks  # its marks have no width
    return make_track(entry.dataset, samples, marks, heart)


def _loss(
    network: torch.nn.Module,
    inputs: torch.Tensor,
    states: torch.Tensor,
    flags: torch.Tensor,
    heart: torch.Tensor,
    noise: torch.Tensor,
) -> torch.Tensor:
    logits = network(inputs).float()
    state_loss = functional.cross_entropy(logits[:, net.STATES], states, ignore_index=UNKNOWN)
    flag_loss = functional.binary_cross_entropy_with_logits(
        logits[:, net.HEART : net.NOISE + 1], flags.clamp(min=0), weight=(flags >= 0).float()
    )
    # The error that the gains would leave, in bels under the heart. Without the floor, leaving
    # a clean sound untouched pays so well that the network bets on every sound being clean.
    gains = logits[:, net.GAINS].sigmoid()
    weights = torch.where((flags >= 0).any(1), 1, UNLABELLED_WEIGHT)
    kept = (heart.sum(1) * weights).sum(1)
    left = (((1 - gains) ** 2 * heart + gains**2 * noise).sum(1) * weights).sum(1)
    gain_loss = (torch.log10(left / kept.clamp(min=1) + 0.04) * (kept > 1)).mean()
    return state_loss + 1.5 * flag_loss + 1.2 * gain_loss


def _card(schedule: Schedule) -> Card:
    return Card(
        name=net.MODEL,
        label="heart_sound_states",
        network="sound-unet",
        input={
            "rate_hz": SOUND_RATE_HZ,
            "mel_bands": net.BANDS,
            "band_hz": [net.LOW_HZ, net.HIGH_HZ],
            "frame_rate_hz": net.FRAME_RATE_HZ,
            "frames": net.FRAMES,
        },
        training_data=[
            "PhysioNet/CinC Challenge 2016 (Liu et al. 2016), ODC-By",
            "CirCor DigiScope 1.0.3 (Oliveira et al. 2022), ODC-By",
            "BUET Multi-disease Heart Sound data set (2024)",
            "Yaseen, Son and Kwon 2018",
            "PASCAL challenge (Bentley et al. 2011)",
            "ESC-10 (Piczak 2015), CC BY",
            "HLS-CMDS (Torabi, Shirani and Reilly)",
            "EPHNOGRAM (Kazemnejad, Gordany and Sameni)",
            "Simulated hearts and noises",
        ],
        command=recipe_command(net.MODEL, schedule),
        limits=[
            "Trained on folds 1-4. docs/heart-sounds.md has its scores on fold 0.",
            "Very slow, very fast and most irregular rhythms were taught by re-timing real beats.",
            "Crying was taught from six real clips and from simulated cries, mixed into hearts.",
            "It has heard no real speech or music, only simulated.",
        ],
    )
