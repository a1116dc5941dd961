"""Everything that the ECG alone can tell."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from hfscope.analysis.ecg import pauses
from hfscope.analysis.ecg.faults import mended
from hfscope.analysis.ecg.pacing import is_paced
from hfscope.analysis.ecg.quality import NO_BEATS, NOISE, EcgQuality, judge
from hfscope.analysis.ecg.r_peaks import detectors
from hfscope.analysis.ecg.r_peaks.network import LOWEST_RATE_HZ, Candidates, find_candidates
from hfscope.analysis.ecg.rhythm import rates_by_stretch
from hfscope.analysis.ecg.ventricular import find_ventricular
from hfscope.analysis.ecg.waves import delineators
from hfscope.domain.report import EcgWave, Grade, Stretch
from hfscope.domain.signal import Signal, Span, Times, inside
from hfscope.domain.text import Text
from hfscope.dsp import ecg_filters

LONG_S = 120.0  # from here, a recording may be unusable as a whole and still have clear minutes
VENTRICULAR = Text("The ECG has no ordinary beats where it alerts, so little can be measured.")
DROWNING_NOISE_S = 4.0  # a shorter doubt is more often one odd beat


@dataclass(frozen=True)
class EcgReading:
    """The marks are given whatever the grade. `unread` has every stretch that may hide a beat.

    `episodes` are the dangerous rhythms, and `rates` the heart rate stretch by stretch.
    """

    r_peaks_s: Times
    waves: tuple[EcgWave, ...]
    grade: Grade
    reasons: tuple[str, ...] = ()
    paced: bool | None = None
    unread: tuple[Span, ...] = ()
    episodes: tuple[Span, ...] = ()
    rates: tuple[Stretch, ...] = ()
    mended: Signal = field(default_factory=lambda: Signal(np.empty(0), 1))


def read_ecg(
    ecg: Signal,
    *,
    r_peaks: str = detectors.DEFAULT,
    delineator: str | None = delineators.DEFAULT,
    ecg_filter: str = ecg_filters.DEFAULT,
    corrected_s: Sequence[float] | None = None,
) -> EcgReading:
    """The grade is the signal's, whichever methods mark it. No `delineator` means no waves.

    `corrected_s` are R peaks that a person has set. They are taken as sure.
    """
    clean = mended(ecg)
    if corrected_s is None:
        found = find_candidates(clean)
    else:
        times_s = np.unique([t for t in corrected_s if ecg.start_s <= t < ecg.end_s])
        found = Candidates(times_s, np.ones(len(times_s), np.float32))
    candidates, quality, episodes, rates = _watch(clean, found)
    filtered = replace(clean, samples=ecg_filters.METHODS[ecg_filter](clean.samples, ecg.rate_hz))
    already_found = corrected_s is not None or (r_peaks, ecg_filter) == ("network", "none")
    peaks_s = candidates.beats_s if already_found else detectors.find_r_peaks(filtered, r_peaks)
    waves = delineators.delineate(filtered, peaks_s, delineator) if delineator else ()
    if quality.grade == "good":  # intervals will be measured
        waves = _without_edges_in_noise(waves, quality.unread)
    paced = None if quality.grade == "unusable" else is_paced(ecg, peaks_s, _qrs_widths_s(waves))
    return EcgReading(
        peaks_s,
        waves,
        quality.grade,
        quality.reasons,
        paced,
        quality.unread,
        episodes,
        rates,
        clean,
    )


def _watch(
    ecg: Signal, found: Candidates
) -> tuple[Candidates, EcgQuality, tuple[Span, ...], tuple[Stretch, ...]]:
    """Dangerous rhythms come before the grade, which would take them for noise or for beats."""
    if ecg.duration_s < pauses.PAUSE_S or ecg.rate_hz < LOWEST_RATE_HZ:
        return found, judge(ecg, found), (), ()
    ventricular, rates = find_ventricular(ecg)
    sizes = pauses.wave_sizes(ecg)
    still = pauses.find_pauses(replace(ecg, gaps=(*ecg.gaps, *ventricular)), found, sizes)
    beatless = [*ventricular, *(Span(p.start_s + 0.2, p.end_s - 0.2) for p in still)]
    kept = ~inside(found.times_s, beatless)
    found = Candidates(found.times_s[kept], found.probabilities[kept])
    quality = judge(ecg, found, still)
    if ventricular:
        reasons = tuple(reason for reason in quality.reasons if reason not in (NOISE, NO_BEATS))
        quality = EcgQuality(
            quality.grade, (VENTRICULAR, *reasons), (*quality.unread, *ventricular)
        )
    if quality.grade != "unusable" or ecg.duration_s > LONG_S:
        rates += rates_by_stretch(
            found.beats_s, quality.unread, none_missed=quality.grade == "good"
        )
    elif pauses.beats_stand_alone(ecg, found.beats_s, sizes):
        rates += rates_by_stretch(found.beats_s, none_missed=True)
    episodes = sorted([*ventricular, *still], key=lambda span: span.start_s)
    return found, quality, tuple(episodes), tuple(sorted(rates, key=lambda rate: rate.start_s))


def _without_edges_in_noise(
    waves: tuple[EcgWave, ...], unread: tuple[Span, ...]
) -> tuple[EcgWave, ...]:
    noise = [s for s in unread if s.reason == "noise" and s.end_s - s.start_s > DROWNING_NOISE_S]
    drowned = inside(np.array([wave.peak_s for wave in waves]), noise)
    return tuple(
        replace(wave, onset_s=None, offset_s=None) if in_noise else wave
        for wave, in_noise in zip(waves, drowned, strict=True)
    )


def _qrs_widths_s(waves: tuple[EcgWave, ...]) -> Times:
    edges_s = np.array([(w.onset_s, w.offset_s) for w in waves if w.wave == "QRS"], dtype=float)
    widths_s = np.diff(edges_s.reshape(-1, 2)).ravel()
    return widths_s[np.isfinite(widths_s)]
