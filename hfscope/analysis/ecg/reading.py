"""Everything that the ECG alone can tell."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from hfscope.analysis.ecg.faults import mended
from hfscope.analysis.ecg.pacing import is_paced
from hfscope.analysis.ecg.quality import judge
from hfscope.analysis.ecg.r_peaks import detectors
from hfscope.analysis.ecg.r_peaks.network import find_candidates
from hfscope.analysis.ecg.waves import delineators
from hfscope.domain.report import EcgWave, Grade
from hfscope.domain.signal import Signal, Span, Times
from hfscope.dsp import ecg_filters

DROWNING_NOISE_S = 4.0  # a shorter doubt is more often one odd beat


@dataclass(frozen=True)
class EcgReading:
    """The marks are given whatever the grade. `unread` has every stretch that may hide a beat."""

    r_peaks_s: Times
    waves: tuple[EcgWave, ...]
    grade: Grade
    reasons: tuple[str, ...] = ()
    paced: bool | None = None
    unread: tuple[Span, ...] = ()


def read_ecg(
    ecg: Signal,
    *,
    r_peaks: str = detectors.DEFAULT,
    delineator: str | None = delineators.DEFAULT,
    ecg_filter: str = ecg_filters.DEFAULT,
) -> EcgReading:
    """The grade is the signal's, whichever methods mark it. No `delineator` means no waves."""
    clean = mended(ecg)
    candidates = find_candidates(clean)
    quality = judge(clean, candidates)
    filtered = replace(clean, samples=ecg_filters.METHODS[ecg_filter](clean.samples, ecg.rate_hz))
    already_found = (r_peaks, ecg_filter) == ("network", "none")
    peaks_s = candidates.beats_s if already_found else detectors.find_r_peaks(filtered, r_peaks)
    waves = delineators.delineate(filtered, peaks_s, delineator) if delineator else ()
    if quality.grade == "good":  # intervals will be measured
        waves = _without_edges_in_noise(waves, quality.unread)
    paced = None if quality.grade == "unusable" else is_paced(ecg, peaks_s, _qrs_widths_s(waves))
    return EcgReading(peaks_s, waves, quality.grade, quality.reasons, paced, quality.unread)


def _without_edges_in_noise(
    waves: tuple[EcgWave, ...], unread: tuple[Span, ...]
) -> tuple[EcgWave, ...]:
    peaks_s, drowned = np.array([wave.peak_s for wave in waves]), np.zeros(len(waves), dtype=bool)
    for span in unread:
        if span.reason == "noise" and span.end_s - span.start_s > DROWNING_NOISE_S:
            drowned |= (peaks_s > span.start_s) & (peaks_s < span.end_s)
    return tuple(
        replace(wave, onset_s=None, offset_s=None) if in_noise else wave
        for wave, in_noise in zip(waves, drowned, strict=True)
    )


def _qrs_widths_s(waves: tuple[EcgWave, ...]) -> Times:
    edges_s = np.array([(w.onset_s, w.offset_s) for w in waves if w.wave == "QRS"], dtype=float)
    widths_s = np.diff(edges_s.reshape(-1, 2)).ravel()
    return widths_s[np.isfinite(widths_s)]
