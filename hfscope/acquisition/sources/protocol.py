"""The framed protocol that every board speaks (docs/protocol.md): a parser and an encoder."""

from __future__ import annotations

import math
import struct
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hfscope.domain.exam import Role
from hfscope.domain.sites import Site
from hfscope.domain.text import Text

VERSION = 1
SYNC = b"\xa5\x5a"
MAX_PAYLOAD = 1400  # a frame fits one Ethernet packet
UDP_PORT = 48350
SUBSCRIBE_EVERY_S = 1.0
LATE_S = 0.25  # a counter this little behind is a repeated packet; further behind, a restart

_DESCRIPTION, _SAMPLES, _SUBSCRIBE = 1, 2, 3
_HEADER = struct.Struct("<2sBHB")  # sync, type, payload length, header check
_CRC = struct.Struct("<I")
_DEVICE = struct.Struct("<BB16sB")  # version, flags, name, streams
_STREAM = struct.Struct("<IiBBB")  # rate in mHz, offset in µs, clock, width, channels
_CHANNEL = struct.Struct("<BBBfiii")  # role, site, unit, scale, zero, lowest, highest
_BLOCK = struct.Struct("<BBI")  # stream, lead-off flags, counter
_COUNTER_SPAN = 1 << 32

# The position is the code on the wire, so these may only grow at their ends.
_ROLES: tuple[Role, ...] = ("pcg", "ecg", "red", "infrared")
_SITES: tuple[Site | None, ...] = (
    None, "mitral", "aortic", "pulmonic", "tricuspid", "other",
    "lung_left_base", "lung_right_base", "lung",
)  # fmt: skip
_UNITS = ("count", "mV", "FS")


@dataclass(frozen=True)
class Channel:
    """A value in `unit` is `(count - zero) * scale`. The converter spans `lowest` to `highest`."""

    role: Role
    site: Site | None = None
    unit: str = "count"
    scale: float = 1.0
    zero: int = 0
    lowest: int = -32768
    highest: int = 32767

    def values(self, counts: ArrayLike) -> NDArray[np.float32]:
        return ((np.asarray(counts, dtype=np.float64) - self.zero) * self.scale).astype(np.float32)

    @property
    def limits(self) -> tuple[float, float]:
        low, high = sorted(self.values([self.lowest, self.highest]).tolist())
        return low, high


@dataclass(frozen=True)
class Stream:
    """Channels that are sampled at the same instants, and share a counter.

    Sample `i` shows the moment `offset_s + i / rate_hz` on the oscillator numbered `clock`.
    """

    rate_hz: float
    channels: tuple[Channel, ...]
    width: int = 2
    clock: int = 0
    offset_s: float = 0.0


@dataclass(frozen=True)
class Description:
    name: str
    streams: tuple[Stream, ...]
    simulated: bool = False


@dataclass(frozen=True, eq=False)
class Block:
    """The samples of one frame: `counts` has a row for each instant and a column for each channel.

    `first_index` is the board's counter, carried on past its 32 bits. `lost` samples are missing
    just before it. After `restarted`, indices have no relation to those of earlier blocks.
    `leads_off` is not zero when an electrode was off at any time in the block.
    """

    description: Description
    stream: int
    first_index: int
    counts: NDArray[np.int32]
    leads_off: int = 0
    lost: int = 0
    restarted: bool = False


