"""Denoisers that need no model, by name. Each keeps the length and timing of its input."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import ndimage, signal

from hfscope.domain.errors import InputError
from hfscope.domain.signal import Samples
from hfscope.domain.text import Text
from hfscope.dsp import wavelet_denoising
from hfscope.dsp.filters import band_pass, resample
from hfscope.dsp.mains import notch_harmonics, remove_hum

WORKING_RATE_HZ = wavelet_denoising.RATE_HZ
WINDOW, HOP = 96, 20  # 48 ms every 10 ms
DRIFT_HZ = 5.0
DEFAULT = "wiener"

Denoiser = Callable[[Samples], Samples]  # at the working rate


def denoise(samples: Samples, rate_hz: float, method: str = DEFAULT) -> Samples:
    if method not in METHODS:
        raise InputError(
            Text(
                "There is no denoiser {method}. Choose one of: {names}.",
                method=method,
                names=", ".join(METHODS),
            )
        )
    return at_working_rate(METHODS[method], samples, rate_hz)


def at_working_rate(denoiser: Denoiser, samples: Samples, rate_hz: float) -> Samples:
    """Run at 2 kHz, so that a wavelet level or a frame means the same for every file.

    What lies above 1 kHz is dropped: no heart sound reaches there.
    """
    working = resample(samples, rate_hz, WORKING_RATE_HZ)
    if len(working) < WINDOW or not working.any():
        return np.asarray(samples, dtype=np.float32)
    cleaned = resample(denoiser(working), WORKING_RATE_HZ, rate_hz)[: len(samples)]
    return np.pad(cleaned, (0, len(samples) - len(cleaned)), mode="edge")


def filtered(samples: Samples, gains: Callable[[Samples, Samples, Samples], Samples]) -> Samples:
    """Scale each cell of the spectrogram by `gains(bins_hz, frames_s, power)`."""
    frames = {"fs": WORKING_RATE_HZ, "nperseg": WINDOW, "noverlap": WINDOW - HOP}
    bins_hz, frames_s, spectrum = signal.stft(samples, **frames)
    spectrum *= gains(bins_hz, frames_s, np.abs(spectrum) ** 2)
    return signal.istft(spectrum, **frames)[1][: len(samples)].astype(np.float32)


def wiener(samples: Samples) -> Samples:
    """Subtract hum, then whatever is as steady as hiss. A murmur comes and goes, so it stays."""
    peak = np.abs(samples).max()
    centred = band_pass(samples / peak, WORKING_RATE_HZ, DRIFT_HZ, None)
    humless, _ = remove_hum(centred, WORKING_RATE_HZ)
    return filtered(humless, lambda _bins_hz, _frames_s, power: wiener_gains(power)) * peak


def wiener_gains(power: Samples) -> Samples:
    """The share of each cell that is above the steady level at its frequency."""
    smooth = ndimage.uniform_filter(power, (3, 5), mode="nearest")
    steady = 2 * np.percentile(smooth, 20, axis=1, keepdims=True)
    return np.clip(1 - steady / np.maximum(smooth, np.finfo(np.float32).tiny), 0.05, 1)


def low_pass(samples: Samples) -> Samples:
    """Li, Yang and Yue 2022, 4.1.2: a 600 Hz low-pass and a notch on the mains.

    They notch 50 Hz; we notch 60 Hz instead where that is the hum. The orders are ours.
    """
    mains_hz = remove_hum(samples, WORKING_RATE_HZ)[1] or 50.0
    notched = notch_harmonics(samples, WORKING_RATE_HZ, mains_hz, mains_hz, mains_hz)
    return band_pass(notched, WORKING_RATE_HZ, None, 600.0, order=4)


METHODS: dict[str, Denoiser] = {
    "wiener": wiener,
    "wavelet": wavelet_denoising.stationary,
    "sym8": wavelet_denoising.sym8,
    "coif5": wavelet_denoising.coif5,
    "db8": wavelet_denoising.db8,
    "low-pass": low_pass,
}
