"""A saved exam's form and figures, read without its samples, so that a trend opens at once."""

from __future__ import annotations

from pathlib import Path

from hfscope.domain.exam import Exam
from hfscope.domain.json_values import decode
from hfscope.domain.report import Report
from hfscope.records.archive import exam_folder

_REPORT_KEYS = ("findings", "triage", "screening", "mode", "simulated")
_RECORDING_KEYS = ("site", "duration_s", "heart_rate_bpm", "quality")


def read_figures(folder: Path) -> tuple[Exam, Report | None]:
    """The exam has no recordings. The report is the saved one, without its marks and spreads."""
    saved = exam_folder.read_saved_report(folder)
    with exam_folder.decoding(folder):
        form = exam_folder.decode_form(exam_folder.read_document(folder))
        if saved is None:
            return form, None
        recordings = [
            {key: recording[key] for key in _RECORDING_KEYS}
            | {
                "measurements": {
                    k: v for k, v in recording["measurements"].items() if k != "spread"
                }
            }
            for recording in saved["recordings"]
        ]
        kept = {key: saved[key] for key in _REPORT_KEYS}
        return form, decode(Report, kept | {"recordings": recordings})
