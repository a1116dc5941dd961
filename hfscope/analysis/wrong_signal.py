"""An ECG that was given as the sound, or a sound that was given as the ECG."""

from __future__ import annotations

from dataclasses import replace

from hfscope.analysis.ecg.faults import mended
from hfscope.analysis.ecg.quality import judge
from hfscope.analysis.ecg.r_peaks.network import find_candidates
from hfscope.analysis.ecg.ventricular import LOOKED_AT_S, sound_log_odds
from hfscope.domain.exam import Recording
from hfscope.domain.signal import Signal
from hfscope.domain.text import Caution
from hfscope.dsp.filters import resample
from hfscope.dsp.spectrum import mean_spectrum

# The network's log-odds for "a heart sound".
ECG_BELOW, SOUND_FROM = -2.0, 2.0
SLOWEST_SOUND_HZ = 400.0
LEAST_SLOW_SHARE = 0.03  # of the power, under 15 Hz. A dull, clean heart sound has none.

TAKEN_AS_ECG = Caution(
    "This sound file holds an ECG, and was read as one. No heart sound was judged."
)
ECG_AS_SOUND = Caution(
    "The heart sound looks like an ECG, so it was not judged. Check the files or the cables."
)
SOUND_AS_ECG = Caution(
    "The ECG looks like a heart sound, so it was not judged. Check the files or the cables."
)


def is_an_ecg(sound: Signal) -> bool:
    """Noise is no heart sound either, so the R-peak detector must find its beats as well."""
    start = sound.cut(sound.start_s, sound.start_s + LOOKED_AT_S)
    slow = replace(start, samples=resample(start.bridged(), start.rate_hz, 250), rate_hz=250)
    if slow.duration_s < 1:
        return False
    at_hz, power = mean_spectrum(slow.samples - slow.samples.mean(), slow.rate_hz, 1.0)
    if power[(at_hz > 2) & (at_hz < 15)].sum() < LEAST_SLOW_SHARE * power[at_hz > 2].sum():
        return False
    if (sound_log_odds(slow) or 0) > ECG_BELOW:
        return False
    return judge(clean := mended(slow), find_candidates(clean)).grade != "unusable"


def is_a_sound(ecg: Signal) -> bool:
    return ecg.rate_hz >= SLOWEST_SOUND_HZ and (sound_log_odds(ecg) or 0) >= SOUND_FROM


def as_ecg(recording: Recording) -> Recording:
    """A recording whose one signal, its sound, has turned out to be an ECG."""
    return replace(recording, pcg=None, ecg=recording.pcg)
