"""One small network listens to the whole sound, and says of each 20 ms what it holds."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from hfscope.analysis import progress
from hfscope.analysis.heart_sound.conditioning import SOUND_RATE_HZ
from hfscope.analysis.model_folder import load_model
from hfscope.domain.signal import Mask, Samples, Signal, Times
from hfscope.dsp.features import band_power, mel_bank

MODEL = "heart-sounds"
BANDS, LOW_HZ, HIGH_HZ = 32, 20.0, 900.0
CENTRES_HZ = np.geomspace(LOW_HZ + 700, HIGH_HZ + 700, BANDS + 2)[1:-1] - 700
WINDOW, HOP, FFT_SIZE = 96, 40, 256
FRAME_RATE_HZ = SOUND_RATE_HZ / HOP
FRAMES = 384  # 7.68 s: nearly four beats at 30 bpm
WINDOWS_AT_ONCE = 16
DEPTH = 1e-7  # what is 70 dB under the mean is as good as silence

S1, SYSTOLE, S2, DIASTOLE = range(4)
# The rows of the network's output.
STATES, HEART, CRYING, NOISE, GAINS = slice(0, 4), 4, 5, 6, slice(7, 7 + BANDS)


@dataclass(frozen=True)
class Frames:
    """Probabilities, with time as the last axis. `heard` is False inside a gap.

    `heart`: a heart is audible. `noise`: something else is louder than it. `gains`: the share of
    each mel band that belongs to the heart.
    """

    times_s: Times
    heard: Mask
    states: Samples
    heart: Samples
    crying: Samples
    noise: Samples
    gains: Samples


def listen(sound: Signal) -> Frames:
    """`sound` is conditioned. Its gain does not matter."""
    power = mel_power(sound.samples)
    count = power.shape[1]
    valid = sound.valid()
    heard = np.append(valid, valid[-1:].any())[::HOP]
    missing = max(FRAMES - count, 0)
    power, covered = np.pad(power, ((0, 0), (0, missing))), np.pad(heard, (0, missing))
    last = count + missing - FRAMES
    starts = np.linspace(0, last, -(-last // (FRAMES // 2)) + 1).round().astype(int)
    windows = starts[:, None] + np.arange(FRAMES)
    # A frame counts for most in the window where it has the most sound on either side.
    taper = np.bartlett(FRAMES + 2)[1:-1].astype(np.float32)
    logits = np.zeros((GAINS.stop, count + missing), dtype=np.float32)
    weight = np.zeros(count + missing, dtype=np.float32)
    model = load_model(MODEL)
    for first in progress.steps(progress.SOUNDS, range(0, len(windows), WINDOWS_AT_ONCE)):
        batch = windows[first : first + WINDOWS_AT_ONCE]
        (outputs,) = model.run(network_input(power[:, batch].swapaxes(0, 1), covered[batch]))
        for frames, output in zip(batch, outputs, strict=True):
            logits[:, frames] += output * taper
            weight[frames] += taper
    del power
    logits = np.divide(logits, weight, out=logits)[:, :count]
    states = special.softmax(logits[STATES], axis=0)
    chances = special.expit(logits, out=logits)
    return Frames(
        times_s=sound.start_s + np.arange(count, dtype=np.float64) / FRAME_RATE_HZ,
        heard=heard,
        states=states,
        heart=chances[HEART],
        crying=chances[CRYING],
        noise=chances[NOISE],
        gains=chances[GAINS],
    )


def bank() -> Samples:
    return mel_bank(SOUND_RATE_HZ, FFT_SIZE, BANDS, LOW_HZ, HIGH_HZ)


def mel_power(samples: Samples, hop: int = HOP) -> Samples:
    """(bands, frames), of the samples scaled to a peak of 1."""
    return band_power(samples / (np.abs(samples).max(initial=0) or 1), bank(), WINDOW, hop)


def network_input(power: Samples, heard: Mask) -> Samples:
    """Each band against the window's level, then against its own mean, then the gap mask.

    The second half is the same through any stethoscope. `power` is (windows, bands, frames).
    """
    mask = heard[:, None, :].astype(np.float32)
    share = mask / np.maximum(mask.sum(axis=2, keepdims=True), 1)
    level = (power * share).sum(axis=2, keepdims=True).mean(axis=1, keepdims=True)
    bels = np.log10(power * mask / np.maximum(level, 1e-20) + DEPTH)
    against_band = bels - (bels * share).sum(axis=2, keepdims=True)
    return np.concatenate([(bels + 2) / 2 * mask, against_band * mask, mask], axis=1)
