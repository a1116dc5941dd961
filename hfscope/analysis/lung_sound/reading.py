"""The lung sound's quality gate. It knows the recorder's faults, not whether this is a lung."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from hfscope.analysis.heart_sound import faults
from hfscope.analysis.lung_sound.frontend import RATE_HZ
from hfscope.domain.profile import Profile
from hfscope.domain.report import Grade
from hfscope.domain.signal import Signal
from hfscope.domain.text import Text
from hfscope.dsp.equaliser import equalise
from hfscope.dsp.filters import resample
from hfscope.dsp.mains import remove_hum

SHORTEST_S = 2.0
LOWEST_RATE_HZ = 1900.0
MOST_AT_RAILS = 0.04


@dataclass(frozen=True)
class LungReading:
    conditioned: Signal
    grade: Grade = "good"
    reasons: tuple[Text, ...] = ()


def read_lung(sound: Signal, profile: Profile) -> LungReading:
    if trouble := _trouble(sound):
        return LungReading(sound, trouble[0], trouble[1:])
    samples = resample(sound.bridged(), sound.rate_hz, RATE_HZ)
    samples = remove_hum(samples - samples.mean(), RATE_HZ)[0]
    samples = equalise(samples, RATE_HZ, profile.equaliser)
    return LungReading(replace(sound, samples=samples, rate_hz=RATE_HZ))


def _trouble(sound: Signal) -> tuple[Grade, Text] | None:
    raw = sound.samples[sound.valid()]
    if len(raw) < SHORTEST_S * sound.rate_hz:
        return "unusable", Text("The lung sound is too short. Record two whole breaths or more.")
    if np.ptp(raw) <= 4 * faults.converter_step(raw):
        return "unusable", Text("The lung sound is silent. Check the stethoscope.")
    if sound.rate_hz < LOWEST_RATE_HZ:
        return "poor", Text("A lung sound needs a sample rate of 2000 Hz or more.")
    if faults.share_at_rails(raw) > MOST_AT_RAILS:
        return "poor", Text(
            "The lung sound is clipping, which sounds like crackles. Lower the volume."
        )
    return None
