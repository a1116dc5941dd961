"""Finding mains hum, and taking it out.

A notch at 50 or 60 Hz sits in the middle of S1 and rings after it. So the hum is instead measured
between the heart sounds, as a few slowly changing sinusoids, and subtracted.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, signal

from hfscope.domain.signal import Mask, Samples
from hfscope.dsp.filters import both_ways
from hfscope.dsp.spectrum import mean_spectrum

MAINS_HZ = (50.0, 60.0)
STRAY_HZ = 0.7  # a generator, or a sound card's clock, may be this far off
HIGHEST_HZ = 960.0
PIECE_S = 30.0  # the mains drifts, and hum comes and goes, so each piece is measured afresh
SHORTEST_S = 1.0
SPECTRUM_S = 4.0
BLOCK_S = 0.1  # whole cycles of both 50 and 60 Hz
STEADY_FOR_S = 0.5
# Against the highest neighbour, not the typical one: a very regular heart has lines of its own.
NEIGHBOURS_HZ = (0.7, 5.0)
PROVES_HUM, JOINS_HUM = 5.0, 1.5
NOTCH_WIDTH_HZ = 4.0


@dataclass(frozen=True)
class Hum:
    nominal_hz: float
    frequency_hz: float
    harmonics: tuple[int, ...]


def find_hum(samples: Samples, rate_hz: float, mains_hz: float | None = None) -> Hum | None:
    """The mains and those of its harmonics that stand out, or None if there is no hum."""
    if len(samples) < SHORTEST_S * rate_hz or not samples.any():
        return None
    block = round(BLOCK_S * rate_hz)
    scaled = samples / np.abs(samples).max()
    quiet = _per_sample(_quietness(scaled, block), block, len(samples))
    bins_hz, power = mean_spectrum(scaled * quiet, rate_hz, SPECTRUM_S)
    candidates = MAINS_HZ if mains_hz is None else (mains_hz,)
    found = [each for hz in candidates if (each := _lines(bins_hz, power, hz))]
    return max(found, key=lambda each: each[0])[1] if found else None


def remove_hum(
    samples: Samples, rate_hz: float, mains_hz: float | None = None, valid: Mask | None = None
) -> tuple[Samples, float | None]:
    """The samples without hum, and the mains that was found. Without hum they are untouched."""
    cleaned, found_hz = np.array(samples, dtype=np.float32), None
    valid = np.ones(len(samples), dtype=bool) if valid is None else valid
    pieces = max(1, round(len(samples) / rate_hz / PIECE_S))
    for piece, kept in zip(
        np.array_split(cleaned, pieces), np.array_split(valid, pieces), strict=True
    ):
        if hum := find_hum(piece, rate_hz, mains_hz):
            piece[:] = _subtracted(piece.astype(np.float64), rate_hz, hum, kept)
            found_hz = hum.nominal_hz
    return cleaned, found_hz


def notch_harmonics(
    samples: Samples, rate_hz: float, mains_hz: float, low_hz: float, high_hz: float
) -> Samples:
    """A fixed notch on each harmonic from `low_hz` to `high_hz`, run forward and back."""
    lines_hz = np.arange(np.ceil(low_hz / mains_hz), high_hz // mains_hz + 1) * mains_hz
    sections = [
        np.concatenate(signal.iirnotch(hz, hz / NOTCH_WIDTH_HZ, rate_hz))
        for hz in lines_hz[lines_hz < rate_hz / 2]
    ]
    if not sections or len(samples) < 2:
        return samples
    padding = min(len(samples) - 1, round(rate_hz / NOTCH_WIDTH_HZ))
    return both_ways(np.array(sections), samples, padding)


def _lines(bins_hz: Samples, power: Samples, nominal_hz: float) -> tuple[float, Hum] | None:
    harmonics = np.arange(1, int(min(HIGHEST_HZ, 0.96 * bins_hz[-1]) / nominal_hz) + 1)
    if harmonics.size == 0:
        return None

    def at(hz: NDArray) -> Samples:
        return np.interp(hz, bins_hz, power) + 1e-12 * power.max() + 1e-30

    tried_hz = nominal_hz + np.arange(-STRAY_HZ, STRAY_HZ, 0.01)
    lines = at(np.outer(tried_hz, harmonics))
    frequency_hz = float(tried_hz[np.log1p(lines / np.median(lines, 0) / 10).sum(1).argmax()])
    side_hz = np.arange(*NEIGHBOURS_HZ, 0.125) + max(0.0, 4 * bins_hz[1] - 0.5)
    lines_hz = frequency_hz * harmonics
    ratios = at(lines_hz) / at(lines_hz[:, None] + np.r_[side_hz, -side_hz]).max(1)
    if ratios.max() < PROVES_HUM:
        return None
    present = ratios > JOINS_HUM
    hum = Hum(nominal_hz, frequency_hz, tuple(harmonics[present].tolist()))
    return float(np.log(ratios[present]).sum()), hum


def _subtracted(samples: Samples, rate_hz: float, hum: Hum, valid: Mask) -> Samples:
    block = round(BLOCK_S * rate_hz)
    whole = _block_means(valid.astype(np.float64), block) == 1
    turn = np.exp(2j * np.pi * hum.frequency_hz / rate_hz * np.arange(len(samples)))
    carriers = [turn**harmonic for harmonic in hum.harmonics]
    # With most of the hum gone, the second pass sees better where the heart is quiet.
    for _ in range(2):
        weights = _quietness(samples, block) * whole + 1e-9
        for carrier in carriers:
            phasors = 2 * _block_means(samples * carrier.conj(), block)
            steady = _smoothed(phasors * weights) / _smoothed(weights)
            samples = samples - (_per_sample(steady, block, len(samples)) * carrier).real * valid
    return samples


def _quietness(samples: Samples, block: int) -> Samples:
    """Near 1 for the quietest blocks, and small for those that hold a heart sound."""
    power = _block_means(np.square(samples, dtype=np.float64), block)
    floor = np.percentile(power, 25) + 1e-4 * power.mean() + 1e-300
    return floor / np.maximum(power, floor)


def _smoothed(blocks: NDArray) -> NDArray:
    return ndimage.gaussian_filter1d(blocks, STEADY_FOR_S / BLOCK_S, mode="constant")


def _block_means(values: NDArray, block: int) -> NDArray:
    return values[: len(values) // block * block].reshape(-1, block).mean(axis=1)


def _per_sample(blocks: NDArray, block: int, length: int) -> NDArray:
    return np.interp(np.arange(length), (np.arange(len(blocks)) + 0.5) * block, blocks)
