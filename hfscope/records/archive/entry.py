"""What a list of exams shows of each, without reading its samples."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import takewhile
from pathlib import Path

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Mode
from hfscope.domain.json_values import MALFORMED, decode
from hfscope.domain.patient import Patient
from hfscope.domain.report import AlertKind, Level, Outcome
from hfscope.domain.sites import Site
from hfscope.records.archive import exam_folder
from hfscope.records.archive.exam_folder import Document

RECOVERED = "recovered"


@dataclass(frozen=True)
class Entry:
    """`level`, `outcome`, `cautioned` and `alerts` come from the saved report, if there is one."""

    path: Path
    exam_id: str
    patient: Patient
    started_at: datetime | None
    mode: Mode
    simulated: bool
    sites: tuple[Site | None, ...]
    duration_s: float
    mother_id: str = ""
    recovered: bool = False
    level: Level | None = None
    outcome: Outcome | None = None
    retest_due_at: datetime | None = None
    cautioned: bool = False
    alerts: tuple[AlertKind, ...] = ()
    damaged: bool = False
    source_name: str = ""
    signed: bool = False


def entry_of_exam(path: Path, exam: Exam) -> Entry:
    return Entry(
        path,
        exam.exam_id,
        exam.patient,
        exam.started_at,
        exam.mode,
        exam.simulated,
        tuple(recording.site for recording in exam.recordings),
        max((recording.duration_s for recording in exam.recordings), default=0.0),
        exam.newborn.mother_id,
        source_name=exam.source_name,
    )


def read_entry(folder: Path) -> Entry:
    document = exam_folder.read_document(folder)
    with exam_folder.decoding(folder):
        recordings = document["recordings"]
        entry = replace(
            entry_of_exam(folder, exam_folder.decode_form(document)),
            sites=tuple(decode(Site | None, recording["site"]) for recording in recordings),
            duration_s=max((s["count"] / s["rate_hz"] for s in signals_in(document)), default=0.0),
            recovered=any(change["field"] == RECOVERED for change in document["changes"]),
            signed=bool(document.get("reviews")) and not _changed_since_signed(document),
            retest_due_at=decode(datetime | None, document.get("retest_due_at")),
        )
    # A report can be made again, so a damaged one does not hide its exam.
    with suppress(InputError, *MALFORMED):
        if report := exam_folder.read_saved_report(folder):
            screening = report.get("screening") or {}
            return replace(
                entry,
                level=decode(Level, report["triage"]["level"]),
                outcome=decode(Outcome | None, screening.get("outcome")),
                cautioned=bool((screening or report["triage"]).get("cautioned")),
                alerts=tuple(
                    dict.fromkeys(decode(AlertKind, a["kind"]) for a in report.get("alerts", ()))
                ),
            )
    return entry


def _changed_since_signed(document: Document) -> bool:
    """A signature does not cover what was recorded or entered after it."""
    latest_first = (change["field"] for change in reversed(document["changes"]))
    since = takewhile(lambda field: field != "reviews", latest_first)
    return any(field.startswith(("recordings", "clinical", "newborn")) for field in since)


def checked(entry: Entry) -> Entry:
    """Marked if a file has gone or lost its end since it was indexed. No sample is read."""
    with suppress(InputError, OSError, *MALFORMED):
        signals = signals_in(exam_folder.read_document(entry.path))
        # No sample takes under two bytes, as text or as sound.
        if all((entry.path / s["file"]).stat().st_size >= 2 * s["count"] for s in signals):
            return entry
    return replace(entry, damaged=True)


def signals_in(document: Document) -> list[Document]:
    parts = (part for recording in document["recordings"] for part in recording.values())
    return [part for part in parts if isinstance(part, dict) and "file" in part]
