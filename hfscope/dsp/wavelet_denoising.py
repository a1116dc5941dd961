"""Wavelet denoisers: our own, which keeps murmurs, and the papers' three.

The papers' threshold functions depend on the scale of the signal, so each works on a copy
whose peak is 1, and the gain is put back afterwards.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import ndimage

from hfscope.domain.signal import Samples
from hfscope.dsp.filters import resample

Shrink = Callable[[Samples, int, float], Samples]  # (details, level from 1, noise SD)

RATE_HZ, THESIS_RATE_HZ = 2000.0, 22_050.0
MEDIAN_PER_SD = 0.6745
STATIONARY_LEVELS = 5  # down to 31 Hz
ENERGY_WINDOW, NOISE_BLOCK = 96, 12_000  # samples
LEAST_GAIN = 0.4
LONGEST_PIECE = 64 * NOISE_BLOCK


def stationary(samples: Samples) -> Samples:
    """Shift-invariant sym8, shrunk against each band's own measured noise. For sound at 2 kHz.

    The noise is the band's quietest tenth in each few seconds, and a coefficient is judged by the
    energy around it. A murmur rises above that for part of every beat, so it stays.
    """
    if len(samples) <= LONGEST_PIECE:
        return _stationary(samples)
    cleaned, step = np.empty(len(samples), np.float32), LONGEST_PIECE - 4 * NOISE_BLOCK
    for start in range(0, len(samples), step):
        first = max(start - 2 * NOISE_BLOCK, 0)
        piece = _stationary(samples[first : start + step + 2 * NOISE_BLOCK])
        cleaned[start : start + step] = piece[start - first :][:step]
    return cleaned


def _stationary(samples: Samples) -> Samples:
    import pywt

    count, edge = len(samples), 1 << (STATIONARY_LEVELS + 3)
    peak = float(np.abs(samples).max(initial=0))
    if peak == 0:
        return np.asarray(samples, dtype=np.float32)
    padded = np.pad(np.asarray(samples, np.float32) / peak, (edge, edge + -count % edge), "reflect")
    coarse, *details = pywt.swt(padded, "sym8", STATIONARY_LEVELS, trim_approx=True, norm=True)
    blocks = np.array_split(np.arange(len(padded)), max(round(len(padded) / NOISE_BLOCK), 1))
    middles = [(block[0] + block[-1]) / 2 for block in blocks]
    for band in details:
        energy = ndimage.uniform_filter1d(band * band, ENERGY_WINDOW).clip(1e-20)
        quiet = [np.quantile(energy[block[::8]], 0.1) for block in blocks]
        noise = np.interp(np.arange(len(band)), middles, quiet)
        band *= np.maximum(1 - noise / energy, LEAST_GAIN)
    return pywt.iswt([coarse, *details], "sym8", norm=True)[edge : edge + count] * np.float32(peak)


def sym8(samples: Samples) -> Samples:
    """Qiu 2024, 3.3.1: seven levels at 22,050 Hz, and equation 3-1 beyond 20% of the largest
    modulus. For sound at 2 kHz, where the first three levels are empty and are skipped.

    The thesis does not say which largest modulus. We take each level's own.
    """
    raised = resample(samples, RATE_HZ, THESIS_RATE_HZ / 2**3)
    shrunk = _shrunk(raised, "sym8", 7 - 3, lambda w, *_: sinh_shrink(w, 0.2 * np.abs(w).max()))
    lowered = resample(shrunk, THESIS_RATE_HZ / 2**3, RATE_HZ)[: len(samples)]
    return np.pad(lowered, (0, len(samples) - len(lowered)), mode="edge")


def coif5(samples: Samples) -> Samples:
    """Cui and Li 2023, 4.1: five levels, with the function and threshold of equations 1 and 2."""

    def shrink(details: Samples, level: int, noise_sd: float) -> Samples:
        threshold = _universal(details, noise_sd) * np.log(level + 1) / 2 ** (level - 1)
        return garrote_shrink(details, threshold)

    return _shrunk(samples, "coif5", 5, shrink)


def db8(samples: Samples) -> Samples:
    """Feng and Quan, 1.2.2: five levels, hard. They give no threshold; we use the universal one."""
    return _shrunk(samples, "db8", 5, lambda w, _level, sd: w * (np.abs(w) > _universal(w, sd)))


def sinh_shrink(details: Samples, threshold: float) -> Samples:
    return np.sign(details) * 2 * np.sinh(np.maximum(np.abs(details) - threshold, 0) / 2)


def garrote_shrink(details: Samples, threshold: float) -> Samples:
    """The paper leaves `p` anywhere under the threshold; we take half.

    Below `p` its formula would turn a coefficient's sign, so there the result is zero.
    """
    if threshold < 1e-12:
        return details
    size = np.abs(details)
    large, small, p = np.maximum(size, threshold), np.minimum(size, threshold), threshold / 2
    above = large - threshold**2 / (2 * large) * np.exp(2 * (threshold - large))
    below = threshold / 2 * np.expm1(8 * (small - p)) / np.expm1(8 * (threshold - p))
    return np.sign(details) * np.where(size >= threshold, above, np.maximum(below, 0))


def _universal(details: Samples, noise_sd: float) -> float:
    return noise_sd * float(np.sqrt(2 * np.log(len(details))))


def _shrunk(samples: Samples, wavelet: str, levels: int, shrink: Shrink) -> Samples:
    import pywt

    peak = float(np.abs(samples).max(initial=0))
    levels = min(levels, pywt.dwt_max_level(len(samples), wavelet))
    if peak == 0 or levels == 0:
        return np.asarray(samples, dtype=np.float32)
    coarse, *details = pywt.wavedec(samples.astype(np.float64) / peak, wavelet, level=levels)
    noise_sd = float(np.median(np.abs(details[-1]))) / MEDIAN_PER_SD
    kept = [shrink(part, levels - i, noise_sd) for i, part in enumerate(details)]
    return (pywt.waverec([coarse, *kept], wavelet)[: len(samples)] * peak).astype(np.float32)
