"""Faults of a device, rather than of a heart, that show in its raw samples."""

from __future__ import annotations

import numpy as np

from hfscope.domain.signal import Signal
from hfscope.domain.text import Text

SILENT_FS = 2.0**-15
CLIPPED_SHARE = 0.005
LOST_SHARE = 0.01
SHORTEST_S = 1.5
HEART_HZ = (20.0, 60.0)
VOICE_HZ = (150.0, 400.0)
# A chest gives the low band a hundred times the power of the high one; white noise gives equal.
FILTERED_RATIO = 0.03


def sound_faults(pcg: Signal) -> list[Text]:
    faults = _losses(pcg)
    if is_silent(pcg):
        faults.append(
            Text(
                "The sound input is silent. Switch the stethoscope on, unmute the input, and "
                "allow this program to use the microphone."
            )
        )
    elif is_clipped(pcg):
        faults.append(Text("The sound input is overloaded. Turn its level down."))
    elif lacks_low_end(pcg):
        faults.append(voice_processing())
    return faults


def ecg_faults(ecg: Signal) -> list[Text]:
    faults, measured = _losses(ecg), ecg.samples[ecg.valid()]
    if any(gap.reason == "leads_off" for gap in ecg.gaps):
        faults.append(Text("An electrode is off. Press all three on, and check their clips."))
    elif measured.size and np.ptp(measured) == 0:
        faults.append(Text("The ECG never changes. Check the amplifier's output wire and power."))
    elif is_clipped(ecg):
        faults.append(Text("The ECG is at the converter's limit. Replace dry electrodes."))
    return faults


def voice_processing() -> Text:
    return Text(
        "The sound has nothing under 100 Hz, where the heart is. Turn off audio enhancements and "
        "noise suppression for this input, and set the stethoscope to its bell or heart mode."
    )


def is_silent(pcg: Signal) -> bool:
    measured = pcg.samples[pcg.valid()]
    return measured.size == 0 or float(np.std(measured)) < SILENT_FS / 4


def is_clipped(signal: Signal) -> bool:
    measured = signal.samples[signal.valid()]
    if signal.limits is None or measured.size == 0:
        return False
    low, high = signal.limits
    margin = (high - low) / 1000
    return float(np.mean((measured <= low + margin) | (measured >= high - margin))) > CLIPPED_SHARE


def lacks_low_end(pcg: Signal) -> bool:
    """True only if that is so in nearly every quarter second: a cry or a voice comes and goes."""
    if pcg.duration_s < SHORTEST_S or is_silent(pcg):
        return False
    size = round(pcg.rate_hz / 4)
    frames = pcg.bridged()[: len(pcg.samples) // size * size].reshape(-1, size)
    power = np.abs(np.fft.rfft(frames * np.hanning(size))) ** 2
    hz = np.fft.rfftfreq(size, 1 / pcg.rate_hz)
    if hz[-1] < VOICE_HZ[1]:
        return False
    heart, voice = (power[:, (hz >= a) & (hz <= b)].mean(axis=1) for a, b in (HEART_HZ, VOICE_HZ))
    audible = voice > 0
    return bool(audible.any() and np.mean(heart[audible] < FILTERED_RATIO * voice[audible]) > 0.8)


def _losses(signal: Signal) -> list[Text]:
    lost_s = sum(gap.end_s - gap.start_s for gap in signal.gaps if gap.reason == "lost")
    if lost_s <= LOST_SHARE * signal.duration_s:
        return []
    return [
        Text(
            "{percent}% of the samples are lost on the way. Use a shorter cable, come nearer, or "
            "close other programs.",
            percent=round(100 * lost_s / signal.duration_s),
        )
    ]
