"""A spreadsheet of exams, one a row. A blank cell was not entered or not measured."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from hfscope.domain import measurements
from hfscope.domain.exam import Exam
from hfscope.domain.form_fields import FIELDS, value_in
from hfscope.domain.json_values import encode
from hfscope.domain.labels import LABELS
from hfscope.domain.report import Report
from hfscope.records.archive.entry import Entry
from hfscope.records.formats.tables.spreadsheet import csv_bytes, guard

Row = dict[str, Any]

# Scripts may count columns, so these keep their places and every other follows them.
_FIRST_COLUMNS = """exam_id started_at mode simulated patient_id name sex age_years peptide_kind
peptide_bound peptide_value peptide_unit lvef_percent diagnosis paced history admission_reason
age_hours gestation_weeks weight_g mother_id spo2_right_hand_percent spo2_foot_percent
spo2_calibrated spo2_room_air sites duration_s heart_rate_bpm rhythm qrs_ms emat_ms emat_percent
emat_calibrated lvst_ms abnormal_heart_sound_probability abnormal_heart_sound_positive
murmur_probability murmur_positive heart_failure_probability heart_failure_positive triage
screening cautioned summary retest_due_at path alerts next_step brest_lowest brest_highest
brest_band"""


def row(form: Exam, entry: Entry, report: Report | None, path: str) -> Row:
    """Measurements are those of the first recording with a heart rate, and a gallop any site's."""
    rounds, peptide = form.newborn.oximetry, form.clinical.peptide
    last = max(reversed(rounds), key=lambda one: one.taken_at.timestamp(), default=None)
    recordings = report.recordings if report else ()
    measured = next((recording for recording in recordings if recording.heart_rate_bpm), None)
    findings = {finding.label: finding for finding in (report.findings if report else ())}
    cells: Row = dict.fromkeys(_FIRST_COLUMNS.split()) | {
        "exam_id": form.exam_id,
        "started_at": form.started_at.isoformat(timespec="seconds") if form.started_at else None,
        "mode": form.mode,
        "simulated": form.simulated,
        **{key.split(".")[1]: encode(value_in(form, key)) for key in FIELDS},
        **{f"peptide_{k}": getattr(peptide, k, None) for k in ("kind", "bound", "value", "unit")},
        "spo2_right_hand_percent": last and last.right_hand_percent,
        "spo2_foot_percent": last and last.foot_percent,
        "spo2_calibrated": last and last.right_hand_calibrated and last.foot_calibrated,
        "spo2_room_air": last and last.room_air,
        "sites": " ".join(site or "unknown" for site in entry.sites),
        "duration_s": round(entry.duration_s, 3),
        **{key: measured and measurements.value_of(measured, key) for key in measurements.COLUMNS},
        **{
            f"{label}_{key}": getattr(findings.get(label), key, None)
            for label in LABELS
            for key in ("probability", "positive")
        },
        **(decision_cells(report) if report else {}),
        "path": path,
    }
    for key, measure in measurements.MEASURES.items():
        for recording in recordings if measure.flag else ():
            if (measurements.value_of(recording, key) or 0) > (cells[key] or 0):
                cells |= {k: measurements.value_of(recording, k) for k in (key, measure.flag)}
    del cells["peptide"], cells["oximetry"]
    return cells


def decision_cells(report: Report) -> Row:
    decision, screening, brest = (
        report.screening or report.triage,
        report.screening,
        report.triage.brest,
    )
    return {
        "triage": None if screening else report.triage.level,
        "screening": screening and screening.outcome,
        "retest_due_at": encode(screening and screening.retest_due_at),
        **{key: getattr(decision, key) for key in ("cautioned", "summary", "next_step")},
        "alerts": " ".join(dict.fromkeys(alert.kind for alert in report.alerts)),
        **{f"brest_{key}": getattr(brest, key, None) for key in ("lowest", "highest", "band")},
    }


def files(stem: str, rows: Sequence[Row]) -> dict[str, bytes]:
    cells = ([guard(v) if isinstance(v, str) else v for v in row.values()] for row in rows)
    return {f"{stem}.csv": csv_bytes([list(rows[0]), *cells])}
