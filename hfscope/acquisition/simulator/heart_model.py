"""A made-up heart: when it beats, and the ECG, sound and pulse that follow from each beat.

Every signal is periodic in the heart's duration, so that a simulated device can loop it without
a seam. The sizes are textbook ranges, not a fit to any person.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

from hfscope.domain.exam import Mode
from hfscope.domain.signal import Times
from hfscope.domain.sites import Site

Kind = Literal[
    "normal", "murmur", "gallop", "irregular", "noisy",
    "atrial-fibrillation", "ventricular-tachycardia", "pause",
]  # fmt: skip
KINDS: tuple[Kind, ...] = get_args(Kind)
Wave = NDArray[np.float64]

FIRST_BEAT_S = 0.3
BREATHS_PER_BEAT = 0.23
S3_AFTER_S2_S = 0.15
PULSE_TRANSIT_S = 0.16
PAUSE_FROM_S, PAUSE_S, PAUSE_EVERY_S = 4.0, 3.6, 12.0
WITHOUT_P_WAVES = ("irregular", "atrial-fibrillation")

# Loudness of S1, S2 and the murmur: S1 leads at the apex, S2 at the base.
_LOUDNESS: dict[Site | None, tuple[float, float, float]] = {
    "mitral": (1.0, 0.7, 1.0),
    "tricuspid": (0.9, 0.7, 0.7),
    "pulmonic": (0.65, 0.95, 0.45),
    "aortic": (0.6, 1.0, 0.35),
}


@dataclass(frozen=True, eq=False)
class Heart:
    """The truth behind a simulated exam. `s1_s` and `s2_s` are the sounds' first main peaks."""

    kind: Kind
    mode: Mode
    seed: int
    duration_s: float
    r_peaks_s: Times
    qrs_onsets_s: Times
    s1_s: Times
    s2_s: Times
    breaths: int

    @property
    def size(self) -> float:
        """How long each wave and sound lasts beside an adult's."""
        return 0.68 if self.mode == "newborn" else 1.0

    def breathing(self, times_s: Times) -> Wave:
        """From -1 (breathed out) to 1 (breathed in)."""
        return np.sin(2 * np.pi * self.breaths * times_s / self.duration_s)


def beating_heart(kind: Kind, seconds: float, rate_bpm: float, seed: int, mode: Mode) -> Heart:
    """Whole beats that last at least `seconds`, at a mean of `rate_bpm`."""
    rng = np.random.default_rng([seed, 0])
    mean_s = 60 / rate_bpm
    count = int(np.ceil(seconds / mean_s)) + 1
    breaths = max(round(count * BREATHS_PER_BEAT), 1)
    if kind in WITHOUT_P_WAVES:
        intervals = np.exp(np.clip(rng.normal(0, 0.24, count), -0.38, 0.5))
    else:
        sway = 0.01 if kind == "gallop" else 0.025
        intervals = 1 - sway * np.sin(2 * np.pi * breaths * np.arange(count) / count)
        intervals += rng.normal(0, 0.006, count)
    intervals *= mean_s / intervals.mean()
    r_peaks = min(FIRST_BEAT_S, mean_s / 2) + np.cumsum(intervals) - intervals
    newborn = mode == "newborn"
    onsets = r_peaks - (0.027 if newborn else 0.04)
    emat_s = (0.135 if kind == "gallop" else 0.085) * (0.62 if newborn else 1)
    filled_s = 0.7 * mean_s + 0.3 * np.roll(intervals, 1)
    s1 = onsets + emat_s + rng.normal(0, 0.0015, count)
    s2 = onsets + 0.43 * filled_s**0.56 + rng.normal(0, 0.002, count)
    duration_s = np.ceil(count * mean_s * 100) / 100
    beats = (kind != "pause") | ((r_peaks - PAUSE_FROM_S) % PAUSE_EVERY_S > PAUSE_S)
    return Heart(
        kind, mode, seed, duration_s, r_peaks[beats], onsets[beats], s1[beats], s2[beats], breaths
    )


