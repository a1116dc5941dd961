"""Training examples for the heart-sound network: a heart, a noise, or both, and the truth.

Mixing is done on band powers. That is some ten times cheaper than on samples, and the same on
average, since the two sounds are independent.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import ndimage

from hfscope.analysis.heart_sound import network as net
from hfscope.analysis.heart_sound.network import CENTRES_HZ
from hfscope.domain.signal import Mask, Samples
from hfscope.training.sound.noises import log_uniform
from hfscope.training.sound.tracks import UNKNOWN, Track, replay, steadily

NO_HEART_SHARE, NOISY_SHARE = 0.2, 0.66
CRYING_KINDS = ("crying", "baby cry")
OCTAVES = np.log2(CENTRES_HZ / 100)

# Power ratios under which a label is 0 and over which it is 1. Between them nothing is taught.
AUDIBLE = (0.08, 0.6)  # the heart against the noise, in its best band
DROWNING = (0.4, 1.5)  # the noise against the heart
DISTURBING = (0.02, 0.1)  # crying against the heart: it lies just where murmurs do


@dataclass(frozen=True)
class Pool:
    """Tracks in groups. A group is drawn by its weight, however many tracks it has."""

    groups: dict[str, list[Track]]
    weights: dict[str, float]

    def draw(self, rng: Generator) -> Track:
        names = list(self.groups)
        edges = np.cumsum([self.weights[name] for name in names])
        group = self.groups[names[np.searchsorted(edges, rng.random() * edges[-1])]]
        return group[rng.integers(len(group))]


def draw_batch(hearts: Pool, noises: Pool, rng: Generator, size: int) -> list[NDArray]:
    """Network input, states, the three flags, and the heart's and the noise's power."""
    examples = [_example(hearts, noises, rng) for _ in range(size)]
    heart, noise, heard, states, flags = (np.stack(part) for part in zip(*examples, strict=True))
    heart, noise = (np.ascontiguousarray(part.swapaxes(1, 2)) for part in (heart, noise))
    return [net.network_input(heart + noise, heard), states, flags, heart, noise]


def _example(hearts: Pool, noises: Pool, rng: Generator) -> tuple[NDArray, ...]:
    heart, heard, states, present = _heart(hearts.draw(rng), rng)
    noise, crying = np.zeros_like(heart), np.zeros(net.FRAMES, np.float32)
    alone, lifted = rng.random() < NO_HEART_SHARE, rng.random() < 0.06
    if alone or lifted or rng.random() < NOISY_SHARE:
        level = 10 ** (rng.normal(-0.1, 0.65) if rng.random() < 0.85 else rng.normal(1, 0.35))
        for _ in range(rng.choice([1, 1, 1, 2])):
            track = noises.draw(rng)
            power = _noise(track, rng) * np.float32(level)
            if not (alone or lifted) and rng.random() < 0.3:
                power *= _stretch(rng, 0.2, 4)[:, None] * np.float32(log_uniform(rng, 1, 30))
            noise += power
            crying += power.sum(1) * (track.kind in CRYING_KINDS)
            level *= log_uniform(rng, 0.003, 1)
    gone = np.full(net.FRAMES, alone) | (lifted & _stretch(rng, 2, 6))
    against = heart[heard].mean(0) / (ndimage.uniform_filter1d(noise, 40, axis=0).clip(0) + 1e-9)
    audible = _flag(against.max(1), AUDIBLE)
    drowned = _flag(ndimage.uniform_filter1d(noise.sum(1), 11), DROWNING)
    cried = _flag(ndimage.uniform_filter1d(crying, 11), DISTURBING)
    # Where the recording has no label, it may hold noise and crying of its own.
    doubtful = (present < 1) & ~gone
    flags = np.stack(
        [
            np.where(gone, 0, np.where(audible == 1, present, audible)),
            np.where(doubtful & (cried == 0), UNKNOWN, cried),
            np.where(gone | (doubtful & (drowned == 0)), UNKNOWN, drowned),
        ]
    )
    states = np.where(gone, net.DIASTOLE, np.where(audible == 0, UNKNOWN, states))
    if rng.random() < 0.12:
        heard = heard & ~_stretch(rng, 0.05, 2)
    if rng.random() < 0.1:
        heard[int(rng.uniform(2, 6) * net.FRAME_RATE_HZ) :] = False
    return (
        heart * (heard & ~gone)[:, None],
        noise * heard[:, None],
        heard,
        np.where(heard, states, UNKNOWN).astype(np.int64),
        np.where(heard, flags, UNKNOWN).astype(np.float32),
    )


def _heart(track: Track, rng: Generator) -> tuple[Samples, Mask, NDArray, NDArray]:
    """Power with a mean of 1 in a frame, the frames that exist, their states, and `heart`."""
    frames, pitch = replay(track, rng)
    heard = np.arange(net.FRAMES) < len(frames)
    frames = np.resize(frames, net.FRAMES)
    log_power, states = _pitched(track, frames, pitch), track.states[frames]
    if np.mean(np.diff(frames) > 2) > 0.7:
        # Speeding frames up also shortens their window, which a fast heart does not.
        log_power = np.log(ndimage.convolve1d(np.exp(log_power), (0.06, 0.88, 0.06), axis=0))
    if len(track.beats) and rng.random() < 0.35:
        log_power = np.log(np.exp(log_power) + _extra_sound(np.exp(log_power), states, rng))
    if rng.random() < 0.6:
        log_power += _colour(rng)
    if rng.random() < 0.4:
        # S1 and S2 trade loudness from site to site, and from beat to beat in an uneven rhythm.
        sizes = rng.normal(0, 1, 2) + rng.uniform(0, 1) * rng.standard_normal((net.FRAMES, 2))
        each = sizes[np.cumsum(np.diff(states, prepend=states[0]) != 0)]
        gain = each[:, 0] * (states == net.S1) + each[:, 1] * (states == net.S2)
        log_power += ndimage.uniform_filter1d(gain, 3)[:, None]
    return _unit(np.exp(log_power)), heard, states, track.heart[frames]


def _extra_sound(power: Samples, states: NDArray, rng: Generator) -> Samples:
    """An S3, an S4 or a murmur. The labelled recordings have few, and a failing heart has many."""
    sounding = (states == net.S1) | (states == net.S2)
    loud = power[sounding].sum(1).mean() if sounding.any() else 0
    kind = rng.choice(["S3", "S4", "murmur"], p=(0.55, 0.2, 0.25))
    if kind == "murmur":
        when = states == rng.choice([net.SYSTOLE, net.DIASTOLE], p=(0.75, 0.25))
        shape = np.exp(-((np.log2(CENTRES_HZ / log_uniform(rng, 90, 300)) / 0.9) ** 2))
        grain = ndimage.uniform_filter1d(rng.exponential(size=power.shape), 2, axis=1)
    else:
        state, delay = (
            (net.S2, rng.integers(6, 11)) if kind == "S3" else (net.S1, -rng.integers(4, 8))
        )
        starts = np.diff(states, prepend=UNKNOWN).astype(bool) & (states == state)
        when = np.roll(starts, delay + 2) & (states == net.DIASTOLE)
        shape = np.exp(-(((CENTRES_HZ - log_uniform(rng, 25, 90)) / rng.uniform(22, 35)) ** 2))
        grain = 2 * np.exp(rng.normal(0, 0.3, (len(power), 1)))
    swell = ndimage.gaussian_filter1d(when.astype(float), rng.uniform(0.6, 1.1))
    size = loud * log_uniform(rng, 0.03, 1.5)
    return (np.outer(swell, shape / shape.sum()) * grain * size).astype(np.float32)


def _noise(track: Track, rng: Generator) -> Samples:
    frames = np.resize(steadily(track, rng, log_uniform(rng, 0.7, 1.4)), net.FRAMES)
    shift = 0.08 if track.kind in CRYING_KINDS else 0.25
    pitch = float(np.exp(rng.normal(0, shift))) if rng.random() < 0.5 else 1.0
    log_power = _pitched(track, np.roll(frames, rng.integers(net.FRAMES)), pitch)
    if rng.random() < 0.5:
        log_power += _colour(rng)
    if rng.random() < 0.25:  # as through a chest wall
        log_power -= np.log1p((CENTRES_HZ / log_uniform(rng, 70, 400)) ** rng.uniform(2, 6))
    return _unit(np.exp(log_power))


def _pitched(track: Track, frames: NDArray, pitch: float) -> Samples:
    places = np.interp(CENTRES_HZ / pitch, CENTRES_HZ, np.arange(net.BANDS))
    blend = np.maximum(1 - np.abs(places - np.arange(net.BANDS)[:, None]), 0)
    return track.log_power[frames].astype(np.float32) @ blend.astype(np.float32)


def _colour(rng: Generator) -> Samples:
    """The log gain of another stethoscope."""
    curve = rng.normal(0, 0.6) * OCTAVES + np.interp(OCTAVES, range(-2, 4), rng.normal(0, 0.7, 6))
    if rng.random() < 0.2:
        curve -= np.log1p((log_uniform(rng, 30, 130) / CENTRES_HZ) ** 4)
    if rng.random() < 0.2:
        curve -= np.log1p((CENTRES_HZ / log_uniform(rng, 150, 800)) ** rng.uniform(4, 12))
    return curve


def _stretch(rng: Generator, shortest_s: float, longest_s: float) -> Mask:
    half = log_uniform(rng, shortest_s, longest_s) * net.FRAME_RATE_HZ / 2
    return np.abs(np.arange(net.FRAMES) - rng.integers(net.FRAMES)) <= half


def _unit(power: Samples) -> Samples:
    return power * (len(power) / power.sum())


def _flag(ratio: Samples, bounds: tuple[float, float]) -> NDArray:
    return np.where(ratio < bounds[0], 0, np.where(ratio > bounds[1], 1, UNKNOWN))
