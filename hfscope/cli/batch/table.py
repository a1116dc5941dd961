"""A batch's results as a CSV table, one row per recording. It is also what `--resume` reads."""

from __future__ import annotations

import codecs
import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from hfscope.domain import measurements
from hfscope.domain.errors import InputError, RateUnknownError, StorageError
from hfscope.domain.labels import LABELS
from hfscope.domain.report import Report
from hfscope.records.durable import write_file
from hfscope.records.formats.exports.table import decision_cells
from hfscope.records.formats.manifest_rows import is_manifest
from hfscope.records.formats.tables.spreadsheet import guard
from hfscope.records.formats.tables.text import read_head
from hfscope.records.reading import read

Row = dict[str, str]

SAMPLES_FROM_ROWS = 100

# Scripts may count columns, so these keep their places and every other follows them.
_FIRST_COLUMNS = """input error mode simulated triage screening summary abnormal_heart_sound
abnormal_heart_sound_probability murmur murmur_probability heart_failure heart_failure_probability
recording recordings site duration_s pcg_quality ecg_quality heart_rate_bpm rhythm qrs_ms emat_ms
emat_percent emat_calibrated lvst_ms s3_strength s3_present s4_strength s4_present reasons
settings alerts next_step brest_lowest brest_highest brest_band"""
_FINDINGS = (f"{label}{suffix}" for label in LABELS for suffix in ("", "_probability"))
COLUMNS = tuple(dict.fromkeys((*_FIRST_COLUMNS.split(), *_FINDINGS, *measurements.COLUMNS)))


class Table:
    """Each exam is appended as it finishes, so an interruption loses only those in hand."""

    def __init__(self, path: Path, settings: str, *, resume: bool, overwrite: bool) -> None:
        self.path, self._settings = path, settings
        with self._writing():
            if path.exists() and not path.is_file():
                raise StorageError(f"{path} is not a file. Give --csv a file name.")
            if path.exists() and not (resume or overwrite):
                raise StorageError(f"{path} exists. Add --resume to continue it, or --overwrite.")
            if overwrite and _is_an_input(path):
                raise StorageError(f"{path} may hold or list recordings. Give --csv another name.")
            exams = self._finished_exams() if resume and path.exists() else []
            self._rewrite(exams)
        self._resumed = bool(exams)
        self._finished = Counter(exam[0]["input"] for exam in exams)

    def still_to_do(self, names: Sequence[str]) -> list[int]:
        """Indices of the names that have no result yet. An input that failed is tried again."""
        seen: Counter[str] = Counter()
        wanted = []
        for index, name in enumerate(map(cell, names)):
            seen[name] += 1
            if seen[name] > self._finished[name]:
                wanted.append(index)
        return wanted

    def add(self, report: Report) -> None:
        with self._writing(), self.path.open("ab") as file:
            file.write(_encoded(rows_of(report, self._settings)))

    def put_in_order(self, names: Sequence[str]) -> None:
        """As an unbroken run would have left it. Rows of other inputs stay, at the top."""
        if self._resumed:
            places = {cell(name): place for place, name in reversed(list(enumerate(names)))}
            with self._writing():
                exams = self._exams()
                self._rewrite(sorted(exams, key=lambda exam: places.get(exam[0]["input"], -1)))

    def _finished_exams(self) -> list[list[Row]]:
        exams = [exam for exam in self._exams() if not exam[0]["error"]]
        if any(exam[0]["settings"] != cell(self._settings) for exam in exams):
            raise InputError(
                f"{self.path} was made with other options, models or another hfscope (see its "
                "settings column). Repeat those, or write a new table."
            )
        return exams

    def _exams(self) -> list[list[Row]]:
        """The rows of each whole exam. One that a crash cut short is left out."""
        content = self.path.read_bytes()
        if not content:
            return []
        lines = content[: content.rfind(b"\n") + 1].decode("utf-8-sig", "replace")
        reader = csv.DictReader(io.StringIO(lines, newline=""))
        exams: list[list[Row]] = []
        try:
            names = tuple(reader.fieldnames or ())
            if names != COLUMNS[: len(names)] or "settings" not in names:
                raise ValueError("other columns")
            for row in reader:
                if None in row or None in row.values():
                    raise ValueError("a row of another length")
                if row["recording"] in ("", "1") or not exams:
                    exams.append([])
                exams[-1].append(row)
            return [exam for exam in exams if len(exam) == max(int(exam[0]["recordings"]), 1)]
        except (ValueError, csv.Error) as error:
            raise InputError(
                f"{self.path} is not a table as hfscope wrote it, so it cannot be continued. "
                "Give --csv another name."
            ) from error

    def _rewrite(self, exams: Iterable[list[Row]]) -> None:
        # The byte-order mark is how Excel knows that a Chinese file name is UTF-8.
        header = codecs.BOM_UTF8 + _encoded([dict(zip(COLUMNS, COLUMNS, strict=True))])
        write_file(self.path, header + _encoded(row for exam in exams for row in exam))

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise StorageError(
                f"{self.path} cannot be written: {error.strerror}. Check its folder, close it in "
                "other programs, and run again with --resume."
            ) from error


def rows_of(report: Report, settings: str) -> list[Row]:
    """An exam without recordings, such as an unreadable one, still gets its row."""
    report = Report.from_dict(report.to_dict())  # rounded as in JSON
    decision = report.screening or report.triage
    exam = {key: getattr(report, key) for key in ("input", "error", "mode", "simulated")} | {
        **decision_cells(report),
        "triage": report.triage.level,
        "recordings": len(report.recordings),
        "reasons": " | ".join(decision.reasons),
        "settings": settings,
    }
    for finding in report.findings:
        exam[finding.label] = finding.positive
        exam[f"{finding.label}_probability"] = finding.probability
    rows = [
        exam
        | {key: measurements.value_of(recording, key) for key in measurements.COLUMNS}
        | {
            "recording": number,
            "site": recording.site,
            "duration_s": recording.duration_s,
            "pcg_quality": recording.quality.pcg,
            "ecg_quality": recording.quality.ecg,
            "reasons": " | ".join(dict.fromkeys((*decision.reasons, *recording.quality.reasons))),
        }
        for number, recording in enumerate(report.recordings, start=1)
    ]
    return [{column: cell(row.get(column)) for column in COLUMNS} for row in rows or [exam]]


def cell(value: Any) -> str:
    """One line of text that a spreadsheet will not run as a formula. Numbers stay numbers."""
    if value is None:
        return ""
    if not isinstance(value, str):
        return str(value).lower()
    text = value.encode("utf-8", "backslashreplace").decode()
    text = text.translate({ord(c): repr(c)[1:-1] for c in "\r\n\t\0"})
    return guard(text)


def _encoded(rows: Iterable[Row]) -> bytes:
    # Text is quoted, so that a spreadsheet that splits at ";" finds no formula behind one.
    buffer = io.StringIO()
    csv.DictWriter(buffer, COLUMNS, quoting=csv.QUOTE_ALL).writerows(rows)
    return buffer.getvalue().encode()


def _is_an_input(path: Path) -> bool:
    """--overwrite is for an earlier table, and never costs a recording."""
    with suppress(InputError):
        if (head := read_head(path)).startswith('"input","error",'):  # as every release begins it
            return False
        if is_manifest(head) or head.count("\n") >= SAMPLES_FROM_ROWS:
            return True
    try:
        read(path)
    except InputError as error:
        return isinstance(error, RateUnknownError)
    return True
