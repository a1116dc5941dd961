"""The quality gate: whether a finding may rest on this sound, and if not, why and what to do.

The limits were chosen on folds 1-4, and are lenient on purpose: a sick heart is often faint.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from hfscope.analysis.heart_sound import faults
from hfscope.analysis.heart_sound.network import FRAME_RATE_HZ, Frames
from hfscope.domain.report import Grade
from hfscope.domain.signal import Mask, Samples, Signal, Span, runs_of, spans_where
from hfscope.domain.text import Caution, Text

SHORTEST_S = 3.0
SHORTEST_TO_LISTEN_TO_S = 0.5
LOWEST_RATE_HZ, FULL_RATE_HZ = 800.0, 1900.0
MOST_GAPS = 0.5

NO_HEART_CHANCE, HEART_CHANCE, CLEAR_HEART_CHANCE = 0.15, 0.6, 0.8
CRYING_CHANCE, NOISE_CHANCE = 0.4, 0.6
SHORTEST_LEFT_OUT_S = 0.2
# How much clear heart sound a finding needs: this share of the recording, within these bounds.
CLEAR_SHARE, CLEAR_BOUNDS_S = 0.25, (2.4, 15.0)

# Each pair is the value at which advice is given, and the value at which findings are withheld.
AT_RAILS = (0.01, 0.04)
NEAR_RAILS = (0.06, 0.12)
CONVERTER_STEPS = (12.0, 4.0)
BASS_DB = (-15.0, -22.0)
HUM_SHARE = 0.2
LEFT_OUT_SHARE = 0.25
FAINT_FS = 0.002
SILENCE_S, SILENT = 3.0, 0.2  # beside the beats

NO_BASS = Text(
    "Little is left under 100 Hz, where the heart sounds are. "
    "Turn off voice processing (audio enhancements) for this microphone."
)

GRADES: tuple[Grade, ...] = ("good", "poor", "unusable")


@dataclass(frozen=True)
class Trouble:
    """`grade` is the best that the sound can still get. With "good", the reason is only advice."""

    grade: Grade
    reason: Text


def verdict(troubles: list[Trouble]) -> tuple[Grade, tuple[Text, ...]]:
    grade = max((trouble.grade for trouble in troubles), key=GRADES.index, default=GRADES[0])
    return grade, tuple(trouble.reason for trouble in troubles)


def nothing_to_hear(pcg: Signal) -> Trouble | None:
    """Why there is no point in listening, if so."""
    heard = faults.excerpt(pcg)
    if heard.size < max(SHORTEST_TO_LISTEN_TO_S * pcg.rate_hz, 2):
        return _too_little(pcg)[0]
    if heard.min() == heard.max():
        return Trouble(
            "unusable",
            Text("The heart sound is silent. Check that the stethoscope is on and plugged in."),
        )
    return None


def left_out(frames: Frames) -> tuple[Span, ...]:
    """Stretches of crying, and of noise: louder than the heart, or with no heart in it."""
    crying = _lasting(frames.crying > CRYING_CHANCE) & frames.heard
    noisy = (frames.noise > NOISE_CHANCE) | (frames.heart < NO_HEART_CHANCE)
    noise = _lasting(_lasting(noisy) & ~crying) & ~crying & frames.heard
    start_s, end_s = frames.times_s[[0, -1]].tolist()
    spans = [
        Span(max(span.start_s, start_s), min(span.end_s, end_s), reason)
        for mask, reason in ((crying, "crying"), (noise, "noise"))
        for span in spans_where(mask, FRAME_RATE_HZ, start_s - 0.5 / FRAME_RATE_HZ, reason)
    ]
    return tuple(sorted(spans, key=lambda span: span.start_s))


def find_troubles(
    pcg: Signal, sound: Signal, hum_share: float, frames: Frames, disturbed: tuple[Span, ...]
) -> list[Trouble]:
    """Causes come before their effects, so that the first reason is the one to act on."""
    raw, heard_s = faults.excerpt(pcg), _seconds(frames.heard)
    needed_s = min(float(np.clip(CLEAR_SHARE * heard_s, *CLEAR_BOUNDS_S)), 0.8 * heard_s)
    has_heart = _seconds(frames.heard & (frames.heart > HEART_CHANCE)) >= needed_s
    troubles = [
        *_too_little(pcg),
        *_too_slowly_sampled(pcg),
        *_clipping(raw, has_heart and hum_share < HUM_SHARE),
        *_humming(hum_share),
        *_too_quiet(raw, sound, has_heart),
        *_voice_processing(sound, has_heart),
    ]
    crying, noise = (_inside(frames, disturbed, reason) for reason in ("crying", "noise"))
    clear = frames.heard & (frames.heart > CLEAR_HEART_CHANCE) & ~crying & ~noise
    grade: Grade = "good" if _seconds(clear) >= needed_s else "poor"
    if grade == "poor" or _seconds(crying | noise) > LEFT_OUT_SHARE * heard_s:
        if _seconds(crying) > min(_seconds(noise), LEFT_OUT_SHARE * heard_s):
            reason = Text("Crying covers the heart sound. Soothe the child, and record again.")
            troubles.append(Trouble(grade, reason))
        elif has_heart:
            reason = Text(
                "Room noise or rubbing covers the heart sound. "
                "Ask for quiet, and hold the stethoscope still."
            )
            troubles.append(Trouble(grade, reason))
    if has_heart and (silent_s := _longest_silence_s(sound, frames)) >= SILENCE_S:
        caution = Caution(
            "The heart sound falls silent for {seconds:.0f} s. Check the patient, then retake.",
            seconds=silent_s,
        )
        troubles.append(Trouble("good", caution))
    if not has_heart:
        reason = Text(
            "No heartbeat can be heard, only noise. "
            "Place the stethoscope firmly on bare skin over the heart, in a quiet room."
        )
        troubles.append(Trouble("unusable", reason))
    return troubles


def _longest_silence_s(sound: Signal, frames: Frames) -> float:
    """Far quieter than the beats, and no gap: the heart stopped, or the stethoscope came off."""
    step = round(sound.rate_hz / 10)
    count = len(sound.samples) // step
    peaks, recorded = (
        values[: count * step].reshape(count, step)
        for values in (np.abs(sound.samples), sound.valid())
    )
    peaks = ndimage.maximum_filter1d(peaks.max(axis=1), 3)
    hearts = np.interp(sound.start_s + (np.arange(count) + 0.5) / 10, frames.times_s, frames.heart)
    seconds = ndimage.maximum_filter1d(peaks, 11)[hearts > CLEAR_HEART_CHANCE]
    beat = np.quantile(seconds, 0.6) if len(seconds) else 0.0
    runs = runs_of((peaks < SILENT * beat) & recorded.all(axis=1))
    lengths = (
        end - first
        for first, end in runs
        if hearts[first:end].mean() < CLEAR_HEART_CHANCE
        or np.median(peaks[first:end]) < 0.01 * SILENT * beat  # the network hears at any gain
    )
    return float(max(lengths, default=0) + 2) / 10


def _too_little(pcg: Signal) -> list[Trouble]:
    heard_s = pcg.recorded_s()
    if pcg.duration_s < SHORTEST_S:
        reason = Text("The heart sound is under 3 s long. Record for at least 5 s.")
    elif heard_s < max(SHORTEST_S, (1 - MOST_GAPS) * pcg.duration_s):
        reason = Text(
            "Too much of the heart sound was lost in gaps. Check the connection, and record again."
        )
    else:
        return []
    return [Trouble("unusable" if heard_s < SHORTEST_S else "poor", reason)]


def _too_slowly_sampled(pcg: Signal) -> list[Trouble]:
    if pcg.rate_hz >= FULL_RATE_HZ:
        return []
    if pcg.rate_hz >= LOWEST_RATE_HZ:
        caution = Caution(
            "A sample rate of {rate} Hz can hide a murmur. Record at 2000 Hz or more.",
            rate=round(pcg.rate_hz),
        )
        return [Trouble("good", caution)]
    reason = Text(
        "A sample rate of {rate} Hz is too low to hold a murmur. Record at 2000 Hz or more.",
        rate=round(pcg.rate_hz),
    )
    return [Trouble("poor", reason)]


def _clipping(raw: Samples, heart_is_loudest: bool) -> list[Trouble]:
    passed = sum(faults.share_at_rails(raw) > limit for limit in AT_RAILS)
    if heart_is_loudest:  # a tone, too, spends its time near its own extremes
        near = faults.share_near_rails(raw)
        passed = max(passed, sum(near > limit for limit in NEAR_RAILS))
    return _by_limits(
        passed, Text("The heart sound is clipping. Lower the input volume, or press less hard.")
    )


def _humming(hum_share: float) -> list[Trouble]:
    """Only advice: the hum is gone by now, and what is left is judged like any other sound."""
    reason = Text("There is mains hum in the heart sound. Unplug the charger, or move the cable.")
    return [Trouble("good", reason)] if hum_share > HUM_SHARE else []


def _too_quiet(raw: Samples, sound: Signal, has_heart: bool) -> list[Trouble]:
    """A low level harms nothing until the converter's steps show, so gain alone never withholds."""
    loudness, step = faults.loudness(sound), faults.converter_step(raw)
    passed = sum(loudness < steps * step for steps in CONVERTER_STEPS)
    if not has_heart and sound.unit == "FS" and np.ptp(raw) < 2 * FAINT_FS:
        passed = len(CONVERTER_STEPS)
    return _by_limits(
        passed, Text("The heart sound is too quiet. Raise the input volume, or press more firmly.")
    )


def _voice_processing(sound: Signal, has_heart: bool) -> list[Trouble]:
    bass_db = faults.bass_db(sound)
    passed = sum(bass_db < limit for limit in BASS_DB)
    if passed < len(BASS_DB) and not has_heart:
        return []
    return _by_limits(passed, NO_BASS)


def _by_limits(passed: int, reason: Text) -> list[Trouble]:
    return [Trouble(GRADES[passed - 1], reason)] if passed else []


def _lasting(mask: Mask) -> Mask:
    """Without holes or stretches that are too short to matter."""
    size = round(SHORTEST_LEFT_OUT_S * FRAME_RATE_HZ) | 1
    return ndimage.grey_opening(ndimage.grey_closing(mask, size), size)


def _inside(frames: Frames, spans: tuple[Span, ...], reason: str) -> Mask:
    mask = np.zeros(len(frames.times_s), dtype=bool)
    for span in spans:
        if span.reason == reason:
            first, end = np.searchsorted(frames.times_s, (span.start_s, span.end_s + 1e-6))
            mask[first:end] = True
    return mask


def _seconds(mask: Mask) -> float:
    return np.count_nonzero(mask) / FRAME_RATE_HZ
