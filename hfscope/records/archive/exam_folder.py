"""A saved exam: a folder of WAV, CSV and versioned JSON. docs/formats.md is the specification.

`exam.json` names every other file, and their names follow from their content. Replacing it is
therefore the one step that changes an exam, and a crash leaves the old exam or the new one.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from hfscope.domain.errors import InputError, StorageError
from hfscope.domain.exam import ROLES, Exam, Recording
from hfscope.domain.json_values import (
    MALFORMED,
    decode,
    encode,
    to_bytes,
    unknown_keys,
    with_unknown,
)
from hfscope.domain.report import Report
from hfscope.domain.text import Text
from hfscope.domain.version import VERSION
from hfscope.records import durable
from hfscope.records.archive import signal_files
from hfscope.records.formats import limits

DOCUMENT = "exam.json"
FORMAT = "hfscope-exam"
FORMAT_VERSION = 1

Document = dict[str, Any]

_SIGNAL_FILE = re.compile(r"(pcg(-[a-z_]+)?|ecg|report)-[0-9a-f]{12}\.(wav|csv|json)")
_NOT_THE_FORM = ("recordings", "source", "notices")
_BOOKKEEPING = ("format", "version", "written_by", "report", "retest_due_at", "changes")


def is_exam_folder(folder: Path) -> bool:
    return os.path.isfile(folder / DOCUMENT)  # noqa: PTH113 (Path's raises on a bad name)


def has_remains(folder: Path) -> bool:
    """Whether these are a saved exam's files without the document that gives them a patient."""
    named = any(_SIGNAL_FILE.fullmatch(path.name) for path in folder.glob("*-*.*"))
    return named and not is_exam_folder(folder)


def refuse_remains(folder: Path) -> None:
    if has_remains(folder):
        raise InputError(
            Text(
                "{path} was a saved exam, but its exam.json is gone. Restore that from a backup, "
                "or open the WAV and CSV files one by one.",
                path=str(folder),
            )
        )


def write_exam(folder: str | Path, exam: Exam, report: Report | None = None) -> None:
    """Create the folder, or replace the earlier state of the same exam in it."""
    write_document(Path(folder), exam, report)


def write_document(
    folder: Path, exam: Exam, report: Report | None, changes: Sequence[Document] = ()
) -> None:
    """As `write_exam`, adding `changes` to the exam's log."""
    with durable.storing(folder):
        if folder.is_dir():
            _write_into(folder, exam, report, changes)
        else:
            with durable.new_folder(folder) as partial:
                _write_into(partial, exam, report, changes)


def log_change(folder: Path, change: Document) -> None:
    document = read_document(folder)
    with durable.storing(folder), decoding(folder):
        document["changes"].append(change)
        durable.write_file(folder / DOCUMENT, to_bytes(document))


def read_exam(folder: str | Path) -> Exam:
    folder = Path(folder)
    document = read_document(folder)
    with decoding(folder):
        signals = signal_files.SignalReader(folder)
        recordings = tuple(
            decode(Recording, entry, **{r: signals.read(entry[r]) for r in ROLES if entry.get(r)})
            for entry in document["recordings"]
        )
        exam = replace(decode_form(document), recordings=recordings, source=str(folder))
        if unknown := list(unknown_keys(document, _understood(document))):
            notice = Text(
                "This exam holds fields that this hfscope does not know: {keys}. They are kept, "
                "but do not count. Update hfscope.",
                keys=", ".join(unknown),
            )
            return replace(exam, notices=(notice,))
        return exam


def read_figures(folder: Path) -> tuple[Exam, Report | None]:
    """The form and the saved report, without the samples, so that a trend opens at once."""
    saved = read_saved_report(folder)
    with decoding(folder):
        return decode_form(read_document(folder)), decode(Report | None, saved)


def read_saved_report(folder: str | Path) -> dict[str, Any] | None:
    """The report as it was saved, in the shape of `analyze --json`."""
    folder = Path(folder)
    name = read_document(folder).get("report")
    if name is None:
        return None
    with decoding(folder):
        return dict(json.loads(_read_bytes(signal_files.member(folder, name))))


def read_document(folder: Path) -> Document:
    content = _read_bytes(folder / DOCUMENT)
    with decoding(folder):
        document = json.loads(content)
        if document["format"] != FORMAT:
            raise ValueError("another program's file")
        if document["version"] > FORMAT_VERSION:
            raise InputError(
                Text(
                    "{path} was saved by a newer hfscope, in format version {version}. "
                    "Update hfscope to open it.",
                    path=str(folder),
                    version=document["version"],
                )
            )
        if not (isinstance(document["exam_id"], str) and isinstance(document["recordings"], list)):
            raise ValueError("not an exam")
    return document


