"""Whether an ECG and a sound are of one heart at one moment."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from hfscope.analysis.ecg import rhythm as ecg_rhythm
from hfscope.analysis.ecg.reading import EcgReading
from hfscope.analysis.heart_sound.reading import SoundReading
from hfscope.analysis.measurements.intervals import FEWEST_BEATS, find_beats, s1_peaks_s
from hfscope.domain.report import Measurements
from hfscope.domain.signal import Times
from hfscope.domain.text import Caution, Text

RATES_AGREE = 0.12
IN_STEP_S = 0.035  # either way: S1 may be marked at either of its two peaks
LEAST_IN_STEP = 0.8
FEWEST_PAIRS = 5
OUT_OF_STEP = Caution(
    "The heart sound does not keep step with the ECG, so EMAT was withheld. Check that both are "
    "of this patient and were recorded together."
)


def signals_disagree(ecg: EcgReading | None, sound: SoundReading | None) -> Text | None:
    if not (ecg and sound and "unusable" not in (ecg.grade, sound.grade)):
        return None
    share = share_in_step(ecg.r_peaks_s, s1_peaks_s(sound.sounds))
    out_of_step = share is not None and share < LEAST_IN_STEP and not ecg.episodes
    return _rates_differ(ecg, sound) or (OUT_OF_STEP if out_of_step else None)


def share_in_step(r_peaks_s: Times, s1_s: Times) -> float | None:
    """The most first sounds that follow an R peak by one and the same delay, as a share.

    Two hearts at a like rate drift apart within seconds. One heart does not.
    """
    if len(r_peaks_s) < FEWEST_PAIRS:
        return None
    s1_s = s1_s[(s1_s > r_peaks_s[0]) & (s1_s < r_peaks_s[-1])]
    if len(s1_s) < FEWEST_PAIRS:
        return None
    delays_s = np.sort(s1_s - r_peaks_s[np.searchsorted(r_peaks_s, s1_s + 0.12) - 1])
    alike = np.searchsorted(delays_s, delays_s + 2 * IN_STEP_S) - np.arange(len(delays_s))
    return float(alike.max() / len(delays_s))


def without_emat(measurements: Measurements) -> Measurements:
    spread = {key: value for key, value in measurements.spread.items() if "emat" not in key}
    return replace(
        measurements, emat_ms=None, emat_percent=None, emat_calibrated=False, spread=spread
    )


def _rates_differ(ecg: EcgReading, sound: SoundReading) -> Text | None:
    """Two clear, regular signals at different rates: a wrong sample rate, or two people's files."""
    if not ecg.grade == sound.grade == "good":
        return None
    by_ecg, by_sound = find_beats(ecg, None), find_beats(None, sound)
    if not by_ecg.rhythm == by_sound.rhythm == "regular":
        return None
    first_s = max(by_ecg.times_s[0], by_sound.times_s[0])
    last_s = min(by_ecg.times_s[-1], by_sound.times_s[-1])
    shared = [
        ecg_rhythm.intervals_s(times_s[(times_s >= first_s) & (times_s <= last_s)], gaps)
        for times_s, gaps, *_ in (by_ecg, by_sound)
    ]
    if min(map(len, shared)) < FEWEST_BEATS:
        return None
    ecg_bpm, sound_bpm = (60 / float(np.median(intervals_s)) for intervals_s in shared)
    if abs(ecg_bpm / sound_bpm - 1) <= RATES_AGREE:
        return None
    return ecg_rhythm.disagreement_warning(ecg_bpm, sound_bpm)
