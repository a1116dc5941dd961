"""Files that end before, or go on after, the length that their header states."""

from __future__ import annotations

import os
import re
import struct
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from hfscope.records.formats import limits, mp3_frames

# A program that writes to a pipe cannot know the length, and states one of about 2 or 4 GB.
_UNKNOWN_FROM_BYTES = 2**31 - 2**16
_MAX_CHUNKS = 100
_TAG = re.compile(rb"\0?(ID3|TAG|[A-Za-z0-9 ]{4})")  # or a chunk that the length leaves out
_OGG_PAGE_BYTES = 2**16
_OGG_LAST_PAGE = 0x04


def is_cut_short(path: Path) -> bool:
    """For the formats whose readers give what is left without a word. FLAC's refuses."""
    with limits.opening(path), path.open("rb") as file:
        size, head = os.fstat(file.fileno()).st_size, file.read(256)
        if head.startswith(b"OggS"):
            return not _ogg_ends(file, size)
        if head.startswith(mp3_frames.MARKS):
            return mp3_frames.is_cut_short(head + file.read())
        if head.startswith((b"0       ", b"\xffBIOSEMI")):
            return size < _edf_bytes(file, head)
        if head.startswith((b"FORM", b"RIFX")):
            return size - 7 < int.from_bytes(head[4:8], "big") < _UNKNOWN_FROM_BYTES
        if head.startswith(b"RF64"):
            return size - 7 < int.from_bytes(head[20:28], "little")
        start, stated = _wav_data(file)
        return size - start < stated < _UNKNOWN_FROM_BYTES


def finished_wav(file: BinaryIO) -> bytes | None:
    """The mended content of a WAV whose recorder died before it wrote the final lengths."""
    start, stated = _wav_data(file)
    file.seek(0)
    head = file.read(start)
    data_is_last = start and int.from_bytes(head[4:8], "little") + 8 <= start + stated
    file.seek(start + stated)
    beyond = file.read() if data_is_last else b""
    if not beyond or (stated and (_TAG.match(beyond) or not beyond.strip(b"\0"))):
        file.seek(0)
        return None
    file.seek(start)
    samples = file.read()
    whole, data = (struct.pack("<I", n) for n in (start - 8 + len(samples), len(samples)))
    return b"".join([head[:4], whole, head[8:-4], data, samples])


def _wav_data(file: BinaryIO) -> tuple[int, int]:
    """Where a WAV's samples start and how many bytes it claims for them; zeros if it is no WAV."""
    file.seek(0)
    if file.read(12).startswith(b"RIFF"):
        with suppress(struct.error):
            for _ in range(_MAX_CHUNKS):
                name, length = struct.unpack("<4sI", file.read(8))
                if name == b"data":
                    return file.tell(), length
                file.seek(length + length % 2, os.SEEK_CUR)
    return 0, 0


def _ogg_ends(file: BinaryIO, size: int) -> bool:
    """Whether the file's last page is whole, and says that it is the last."""
    file.seek(max(0, size - _OGG_PAGE_BYTES))
    page = b"OggS" + file.read().rpartition(b"OggS")[2]
    if len(page) < 27:
        return False
    lengths = page[27 : 27 + page[26]]
    return bool(page[5] & _OGG_LAST_PAGE) and len(page) >= 27 + page[26] + sum(lengths)


def _edf_bytes(file: BinaryIO, head: bytes) -> int:
    """The size that the header implies. An unfinished EDF states -1 data records."""
    with suppress(ValueError):
        records, signals = int(head[236:244]), int(head[252:256])
        file.seek(256 + 216 * signals)
        samples = sum(int(file.read(8)) for _ in range(signals))
        return 256 * (signals + 1) + records * samples * (3 if head[0] == 0xFF else 2)
    return 0
