"""Third and fourth heart sounds: a low thud that returns at one place in diastole, beat on beat.

Strength is the thud's height above the quiet on both sides of it, where 10 is as loud as S1 and
S2. The scale is our own, and is not that of any commercial acoustic cardiograph.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import fft, signal

from hfscope.domain.report import HeartSound, RecordingReport
from hfscope.domain.signal import Samples, Signal, Span, Times, touching
from hfscope.dsp.filters import band_pass, resample

# About 2% of normal adults reach these, in folds 1 to 4.
S3_PRESENT_FROM = 0.8
S4_PRESENT_FROM = 0.8

RATE_HZ = 500.0
# A gallop is low, but a diaphragm passes only its upper part. Below 28 Hz, rumble costs more.
GALLOP_BANDS_HZ = ((28.0, 70.0), (60.0, 150.0))
HEART_BAND_HZ = (20.0, 200.0)
S3_AFTER_S2_S = (0.10, 0.22)
S4_FROM_S1_S = (-0.16, -0.06)
FLANK_S = 0.07
# From peak to peak. In a shorter diastole S4 falls where S3 would, and a shorter one hides both.
S3_NEEDS_DIASTOLE_S = 0.24
S4_NEEDS_DIASTOLE_S = 0.36
LONGEST_DIASTOLE_S = 2.0
FEWEST_BEATS = 3


class Gallop(NamedTuple):
    """`lag_s` is the time from the S2 peak (S3), or from the next S1 peak (S4, negative)."""

    strength: float
    spread: float
    lag_s: float


class Gallops(NamedTuple):
    s3: Gallop | None = None
    s4: Gallop | None = None


def find_gallops(
    sound: Signal, sounds: Sequence[HeartSound], left_out: Sequence[Span] = ()
) -> Gallops:
    """None for a gallop that too few beats have room for."""
    s2_s, s1_s = _diastoles(sounds, (*sound.gaps, *left_out))
    if len(s2_s) < FEWEST_BEATS:
        return Gallops()
    samples = resample(sound.samples, sound.rate_hz, RATE_HZ)
    heart = _envelope(samples, HEART_BAND_HZ)
    s2_s, s1_s = s2_s - sound.start_s, s1_s - sound.start_s
    around_s = np.arange(-0.03, 0.05, 1 / RATE_HZ)
    loudness = np.mean([np.median(_rows(heart, at, around_s).max(axis=1)) for at in (s1_s, s2_s)])
    if loudness <= 0:
        return Gallops()
    bands = [_envelope(samples, band_hz) * (10 / loudness) for band_hz in GALLOP_BANDS_HZ]

    diastole_s = s1_s - s2_s
    roomy = diastole_s >= S3_NEEDS_DIASTOLE_S
    s3 = None
    if roomy.sum() >= FEWEST_BEATS:
        latest_s = min(S3_AFTER_S2_S[1], float(np.median(diastole_s[roomy])) - FLANK_S)
        s3 = max(_bump(band, s2_s[roomy], S3_AFTER_S2_S[0], latest_s) for band in bands)
    roomy = diastole_s >= S4_NEEDS_DIASTOLE_S
    s4 = None
    if roomy.sum() >= FEWEST_BEATS:
        s4 = _bump(bands[0], s1_s[roomy], *S4_FROM_S1_S)  # higher up lies the presystolic murmur
    return Gallops(s3, s4)


def heard_without_bass(
    sound: Signal, sounds: Sequence[HeartSound], left_out: Sequence[Span] = ()
) -> Gallops:
    """A thin recorder hides most gallops, so only one that is heard all the same is reported."""
    s3, s4 = find_gallops(sound, sounds, left_out)
    return Gallops(
        s3 if s3 and s3.strength >= S3_PRESENT_FROM else None,
        s4 if s4 and s4.strength >= S4_PRESENT_FROM else None,
    )


def gallop_marks(sound: Signal, report: RecordingReport) -> list[tuple[str, float]]:
    """The name and time of each gallop that the report has, in every diastole with room for it."""
    measured = report.measurements
    if not (measured.s3_present or measured.s4_present):
        return []
    s3, s4 = find_gallops(sound, report.sounds, report.left_out)
    marks = []
    for s2_s, s1_s in zip(*_diastoles(report.sounds, (*sound.gaps, *report.left_out)), strict=True):
        if s3 and measured.s3_present and s1_s - s2_s >= S3_NEEDS_DIASTOLE_S:
            marks.append(("S3", s2_s + s3.lag_s))
        if s4 and measured.s4_present and s1_s - s2_s >= S4_NEEDS_DIASTOLE_S:
            marks.append(("S4", s1_s + s4.lag_s))
    return marks


def _diastoles(sounds: Sequence[HeartSound], spoilt: Sequence[Span]) -> tuple[Times, Times]:
    """The peaks of each S2 and of the S1 that follows it."""
    pairs = [
        (first.start_s, first.peak_s, second.peak_s, second.end_s)
        for first, second in pairwise(sounds)
        if (first.sound, second.sound) == ("S2", "S1")
        and first.peak_s is not None
        and second.peak_s is not None
        and second.peak_s - first.peak_s <= LONGEST_DIASTOLE_S
    ]
    from_s, s2_s, s1_s, until_s = np.array(pairs, dtype=np.float64).reshape(-1, 4).T
    clear = ~touching(from_s, until_s, spoilt)
    return s2_s[clear], s1_s[clear]


def _envelope(samples: Samples, band_hz: tuple[float, float]) -> Samples:
    passed = band_pass(samples, RATE_HZ, *band_hz)
    return np.abs(signal.hilbert(passed, fft.next_fast_len(len(passed))))[: len(passed)]


def _rows(envelope: Samples, anchors_s: Times, lags_s: Times) -> Samples:
    indices = np.rint((anchors_s[:, None] + lags_s) * RATE_HZ).astype(int)
    return envelope[indices.clip(0, len(envelope) - 1)]


def _bump(envelope: Samples, anchors_s: Times, earliest_s: float, latest_s: float) -> Gallop:
    """The most prominent peak of the median beat, less its standard error.

    Prominence, not height, so that the tail of S2 and a diastolic murmur do not pass for a gallop.
    """
    flank = round(FLANK_S * RATE_HZ)
    lags_s = np.arange(earliest_s - FLANK_S, latest_s + FLANK_S, 1 / RATE_HZ)
    beats = _rows(envelope, anchors_s, lags_s)
    typical = np.median(beats, axis=0)
    peaks, shape = signal.find_peaks(typical, prominence=0, wlen=2 * flank + 1)
    inside = np.flatnonzero((peaks >= flank) & (peaks < len(lags_s) - flank))
    if inside.size == 0:
        return Gallop(0.0, 0.0, (earliest_s + latest_s) / 2)
    best = inside[np.argmax(shape["prominences"][inside])]
    base = max(shape["left_bases"][best], shape["right_bases"][best], key=typical.__getitem__)
    low, middle, high = np.percentile(beats[:, peaks[best]] - beats[:, base], (25, 50, 75))
    standard_error = 0.93 * (high - low) / np.sqrt(len(beats))  # of a median, from the quartiles
    strength = np.clip(middle - standard_error, 0, 10)
    return Gallop(round(float(strength), 1), float(high - low), float(lags_s[peaks[best]]))
