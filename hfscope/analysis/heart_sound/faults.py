"""Measures of what a converter or a driver did to the sound. None depends on the gain."""

from __future__ import annotations

import numpy as np

from hfscope.domain.signal import Samples, Signal
from hfscope.dsp.spectrum import mean_spectrum

ENOUGH_SAMPLES = 200_000
PIECES, PIECE_S = 100, 2.0
BASS_HZ, UPPER_BASS_HZ, MIDDLE_HZ = (20.0, 35.0), (45.0, 65.0), (80.0, 150.0)
# Some stethoscopes cut steeply at 40 Hz and keep S1 whole, so the upper bass must be gone too.
UPPER_BASS_WEIGHT = 0.04  # -14 dB
SPECTRUM_S = 0.2


def excerpt(pcg: Signal) -> Samples:
    """The samples outside gaps. Of a long recording, pieces that are spread evenly over it."""
    pieces = [pcg]
    if pcg.duration_s > PIECES * PIECE_S:
        starts_s = np.linspace(pcg.start_s, pcg.end_s - PIECE_S, PIECES).tolist()
        pieces = [pcg.cut(start_s, start_s + PIECE_S) for start_s in starts_s]
    return np.concatenate([piece.samples[piece.valid()] for piece in pieces])


def thinned(samples: Samples) -> Samples:
    """Enough of a long recording for its distribution."""
    return samples[:: 1 + len(samples) // ENOUGH_SAMPLES]


def share_at_rails(samples: Samples) -> float:
    """The share of samples that stay at the very highest or lowest value: hard clipping."""
    at_rail = (samples == samples.max()) | (samples == samples.min())
    return float(np.mean(at_rail[1:] & (samples[1:] == samples[:-1])))


def share_near_rails(samples: Samples) -> float:
    """The same after a resampler or an amplifier has rounded the tops. A heart gives about 1.5%."""
    samples = thinned(samples)
    low, middle, high = np.percentile(samples, (0.5, 50, 99.5))
    near = (samples > high - 0.1 * (high - middle)) | (samples < low + 0.1 * (middle - low))
    return float(near.mean())


def loudness(sound: Signal) -> float:
    """The height of the heart sounds, in the signal's unit."""
    return float(np.percentile(np.abs(thinned(excerpt(sound))), 99))


def converter_step(samples: Samples) -> float:
    """The smallest difference between two of the values; next to nothing if never rounded."""
    steps = np.diff(np.unique(thinned(samples)))
    return float(steps.min()) if steps.size else 0.0


def bass_db(sound: Signal) -> float:
    """The lowest heart sounds against the middle ones. A filter for speech takes out the first."""
    scaled = sound.samples / (np.abs(sound.samples).max() or 1)
    bins_hz, power = mean_spectrum(scaled, sound.rate_hz, SPECTRUM_S)
    bass, upper_bass, middle = (
        float(power[(bins_hz >= low) & (bins_hz <= high)].mean()) + 1e-30
        for low, high in (BASS_HZ, UPPER_BASS_HZ, MIDDLE_HZ)
    )
    return float(10 * np.log10(max(bass, UPPER_BASS_WEIGHT * upper_bass) / middle))
