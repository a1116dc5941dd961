"""A recording's marks as a CSV table and as WFDB annotations, each saying who set it."""

from __future__ import annotations

import tempfile
from pathlib import Path

import numpy as np
import wfdb

from hfscope.domain.exam import Corrections, Exam, Recording
from hfscope.domain.report import MARK_NAMES, RecordingReport, Report, marks_in
from hfscope.records.formats.exports import grid, wfdb_record
from hfscope.records.formats.tables.spreadsheet import csv_bytes

Mark = tuple[float, str, str]  # its time, its name, and `person` or `model`


def files(stem: str, exam: Exam, report: Report | None) -> dict[str, bytes]:
    """For each recording: its WFDB record, an `.atr` file of annotations for it, and the table."""
    contents: dict[str, bytes] = {}
    measured = report.recordings if report else ()
    for number, (recording, found) in enumerate(zip(exam.recordings, measured, strict=False), 1):
        if not (marks := _marks(recording, found)):
            continue
        name, first_s = f"{stem}_{number}", grid.first_s(recording)
        rate_hz = max(signal.rate_hz for signal in recording.signals.values())
        rows = [(f"{time_s - first_s:.4f}", mark, maker) for time_s, mark, maker in marks]
        contents |= wfdb_record.files(name, exam, recording)
        contents[f"{name}_marks.csv"] = csv_bytes([("time_s", "mark", "made_by"), *rows])
        with tempfile.TemporaryDirectory() as folder:
            wfdb.wrann(
                name,
                "atr",
                np.array([max(round((time_s - first_s) * rate_hz), 0) for time_s, *_ in marks]),
                ["N" if mark == "R" else '"' for _, mark, _ in marks],  # a beat, or a comment
                aux_note=[f"{mark} {maker}" for _, mark, maker in marks],
                fs=rate_hz,
                write_dir=folder,
            )
            contents[f"{name}.atr"] = Path(folder, f"{name}.atr").read_bytes()
    return contents


def _marks(recording: Recording, found: RecordingReport) -> list[Mark]:
    corrected, set_by_model = recording.corrections or Corrections(), marks_in(found)
    return sorted(
        (time_s, mark, "model" if getattr(corrected, key) is None else "person")
        for key, mark in MARK_NAMES.items()
        for time_s in getattr(set_by_model, key)
    )
