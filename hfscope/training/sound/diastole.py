"""Diastolic murmurs and gallops, added to the bands of real normal hearts.

The public recordings hold almost none, so a network would otherwise learn that diastole is never
at fault. Each is placed by the recording's own marks, and so follows its rate.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from hfscope.analysis.classifiers.frontends import BEAT_CORNERS_HZ, FRAME_RATE_HZ
from hfscope.domain.signal import Samples
from hfscope.training.cache import Clip

SOURCE = "added in diastole"
# Each kind's share, its pitch in Hz, its width in octaves, and its dB under S1 and S2.
KINDS = {
    "early": (0.42, (110, 420), (0.5, 1.1), (5, 24)),
    "mid": (0.16, (50, 150), (0.4, 0.8), (4, 16)),
    "late": (0.12, (60, 200), (0.4, 0.9), (4, 14)),
    "S3": (0.2, (32, 110), (0.4, 0.8), (1, 9)),
    "S4": (0.1, (30, 100), (0.4, 0.7), (1, 7)),
}
CLEAR_DB = 11  # over the quiet of diastole, or nobody could hear it


def with_diastolic_fault(clip: Clip, rng: np.random.Generator) -> Clip:
    kind = str(rng.choice(list(KINDS), p=[share for share, *_ in KINDS.values()]))
    _, pitch_hz, octaves, under_db = KINDS[kind]
    frames = clip.frames.astype(np.float32)
    times_s = np.arange(len(frames)) / FRAME_RATE_HZ
    envelope, shape = np.zeros(len(frames)), rng.random(2)
    for _, _, s2_s, s2_end_s, next_s in clip.cycles_s:
        inside = (times_s > s2_s) & (times_s < next_s)
        own = _envelope(kind, times_s[inside] - s2_end_s, next_s - s2_end_s, shape)
        envelope[inside] = own * rng.lognormal(0, 0.12)
    distance = np.log2(BEAT_CORNERS_HZ[1:-1]) - rng.uniform(*np.log2(pitch_hz))
    spectrum_db = -4.3 * (distance / rng.uniform(*octaves)) ** 2
    band = int(spectrum_db.argmax())
    level_db = np.quantile(frames.max(axis=1), 0.93) - rng.uniform(*under_db)
    # A thin or dull stethoscope passes it as it passes the heart sounds.
    level_db = min(level_db, np.quantile(frames[:, band], 0.95) + (12 if kind == "early" else 3))
    level_db = max(level_db, np.quantile(frames[:, band], 0.3) + CLEAR_DB + rng.uniform(0, 4))
    roughness_db = rng.normal(0, 1 if kind.startswith("S") else 3.5, frames.shape)
    added = envelope[:, None] ** 2 * 10 ** ((level_db + spectrum_db + roughness_db) / 10)
    mixed = 10 * np.log10(10 ** (frames.astype(np.float64) / 10) + added)
    example = replace(clip.example, positive=True, source=SOURCE)
    return replace(clip, example=example, frames=mixed.astype(np.float16))


def _envelope(kind: str, after_s2_s: Samples, diastole_s: float, shape: Samples) -> Samples:
    def bell(centre_s: float, width_s: float) -> Samples:
        return np.exp(-0.5 * ((after_s2_s - centre_s) / width_s) ** 2)

    match kind:
        case "early":
            fall_s = (0.25 + 0.5 * shape[0]) * diastole_s
            rise = np.clip((after_s2_s + 0.03) / (0.02 + 0.05 * shape[1]), 0, 1)
            return rise * np.exp(-after_s2_s.clip(0) / fall_s)
        case "mid":
            return bell((0.35 + 0.2 * shape[0]) * diastole_s, (0.15 + 0.12 * shape[1]) * diastole_s)
        case "late":
            return bell(diastole_s, (0.2 + 0.2 * shape[0]) * diastole_s)
        case "S3":  # at a fast rate it falls where S4 does, as a summation gallop
            return bell(min(0.07 + 0.06 * shape[0], 0.55 * diastole_s), 0.02)
    return bell(max(diastole_s - 0.05 - 0.04 * shape[0], 0.5 * diastole_s), 0.018)
