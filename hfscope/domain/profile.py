"""What is known about the devices that made a recording."""

from __future__ import annotations

from dataclasses import dataclass

Curve = tuple[tuple[float, float], ...]  # (Hz, dB), rising in frequency


@dataclass(frozen=True)
class Profile:
    """Travels with each recording, so that a replay corrects it exactly as the bedside did.

    `sound_delay_ms` is how much later an event shows in the sound than in the ECG: 0 on one
    converter, a measured value after calibration, None when it is unknown.
    `mains_hz` of None means that analysis finds 50 or 60 Hz by itself.
    `mains_notches` asks for the thesis's notches on the harmonics from 350 to 720 Hz.
    """

    name: str = "generic"
    equaliser: Curve = ()
    mains_hz: float | None = None
    mains_notches: bool = False
    sound_delay_ms: float | None = None
    ecg_rate_hz: float | None = None
    ecg_counts_per_mv: float | None = None
    oximeter_calibrated: bool = False


GENERIC = Profile()

# Qiu 2024, 2.5.1, gives the ends (flat to 200 Hz, +20 dB by 1 kHz); the slope between is ours.
# The AD8232's gain of 1100 into 12 bits of 3.3 V makes 1365 counts per mV.
ETZ1_GLOVE = Profile(
    name="etz-1",
    equaliser=((200.0, 0.0), (1000.0, 20.0)),
    mains_notches=True,
    ecg_rate_hz=500.0,
    ecg_counts_per_mv=1100 * 4096 / 3300,
)
BUILT_IN_PROFILES = (GENERIC, ETZ1_GLOVE)
