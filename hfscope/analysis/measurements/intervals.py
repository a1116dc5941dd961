"""Rates and intervals from the marks on the ECG and the sound, with their spread over beats."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress, zip_longest
from typing import Any, Literal, NamedTuple

import numpy as np

from hfscope.analysis.ecg import rhythm as ecg_rhythm
from hfscope.analysis.ecg.findings.network import EcgOpinion
from hfscope.analysis.ecg.reading import EcgReading
from hfscope.analysis.heart_sound.reading import SoundReading
from hfscope.analysis.measurements.conduction import pr_and_qtc_ms
from hfscope.analysis.measurements.gallops import (
    S3_PRESENT_FROM,
    S4_PRESENT_FROM,
    Gallops,
    find_gallops,
    heard_without_bass,
)
from hfscope.analysis.measurements.murmur_phase import NAMED_FROM_DB, loudest_phase
from hfscope.domain.exam import Mode
from hfscope.domain.profile import Profile
from hfscope.domain.report import EcgWave, HeartSound, Measurements, RecordingReport, Stretch
from hfscope.domain.signal import Span, Times, touching

FEWEST_BEATS = 3
LVST_RANGE_S = (0.1, 0.6)
EMAT_RANGE_S = (0.0, 0.25)
# A sound card of unknown delay can put S1 before its QRS, or far behind it.
UNCALIBRATED_EMAT_RANGE_S = (-0.1, 0.35)
STEADY_EMAT_MS = 15  # a poor ECG's onsets are believed when the sound follows them this closely


class Beats(NamedTuple):
    """When the heart beat, by the signal that shows it best."""

    times_s: Times
    gaps: tuple[Span, ...] = ()
    source: Literal["ecg", "sound"] | None = None
    clear: bool = False

    @property
    def rate_bpm(self) -> float | None:
        sure = self.clear and self.source == "ecg"  # its doubtful stretches are among the gaps
        return ecg_rhythm.heart_rate_bpm(self.times_s, self.gaps, none_missed=sure)

    @property
    def rhythm(self) -> Literal["regular", "irregular"] | None:
        """None from a poor signal, where a missed beat would pass for an irregular one."""
        return ecg_rhythm.rhythm(self.times_s, self.gaps) if self.clear else None


class TimedBeat(NamedTuple):
    """Times are as marked on each signal. Only `emat_ms` is corrected for the sound's delay."""

    qrs_onset_s: float | None
    s1_peak_s: float
    s2_peak_s: float | None
    emat_ms: float | None
    lvst_ms: float | None


def find_beats(ecg: EcgReading | None, sound: SoundReading | None) -> Beats:
    """R peaks, unless the sound is the clearer signal. An unusable signal gives no beats."""
    for grade in ("good", "poor"):
        if ecg and ecg.grade == grade:
            beats = Beats(ecg.r_peaks_s, ecg.unread, "ecg", grade == "good")
            if beats.rate_bpm is not None:
                return beats
        if sound and sound.grade == grade:
            gaps = (*sound.conditioned.gaps, *sound.left_out)
            beats = Beats(s1_peaks_s(sound.sounds), gaps, "sound", grade == "good")
            if beats.rate_bpm is not None:
                return beats
    return Beats(np.empty(0))


def heart_rate(
    ecg: EcgReading | None, beats: Beats
) -> tuple[float | None, Literal["ecg", "sound"] | None]:
    """A ventricular rhythm is believed before a sound that beats on calmly beside it."""
    ventricular = ecg and any(episode.reason != "pause" for episode in ecg.episodes)
    if ecg and beats.source != "ecg" and (ventricular or (ecg.rates and not beats.source)):
        rates_bpm = [stretch.heart_rate_bpm for stretch in ecg.rates]
        return (float(np.median(rates_bpm)), "ecg") if rates_bpm else (None, None)
    return beats.rate_bpm, beats.source


def rates_of(ecg: EcgReading | None, beats: Beats) -> tuple[Stretch, ...]:
    """The ECG's. Without them a clear sound's, since a poor one may count a beat twice."""
    if ecg and (ecg.rates or ecg.episodes):
        return ecg.rates
    return tuple(ecg_rhythm.rates_by_stretch(beats.times_s, beats.gaps) if beats.clear else ())


