"""Rates and rhythms that the recordings lack, and made-up hearts that beat to them."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator
from scipy.signal import windows

from hfscope.analysis.heart_sound.conditioning import SOUND_RATE_HZ as RATE_HZ
from hfscope.analysis.heart_sound.segmentation.ecg_timing import usual_systole_s
from hfscope.domain.signal import Samples, Signal, Times
from hfscope.dsp.filters import band_pass
from hfscope.training.sound.corpus import Marks
from hfscope.training.sound.noises import coloured, log_uniform

SLOWEST_BPM, FASTEST_BPM = 28.0, 230.0


def cycles_s(rng: Generator, mean_s: float, count: int) -> Times:
    """Sinus rhythm, atrial fibrillation, ectopic beats, bigeminy or dropped beats."""
    shares = np.exp(rng.uniform(0, 0.06) * rng.standard_normal(count))
    rhythm = rng.choice(5, p=(0.5, 0.25, 0.13, 0.05, 0.07))
    if rhythm == 1:
        shares = np.exp(rng.uniform(0.1, 0.3) * rng.standard_normal(count))
    elif rhythm in (2, 3):
        early = 2 * np.flatnonzero(rng.random(count // 2) < (0.3 if rhythm == 2 else 1))
        shares[early] = rng.uniform(0.55, 0.8)
        shares[early + 1] = 2 - shares[early]
    elif rhythm == 4:
        shares[rng.random(count) < 0.2] *= 2
    return mean_s * shares


def retimed(pcg: Signal, marks: Marks, bpm: float) -> tuple[Signal, Marks]:
    """The same S1s and S2s at another rate. The quiet after each is cut short or drawn out."""
    samples, lead_s = band_pass(pcg.samples, pcg.rate_hz, 20, None), 0.02
    chosen = np.flatnonzero((marks.starts_s[:-1] > lead_s) & (marks.starts_s[1:] < pcg.end_s))
    systole_s = usual_systole_s(60 / bpm)
    lengths_s = np.where(marks.is_s1[chosen], systole_s, 60 / bpm - systole_s)
    pieces = []
    for i, count in zip(chosen, np.rint(lengths_s * pcg.rate_hz).astype(int), strict=True):
        first, last = (pcg.index(at_s - lead_s) for at_s in marks.starts_s[i : i + 2])
        sound, quiet = np.split(samples[first:last], [(last - first) * 2 // 3])
        piece = np.append(sound, np.pad(quiet, (0, count), "reflect"))[:count]
        pieces.append(piece * windows.tukey(count, lead_s * pcg.rate_hz / count))
    starts_s = np.cumsum([0, *map(len, pieces[:-1])]) / pcg.rate_hz + lead_s
    ends_s = starts_s + (marks.ends_s - marks.starts_s)[chosen]
    return Signal(np.concatenate(pieces), pcg.rate_hz), Marks(starts_s, ends_s, marks.is_s1[chosen])


def made_up_heart(rng: Generator, seconds: float) -> tuple[Samples, Marks]:
    """Two thuds a beat, sometimes with a split, a murmur or a gallop."""
    times_s = np.arange(round(seconds * RATE_HZ)) / RATE_HZ
    cycle_s = 60 / log_uniform(rng, SLOWEST_BPM, FASTEST_BPM)
    apart_s = max(min(usual_systole_s(cycle_s), 0.46) * rng.uniform(0.6, 1.1), 0.125)
    width_s = min(rng.uniform(0.08, 0.13), 0.5 * apart_s)
    lengths_s = np.maximum(cycles_s(rng, cycle_s, int(3 * seconds / cycle_s)), apart_s + width_s)
    s1_s = np.cumsum(lengths_s) - rng.uniform(0, 0.9) * lengths_s[0]
    s1_s = s1_s[s1_s < seconds]
    s1_hz = log_uniform(rng, 30, 110)
    parts = [
        (0, s1_hz, width_s, 1.0),
        (apart_s, s1_hz * rng.uniform(1, 1.9), 0.8 * width_s, log_uniform(rng, 0.3, 1.6)),
    ]
    if rng.random() < 0.4:
        parts += [(at + rng.uniform(0.015, 0.035), 1.2 * hz, w, a / 2) for at, hz, w, a in parts]
    for gallop_s in (apart_s + rng.uniform(0.12, 0.18), -rng.uniform(0.07, 0.13)):
        if rng.random() < 0.3 and cycle_s > 0.42:
            parts.append((gallop_s, log_uniform(rng, 25, 70), 0.08, rng.uniform(0.1, 0.8)))
    samples, sharp = np.zeros(len(times_s)), rng.random() < 0.4
    for after_s, hz, lasts_s, size in parts:
        thud, near = _thud(rng, hz, lasts_s, sharp), np.arange(-300, 300)
        for at in ((s1_s + after_s) * RATE_HZ).astype(int):
            inside = (at + near >= 0) & (at + near < len(samples))
            samples[(at + near)[inside]] += thud[inside] * size * np.exp(rng.normal(0, 0.12))
    if rng.random() < 0.35:
        since_s = times_s - s1_s[np.maximum(np.searchsorted(s1_s, times_s) - 1, 0)]
        phase = since_s / apart_s - (rng.random() < 0.25)
        rush = band_pass(rng.standard_normal(len(samples)), RATE_HZ, rng.uniform(60, 180), 450)
        swell = np.abs(np.sin(np.pi * np.clip(phase, 0, 1))) ** rng.uniform(0.3, 2)
        samples += rush * swell * log_uniform(rng, 0.05, 0.7)
    samples += coloured(rng, times_s) * log_uniform(rng, 1e-4, 0.05)
    middles_s = np.column_stack([s1_s, s1_s + apart_s]).ravel()
    halves_s = np.tile([width_s / 2, 0.4 * width_s], len(s1_s))
    marks = Marks(middles_s - halves_s, middles_s + halves_s, np.tile([True, False], len(s1_s)))
    return samples.astype(np.float32), marks


def _thud(rng: Generator, hz: float, lasts_s: float, sharp: bool) -> Samples:
    around_s = np.arange(-300, 300) / RATE_HZ
    decay_s = lasts_s / rng.uniform(4, 9)
    if sharp:
        since_s = np.maximum(around_s + decay_s, 0)
        return 1.5 * np.sin(2 * np.pi * hz * since_s) * np.exp(-since_s / decay_s)
    return np.cos(2 * np.pi * hz * around_s + rng.random()) * np.exp(
        -((around_s / decay_s) ** 2) / 2
    )