class Parser:
    """Turns bytes, cut anywhere, into Blocks. No input makes it raise or hoard memory.

    `frames` counts intact frames, so one is enough to tell this protocol from plain lines.
    `problem` says why a board that does send frames cannot be understood.
    """

    def __init__(self) -> None:
        self.description: Description | None = None
        self.problem: Text | None = None
        self.frames = 0
        self.skipped_bytes = 0
        self._pending = bytearray()
        self._expected: dict[int, int] = {}
        self._replaced: set[int] = set()

    def feed(self, data: bytes) -> list[Block]:
        self._pending += data
        blocks = []
        for kind, payload in self._whole_frames():
            self.frames += 1
            if kind == _DESCRIPTION:
                self._describe(payload)
            elif kind == _SAMPLES and (block := self._block(payload)):
                blocks.append(block)
        return blocks

    def _whole_frames(self) -> list[tuple[int, bytes]]:
        pending, frames, at, used = self._pending, [], 0, 0
        while (start := pending.find(SYNC, at)) >= 0 and start + _HEADER.size <= len(pending):
            _, kind, length, check = _HEADER.unpack_from(pending, start)
            end = start + _HEADER.size + length
            at = start + 1
            if length > MAX_PAYLOAD or check != _header_check(kind, length):
                continue
            if end + _CRC.size > len(pending):
                break
            if _CRC.unpack_from(pending, end)[0] == zlib.crc32(pending[start:end]):
                frames.append((kind, bytes(pending[start + _HEADER.size : end])))
                at = end + _CRC.size
                used += at - start
        if start < 0:
            start = max(at, len(pending) - pending.endswith(SYNC[:1]))
        self.skipped_bytes += start - used
        del pending[:start]
        return frames

    def _describe(self, payload: bytes) -> None:
        description = self.problem = None
        if payload and payload[0] > VERSION:
            self.problem = Text(
                "The board speaks version {version} of the protocol. Update hfscope.",
                version=payload[0],
            )
        else:
            try:
                description = _decode_description(payload)
            except (struct.error, IndexError, ValueError):
                self.problem = Text("The board describes itself wrongly. Flash its firmware again.")
        if description != self.description:
            self._replaced |= self._expected.keys()
            self._expected.clear()
            self.description = description

    def _block(self, payload: bytes) -> Block | None:
        if self.description is None or len(payload) <= _BLOCK.size:
            return None
        number, leads_off, first = _BLOCK.unpack_from(payload)
        if number >= len(self.description.streams):
            return None
        stream, body = self.description.streams[number], payload[_BLOCK.size :]
        if len(body) % (stream.width * len(stream.channels)):
            return None
        counts = _decode_counts(body, stream.width).reshape(-1, len(stream.channels))

        expected = self._expected.get(number, first)
        ahead = (first - expected + _COUNTER_SPAN // 2) % _COUNTER_SPAN - _COUNTER_SPAN // 2
        if -LATE_S * stream.rate_hz <= ahead < 0:
            return None
        restarted = ahead < 0 or number in self._replaced
        self._replaced.discard(number)
        if ahead >= 0:
            first = expected + ahead
        self._expected[number] = first + len(counts)
        return Block(self.description, number, first, counts, leads_off, max(ahead, 0), restarted)


def encode_description(description: Description) -> bytes:
    name = description.name.encode("ascii")
    parts = [_DEVICE.pack(VERSION, description.simulated, name, len(description.streams))]
    for s in description.streams:
        rate, offset = round(s.rate_hz * 1e3), round(s.offset_s * 1e6)
        parts.append(_STREAM.pack(rate, offset, s.clock, s.width, len(s.channels)))
        for c in s.channels:
            codes = _ROLES.index(c.role), _SITES.index(c.site), _UNITS.index(c.unit)
            parts.append(_CHANNEL.pack(*codes, c.scale, c.zero, c.lowest, c.highest))
    return _frame(_DESCRIPTION, b"".join(parts))


def encode_samples(
    description: Description, stream: int, first_index: int, counts: ArrayLike, leads_off: int = 0
) -> bytes:
    """One frame. `counts` has a row for each instant; a single channel may be a flat array."""
    layout = description.streams[stream]
    table = np.asarray(counts).reshape(-1, len(layout.channels))
    half = 1 << (8 * layout.width - 1)
    if table.min() < -half or table.max() >= half:
        raise ValueError(f"A count does not fit {layout.width} bytes.")
    body = table.astype("<i4").reshape(-1, 1).view(np.uint8)[:, : layout.width].tobytes()
    return _frame(_SAMPLES, _BLOCK.pack(stream, leads_off, first_index % _COUNTER_SPAN) + body)


def encode_subscribe() -> bytes:
    """The datagram that asks a networked board to stream to its sender."""
    return _frame(_SUBSCRIBE, b"")


def _header_check(kind: int, length: int) -> int:
    return 0xFF ^ kind ^ (length & 0xFF) ^ (length >> 8)


def _frame(kind: int, payload: bytes) -> bytes:
    if len(payload) > MAX_PAYLOAD:
        raise ValueError(f"A frame holds at most {MAX_PAYLOAD} bytes.")
    start = _HEADER.pack(SYNC, kind, len(payload), _header_check(kind, len(payload))) + payload
    return start + _CRC.pack(zlib.crc32(start))


def _decode_counts(body: bytes, width: int) -> NDArray[np.int32]:
    words = np.zeros((len(body) // width, 4), dtype=np.uint8)
    words[:, 4 - width :] = np.frombuffer(body, dtype=np.uint8).reshape(-1, width)
    return words.view("<i4") >> (8 * (4 - width))  # the shift extends the sign


def _decode_description(payload: bytes) -> Description:
    at = 0

    def next_record(layout: struct.Struct) -> tuple[Any, ...]:
        nonlocal at
        at += layout.size
        return layout.unpack_from(payload, at - layout.size)

    version, flags, name, stream_count = next_record(_DEVICE)
    streams = []
    for _ in range(stream_count):
        rate, offset, clock, width, channel_count = next_record(_STREAM)
        channels = []
        for _ in range(channel_count):
            role, site, unit, scale, zero, lowest, highest = next_record(_CHANNEL)
            # Past this scale, a count could overflow the float32 of a Signal.
            if not (math.isfinite(scale) and 0 < abs(scale) < 1e20 and lowest < highest):
                raise ValueError("impossible channel")
            channels.append(
                Channel(_ROLES[role], _SITES[site], _UNITS[unit], scale, zero, lowest, highest)
            )
        if not (rate and channels and width in (2, 3)):
            raise ValueError("impossible stream")
        streams.append(Stream(rate / 1e3, tuple(channels), width, clock, offset / 1e6))
    if not (version and streams):
        raise ValueError("impossible device")
    printable = "".join(chr(byte) for byte in name if 0x20 <= byte < 0x7F)
    return Description(printable, tuple(streams), bool(flags & 1))
