"""What an exported file says to hfscope beyond its own format: profile, clock, gaps and form.

The notes are lines of ASCII that other programs see as comments. They are why an export opens
again with its equaliser and delay, and why a simulated one stays marked.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from hfscope.domain.exam import Exam, Role
from hfscope.domain.json_values import MALFORMED, decode, encode
from hfscope.domain.profile import GENERIC, Profile
from hfscope.domain.signal import Signal, Span
from hfscope.domain.sites import Site
from hfscope.records.formats.channels import recording_of

PREFIX = "hfscope-1:"
_LINE_LENGTH = 200  # WFDB's C library stops at 255


@dataclass(frozen=True)
class Placement:
    """Of the `total` samples in the file, `count` from `first` on are the signal."""

    role: Role
    total: int
    first: int
    count: int
    rate_hz: float
    start_s: float
    unit: str
    limits: tuple[float, float] | None
    gaps: tuple[Span, ...]


@dataclass(frozen=True)
class Notes:
    """`exam` is the form alone."""

    exam: Exam = field(default_factory=lambda: Exam(()))
    site: Site | None = None
    profile: Profile = GENERIC
    placements: tuple[Placement, ...] = ()
    cut_short: bool = False

    def restore(self, signals: Mapping[Role, Signal]) -> Exam:
        """The exam that was exported. A signal that another program has cut stays as read."""
        restored = dict(signals)
        for place in self.placements:
            if place.role in signals and len(signals[place.role].samples) == place.total:
                samples = signals[place.role].samples[place.first : place.first + place.count]
                restored[place.role] = Signal(
                    samples, place.rate_hz, place.unit, place.start_s, place.gaps, place.limits
                )
        edited = any(restored[role] is signal for role, signal in signals.items())
        profile = replace(self.profile, sound_delay_ms=None) if edited else self.profile
        recording = replace(recording_of(restored, self.site, profile), cut_short=self.cut_short)
        return replace(self.exam, recordings=(recording,))


def to_lines(notes: Notes) -> list[str]:
    document = encode(notes)
    for key in ("exam_id", "source", "notices"):  # one site of an exam must not replace the whole
        del document["exam"][key]
    text = json.dumps(document, separators=(",", ":"))
    for trimmed in " #":  # readers trim these from a comment's ends
        text = text.replace(trimmed, f"\\u{ord(trimmed):04x}")
    pieces = [text[i : i + _LINE_LENGTH] for i in range(0, len(text), _LINE_LENGTH)]
    # Numbered, because EDF readers sort annotations.
    return [f"{PREFIX}{number:06}:{piece}" for number, piece in enumerate(pieces)]


def from_lines(lines: Iterable[str]) -> Notes | None:
    ours = sorted(line for line in lines if line.startswith(PREFIX))
    try:
        return decode(Notes, json.loads("".join(line.split(":", 2)[2] for line in ours)))
    except MALFORMED:
        return None


def wav_with_lines(wav: bytes, lines: list[str]) -> bytes:
    """Append a RIFF chunk, which players skip."""
    body = "\n".join(lines).encode("ascii")
    body += b"\n" * (len(body) % 2)
    chunks = wav[8:] + b"\0" * (len(wav) % 2) + b"hfsc" + len(body).to_bytes(4, "little") + body
    return b"RIFF" + len(chunks).to_bytes(4, "little") + chunks


def lines_in_wav(wav: bytes) -> list[str]:
    position = 12
    while wav.startswith(b"RIFF") and position + 8 <= len(wav):
        size = int.from_bytes(wav[position + 4 : position + 8], "little")
        if wav[position : position + 4] == b"hfsc":
            return wav[position + 8 : position + 8 + size].decode("ascii", "replace").split()
        position += 8 + size + size % 2
    return []