def ecg_mv(heart: Heart, rate_hz: float) -> Wave:
    """A chest lead: P, Q, R, S and T as bell curves, with wander and muscle noise."""
    rng = np.random.default_rng([heart.seed, 1])
    times = _times(heart, rate_hz)
    ecg, size = np.zeros_like(times), heart.size
    for r_s, s2_s in zip(heart.r_peaks_s, heart.s2_s, strict=True):
        t = np.arange(round((r_s - 0.3) * rate_hz), round((s2_s + 0.2) * rate_hz)) / rate_hz
        qrs = (
            -0.09 * _bell(t, r_s - 0.025 * size, 0.007 * size)
            + 0.95 * _bell(t, r_s, 0.0105 * size)
            - 0.24 * _bell(t, r_s + 0.027 * size, 0.009 * size)
        )
        t_peak_s = s2_s - 0.085 * size  # the T wave ends as the aortic valve closes
        beat = qrs * (1 - 0.05 * heart.breathing(r_s))
        beat += 0.26 * _bell(t, t_peak_s, np.where(t < t_peak_s, 0.052, 0.034) * size)
        if heart.kind not in WITHOUT_P_WAVES:
            beat += 0.11 * _bell(t, r_s - 0.155 * size, 0.021 * size)
        if heart.kind == "ventricular-tachycardia":  # wide, with a T wave that points the other way
            beat = 1.3 * _bell(t, r_s, 0.036 * size) - 0.75 * _bell(
                t, r_s + 0.14 * size, 0.058 * size
            )
        _add(ecg, round(t[0] * rate_hz), beat)
    ecg += 0.03 * heart.breathing(times) + 0.006 * _noise(rng, len(ecg), rate_hz, 1, 40)
    if heart.kind in WITHOUT_P_WAVES:
        ecg += 0.025 * _noise(rng, len(ecg), rate_hz, 5, 8, order=4)
    if heart.kind == "atrial-fibrillation":  # coarser waves, as beside a large atrium
        ecg += 0.03 * _noise(rng, len(ecg), rate_hz, 5.5, 7.5, order=6)
    if heart.kind == "noisy":
        ecg += 0.2 * _noise(rng, len(ecg), rate_hz, 0.2, 1.5) + 0.06 * _hum(heart, times)
        ecg += 0.05 * _noise(rng, len(ecg), rate_hz, 15, 80)
    return ecg


def heart_sound(heart: Heart, rate_hz: float, site: Site | None) -> Wave:
    """What a stethoscope hears at one site, at about a third of full scale."""
    s1_gain, s2_gain, murmur_gain = _LOUDNESS.get(site, _LOUDNESS["mitral"])
    rng = np.random.default_rng([heart.seed, 2, sum((site or "").encode())])
    times = _times(heart, rate_hz)
    sound, murmur, size = np.zeros_like(times), np.zeros_like(times), heart.size
    pitch = rng.uniform(0.92, 1.08) / size**0.6

    def ring(peak_s: float, gain: float, hz: float, decay_s: float, rise_s: float) -> None:
        first = round((peak_s - 4 * rise_s) * rate_hz)
        t = (first + np.arange(round((4 * rise_s + 6 * decay_s) * rate_hz))) / rate_hz - peak_s
        envelope = np.where(t < 0, _bell(t, 0, rise_s), np.exp(-(np.abs(t / decay_s) ** 1.4)))
        # The pitch falls as the valve and chest wall relax.
        cycles = hz * rng.normal(pitch, 0.03) * t * (1 - 0.035 * t / decay_s)
        _add(sound, first, gain * rng.normal(1, 0.07) * envelope * np.cos(2 * np.pi * cycles))

    for s1_s, s2_s in zip(heart.s1_s, heart.s2_s, strict=True):
        breath = float(heart.breathing(s1_s))
        s1 = s1_gain * (1 - 0.1 * breath) * (0.7 if heart.kind == "gallop" else 1)
        if heart.kind in WITHOUT_P_WAVES:
            s1 *= rng.uniform(0.65, 1.15)
        ring(s1_s - 0.018 * size, -0.18 * s1, 29, 0.03 * size, 0.011 * size)  # muscle
        ring(s1_s, 0.75 * s1, 47, 0.026 * size, 0.009 * size)  # mitral closure
        ring(s1_s, 0.25 * s1, 92, 0.015 * size, 0.006 * size)
        ring(s1_s + 0.026 * size, 0.3 * s1, 62, 0.02 * size, 0.007 * size)  # tricuspid closure
        s2 = s2_gain * (1 - 0.08 * breath)
        ring(s2_s, 0.65 * s2, 58, 0.019 * size, 0.006 * size)  # aortic closure
        ring(s2_s, 0.3 * s2, 112, 0.011 * size, 0.004 * size)
        split_s = (0.02 + 0.009 * breath) * size  # pulmonic closure, later on breathing in
        ring(s2_s + split_s, 0.25 * s2, 66, 0.014 * size, 0.005 * size)
        if heart.kind == "gallop":
            ring(s2_s + S3_AFTER_S2_S * size, 0.36 * murmur_gain, 35, 0.03 * size, 0.014 * size)
        if heart.kind == "murmur":
            phase = np.linspace(0, np.pi, round((s2_s - s1_s - 0.015) * rate_hz))
            _add(murmur, round((s1_s + 0.012) * rate_hz), np.abs(np.sin(phase)) ** 0.6)

    def noise(low_hz: float, high_hz: float, order: int = 2) -> Wave:
        return _noise(rng, len(sound), rate_hz, low_hz, high_hz, order)

    sound += 0.16 * murmur_gain * murmur * noise(80, 260, 3)
    sound += 0.014 * noise(12, 45) + 0.003 * noise(30, 120, 1) + 0.0008 * noise(20, 1500, 1)
    sound += 0.0025 * np.maximum(heart.breathing(times), 0) * noise(70, 220)
    if heart.kind == "noisy":
        rubbing = np.maximum(noise(0.3, 2.5) - 0.2, 0)
        sound += 1.2 * rubbing * noise(25, 200, 1) + 0.45 * noise(25, 300, 1)
        sound += 0.08 * _hum(heart, times)
    return (0.15 if heart.kind == "noisy" else 0.33) * sound


