"""Sounds as labelled mel frames, and ways to play them at another rate and rhythm.

A track has twice the network's frame rate, so that any speed can pick frames and blur none.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from hfscope.analysis.heart_sound import network as net
from hfscope.analysis.heart_sound.segmentation.ecg_timing import usual_systole_s
from hfscope.domain.signal import Samples
from hfscope.training.sound.corpus import Marks
from hfscope.training.sound.hearts import FASTEST_BPM, SLOWEST_BPM, cycles_s
from hfscope.training.sound.noises import log_uniform

TRACK_RATE_HZ = 2 * net.FRAME_RATE_HZ
UNKNOWN = -1


@dataclass(frozen=True)
class Track:
    """`log_power` is (frames, bands). `beats` has the frames of S1, S2, S2's end and the next S1.

    `heart` is the chance that a heart is audible in each frame, or UNKNOWN.
    """

    kind: str
    log_power: NDArray[np.float16]
    states: NDArray[np.int8]
    heart: NDArray[np.float16]
    beats: NDArray[np.int64]


def make_track(
    kind: str, samples: Samples, marks: Marks | None = None, heart: float = UNKNOWN
) -> Track:
    """`heart` holds outside the marked stretches. Inside them, a heart was plainly audible."""
    log_power = np.log(net.mel_power(samples, net.HOP // 2).T + 1e-12)
    states = np.full(len(log_power), UNKNOWN, dtype=np.int8)
    beats = []
    for stretch in marks.stretches() if marks else ():
        assert marks is not None
        edges_s = np.column_stack([marks.starts_s[stretch], marks.ends_s[stretch]]).ravel()
        edges = np.clip(np.round(edges_s * TRACK_RATE_HZ).astype(int), 0, len(states) - 1)
        first = net.S1 if marks.is_s1[stretch][0] else net.S2
        for i in range(len(edges) - 1):
            states[edges[i] : edges[i + 1]] = (first + i) % 4
        beats += [edges[[i, i + 2, i + 3, i + 4]] for i in range(first, len(edges) - 4, 4)]
    whole = np.array([beat for beat in beats if (np.diff(beat) > 1).all()], int).reshape(-1, 4)
    audible = np.where(states == UNKNOWN, heart, 1).astype(np.float16)
    return Track(kind, log_power.astype(np.float16), states, audible, whole)


def replay(track: Track, rng: Generator) -> tuple[NDArray[np.int64], float]:
    """The track's frames for one window, perhaps too few, and the factor by which pitch moves."""
    pitch, way = float(np.exp(rng.normal(0, 0.1))), rng.random()
    if len(track.beats) < 3 or way < 0.5:
        return steadily(track, rng, log_uniform(rng, 0.8, 1.25)), pitch
    cycle_s = float(np.median(track.beats[:, 3] - track.beats[:, 0])) / TRACK_RATE_HZ
    wanted_s = log_uniform(
        rng, max(60 / FASTEST_BPM, cycle_s / 3.2), min(60 / SLOWEST_BPM, cycle_s * 2.5)
    )
    if way < 0.66:
        speed = cycle_s / wanted_s
        return steadily(track, rng, speed), pitch * speed ** rng.choice([0, 1])
    return _beat_by_beat(track, rng, wanted_s if way < 0.9 else cycle_s), pitch


def steadily(track: Track, rng: Generator, speed: float) -> NDArray[np.int64]:
    steps = (np.arange(net.FRAMES) * 2 * speed).astype(int)
    labelled = np.flatnonzero(track.heart != UNKNOWN)
    middle = rng.choice(labelled) if len(labelled) else rng.integers(len(track.heart))
    first = max(min(middle - steps[-1] // 2, len(track.heart) - steps[-1] - 1), 0)
    return first + steps[first + steps < len(track.heart)]


def _beat_by_beat(track: Track, rng: Generator, cycle_s: float) -> NDArray[np.int64]:
    """Systole is played faster or slower, and diastole is cut or drawn out in its middle."""
    own = float(np.median(track.beats[:, 1] - track.beats[:, 0])) / TRACK_RATE_HZ
    # A failing ventricle ejects for a shorter time than its rate would suggest.
    speed = np.clip(own / usual_systole_s(cycle_s) * rng.triangular(0.85, 1, 1.6), 0.7, 2.3)
    count = int(2 * net.FRAMES / net.FRAME_RATE_HZ / cycle_s) + 4
    beats = track.beats[(rng.integers(len(track.beats)) + np.arange(count)) % len(track.beats)]
    parts, total = [], 0
    for (s1, _, quiet, end), length_s in zip(beats, cycles_s(rng, cycle_s, count), strict=True):
        systole = np.arange(s1, quiet, speed * rng.uniform(0.96, 1.04)).astype(int)
        wanted, held = max(int(length_s * TRACK_RATE_HZ) - len(systole), 3), end - quiet
        kept, reach = min(wanted, held), max(held // 4, 1)
        to_and_fro = np.abs(np.arange(wanted - kept) % (2 * reach) - reach) - reach // 2
        parts += [
            systole,
            quiet + np.arange(kept // 2),
            quiet + held // 2 + to_and_fro,
            np.arange(end - (kept - kept // 2), end),
        ]
        total += len(systole) + wanted
        if total > 2 * net.FRAMES + cycle_s * TRACK_RATE_HZ:
            break
    return np.concatenate(parts)[rng.integers(int(cycle_s * TRACK_RATE_HZ)) :: 2][: net.FRAMES]
