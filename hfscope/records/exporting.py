"""Writes exams in other formats, into a folder in which nothing is ever overwritten."""

from __future__ import annotations

import hashlib
import itertools
import secrets
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.patient import Patient
from hfscope.domain.report import Report
from hfscope.domain.text import Text
from hfscope.records import durable, reading
from hfscope.records.archive import exam_folder, index
from hfscope.records.archive.entry import Entry, entry_of_exam, read_entry
from hfscope.records.deidentify import deidentified
from hfscope.records.formats.catalogue import EXPORTS, load
from hfscope.records.formats.channels import recording_of
from hfscope.records.formats.exports import table, thesis
from hfscope.records.formats.tables.spreadsheet import csv_bytes

Item = Exam | str | Path | tuple[Exam, Report | None]
Files = dict[str, bytes]


def export(
    exams: Iterable[Item],
    destination: str | Path,
    format: str,
    deidentify: bool = False,
    *,
    analyze: Callable[[Exam], Report] | None = None,
    on_error: Callable[[InputError], None] | None = None,
) -> list[Path]:
    """The files written. A path brings its saved report; `analyze` makes those that are missing.

    With `on_error`, an exam that cannot be read is passed to it and the others go on.
    """
    if format not in EXPORTS:
        raise InputError(
            Text("“{value}” is not one of: {choices}.", value=format, choices=", ".join(EXPORTS))
        )
    job = _Export(Path(destination), format, deidentify, analyze)
    for item in exams:
        try:
            job.add(item)
        except InputError as error:
            if on_error is None:
                raise
            on_error(error)
    return job.finish()


class _Export:
    def __init__(
        self, folder: Path, format: str, deidentify: bool, analyze: Callable[[Exam], Report] | None
    ) -> None:
        self._folder, self._format = folder, format
        self._files, self._file_per = load(EXPORTS[format].writer), EXPORTS[format].file_per
        self._deidentify, self._analyze = deidentify, analyze
        self._pseudonyms: dict[tuple[str, ...], str] = {}
        self._rows: list[table.Row] = []
        self._written: list[Path] = []

    def add(self, item: Item) -> None:
        exam, report, entry = self._load(item)
        if self._file_per != "recording" and report is None and self._analyze is not None:
            report = self._analyze(exam)
        report = report and Report.from_dict(report.to_dict())  # rounded as in JSON
        path = "" if self._deidentify else exam.source or ""
        if self._deidentify:
            exam, report = deidentified(exam, self._pseudonym(exam.patient)), _coded(report)
        if self._file_per == "export":
            self._rows.append(table.row(exam, entry, report, path))
        elif self._file_per == "exam":
            self._write(_stem(exam), lambda stem: self._files(stem, exam, report))
        elif not self._write(
            _stem(exam, self._format), lambda stem: self._signal_files(stem, exam)
        ):
            raise InputError(Text("The exam has no recording. Export it as FHIR or as a table."))

    def finish(self) -> list[Path]:
        if self._rows:
            self._write("exams", lambda stem: self._files(stem, self._rows))
        return self._written

    def _load(self, item: Item) -> tuple[Exam, Report | None, Entry]:
        if isinstance(item, str | Path):
            if exam_folder.is_exam_folder(Path(item)):
                return self._load_saved(Path(item))
            item = reading.read(item)
        exam, report = item if isinstance(item, tuple) else (item, None)
        return exam, report, entry_of_exam(Path(), exam)

    def _load_saved(self, folder: Path) -> tuple[Exam, Report | None, Entry]:
        entry = read_entry(folder)
        form, report = exam_folder.read_figures(folder) if entry.level else (Exam(()), None)
        if self._file_per == "export" and report:  # thousands of rows, and none needs its samples
            return replace(form, source=str(folder)), report, entry
        return exam_folder.read_exam(folder), report, entry

    def _pseudonym(self, patient: Patient) -> str:
        """Random, and the same for one patient within this export, so that folds can be split."""
        patient_id, name = index.key(patient.patient_id), index.key(patient.name)
        fresh = f"subject-{secrets.token_hex(5)}"
        who = (patient_id,) if patient_id else ("", name)
        return self._pseudonyms.setdefault(who, fresh) if any(who) else fresh

    def _signal_files(self, stem: str, exam: Exam) -> Files:
        """A set of files for each recording, and for several a manifest that joins them."""
        recordings = [_without_empty_signals(r) for r in exam.recordings if r.duration_s]
        if len(recordings) == 1:
            return self._files(stem, exam, recordings[0])
        contents: Files = {}
        rows = []
        for number, recording in enumerate(recordings, 1):
            name = "_".join(filter(None, (stem, str(number), recording.site)))
            if own := self._files(name, exam, recording):
                contents |= own
                first, *others = own
                rows.append(
                    (stem, recording.site, first, *(n for n in others if n.endswith("_ecg.csv")))
                )
        if rows:
            contents[f"{stem}_manifest.csv"] = csv_bytes(
                [("exam", "site", "pcg", "ecg")[: max(map(len, rows))], *rows]
            )
        return contents

    def _write(self, stem: str, make: Callable[[str], Files]) -> bool:
        """All of an exam's files or none, under the first numbering of the stem that is free."""
        with durable.storing(self._folder):
            durable.make_folder(self._folder)
            for number in itertools.count(1):
                contents = make(stem if number == 1 else f"{stem}_{number}")
                with suppress(FileExistsError):
                    self._written += _write_new(self._folder, contents)
                    break
        return bool(contents)


def _write_new(folder: Path, contents: Files) -> list[Path]:
    claimed: list[Path] = []
    try:
        for name in contents:
            (folder / name).touch(mode=0o600, exist_ok=False)
            claimed.append(folder / name)
        for path in claimed:
            durable.write_file(path, contents[path.name])
    except BaseException:
        for path in claimed:
            path.unlink(missing_ok=True)
        raise
    return claimed


def _stem(exam: Exam, format: str = "") -> str:
    moment = f"{exam.started_at:%Y%m%d_%H%M%S}" if exam.started_at else "exam"
    parts = [moment, hashlib.sha256(exam.exam_id.encode()).hexdigest()[:6]]
    parts += ["simulated"] * exam.simulated
    parts += [thesis.age_and_sex(exam)] * (format == "thesis")
    return "_".join(filter(None, parts))  # a WFDB record's name allows no other sign


def _coded(report: Report | None) -> Report | None:
    """Without its sentences, which may give an exact age or the time of a retest."""
    if report is None:
        return None
    blank: dict[str, Any] = {"reasons": (), "summary": ""}
    screening = report.screening and replace(report.screening, retest_due_at=None, **blank)
    triage = replace(report.triage, reason_groups=(), **blank)
    return replace(report, triage=triage, screening=screening)


def _without_empty_signals(recording: Recording) -> Recording:
    signals = {role: signal for role, signal in recording.signals.items() if signal.duration_s}
    kept = recording_of(signals, recording.site, recording.profile)
    return replace(kept, cut_short=recording.cut_short)
