"""Resampling, and filters that delay nothing."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
import soxr
from scipy import signal

from hfscope.domain.signal import Samples

BLOCK = 2**20  # samples
SETTLED = 1e-10  # what is left of a block's edge where its part begins


def resample(samples: Samples, rate_hz: float, target_hz: float) -> Samples:
    """Any rate to any rate, keeping the time of the first sample."""
    samples = np.ascontiguousarray(samples, dtype=np.float32)
    if rate_hz == target_hz or samples.size == 0:
        return samples
    # The resampler pads with zeros and would ring, so the line between the ends goes around it.
    first = float(samples[0])
    slope = (float(samples[-1]) - first) / len(samples)
    stream, pieces, done = soxr.ResampleStream(rate_hz, target_hz, 1), [], 0
    for start in range(0, len(samples), BLOCK):
        block = samples[start : start + BLOCK]
        rest = block - _line(len(block), first + slope * start, slope)
        piece = stream.resample_chunk(rest, last=start + BLOCK >= len(samples))
        step = slope * rate_hz / target_hz
        pieces.append(piece + _line(len(piece), first + step * done, step))
        done += len(piece)
    return np.concatenate(pieces)


def _line(count: int, first: float, slope: float) -> Samples:
    line = np.arange(count, dtype=np.float32)
    line *= slope
    line += first
    return line


def both_ways(sections: Samples, samples: Samples, padding: int, padtype: str = "odd") -> Samples:
    """`sosfiltfilt` along the last axis, in overlapping blocks, since it works in float64."""
    count = samples.shape[-1]
    if count <= BLOCK:
        return _filtfilt(sections, samples, padding, padtype).astype(np.float32)
    slowest = np.abs(signal.sos2zpk(sections)[1]).max()
    overlap = max(round(np.log(SETTLED) / np.log(slowest)), padding + 1)
    filtered = np.empty(samples.shape, np.float32)
    for start in range(0, count, BLOCK):
        first = max(start - overlap, 0)
        piece = samples[..., first : start + BLOCK + overlap]
        piece = _filtfilt(sections, piece, padding, padtype)
        filtered[..., start : start + BLOCK] = piece[..., start - first :][..., :BLOCK]
    return filtered


def _filtfilt(sections: Samples, samples: Samples, padding: int, padtype: str) -> Samples:
    """SciPy's solves for the filter's steady state at each call, which is most of a short one."""
    widths = [(0, 0)] * (samples.ndim - 1) + [(padding, padding)]
    wave = np.pad(samples, widths, "reflect", reflect_type=padtype)  # type: ignore[call-overload]
    steady = _steady_state(sections.tobytes()).reshape(-1, *[1] * (samples.ndim - 1), 2)
    for _ in range(2):
        wave = signal.sosfilt(sections, wave, zi=steady * wave[..., :1])[0][..., ::-1]
    return wave[..., padding : wave.shape[-1] - padding]


@lru_cache(maxsize=64)
def _steady_state(sections: bytes) -> Samples:
    return signal.sosfilt_zi(np.frombuffer(sections).reshape(-1, 6))


def band_pass(
    samples: Samples, rate_hz: float, low_hz: float | None, high_hz: float | None, order: int = 2
) -> Samples:
    """Butterworth, run forward and back. An edge that is None or past Nyquist is left open."""
    if high_hz is not None and high_hz >= rate_hz / 2:
        high_hz = None
    if (low_hz is None and high_hz is None) or samples.shape[-1] < 2:
        return np.asarray(samples, dtype=np.float32)
    settle = round(rate_hz / (low_hz or high_hz or 1))
    sections = _butterworth(rate_hz, low_hz, high_hz, order)
    padding = min(samples.shape[-1] - 1, 2 * settle)
    return both_ways(sections, samples, padding)


@lru_cache(maxsize=64)
def _butterworth(
    rate_hz: float, low_hz: float | None, high_hz: float | None, order: int
) -> Samples:
    if low_hz is None:
        return signal.butter(order, high_hz, "lowpass", fs=rate_hz, output="sos")
    if high_hz is None:
        return signal.butter(order, low_hz, "highpass", fs=rate_hz, output="sos")
    return signal.butter(order, (low_hz, high_hz), "bandpass", fs=rate_hz, output="sos")