def light_counts(heart: Heart, rate_hz: float, ratio: float) -> tuple[Wave, Wave]:
    """Red and infrared light through a limb. `ratio` is the oximeter's ratio of ratios."""
    rng = np.random.default_rng([heart.seed, 3])
    times = _times(heart, rate_hz)
    blood = np.zeros_like(times)
    for s1_s, s2_s in zip(heart.s1_s, heart.s2_s, strict=True):
        first = int(np.ceil((s1_s + PULSE_TRANSIT_S * heart.size) * rate_hz))
        t = (first + np.arange(round(6 * (s2_s - s1_s) * rate_hz))) / rate_hz
        t = (t - s1_s - PULSE_TRANSIT_S * heart.size) / (s2_s - s1_s)
        _add(blood, first, (t / 0.5) ** 2 * np.exp(2 - 4 * t) + 0.3 * _bell(t, 1.4, 0.35))
    absorbed = 0.02 * (blood - blood.mean()) + 0.001 * heart.breathing(times)
    moved = 0.03 * _noise(rng, len(times), rate_hz, 0.4, 4) if heart.kind == "noisy" else 0
    red, infrared = (
        level * np.exp(-share * absorbed + moved) + rng.normal(0, 8, len(times))
        for level, share in ((95_000, ratio), (120_000, 1.0))
    )
    return red, infrared


def _times(heart: Heart, rate_hz: float) -> Times:
    return np.arange(round(heart.duration_s * rate_hz), dtype=np.float64) / rate_hz


def _bell(t: Wave, centre: float, width: float | Wave) -> Wave:
    return np.exp(-0.5 * ((t - centre) / width) ** 2)


def _add(wave: Wave, first: int, piece: Wave) -> None:
    np.add.at(wave, (first + np.arange(len(piece))) % len(wave), piece)


def _hum(heart: Heart, times_s: Times) -> Wave:
    return np.sin(2 * np.pi * round(50 * heart.duration_s) * times_s / heart.duration_s)


def _noise(
    rng: np.random.Generator, n: int, rate_hz: float, low_hz: float, high_hz: float, order: int = 2
) -> Wave:
    """Band-limited, with a standard deviation of 1."""
    hz = np.maximum(np.fft.rfftfreq(n, 1 / rate_hz), 1e-6)
    gain = ((1 + (low_hz / hz) ** (2 * order)) * (1 + (hz / high_hz) ** (2 * order))) ** -0.5
    noise = np.fft.irfft(gain * (rng.normal(size=len(hz)) + 1j * rng.normal(size=len(hz))), n)
    return noise / noise.std()
