"""Made-up sounds that are not a heart, of the kinds that the recordings have few or none of.

Each takes a generator and the sample times, which are at 2 kHz.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy import fft, ndimage, signal

from hfscope.analysis.heart_sound.conditioning import SOUND_RATE_HZ as RATE_HZ
from hfscope.domain.signal import Samples, Times
from hfscope.dsp.filters import band_pass


def made_up(kind: str, rng: Generator, seconds: float) -> Samples:
    times_s = np.arange(round(seconds * RATE_HZ)) / RATE_HZ
    samples = KINDS[kind](rng, times_s)
    samples = samples / (samples.std() or 1)
    if rng.random() < 0.7:
        samples = samples + coloured(rng, times_s) * log_uniform(rng, 0.001, 0.2)
    return samples.astype(np.float32)


def log_uniform(rng: Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def wander(rng: Generator, times_s: Times, every_s: float) -> Samples:
    """A smooth random curve with a spread of about 1."""
    knots = rng.standard_normal(int(times_s[-1] / every_s) + 2)
    return np.interp(times_s, np.arange(len(knots)) * every_s, knots)


def with_spectrum_of(samples: Samples, rng: Generator) -> Samples:
    """A stethoscope's own colour, with the heart scrambled out of it."""
    spectrum = np.abs(fft.rfft(samples))
    return fft.irfft(spectrum * np.exp(2j * np.pi * rng.random(len(spectrum))), len(samples))


def white(rng: Generator, times_s: Times) -> Samples:
    return rng.standard_normal(len(times_s))


def coloured(rng: Generator, times_s: Times) -> Samples:
    hz = np.maximum(fft.rfftfreq(len(times_s), 1 / RATE_HZ), 15)
    samples = fft.irfft(fft.rfft(white(rng, times_s)) / hz ** rng.uniform(-0.3, 2), len(times_s))
    return samples / samples.std()


def narrow_band(rng: Generator, times_s: Times) -> Samples:
    low_hz = log_uniform(rng, 15, 300)
    high_hz = low_hz * log_uniform(rng, 1.3, 12)
    return band_pass(white(rng, times_s), RATE_HZ, low_hz, high_hz, int(rng.integers(1, 5)))


def rubbing(rng: Generator, times_s: Times) -> Samples:
    """Fingers, clothes and the cable."""
    swell = wander(rng, times_s, log_uniform(rng, 0.03, 1)) * rng.uniform(0.3, 2)
    return narrow_band(rng, times_s) * np.exp(swell)


def tones(rng: Generator, times_s: Times) -> Samples:
    """Steady, wavering or sweeping."""
    pitch_hz = np.full(len(times_s), log_uniform(rng, 25, 900))
    if rng.random() < 0.3:
        pitch_hz = np.geomspace(pitch_hz[0], log_uniform(rng, 20, 950), len(times_s))
    samples = _voiced(rng, pitch_hz, harmonics=int(rng.choice([1, 1, 3, 12])))
    return samples * (1 + (rng.random() < 0.3) * np.sin(times_s * rng.uniform(2, 25)))


def hum(rng: Generator, times_s: Times) -> Samples:
    mains_hz = rng.choice([50, 60]) + rng.uniform(-0.3, 0.3) + 0.02 * wander(rng, times_s, 3)
    return _voiced(rng, mains_hz, harmonics=int(rng.choice([1, 3, 5, 14])))


def beeps(rng: Generator, times_s: Times) -> Samples:
    """A bedside monitor, which keeps the heart's own time."""
    period_s = log_uniform(rng, 0.3, 2)
    sounding = (times_s + rng.random()) % period_s < rng.uniform(0.04, 0.5 * period_s)
    tone = _voiced(rng, np.full(len(times_s), log_uniform(rng, 200, 950)), harmonics=2)
    return tone * ndimage.uniform_filter1d(sounding.astype(float), int(rng.integers(1, 60)))


def speech(rng: Generator, times_s: Times) -> Samples:
    pitch_hz = log_uniform(rng, 80, 290) * np.exp(rng.uniform(0, 0.15) * wander(rng, times_s, 0.2))
    formant_hz = 500 * np.exp(0.3 * wander(rng, times_s, 0.12))
    syllables = np.maximum(wander(rng, times_s, rng.uniform(0.07, 0.2)) + rng.uniform(0, 0.8), 0)
    if rng.random() < 0.25:
        syllables = np.maximum(np.sin(2 * np.pi * rng.uniform(1.5, 5) * times_s), 0)
    phrases = np.clip(3 * wander(rng, times_s, 0.7) + 3, 0, 1)
    voice = _voiced(rng, pitch_hz, 12, formant_hz) + 0.05 * white(rng, times_s)
    return voice * syllables * phrases


def crying(rng: Generator, times_s: Times) -> Samples:
    """Bouts that rise and fall around 450 Hz, with a breath between them."""
    arch, at_s = np.zeros(len(times_s)), rng.uniform(-0.5, 0.3)
    while at_s < times_s[-1]:
        length_s = log_uniform(rng, 0.3, 2)
        arch += np.abs(np.sin(np.pi * np.clip((times_s - at_s) / length_s, 0, 1))) ** 0.5
        at_s += length_s + log_uniform(rng, 0.1, 0.8)
    tremor = 0.04 * wander(rng, times_s, 0.2) + rng.uniform(0, 0.03) * wander(rng, times_s, 0.02)
    pitch_hz = rng.uniform(300, 580) * np.exp(tremor + rng.uniform(0, 0.3) * (arch - 0.7))
    hoarse = band_pass(white(rng, times_s), RATE_HZ, 250, None) * log_uniform(rng, 0.01, 0.4)
    return (_voiced(rng, pitch_hz, 3) + hoarse) * arch


