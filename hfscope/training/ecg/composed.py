"""New ECG strips put together from the waves of marked beats.

The data sets have few hearts that are very slow, very fast, blocked or paced. Here one person's
P wave, another's QRS and a third's T wave are stretched and laid on any rhythm, marks and all.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from hfscope.analysis.ecg.waves.network import P_MARKS, T_MARKS
from hfscope.domain.signal import Samples, Signal, Times
from hfscope.training.ecg.labelled import LabelledEcg

RATE_HZ = 500.0
STRIP_S = 16.0
DRAWN_SHARE = 0.08
TALL_T_SHARE = 0.1

# A beat's knots: start, P onset, peak, offset, QRS onset, R, QRS offset, T onset, peak, offset, end
R_KNOT = 5
MARK_KNOTS = [1, 2, 3, 4, 6, 7, 8, 9]
ATRIAL_GAIN = np.array([1.0, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0])
T_GAIN = np.array([0.0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1])
QRS_GAIN = 1 - ATRIAL_GAIN - T_GAIN


@dataclass(frozen=True)
class Beat:
    """One beat from baseline to baseline, with a QRS of size 1. Times count from R."""

    times_s: Times
    samples: Samples
    knots_s: Times
    has_p: bool


@dataclass(frozen=True)
class Shape:
    """Who lends each wave, how large it is, and the time from each knot to the next at 60 bpm."""

    donors: tuple[Beat, Beat, Beat]
    sizes: tuple[float, float, float]
    steps_s: Times
    spike: float


def compose(records: Sequence[LabelledEcg], count: int, seed: int) -> list[LabelledEcg]:
    rng = np.random.default_rng(seed)
    people = [beats for record in records if (beats := _cut_beats(record))]
    return [_strip(people, rng) for _ in range(count)]


def _cut_beats(record: LabelledEcg) -> list[Beat]:
    times_s, samples = record.ecg.times_s(), record.ecg.samples
    smooth = ndimage.uniform_filter1d(samples, round(0.02 * record.ecg.rate_hz))
    beats = []
    for r_s, marks_s in zip(record.beats_s, record.marks_s, strict=True):
        has_p = bool(np.isfinite(marks_s[0]))
        p_s = marks_s[P_MARKS] if has_p else marks_s[3] - np.array([0.13, 0.09, 0.05])
        knots_s = np.r_[p_s[0] - 0.05, p_s, marks_s[3], r_s, marks_s[4:], marks_s[-1] + 0.08]
        if not (np.diff(knots_s) > 0).all():
            continue
        inside = slice(record.ecg.index(knots_s[0]), record.ecg.index(knots_s[-1]))
        anchors_s = knots_s[[0, -1]]
        baseline = np.interp(times_s[inside], anchors_s, np.interp(anchors_s, times_s, smooth))
        piece, from_r_s = samples[inside] - baseline, times_s[inside] - r_s
        size = np.abs(piece[np.abs(from_r_s) < 0.08]).max()
        beats.append(Beat(from_r_s, piece / size, knots_s - r_s, has_p))
    return beats


def _drawn_beat(rng: np.random.Generator) -> Beat:
    """Bell curves, as simulators and test generators draw a beat."""
    centres_s = np.array([-0.17, -0.028, 0, 0.03, 0.27]) * rng.uniform(0.85, 1.2, 5)
    widths_s = np.array([0.022, 0.008, 0.01, 0.009, 0.045]) * rng.uniform(0.8, 1.3, 5)
    heights = rng.uniform((0.06, -0.25, 1, -0.6, 0.1), (0.25, -0.06, 1, -0.08, 0.5))
    times_s = np.arange(-0.35, 0.6, 1 / RATE_HZ)
    samples = np.exp(-0.5 * ((times_s[:, None] - centres_s) / widths_s) ** 2) @ heights
    which = [0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 4]
    reach = np.array([-4, -2.2, 0, 2.2, -2.2, 0, 2.2, -2.1, 0, 2.1, 4])
    knots_s = np.maximum.accumulate(centres_s[which] + reach * widths_s[which])
    return Beat(times_s, samples, knots_s + np.arange(-R_KNOT, R_KNOT + 1) * 1e-4, True)


def _shape(people: Sequence[list[Beat]], rng: np.random.Generator, wide: bool) -> Shape:
    def anyone() -> Beat:
        beats = people[int(rng.integers(len(people)))]
        return beats[rng.integers(len(beats))]

    drawn = rng.random() < DRAWN_SHARE
    qrs = _drawn_beat(rng) if drawn else anyone()
    p, t = (qrs if drawn or rng.random() < 0.5 else anyone() for _ in range(2))
    steps_s = np.r_[np.diff(p.knots_s)[:4], np.diff(qrs.knots_s)[4:6], np.diff(t.knots_s)[6:]]
    steps_s *= np.exp(rng.normal(0, (0.2, 0.12, 0.12, 0.35, 0.1, 0.1, 0.3, 0.15, 0.15, 0.2)))
    p_size = rng.lognormal(0.1, 0.4) * rng.choice((1, -1), p=(0.9, 0.1)) * p.has_p
    t_size = rng.lognormal(0.1, 0.5) * rng.choice((1, -1, 0), p=(0.78, 0.2, 0.02))
    qrs_size = rng.choice((1, -1), p=(0.85, 0.15))
    t_peak = np.interp(t.knots_s[8], t.times_s, t.samples) or 1.0
    if rng.random() < TALL_T_SHARE:
        t_size = np.clip(rng.uniform(0.5, 2.0) / t_peak, -8, 8)
    if wide:
        steps_s[4:6] *= rng.uniform(0.125, 0.2) / steps_s[4:6].sum()
        steps_s[6] *= 0.5
        t_size = np.clip(-qrs_size * rng.uniform(0.15, 0.6) / t_peak, -4, 4)
    spike = rng.normal(0, 1.5) if wide and rng.random() < 0.3 else 0.0
    return Shape((p, qrs, t), (p_size, qrs_size, t_size), steps_s, spike)


def _strip(people: Sequence[list[Beat]], rng: np.random.Generator) -> LabelledEcg:
    interval_s = 60 / np.exp(rng.uniform(np.log(27), np.log(240)))
    usual = _shape(people, rng, wide=interval_s > 0.33 and rng.random() < 0.18)
    ectopic = _shape(people, rng, wide=True)
    ectopic_share = rng.choice((0, 0.1, 0.4), p=(0.5, 0.3, 0.2)) * (interval_s > 0.45)
    rhythm = rng.choice(("sinus", "fibrillation", "block"), p=(0.68, 0.22, 0.1))
    times_s = np.arange(round(STRIP_S * RATE_HZ)) / RATE_HZ
    samples = np.zeros(len(times_s))
    if rhythm == "block" and interval_s > 1:
        for at_s in np.arange(0, STRIP_S, rng.uniform(0.5, 0.9)):
            _add(samples, usual, (usual.sizes[0], 0, 0), at_s + _knots_s(usual, 1))
    if rhythm == "fibrillation":
        wobble = np.cumsum(rng.normal(0, rng.uniform(0, 0.12), len(times_s)))
        phase = 2 * np.pi * rng.uniform(4, 8) * times_s + wobble
        samples += rng.uniform(0, 0.11) * (np.sin(phase) + 0.3 * np.sin(2 * phase))
    if rhythm != "sinus":
        usual = replace(usual, sizes=(0.0, *usual.sizes[1:]))
    ectopic = replace(ectopic, sizes=(0.0, *ectopic.sizes[1:]))
    jitter = 0.22 if rhythm == "fibrillation" else rng.choice((0.0, 0.02, 0.08))
    ectopic_size, breath = rng.lognormal(0.2, 0.6), rng.uniform(0, 0.2)
    beats_s, marks_s = [], []
    at_s, shape = rng.uniform(0, interval_s), usual
    while at_s < STRIP_S:
        knots_s = at_s + _knots_s(shape, interval_s)
        size = (1 + breath * np.sin(1.5 * at_s)) * (ectopic_size if shape is ectopic else 1)
        _add(samples, shape, size * np.array(shape.sizes), knots_s)
        if shape.spike and knots_s[4] > 0:
            samples[int(knots_s[4] * RATE_HZ)] += shape.spike
        marks = knots_s[MARK_KNOTS]
        for wave, wave_size in ((P_MARKS, shape.sizes[0]), (T_MARKS, shape.sizes[2])):
            marks[wave] = marks[wave] if wave_size else np.nan
        beats_s.append(at_s)
        marks_s.append(marks)
        pause = 1.35 if shape is ectopic else rng.choice((1, 0.7, 2.2), p=(0.96, 0.025, 0.015))
        shape = ectopic if rng.random() < ectopic_share else usual
        step_s = interval_s * rng.lognormal(0, jitter) * (0.65 if shape is ectopic else pause)
        at_s += max(step_s, 0.24, knots_s[8] - at_s + 0.05)
    return LabelledEcg("composed", Signal(samples, RATE_HZ), np.array(beats_s), np.array(marks_s))


def _knots_s(shape: Shape, interval_s: float) -> Times:
    """PR and QT shorten as the heart speeds up; QRS narrows only at an infant's rates."""
    pr, qrs = min(interval_s / 0.8, 1) ** 0.45, min(interval_s / 0.45, 1) ** 0.6
    st = (interval_s / 0.9) ** (0.7 if interval_s < 0.9 else 0.3)
    knots_s = np.r_[0, np.cumsum(shape.steps_s * np.repeat((pr, qrs, st), (4, 2, 4)))]
    return knots_s - knots_s[R_KNOT]


def _add(samples: Samples, shape: Shape, sizes: Sequence[float] | Samples, knots_s: Times) -> None:
    first, last = np.clip(np.ceil(knots_s[[0, -1]] * RATE_HZ).astype(int), 0, len(samples))
    times_s = np.arange(first, last) / RATE_HZ
    for donor, size, gain in zip(shape.donors, sizes, (ATRIAL_GAIN, QRS_GAIN, T_GAIN), strict=True):
        wave = np.interp(np.interp(times_s, knots_s, donor.knots_s), donor.times_s, donor.samples)
        samples[first:last] += size * wave * np.interp(times_s, knots_s, gain)
