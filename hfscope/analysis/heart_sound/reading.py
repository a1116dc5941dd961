"""Everything that is read from one heart sound before any finding is made."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from hfscope.analysis.ecg.reading import EcgReading
from hfscope.analysis.heart_sound import quality
from hfscope.analysis.heart_sound.conditioning import condition_with_hum
from hfscope.analysis.heart_sound.network import MODEL, Frames, listen
from hfscope.analysis.heart_sound.segmentation.decoding import decode
from hfscope.analysis.heart_sound.segmentation.ecg_timing import by_ecg_timing, guided
from hfscope.analysis.heart_sound.segmentation.envelope import by_envelope
from hfscope.analysis.heart_sound.segmentation.peaks import with_peaks
from hfscope.analysis.heart_sound.segmentation.two_stage import by_two_stage_cnn
from hfscope.domain.errors import InputError
from hfscope.domain.exam import Corrections
from hfscope.domain.profile import GENERIC, Profile
from hfscope.domain.report import Grade, HeartSound
from hfscope.domain.signal import Signal, Span
from hfscope.domain.text import Text

__all__ = ["DEFAULT", "MODEL", "SEGMENTERS", "SoundReading", "read_sound"]

Segmenter = Callable[[Signal, Frames, EcgReading | None], list[HeartSound]]

DEFAULT = "u-net"
SEGMENTERS: dict[str, Segmenter] = {
    "u-net": lambda _sound, frames, ecg: decode(
        guided(frames, ecg.r_peaks_s, ecg.unread) if ecg else frames
    ),
    "two-stage-cnn": lambda sound, frames, _ecg: by_two_stage_cnn(sound, frames),
    "ecg-timing": lambda _sound, _frames, ecg: by_ecg_timing(ecg.waves if ecg else ()),
    "envelope": lambda sound, _frames, _ecg: by_envelope(sound),
}


@dataclass(frozen=True)
class SoundReading:
    """Findings may be given only when `grade` is good. A good sound may still carry advice.

    `taught_sounds` are the default segmenter's, on which the classifiers were trained.
    """

    conditioned: Signal
    sounds: tuple[HeartSound, ...]
    grade: Grade
    reasons: tuple[Text, ...] = ()
    left_out: tuple[Span, ...] = ()
    taught_sounds: tuple[HeartSound, ...] = ()
    only_thin: bool = False  # its lack of bass is all that makes it poor


def read_sound(
    pcg: Signal,
    profile: Profile = GENERIC,
    ecg: EcgReading | None = None,
    *,
    segmenter: str = DEFAULT,
    corrections: Corrections | None = None,
) -> SoundReading:
    """The grade comes from the sound alone, and is the same with every segmenter."""
    if segmenter not in SEGMENTERS:
        raise InputError(
            Text(
                "There is no segmenter {method}. Choose one of: {names}.",
                method=segmenter,
                names=", ".join(SEGMENTERS),
            )
        )
    sound, hum_share = condition_with_hum(pcg, profile)
    if trouble := quality.nothing_to_hear(pcg):
        return SoundReading(sound, (), trouble.grade, (trouble.reason,))
    frames = listen(sound)
    guide = ecg if ecg and ecg.grade != "unusable" else None
    marks = {
        name: tuple(
            with_peaks(sound, list(_recorded(SEGMENTERS[name](sound, frames, guide), sound)))
        )
        for name in {segmenter, DEFAULT}
    }
    if corrections and (corrections.s1_s, corrections.s2_s) != (None, None):
        marks = dict.fromkeys(
            marks, tuple(_recorded(_corrected(marks[segmenter], corrections), sound))
        )
    left_out = quality.left_out(frames)
    troubles = quality.find_troubles(pcg, sound, hum_share, frames, left_out)
    grade, reasons = quality.verdict(troubles)
    thin = [trouble.reason for trouble in troubles if trouble.grade != "good"] == [quality.NO_BASS]
    return SoundReading(sound, marks[segmenter], grade, reasons, left_out, marks[DEFAULT], thin)


def _corrected(marks: Sequence[HeartSound], corrections: Corrections) -> list[HeartSound]:
    """A person sets a sound's peak. It keeps the edges of a mark that it lies in."""
    kept = []
    for name, peaks_s in (("S1", corrections.s1_s), ("S2", corrections.s2_s)):
        if peaks_s is None:
            kept += [mark for mark in marks if mark.sound == name]
        for peak_s in peaks_s or ():
            around = (mark for mark in marks if mark.start_s <= peak_s <= mark.end_s)
            mark = next(around, HeartSound("S1", peak_s - 0.04, peak_s + 0.06))
            kept.append(replace(mark, sound="S1" if name == "S1" else "S2", peak_s=peak_s))
    return sorted(kept, key=lambda mark: mark.peak_s or mark.start_s)


def _recorded(marks: Sequence[HeartSound], sound: Signal) -> Iterator[HeartSound]:
    """The marks that touch no gap, trimmed to the recording."""
    valid = sound.valid()
    for mark in marks:
        inside = valid[sound.index(mark.start_s) : sound.index(mark.end_s)]
        if inside.size and inside.all():
            yield replace(
                mark, start_s=max(mark.start_s, sound.start_s), end_s=min(mark.end_s, sound.end_s)
            )
