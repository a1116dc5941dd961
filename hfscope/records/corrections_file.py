"""A person's marks for a recording that is no saved exam, in a small file beside it."""

from __future__ import annotations

import hashlib
import json
from dataclasses import replace
from pathlib import Path

from hfscope.domain.exam import Corrections, Exam, Recording
from hfscope.domain.json_values import MALFORMED, decode, encode, to_bytes
from hfscope.domain.text import Text
from hfscope.records import durable

VERSION = 1


def beside(path: Path) -> Path:
    return path.parent / f"{path.name}.marks.json"


def write_corrections(path: Path, recordings: tuple[Recording, ...]) -> Path:
    """`path` is the file that `recordings` were read from. It is not touched."""
    marks = {_checksum(one): encode(one.corrections) for one in recordings if one.corrections}
    with durable.storing(path.parent):
        durable.write_file(beside(path), to_bytes({"version": VERSION, "marks": marks}))
    return beside(path)


def with_corrections(exam: Exam, path: Path) -> Exam:
    """Marks are filed by their samples' checksum, so they never land on another recording."""
    try:
        document = json.loads(beside(path).read_bytes())
        if document["version"] > VERSION:
            raise ValueError("of a later release")
        marks = {key: decode(Corrections, value) for key, value in document["marks"].items()}
    except OSError:
        return exam
    except MALFORMED:
        notice = Text("The corrected marks beside this file cannot be read, and were not used.")
        return replace(exam, notices=(*exam.notices, notice))
    recordings = (
        replace(one, corrections=marks.get(_checksum(one), one.corrections))
        for one in exam.recordings
    )
    return replace(exam, recordings=tuple(recordings))


def _checksum(recording: Recording) -> str:
    first = next(iter(recording.signals.values()), None)
    return hashlib.sha256(first.samples.astype("<f4").tobytes() if first else b"").hexdigest()
