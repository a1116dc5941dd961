"""Counts an MP3's frames, since its decoder only estimates their number and skips damaged ones."""

from __future__ import annotations

import re
from dataclasses import dataclass

MARKS = (b"ID3", b"\xff\xe2", b"\xff\xe3", b"\xff\xf2", b"\xff\xf3", b"\xff\xfa", b"\xff\xfb")

_MPEG_1_KBPS = (32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320)
_MPEG_2_KBPS = (8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160)
_MPEG_1_RATES_HZ = (44_100, 48_000, 32_000)
_LAYER_3 = re.compile(rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb]..", re.DOTALL)
_STATED_COUNT = re.compile(rb"(?:Xing|Info)\0\0\0[\x01\x03\x05\x07\t\x0b\r\x0f](....)", re.DOTALL)


@dataclass(frozen=True)
class Frames:
    """The unbroken run of frames from the file's start. `stated` is its first frame's claim."""

    start: int
    end: int
    count: int
    stated: int | None


def find_frames(content: bytes) -> Frames:
    start = 0
    while content.startswith(b"ID3", start):
        size = content[start + 6 : start + 10]
        start += 10 + sum(byte << 7 * place for place, byte in enumerate(reversed(size)))
    end, count = start, 0
    while length := _frame_bytes(content[end : end + 4]):
        end, count = end + length, count + 1
    claim = _STATED_COUNT.search(content, start, start + 50)
    return Frames(start, end, count, int.from_bytes(claim[1], "big") if claim else None)


def is_cut_short(content: bytes) -> bool:
    frames = find_frames(content)
    return frames.end > len(content) or 0 < frames.count < (frames.stated or 0)


def has_hole(content: bytes) -> bool:
    """Whether sound goes on after bytes that are no frame. Tags at the end are no sound."""
    frames = find_frames(content)
    rest = (found.start() for found in _LAYER_3.finditer(content, frames.end))
    return frames.count > 0 and any(find_frames(content[i : i + 8000]).count > 3 for i in rest)


def with_stated_count(content: bytes) -> bytes:
    """Without a count, a varying bit rate makes the decoder stop before the end."""
    frames = find_frames(content)
    if frames.stated is not None or not frames.count:
        return content
    _, version, rate, mode = content[frames.start : frames.start + 4]
    head = bytes([0xFF, version | 1, 0x90 | rate & 0x0C, mode])  # no checksum, and room enough
    side_bytes = ((17, 9), (32, 17))[version >> 3 & 1][mode >> 6 == 3]
    claim = head + bytes(side_bytes) + b"Xing\0\0\0\1" + frames.count.to_bytes(4, "big")
    return claim.ljust(_frame_bytes(head), b"\0") + content[frames.start :]


def _frame_bytes(head: bytes) -> int:
    """Zero if these four bytes start no Layer III frame."""
    if not _LAYER_3.fullmatch(head):
        return 0
    version, bit_rate, rate = head[1] >> 3 & 3, head[2] >> 4, head[2] >> 2 & 3
    if bit_rate in (0, 15) or rate == 3:
        return 0
    per_bit = 144 * _MPEG_1_KBPS[bit_rate - 1] if version == 3 else 72 * _MPEG_2_KBPS[bit_rate - 1]
    rate_hz = _MPEG_1_RATES_HZ[rate] // {3: 1, 2: 2, 0: 4}[version]
    return per_bit * 1000 // rate_hz + (head[2] >> 1 & 1)
