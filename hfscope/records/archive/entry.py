"""What a list of exams shows of each, without reading its samples."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Mode, Site
from hfscope.domain.json_values import MALFORMED, decode
from hfscope.domain.patient import Patient
from hfscope.domain.report import Level, Outcome
from hfscope.records.archive import exam_folder
from hfscope.records.archive.exam_folder import Document

RECOVERED = "recovered"


@dataclass(frozen=True)
class Entry:
    """`level`, `outcome` and `cautioned` come from the saved report, if there is one."""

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
            )
    return entry


def signals_in(document: Document) -> list[Document]:
    parts = (part for recording in document["recordings"] for part in recording.values())
    return [part for part in parts if isinstance(part, dict) and "file" in part]
