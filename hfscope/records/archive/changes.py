"""The log of corrections that each saved exam carries."""

from __future__ import annotations

import getpass
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from hfscope.domain.exam import Exam
from hfscope.domain.form_fields import PARTS
from hfscope.records.archive import exam_folder
from hfscope.records.archive.entry import signals_in
from hfscope.records.archive.exam_folder import Document


@dataclass(frozen=True)
class Change:
    """`field` is a key of exam.json such as `patient.name`, or an event with no values:
    `deleted`, `restored` or `recovered`. `user` is the account on the computer.
    """

    at: datetime
    user: str
    field: str
    before: Any = None
    after: Any = None


def read_changes(folder: Path) -> list[Change]:
    logged = exam_folder.read_document(folder)
    with exam_folder.decoding(folder):
        return [
            Change(datetime.fromisoformat(c["at"]), c["user"], c["field"], c["before"], c["after"])
            for c in logged["changes"]
        ]


def note(field: str, before: Any = None, after: Any = None) -> Document:
    at = datetime.now().astimezone().isoformat(timespec="seconds")
    return {"at": at, "user": _user(), "field": field, "before": before, "after": after}


def differences(folder: Path, exam: Exam) -> list[Document]:
    """What saving `exam` over the folder would change."""
    stored = exam_folder.read_document(folder)
    with exam_folder.decoding(folder):
        before = _flat(exam_folder.decode_form(stored))
        old = exam_folder.known_recordings(stored)
        new = [exam_folder.encode_recording(recording) for recording in exam.recordings]
        notes = [note(key, before[key], v) for key, v in _flat(exam).items() if before[key] != v]
        if old != new:
            # The files of a replaced recording stay in the folder, and this says what they are.
            replaced = [recording for recording in old if recording not in new]
            notes.append(note("recordings", replaced, [r for r in new if r not in old]))
    return notes


def loses_samples(folder: Path, exam: Exam) -> bool:
    fresh = {"recordings": [exam_folder.encode_recording(one) for one in exam.recordings]}
    stored, kept = (
        {signal["file"] for signal in signals_in(document)}
        for document in (exam_folder.read_document(folder), fresh)
    )
    return not stored <= kept


def _flat(exam: Exam) -> Document:
    form = exam_folder.encode_form(exam)
    nested = {f"{part}.{key}": value for part in PARTS for key, value in form.pop(part).items()}
    return nested | form


def _user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):  # an account with no name, as in a container
        return ""
