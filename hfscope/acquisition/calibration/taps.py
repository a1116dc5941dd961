"""How much later the sound shows a tap than the ECG does."""

from __future__ import annotations

import math

import numpy as np
from scipy import ndimage
from scipy import signal as scipy_signal

from hfscope.domain.errors import DeviceError
from hfscope.domain.signal import Samples, Signal
from hfscope.domain.text import Text
from hfscope.dsp.filters import band_pass

AD8232_LOW_PASS_HZ = 40.0
MIN_TAPS = 3
TAPS_APART_S = 0.5
SOUND_LAG_S = (-0.15, 0.35)
STANDS_OUT = 8.0
SAME_DELAY_MS = 4.0


def front_end_delay_ms(low_pass_hz: float) -> float:
    """What a two-pole Butterworth low-pass adds to a wave as slow as a QRS."""
    return 1000 * math.sqrt(2) / (2 * math.pi * low_pass_hz)


def sound_delay_ms(pcg: Signal, ecg: Signal, low_pass_hz: float = AD8232_LOW_PASS_HZ) -> float:
    """The delay that a heartbeat meets, from taps that reached both sensors.

    A tap is timed at its very onset, which a filter hardly delays. A QRS comes out of the ECG's
    low-pass filter later by its group delay, which is therefore taken off.
    """
    taps_s = _taps_s(pcg)
    if len(taps_s) < MIN_TAPS:
        raise DeviceError(Text("The stethoscope heard too few taps. Tap sharply, once a second."))
    lags_ms = np.array(
        [1000 * (tap_s - at_s) for tap_s in taps_s if (at_s := _jolt_s(ecg, tap_s)) is not None]
    )
    if lags_ms.size:
        lags_ms = lags_ms[np.abs(lags_ms - np.median(lags_ms)) <= SAME_DELAY_MS]
    if len(lags_ms) < max(MIN_TAPS, 0.6 * len(taps_s)):
        raise DeviceError(
            Text("The taps do not show in the ECG. Rest the stethoscope on an electrode, and tap.")
        )
    return float(np.median(lags_ms)) - front_end_delay_ms(low_pass_hz)


def _taps_s(pcg: Signal) -> list[float]:
    sound = pcg.bridged()
    level = np.abs(band_pass(sound, pcg.rate_hz, 20.0, None))
    floor = max(STANDS_OUT * float(np.median(level)), 0.3 * float(level.max()), 1e-4)
    peaks, _ = scipy_signal.find_peaks(level, height=floor, distance=TAPS_APART_S * pcg.rate_hz)
    lead = round(0.05 * pcg.rate_hz)
    onsets = ((p, _onset(sound[p - lead : p + 1])) for p in peaks if p >= lead)
    return [pcg.start_s + (p - lead + at) / pcg.rate_hz for p, at in onsets if at is not None]


def _jolt_s(ecg: Signal, tap_s: float) -> float | None:
    near = ecg.cut(tap_s - SOUND_LAG_S[1] - 0.06, tap_s - SOUND_LAG_S[0])
    lead, tail = round(0.06 * ecg.rate_hz), round(0.012 * ecg.rate_hz)
    if near.gaps or len(near.samples) < 3 * lead:
        return None
    steepness = ndimage.uniform_filter1d(np.abs(np.diff(near.samples)), 2)
    steepest = lead + int(np.argmax(steepness[lead:]))
    if steepness[steepest] <= STANDS_OUT * np.median(steepness):
        return None
    at = _onset(near.samples[steepest - lead : steepest + tail + 2])
    return None if at is None else near.start_s + (steepest - lead + at) / ecg.rate_hz


def _onset(samples: Samples) -> float | None:
    """Where the line through 20% and 50% of the first rise meets the baseline, in samples."""
    rise = np.abs(samples - np.median(samples[: len(samples) // 3]))
    high = int(np.argmax(rise >= 0.5 * rise.max()))
    below = np.flatnonzero(rise[:high] < 0.2 * rise.max())
    if not below.size:
        return None
    at_20, at_50 = (
        i + (share * rise.max() - rise[i]) / (rise[i + 1] - rise[i])
        for i, share in ((int(below[-1]), 0.2), (high - 1, 0.5))
    )
    return float(at_20 - (at_50 - at_20) * 0.2 / 0.3)