def music(rng: Generator, times_s: Times) -> Samples:
    """A tune and a bass line, and half the time a drum."""
    beat_s = log_uniform(rng, 0.25, 0.9)
    samples = np.zeros(len(times_s))
    for lowest_hz in rng.choice([55, 110, 220, 220, 330], int(rng.integers(1, 5))):
        note, since = np.divmod(times_s, beat_s * rng.choice([0.5, 1, 1, 2, 4]))
        pitch_hz = lowest_hz * 2 ** (rng.integers(0, 15, int(note[-1]) + 1)[note.astype(int)] / 12)
        fading = np.exp(-since / log_uniform(rng, 0.12, 3))
        samples += _voiced(rng, pitch_hz, int(rng.integers(1, 6))) * fading
    if rng.random() < 0.5:
        drum = _struck(rng, times_s, np.arange(0, times_s[-1], beat_s), rng.uniform(45, 120), 0.05)
        samples += drum * rng.uniform(0.5, 3)
    return samples


def ticks(rng: Generator, times_s: Times) -> Samples:
    """A clock or a metronome. Tick and tock may be uneven, as S1 and S2 are."""
    period_s = rng.choice([0.5, 1, 2, log_uniform(rng, 0.3, 1.5)])
    tick_s = np.arange(rng.uniform(0, period_s), times_s[-1], period_s)
    hz, ring_s = log_uniform(rng, 250, 950), log_uniform(rng, 0.0003, 0.015)
    samples = _struck(rng, times_s, tick_s, hz, ring_s)
    if rng.random() < 0.6:
        tock_s = tick_s + period_s * rng.choice([0.5, rng.uniform(0.3, 0.5)])
        samples += _struck(rng, times_s, tock_s, hz * rng.uniform(0.7, 1), ring_s)
    return samples


def knocks(rng: Generator, times_s: Times) -> Samples:
    """Taps and footsteps: as low as a heart sound, but at random or single."""
    samples, at_s = np.zeros(len(times_s)), rng.uniform(0, times_s[-1], int(rng.integers(2, 40)))
    if rng.random() < 0.3:
        at_s = np.arange(rng.random(), times_s[-1], log_uniform(rng, 0.45, 1.3))
        return _struck(rng, times_s, at_s, log_uniform(rng, 40, 250), log_uniform(rng, 0.01, 0.08))
    for group in np.array_split(at_s, int(rng.integers(1, 5))):
        hz, ring_s = log_uniform(rng, 25, 300), log_uniform(rng, 0.003, 0.08)
        samples += _struck(rng, times_s, group, hz, ring_s, spread=0.6)
    return samples


def breathing(rng: Generator, times_s: Times) -> Samples:
    """Plain, wheezing or crackling."""
    phase = 2 * np.pi * times_s / log_uniform(rng, 1, 5) + 0.4 * wander(rng, times_s, 2)
    flow = np.maximum(np.sin(phase), -rng.uniform(0.2, 1) * np.sin(phase)) ** rng.uniform(1, 2)
    air = band_pass(white(rng, times_s), RATE_HZ, rng.uniform(50, 200), rng.uniform(250, 900))
    if rng.random() < 0.3:
        pitch_hz = log_uniform(rng, 90, 700) * np.exp(0.1 * wander(rng, times_s, 0.4))
        air = air + _voiced(rng, pitch_hz, 3) * (np.sin(phase) < 0) * rng.uniform(0.3, 3)
    if rng.random() < 0.3:
        at_s = rng.uniform(0, times_s[-1], int(rng.integers(30, 200)))
        air = air + 5 * _struck(rng, times_s, at_s, rng.uniform(150, 600), 0.004, spread=0.6)
    return air * flow


def _voiced(
    rng: Generator, pitch_hz: Samples, harmonics: int, formant_hz: Samples | None = None
) -> Samples:
    phase = (2 * np.pi * (np.cumsum(pitch_hz) / RATE_HZ % 1)).astype(np.float32)
    samples, slope = np.zeros(len(phase)), rng.uniform(0.3, 2)
    for k in range(1, min(harmonics, int(RATE_HZ / 2 / pitch_hz.min())) + 1):
        size = rng.uniform(0.4, 1) / k**slope * (k * pitch_hz < 0.48 * RATE_HZ)
        if formant_hz is not None:
            size = size * (1 + 6 / (1 + ((k * pitch_hz - formant_hz) / 80) ** 2))
        samples += size * np.sin(k * phase + rng.uniform(0, 2 * np.pi))
    return samples


def _struck(
    rng: Generator, times_s: Times, at_s: Times, hz: float, ring_s: float, spread: float = 0.08
) -> Samples:
    strikes = np.zeros(len(times_s))
    at = (at_s[at_s < times_s[-1]] * RATE_HZ).astype(int)
    strikes[at] = np.exp(spread * rng.standard_normal(len(at)))
    after_s = np.arange(round(6 * ring_s * RATE_HZ) + 2) / RATE_HZ
    rattle = rng.choice([0, 1]) * (hz > 200) * rng.standard_normal(len(after_s))
    ring = (np.sin(2 * np.pi * hz * after_s) + rattle) * np.exp(-after_s / ring_s)
    return signal.oaconvolve(strikes, ring)[: len(times_s)]


KINDS: dict[str, Callable[[Generator, Times], Samples]] = {
    kind.__name__: kind
    for kind in (
        *(white, coloured, narrow_band, rubbing, tones, hum, beeps),
        *(speech, crying, music, ticks, knocks, breathing),
    )
}