def encode_form(exam: Exam) -> Document:
    """Everything about an exam but its recordings."""
    names = [field.name for field in fields(exam) if field.name not in _NOT_THE_FORM]
    return {name: encode(getattr(exam, name)) for name in names}


def decode_form(document: Document) -> Exam:
    return decode(Exam, document, recordings=(), source=None, notices=())


def known_recordings(document: Document) -> list[Document]:
    """The document's recordings as this release would write them."""
    return [
        encode_recording(decode(Recording, entry, **dict.fromkeys(ROLES)))
        | {role: entry[role] for role in ROLES if entry.get(role)}
        for entry in document["recordings"]
    ]


def _understood(document: Document) -> Document:
    own = {key: document[key] for key in _BOOKKEEPING if key in document}
    return own | encode_form(decode_form(document)) | {"recordings": known_recordings(document)}


def encode_recording(recording: Recording) -> Document:
    names = [field.name for field in fields(recording) if field.name not in ROLES]
    return {name: encode(getattr(recording, name)) for name in names} | {
        role: signal_files.describe(signal, role, recording.site)
        for role, signal in recording.signals.items()
    }


@contextmanager
def decoding(folder: Path) -> Iterator[None]:
    try:
        yield
    except MALFORMED as error:
        raise InputError(
            Text(
                "{path} is damaged or is not an hfscope exam. Restore it from a backup, "
                "or open the WAV and CSV files beside it.",
                path=str(folder / DOCUMENT),
            )
        ) from error


def _read_bytes(path: Path) -> bytes:
    limits.check_file(path, limits.MAX_TABLE_BYTES)
    with limits.opening(path):
        return path.read_bytes()


def _write_into(
    folder: Path, exam: Exam, report: Report | None, changes: Sequence[Document]
) -> None:
    as_stored = read_document(folder) if is_exam_folder(folder) else {}
    with decoding(folder):
        earlier = as_stored and _understood(as_stored)
    if earlier and earlier["exam_id"] != exam.exam_id:
        raise StorageError(
            Text("{path} holds another exam. Choose a new folder.", path=str(folder))
        )
    document = {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        "written_by": f"hfscope {VERSION}",
        **encode_form(exam),
        "recordings": [encode_recording(recording) for recording in exam.recordings],
    }
    stored = [entry.get(role) for entry in earlier.get("recordings", ()) for role in ROLES]
    for recording, entry in zip(exam.recordings, document["recordings"], strict=True):
        for role, signal in recording.signals.items():
            path = folder / entry[role]["file"]
            if entry[role] not in stored or not path.is_file():
                durable.write_file(path, signal_files.to_bytes(signal, role))
                stored.append(entry[role])
    if report is not None:
        # The path that the exam came from may hold a patient's name.
        content = to_bytes(replace(report, input=None).to_dict(), indent=None)
        document["report"] = f"report-{hashlib.sha256(content).hexdigest()[:12]}.json"
        durable.write_file(folder / document["report"], content)
    else:
        document["report"] = earlier.get("report") if _same_evidence(earlier, document) else None
    document["retest_due_at"] = _retest_due_at(earlier, exam, report)
    document["changes"] = [*earlier.get("changes", ()), *changes]
    durable.write_file(folder / DOCUMENT, to_bytes(with_unknown(as_stored, earlier, document)))
    if earlier.get("report") not in (None, document["report"]):
        with suppress(OSError, *MALFORMED):
            signal_files.member(folder, earlier["report"]).unlink()


def _retest_due_at(earlier: Document, exam: Exam, report: Report | None) -> str | None:
    """Only a new report calls a retest off. Losing the old one, as in a recovery, must not."""
    if report is None:
        return earlier.get("retest_due_at") if exam.newborn.oximetry else None
    return encode(report.screening.retest_due_at) if report.screening else None


def _same_evidence(earlier: Document, document: Document) -> bool:
    """A saved report outlives a corrected name or ID, and nothing that could alter it."""
    return (
        all(earlier.get(k) == document[k] for k in ("recordings", "mode", "clinical", "newborn"))
        and earlier["patient"].get("age_years") == document["patient"]["age_years"]
    )
