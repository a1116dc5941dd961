"""The default R-peak detector: a small network on the ECG at 100 Hz.

For every 40 ms the network says whether a beat is there, and for every sample how well it would
serve as that beat's R peak. At 100 Hz, resampling alone removes the hum of either mains.
"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import ndimage
from scipy.signal import find_peaks
from scipy.special import expit

from hfscope.analysis.model_folder import Model, load_model
from hfscope.domain.signal import Mask, Samples, Signal, Times
from hfscope.dsp.ecg_filters import without_wander
from hfscope.dsp.filters import resample

MODEL = "ecg-beats"
RATE_HZ = 100.0
SHORTEST_S = 0.5
LOWEST_RATE_HZ = 40.0
STRIDE = 4
WANDER_HZ = 0.7
BLOCK = 200  # samples: holds a beat even at 30 bpm
LEVEL_BLOCKS = 11  # the level must outlast a pause, or the noise in it would be blown up
PIECE, OVERLAP = 8192, 512  # samples; the network sees 3.2 s each way
REFRACTORY_S = 0.2  # 300 bpm; a newborn's 220 must pass
PEAK_REACH = 7  # samples
CLOSE_CALL, CLOSE_CALL_BEATS = 2.0, 25  # in logits
BEAT_PROBABILITY = 0.4
CANDIDATE_PROBABILITY = 0.1


@dataclass(frozen=True)
class Candidates:
    """Everything that might be a beat. The doubtful ones tell how readable the ECG is."""

    times_s: Times
    probabilities: Samples

    @property
    def beats_s(self) -> Times:
        return self.times_s[self.probabilities >= BEAT_PROBABILITY]


def find_candidates(ecg: Signal, model: str | Path = MODEL) -> Candidates:
    if ecg.duration_s < SHORTEST_S or ecg.rate_hz < LOWEST_RATE_HZ:
        return Candidates(np.empty(0), np.empty(0))
    slow = Signal(
        resample(ecg.bridged(), ecg.rate_hz, RATE_HZ), RATE_HZ, ecg.unit, ecg.start_s, ecg.gaps
    )
    valid = slow.valid()
    samples = network_input(without_wander(slow.samples, RATE_HZ, WANDER_HZ) * valid)
    if not samples.any():
        return Candidates(np.empty(0), np.empty(0))
    outputs = _run(load_model(model), samples)
    presence, fitness = expit(outputs[0]), outputs[1:].T.ravel()[: len(samples)]
    frames = find_peaks(
        np.pad(presence, 1), CANDIDATE_PROBABILITY, distance=REFRACTORY_S * RATE_HZ / STRIDE
    )[0]
    frames -= 1
    near = frames[:, None] * STRIDE + np.arange(-PEAK_REACH, PEAK_REACH + STRIDE)
    near = np.clip(near, 0, len(samples) - 1)
    peaks = near[np.arange(len(near)), _steady_choice(samples[near], fitness[near])]
    kept = valid[peaks] & _strongest_nearby(peaks, presence[frames])
    positions = _between_samples(samples, fitness, peaks[kept])
    return Candidates(ecg.start_s + positions / RATE_HZ, presence[frames[kept]])


def network_input(samples: Samples) -> Samples:
    """Take gain and polarity out of an ECG that is at 100 Hz, level, and zero in its gaps."""
    starts = np.arange(0, max(len(samples) - BLOCK // 2, 1), BLOCK)
    heights = np.maximum.reduceat(np.abs(samples), starts)
    alive = heights > 1e-3 * np.sort(heights)[len(heights) * 9 // 10]
    if not alive.any():
        return np.zeros_like(samples)
    heights = heights[alive]
    if len(heights) <= LEVEL_BLOCKS:
        level = np.median(heights)
    else:
        levels = np.median(sliding_window_view(heights, LEVEL_BLOCKS), axis=1)
        middles = (starts[alive] + BLOCK / 2)[LEVEL_BLOCKS // 2 :][: len(levels)]
        level = np.interp(np.arange(len(samples)), middles, levels).astype(np.float32)
    scaled = np.arcsinh(2 * samples / level)
    return scaled if np.dot(scaled, scaled * scaled) >= 0 else -scaled


def _run(model: Model, samples: Samples) -> Samples:
    """In pieces, which stay in the processor's cache and bound the memory of a day-long ECG."""
    padded = np.pad(samples, (0, -len(samples) % (4 * STRIDE)))
    outputs = []
    for start in range(0, len(padded), PIECE):
        first = max(start - OVERLAP, 0)
        piece = model.run(padded[None, None, first : start + PIECE + OVERLAP])[0][0]
        outputs.append(piece[:, (start - first) // STRIDE :][:, : PIECE // STRIDE])
    return np.concatenate(outputs, axis=1)


def _steady_choice(samples: Samples, fitness: Samples) -> NDArray[np.intp]:
    """Each row's fittest sample. Where R and S are nearly as fit, the beats around it decide.

    A mark that hopped between the two would make an even rhythm look uneven.
    """
    up, down = np.where(samples > 0, fitness, -1e3), np.where(samples > 0, -1e3, fitness)
    leads = up.max(axis=1) - down.max(axis=1)
    close = np.abs(leads) < CLOSE_CALL
    leads[close] = ndimage.median_filter(leads[close], CLOSE_CALL_BEATS, mode="mirror")
    return np.where(leads > 0, up.argmax(axis=1), down.argmax(axis=1))


def _strongest_nearby(peaks: NDArray[np.intp], probabilities: Samples) -> Mask:
    """Both flanks of a very wide complex may point to the same peak."""
    kept = np.ones(len(peaks), dtype=bool)
    for first in np.flatnonzero(np.diff(peaks) < 0.9 * REFRACTORY_S * RATE_HZ):
        kept[first + int(probabilities[first + 1] <= probabilities[first])] = False
    return kept


def _between_samples(samples: Samples, fitness: Samples, peaks: NDArray[np.intp]) -> Times:
    """The top of the wave itself where the network points at one, else the network's own mean."""
    around = np.clip(peaks[:, None] + np.arange(-1, 2), 0, len(samples) - 1)
    weights = np.exp(fitness[around] - fitness[around].max(axis=1, keepdims=True))
    believed = (weights * around).sum(axis=1) / weights.sum(axis=1)
    before, top, after = np.sinh(samples[around]).T
    bend = before - 2 * top + after
    shift = np.divide(before - after, 2 * bend, out=np.full(len(peaks), np.inf), where=bend != 0)
    return np.clip(np.where(np.abs(shift) <= 0.75, peaks + shift, believed), 0, len(samples) - 1)
