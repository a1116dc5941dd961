"""One typical beat, on which a clinician can check the marks by eye."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft, signal

from hfscope.analysis.heart_sound.conditioning import condition
from hfscope.analysis.measurements.gallops import find_gallops
from hfscope.analysis.measurements.intervals import FEWEST_BEATS, s1_peaks_s, time_beats
from hfscope.domain.exam import Recording
from hfscope.domain.report import EcgWave, HeartSound, RecordingReport
from hfscope.domain.signal import Mask, Samples, Signal, Span, Times
from hfscope.dsp.ecg_filters import for_display

RATE_HZ = 2000.0
BEFORE_S = 0.25
BEFORE_SHARE = 0.3  # of the cycle, at fast rates
LONGEST_S = 1.4
MOST_BEATS = 120


@dataclass(frozen=True)
class AveragedBeat:
    """Time 0 is the R peak, or the S1 peak without an ECG. A known sound delay is taken out.

    `ecg` and `envelope` are medians over `beats` beats. Sound waves cancel when they are averaged,
    so `sound` is the one real beat that is most like the envelope. The marks stand where the
    report's numbers put them: S1's peak is EMAT after the QRS onset, and S2's LVST after that.
    """

    times_s: Times
    beats: int
    ecg: Samples | None
    sound: Samples | None
    envelope: Samples | None
    waves: tuple[EcgWave, ...]
    sounds: tuple[HeartSound, ...]
    s3_s: float | None = None
    s4_s: float | None = None


def averaged_beat(recording: Recording, report: RecordingReport) -> AveragedBeat | None:
    """None when there are fewer than three whole beats."""
    if report.heart_rate_bpm is None:
        return None
    on_ecg = report.heart_rate_source == "ecg"
    delay_s = (recording.profile.sound_delay_ms or 0) / 1000 if on_ecg else 0.0
    cycle_s = 60 / report.heart_rate_bpm
    before_s = min(BEFORE_S, BEFORE_SHARE * cycle_s)
    times_s = np.arange(-before_s, min(cycle_s, LONGEST_S) - before_s / 2, 1 / RATE_HZ)
    ecg = recording.ecg if on_ecg else None
    pcg = recording.pcg if report.quality.pcg != "unusable" else None

    anchors_s = np.array(report.r_peaks_s) if on_ecg else s1_peaks_s(report.sounds)
    if ecg is not None:
        anchors_s = anchors_s[_whole(ecg, (), anchors_s, times_s)]
    if pcg is not None:
        whole = _whole(pcg, report.left_out, anchors_s + delay_s, times_s)
        if whole.sum() >= FEWEST_BEATS or ecg is None:
            anchors_s = anchors_s[whole]
        else:
            pcg = None
    if len(anchors_s) < FEWEST_BEATS:
        return None
    anchors_s = anchors_s[:: 1 + len(anchors_s) // MOST_BEATS]

    trace = None
    waves: tuple[EcgWave, ...] = ()
    if ecg is not None:
        shown = for_display(ecg.bridged(), ecg.rate_hz)
        trace = np.median(_rows(ecg, shown, anchors_s, times_s), axis=0)
        waves = _typical_waves(report, anchors_s, cycle_s)
    if pcg is None:
        return AveragedBeat(times_s, len(anchors_s), trace, None, None, waves, ())

    sound = condition(pcg, recording.profile)
    rows = _rows(sound, sound.samples, anchors_s + delay_s, times_s)
    envelopes = np.abs(signal.hilbert(rows, fft.next_fast_len(len(times_s))))[:, : len(times_s)]
    envelope = np.median(envelopes, axis=0)
    typical = rows[np.abs(envelopes - envelope).sum(axis=1).argmin()]
    sounds = _typical_sounds(recording, report, waves, on_ecg)
    s3_s, s4_s = _gallops_s(sound, report, sounds)
    return AveragedBeat(
        times_s, len(anchors_s), trace, typical, envelope, waves, sounds, s3_s, s4_s
    )


def _whole(channel: Signal, left_out: Sequence[Span], anchors_s: Times, times_s: Times) -> Mask:
    starts_s, ends_s = anchors_s + times_s[0], anchors_s + times_s[-1]
    whole = (starts_s >= channel.start_s) & (ends_s <= channel.end_s)
    for span in (*channel.gaps, *left_out):
        whole &= (ends_s <= span.start_s) | (starts_s >= span.end_s)
    return whole


def _rows(channel: Signal, samples: Samples, anchors_s: Times, times_s: Times) -> Samples:
    return np.interp(anchors_s[:, None] + times_s, channel.times_s(), samples)


def _typical_waves(
    report: RecordingReport, anchors_s: Times, cycle_s: float
) -> tuple[EcgWave, ...]:
    reach_s = {"P": (-0.5 * cycle_s, 0.0), "QRS": (-0.05, 0.05), "T": (0.0, 0.8 * cycle_s)}
    typical = []
    for name, (earliest_s, latest_s) in reach_s.items():
        waves = [wave for wave in report.ecg_waves if wave.wave == name]
        marks_s = np.array([(w.onset_s, w.peak_s, w.offset_s) for w in waves], float).reshape(-1, 3)
        own = (np.searchsorted(anchors_s, marks_s[:, 1] - earliest_s) - 1).clip(min=0)
        marks_s -= anchors_s[own, None]
        marks_s = marks_s[(marks_s[:, 1] >= earliest_s) & (marks_s[:, 1] <= latest_s)]
        if 2 * len(marks_s) < len(anchors_s):
            continue
        onset_s, offset_s = _median(marks_s[:, 0]), _median(marks_s[:, 2])
        if name == "QRS" and onset_s is not None and report.measurements.qrs_ms is not None:
            offset_s = onset_s + report.measurements.qrs_ms / 1000
        typical.append(EcgWave(waves[0].wave, onset_s, float(np.median(marks_s[:, 1])), offset_s))
    return tuple(typical)


def _typical_sounds(
    recording: Recording, report: RecordingReport, waves: Sequence[EcgWave], on_ecg: bool
) -> tuple[HeartSound, ...]:
    measured = report.measurements
    onset_s = next((wave.onset_s for wave in waves if wave.wave == "QRS"), None)
    if not on_ecg:
        s1_s: float | None = 0.0
    elif onset_s is not None and measured.emat_ms is not None:
        s1_s = onset_s + measured.emat_ms / 1000
    else:  # no EMAT, as in newborn mode: time S1 from the R peaks instead
        r_peaks = [EcgWave("QRS", at_s, at_s, None) for at_s in report.r_peaks_s]
        beats = time_beats(r_peaks, report.sounds, recording.profile.sound_delay_ms)
        s1_s = _median(np.array([beat.emat_ms for beat in beats], float) / 1000)
    if s1_s is None:
        return ()
    peaks_s = [s1_s] if measured.lvst_ms is None else [s1_s, s1_s + measured.lvst_ms / 1000]
    typical = []
    for name, peak_s in zip(("S1", "S2"), peaks_s, strict=False):
        alike = [sound for sound in report.sounds if sound.sound == name]
        edges_s = [
            (s.start_s - s.peak_s, s.end_s - s.peak_s) for s in alike if s.peak_s is not None
        ]
        start_s, end_s = (peak_s + np.median(edges_s, axis=0)).tolist()
        typical.append(HeartSound(alike[0].sound, start_s, end_s, peak_s))
    return tuple(typical)


def _gallops_s(
    sound: Signal, report: RecordingReport, typical: Sequence[HeartSound]
) -> tuple[float | None, float | None]:
    measured = report.measurements
    if len(typical) < 2 or not (measured.s3_present or measured.s4_present):
        return None, None
    s1_s, s2_s = (each.peak_s or 0.0 for each in typical)
    s3, s4 = find_gallops(sound, report.sounds, report.left_out)
    return (
        s2_s + s3.lag_s if s3 and measured.s3_present else None,
        s1_s + s4.lag_s if s4 and measured.s4_present else None,
    )


def _median(values: Times) -> float | None:
    known = values[~np.isnan(values)]
    return float(np.median(known)) if known.size else None