def measure(
    ecg: EcgReading | None,
    sound: SoundReading | None,
    beats: Beats,
    profile: Profile,
    mode: Mode,
    opinion: EcgOpinion | None = None,
) -> Measurements:
    """EMAT and the gallops are signs in adults, and stay out of newborn mode.

    PR, QTc and ectopic beats are given only where the ECG's findings are.
    """
    waves = ecg.waves if ecg and ecg.grade != "unusable" else ()
    clear_ecg = ecg is not None and ecg.grade == "good"
    sounds = _outside(sound.sounds, sound.left_out) if sound and sound.grade != "unusable" else []
    timed = time_beats(waves, sounds, profile.sound_delay_ms)
    per_beat = {
        "qrs_ms": qrs_widths_ms(waves if clear_ecg else ()),
        "lvst_ms": np.array([beat.lvst_ms for beat in timed if beat.lvst_ms is not None]),
    }
    judged = opinion if opinion and opinion.votes and clear_ecg else None
    if judged:
        prs_ms, per_beat["qtc_ms"] = pr_and_qtc_ms(waves, beats.rate_bpm, judged.ectopic_beats_s)
        if not judged.is_positive("atrial_fibrillation"):
            per_beat["pr_ms"] = prs_ms
    gallops, loudest = Gallops(), None
    if mode == "adult":
        emats_ms = np.array([beat.emat_ms for beat in timed if beat.emat_ms is not None])
        if emats_ms.size and (clear_ecg or _spread(emats_ms) <= STEADY_EMAT_MS):
            per_beat["emat_ms"] = emats_ms
            if rate_bpm := beats.rate_bpm:
                per_beat["emat_percent"] = emats_ms * rate_bpm / 600
        if sound and sound.grade == "good":
            gallops = find_gallops(sound.conditioned, sound.sounds, sound.left_out)
            loudest = loudest_phase(sound.conditioned, sound.sounds, sound.left_out)
            loudest = loudest if loudest and loudest.excess_db >= NAMED_FROM_DB else None
        elif sound and sound.only_thin:
            gallops = heard_without_bass(sound.conditioned, sound.sounds, sound.left_out)
    per_beat["heart_rate_bpm"] = 60 / ecg_rhythm.intervals_s(beats.times_s, beats.gaps)

    enough = {name: values for name, values in per_beat.items() if len(values) >= FEWEST_BEATS}
    median: dict[str, Any] = {name: float(np.median(values)) for name, values in enough.items()}
    median.pop("heart_rate_bpm", None)  # the recording's rate is a mean
    spread = {name: _spread(values) for name, values in enough.items()}
    s3, s4 = gallops
    spread |= {name: g.spread for name, g in (("s3_strength", s3), ("s4_strength", s4)) if g}
    return Measurements(
        **median,
        ectopic_beats=len(judged.ectopic_beats_s) if judged else None,
        emat_calibrated="emat_ms" in median and profile.sound_delay_ms is not None,
        rhythm=beats.rhythm,
        paced=ecg.paced if ecg else None,
        s3_strength=s3.strength if s3 else None,
        s4_strength=s4.strength if s4 else None,
        s3_present=s3.strength >= S3_PRESENT_FROM if s3 else None,
        s4_present=s4.strength >= S4_PRESENT_FROM if s4 else None,
        spread=spread,
        murmur_phase=loudest.phase if loudest else None,
        murmur_db=loudest.excess_db if loudest else None,
    )


def s1_peaks_s(sounds: Sequence[HeartSound]) -> Times:
    return np.array([s.peak_s for s in sounds if s.sound == "S1" and s.peak_s is not None])


def qrs_widths_ms(waves: Sequence[EcgWave]) -> Times:
    return 1000 * np.array(
        [
            wave.offset_s - wave.onset_s
            for wave in waves
            if wave.wave == "QRS" and wave.onset_s is not None and wave.offset_s is not None
        ]
    )


def timed_beats(report: RecordingReport, profile: Profile) -> list[TimedBeat]:
    """The beats behind a report's EMAT and LVST, for drawing. None of a value that it withholds."""
    sounds = _outside(report.sounds, report.left_out) if report.quality.pcg != "unusable" else []
    waves = report.ecg_waves if report.measurements.emat_ms is not None else ()
    return time_beats(waves, sounds, profile.sound_delay_ms)


def time_beats(
    waves: Sequence[EcgWave], sounds: Sequence[HeartSound], sound_delay_ms: float | None
) -> list[TimedBeat]:
    """Each S1 with the QRS before it and the S2 after it, where those are within reach."""
    cycles = [
        (first.peak_s, second.peak_s if second and second.sound == "S2" else None)
        for first, second in zip_longest(sounds, sounds[1:])
        if first.sound == "S1" and first.peak_s is not None
    ]
    onsets_s = _own_qrs_onsets_s(waves, np.array([s1_s for s1_s, _ in cycles]), sound_delay_ms)
    beats = []
    for onset_s, (s1_s, s2_s) in zip(onsets_s, cycles, strict=True):
        if s2_s is not None and not LVST_RANGE_S[0] <= s2_s - s1_s <= LVST_RANGE_S[1]:
            s2_s = None
        emat_ms = None if onset_s is None else 1000 * (s1_s - onset_s) - (sound_delay_ms or 0)
        lvst_ms = None if s2_s is None else 1000 * (s2_s - s1_s)
        beats.append(TimedBeat(onset_s, s1_s, s2_s, emat_ms, lvst_ms))
    return beats


def _own_qrs_onsets_s(
    waves: Sequence[EcgWave], s1_s: Times, sound_delay_ms: float | None
) -> list[float | None]:
    """None for all when most beats find no partner: the signals are then not of one moment."""
    onsets_s = np.array([w.onset_s for w in waves if w.wave == "QRS" and w.onset_s is not None])
    if onsets_s.size == 0:
        return [None] * len(s1_s)
    earliest_s, latest_s = UNCALIBRATED_EMAT_RANGE_S if sound_delay_ms is None else EMAT_RANGE_S
    s1_s = s1_s - (sound_delay_ms or 0) / 1000
    before_s = onsets_s[(np.searchsorted(onsets_s, s1_s - earliest_s) - 1).clip(min=0)]
    paired = (s1_s - before_s >= earliest_s) & (s1_s - before_s <= latest_s)
    if 2 * paired.sum() < min(len(onsets_s), len(s1_s)):
        return [None] * len(s1_s)
    return [float(at_s) if found else None for at_s, found in zip(before_s, paired, strict=True)]


def _spread(values: Times) -> float:
    return float(np.ptp(np.percentile(values, (25, 75))))


def _outside(sounds: Sequence[HeartSound], spans: Sequence[Span]) -> list[HeartSound]:
    firsts_s, lasts_s = np.reshape([(sound.start_s, sound.end_s) for sound in sounds], (-1, 2)).T
    return list(compress(sounds, ~touching(firsts_s, lasts_s, spans)))
