"""The heart sound as every later step takes it, whichever device recorded it."""

from __future__ import annotations

import numpy as np

from hfscope.domain.profile import GENERIC, Profile
from hfscope.domain.signal import Signal
from hfscope.dsp.equaliser import equalise
from hfscope.dsp.filters import band_pass, resample
from hfscope.dsp.mains import MAINS_HZ, notch_harmonics, remove_hum

SOUND_RATE_HZ = 2000.0
RUMBLE_HZ = 15.0
NOTCHED_HZ = (350.0, 720.0)  # Qiu 2024, 2.5.1, stops at 700 Hz; 720 is its twin on 60 Hz mains


def condition(pcg: Signal, profile: Profile = GENERIC) -> Signal:
    """At 2 kHz, without rumble or hum, and equalised as the profile says. The gain is kept."""
    return condition_with_hum(pcg, profile)[0]


def condition_with_hum(pcg: Signal, profile: Profile = GENERIC) -> tuple[Signal, float]:
    """The conditioned sound, and the share of the recording's power that was mains hum."""

    def as_signal(samples: np.ndarray) -> Signal:
        return Signal(samples, SOUND_RATE_HZ, pcg.unit, pcg.start_s, pcg.gaps)

    samples = resample(pcg.bridged(), pcg.rate_hz, SOUND_RATE_HZ)
    humming = band_pass(samples, SOUND_RATE_HZ, RUMBLE_HZ, None)
    # A profile's mains is not forced on the search: a laptop travels, and a setting may be stale.
    samples, found_hz = remove_hum(humming, SOUND_RATE_HZ, valid=as_signal(humming).valid())
    hum_share = 0.0
    if found_hz is not None:
        hum_share = float(1 - samples.var(dtype=np.float64) / humming.var(dtype=np.float64))
    if profile.mains_notches:
        mains_hz = found_hz or profile.mains_hz or MAINS_HZ[0]
        samples = notch_harmonics(samples, SOUND_RATE_HZ, mains_hz, *NOTCHED_HZ)
    return as_signal(equalise(samples, SOUND_RATE_HZ, profile.equaliser)), hum_share
