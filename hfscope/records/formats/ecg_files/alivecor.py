"""AliveCor's ATC: after a signature, blocks of a tag, a length, data and a sum of their bytes."""

from __future__ import annotations

import struct
from pathlib import Path

import numpy as np

from hfscope.domain.exam import Exam
from hfscope.records.formats import channels, limits
from hfscope.records.formats.catalogue import Choices
from hfscope.records.formats.channels import Lead

_LEADS = {
    b"ecg ": "I",
    b"ecg2": "II",
    b"ecg3": "III",
    b"ecg4": "aVR",
    b"ecg5": "aVL",
    b"ecg6": "aVF",
}
_FIRST_BLOCK = 12


def read(path: Path, choices: Choices) -> Exam:
    limits.check_file(path, limits.MAX_STRIP_BYTES)
    with channels.parsing(path, "AliveCor"):
        content, position, blocks = path.read_bytes(), _FIRST_BLOCK, {}
        while position < len(content):
            tag, size = struct.unpack_from("<4sI", content, position)
            end = position + 8 + size
            (checksum,) = struct.unpack_from("<I", content, end)
            if (tag in _LEADS or tag == b"fmt ") and sum(content[position:end]) % 2**32 != checksum:
                raise ValueError("a damaged block")
            blocks[tag], position = content[position + 8 : end], end + 4
        _, rate_hz, step_nv = struct.unpack_from("<BHH", blocks[b"fmt "])
        leads = [
            Lead(name, np.frombuffer(blocks[tag], "<i2") * (step_nv / 1e6), rate_hz)
            for tag, name in _LEADS.items()
            if blocks.get(tag)
        ]
        return channels.exam_of_leads(path, leads, choices.lead)
