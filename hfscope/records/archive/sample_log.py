"""An append-only file of chunks, of which every complete one survives a crash.

A frame is a mark, two lengths and a CRC-32, then a JSON head, then little-endian float32 samples.
"""

from __future__ import annotations

import json
import struct
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from hfscope.domain.exam import Chunk, Recording, Role
from hfscope.domain.json_values import decode, encode, to_bytes
from hfscope.domain.profile import GENERIC, Profile
from hfscope.domain.signal import Samples, Signal, Span, spans_where
from hfscope.domain.sites import Site
from hfscope.records import durable
from hfscope.records.formats.channels import recording_of

_MARK = b"HFJ1"
_FRAME = struct.Struct("<4sIII")


@dataclass(frozen=True)
class _Head:
    """`profile` is given only when it changes."""

    slot: int
    role: Role
    site: Site | None
    profile: Profile | None
    first_index: int
    rate_hz: float
    start_s: float
    unit: str
    limits: tuple[float, float] | None
    gaps: tuple[Span, ...]


class SampleLog:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = open(path, "xb", buffering=0, opener=durable.open_private)  # noqa: SIM115
        self._profiles: dict[int, Profile] = {}
        durable.sync_folder(path.parent)

    def append(self, chunks: Sequence[Chunk]) -> None:
        """Raises OSError. The reader passes over a frame that was left incomplete."""
        profiles = dict(self._profiles)
        content = bytearray()
        for chunk in chunks:
            content += _frame(chunk, with_profile=profiles.get(chunk.slot) != chunk.profile)
            profiles[chunk.slot] = chunk.profile
        while content:
            del content[: self._file.write(content)]
        durable.sync(self._file.fileno())
        self._profiles = profiles

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()


def read_log(path: Path) -> tuple[Recording, ...]:
    """The recordings that the chunks make. What is missing between chunks is a gap."""
    channels: dict[int, dict[Role, list[tuple[_Head, Samples]]]] = {}
    sites: dict[int, Site | None] = {}
    profiles: dict[int, Profile] = {}
    for head, samples in _frames(path.read_bytes()):
        sites[head.slot] = head.site
        profiles[head.slot] = head.profile or profiles.get(head.slot, GENERIC)
        if len(samples):
            channels.setdefault(head.slot, {}).setdefault(head.role, []).append((head, samples))
    recordings = []
    for slot, roles in sorted(channels.items()):
        signals = {role: _joined(pieces) for role, pieces in roles.items()}
        recordings.append(recording_of(signals, sites[slot], profiles[slot]))
    ecg = next((recording.ecg for recording in recordings if recording.ecg), None)
    return tuple(_doubted(replace(r, ecg=r.ecg or ecg)) for r in recordings)


def _doubted(recording: Recording) -> Recording:
    """Between two devices, a calibrated delay does not outlast an interruption."""
    gaps = (gap for signal in recording.signals.values() for gap in signal.gaps)
    if recording.profile.sound_delay_ms and any(gap.reason == "lost" for gap in gaps):
        return replace(recording, profile=replace(recording.profile, sound_delay_ms=None))
    return recording


def _frame(chunk: Chunk, with_profile: bool) -> bytes:
    piece, profile = chunk.piece, chunk.profile if with_profile else None
    place = (chunk.slot, chunk.role, chunk.site, profile, chunk.first_index)
    described = _Head(*place, piece.rate_hz, piece.start_s, piece.unit, piece.limits, piece.gaps)
    head = to_bytes(encode(described), indent=None)
    body = head + piece.samples.astype("<f4").tobytes()
    return _FRAME.pack(_MARK, len(head), len(body), zlib.crc32(body)) + body


def _frames(content: bytes) -> Iterator[tuple[_Head, Samples]]:
    """Raises ValueError for a log that holds something, but nothing that this release wrote."""
    position, recognised = 0, False
    while 0 <= (position := content.find(_MARK, position)) <= len(content) - _FRAME.size:
        _, head_size, size, checksum = _FRAME.unpack_from(content, position)
        body = content[position + _FRAME.size : position + _FRAME.size + size]
        if 0 < size == len(body) and zlib.crc32(body) == checksum:
            yield (
                decode(_Head, json.loads(body[:head_size])),
                np.frombuffer(body[head_size:], "<f4"),
            )
            position, recognised = position + _FRAME.size + size, True
        else:
            position += 1
    # A power cut may leave zeros, or a first frame that is not whole.
    if not (recognised or _MARK in content or len(content.strip(b"\0")) < _FRAME.size):
        raise ValueError("frames of another kind")


def _joined(pieces: list[tuple[_Head, Samples]]) -> Signal:
    origin = min(head.first_index for head, _ in pieces)
    samples = np.zeros(max(head.first_index + len(part) for head, part in pieces) - origin, "f4")
    reasons = ["", "lost"]
    states = np.ones(len(samples), np.uint8)
    for head, part in pieces:
        here = slice(head.first_index - origin, head.first_index - origin + len(part))
        samples[here], states[here] = part, 0
        for gap in head.gaps:
            if gap.reason not in reasons:
                reasons.append(gap.reason)
            first, last = (
                round((t - head.start_s) * head.rate_hz) for t in (gap.start_s, gap.end_s)
            )
            states[here][max(first, 0) : max(last, 0)] = reasons.index(gap.reason)
    clock = pieces[-1][0]
    start_s = clock.start_s - (clock.first_index - origin) / clock.rate_hz
    gaps = [
        span
        for state, reason in enumerate(reasons)
        if reason
        for span in spans_where(states == state, clock.rate_hz, start_s, reason)
    ]
    gaps.sort(key=lambda gap: gap.start_s)
    return Signal(samples, clock.rate_hz, clock.unit, start_s, tuple(gaps), clock.limits)
