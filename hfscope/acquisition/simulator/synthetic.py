"""Simulated exams, as the glove and the newborn instrument would record them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np

from hfscope.acquisition.simulator import heart_model
from hfscope.acquisition.simulator.heart_model import KINDS, Heart, Kind
from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Mode, Recording
from hfscope.domain.profile import Profile
from hfscope.domain.signal import Signal
from hfscope.domain.sites import Site
from hfscope.domain.text import Text

SOUND_RATE_HZ = 4000.0
ECG_RATE_HZ = 500.0
LIGHT_RATE_HZ = 100.0
COUNTS_PER_MV = 1100 * 4096 / 3300  # the glove's AD8232 into 12 bits
HEALTHY_RATIO = 0.52  # about 98% on the usual oximeter curves
LOOP_S = 45.0

SIMULATED = Profile(
    name="simulated", sound_delay_ms=0.0, ecg_rate_hz=ECG_RATE_HZ, ecg_counts_per_mv=COUNTS_PER_MV
)
FOUR_SITES: tuple[Site, ...] = ("aortic", "pulmonic", "tricuspid", "mitral")

_ADULT_RATE_BPM = {
    "normal": 72,
    "murmur": 76,
    "gallop": 88,
    "irregular": 86,
    "noisy": 72,
    "atrial-fibrillation": 112,
    "ventricular-tachycardia": 180,
    "pause": 66,
}
_NEWBORN_RATE_BPM = 138


def synthetic_heart(
    kind: Kind = "normal",
    seconds: float = 15,
    heart_rate_bpm: float | None = None,
    seed: int = 0,
    mode: Mode = "adult",
) -> Heart:
    """The true beat and sound times of `synthetic_exam` with the same arguments.

    They run on for up to two beats past `seconds`.
    """
    if kind not in KINDS:
        raise InputError(
            Text("No simulated heart is called {kind}. Use {kinds}.", kind=kind, kinds=_KIND_LIST)
        )
    if heart_rate_bpm is None:
        heart_rate_bpm = max(_NEWBORN_RATE_BPM * (mode == "newborn"), _ADULT_RATE_BPM[kind])
    if not 25 <= heart_rate_bpm <= 250:
        raise InputError(Text("Choose a simulated heart rate from 25 to 250 beats a minute."))
    return heart_model.beating_heart(kind, seconds, heart_rate_bpm, seed, mode)


def synthetic_exam(
    kind: Kind = "normal",
    seconds: float = 15,
    heart_rate_bpm: float | None = None,
    seed: int = 0,
    mode: Mode = "adult",
    sites: Sequence[Site | None] | None = None,
) -> Exam:
    """An adult has sound at the mitral site and an ECG; a newborn, four sites, ECG and light."""
    exam = _examine(synthetic_heart(kind, seconds, heart_rate_bpm, seed, mode), sites)
    recordings = tuple(
        replace(recording, **{role: s.cut(0, seconds) for role, s in recording.signals.items()})  # type: ignore[arg-type]
        for recording in exam.recordings
    )
    return replace(exam, recordings=recordings)


def synthetic_loop(
    kind: Kind = "normal", heart_rate_bpm: float | None = None, mode: Mode = "adult"
) -> Exam:
    """An exam whose end joins its start, for a simulated device to play for ever."""
    heart = synthetic_heart(kind, LOOP_S, heart_rate_bpm, 0, mode)
    return _examine(heart, None if mode == "newborn" else (None,))


_KIND_LIST = ", ".join(KINDS)


def _examine(heart: Heart, sites: Sequence[Site | None] | None) -> Exam:
    if sites is None:
        sites = FOUR_SITES if heart.mode == "newborn" else ("mitral",)
    counts = np.round(1800 + COUNTS_PER_MV * heart_model.ecg_mv(heart, ECG_RATE_HZ))
    ecg = Signal(np.clip(counts, 0, 4095), ECG_RATE_HZ, "count", limits=(0, 4095))
    red = infrared = None
    if heart.mode == "newborn":
        red, infrared = (
            Signal(np.round(light), LIGHT_RATE_HZ, "count", limits=(0, 2**18 - 1))
            for light in heart_model.light_counts(heart, LIGHT_RATE_HZ, HEALTHY_RATIO)
        )
    recordings = tuple(
        Recording(_sound(heart, site), ecg, site, SIMULATED, red, infrared) for site in sites
    )
    return Exam(recordings, mode=heart.mode, started_at=datetime.now().astimezone(), simulated=True)


def _sound(heart: Heart, site: Site | None) -> Signal:
    steps = np.round(heart_model.heart_sound(heart, SOUND_RATE_HZ, site) * 2**15).astype(int)
    return Signal(np.clip(steps, -(2**15), 2**15 - 1) / 2**15, SOUND_RATE_HZ, limits=(-1, 1))
