"""What phones and browsers record, and libsndfile cannot open: AAC, Opus in WebM, AMR and WMA."""

from __future__ import annotations

import io
import re
from pathlib import Path
from typing import BinaryIO

import av
import numpy as np
import soundfile

from hfscope.records.formats import limits

# Named outright, so that no playlist can make the library open other files or addresses.
_CONTAINERS = {
    "mov": rb"....ftyp",
    "matroska": rb"\x1aE\xdf\xa3",
    "caf": rb"caff",
    "amr": rb"#!AMR",
    "asf": rb"0&\xb2u",
    "aac": rb"\xff[\xf1\xf9]|ID3",
}


def as_wav(path: Path, stream: BinaryIO) -> bytes | None:
    """The first sound track as a WAV, or None if this is none of those, or is damaged."""
    stream.seek(0)
    start = stream.read(16)
    kind = next((k for k, mark in _CONTAINERS.items() if re.match(mark, start, re.DOTALL)), None)
    if kind is None:
        return None
    stream.seek(0)
    pieces, count, rate_hz = [], 0, 0
    try:
        with av.open(stream, "r", format=kind, metadata_errors="ignore") as container:
            to_float = av.AudioResampler("fltp")
            for frame in container.decode(audio=0):
                for converted in to_float.resample(frame):
                    pieces.append(converted.to_ndarray()[:2].T)
                    count, rate_hz = count + converted.samples, converted.sample_rate
                    limits.check_length(path, count, rate_hz)
        wav = io.BytesIO()
        soundfile.write(wav, np.concatenate(pieces), rate_hz, "FLOAT", format="WAV")
    except (av.FFmpegError, IndexError, ValueError, OSError):
        return None
    return wav.getvalue()
