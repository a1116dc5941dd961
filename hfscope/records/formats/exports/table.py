"""A spreadsheet of exams, one a row. A blank cell was not entered or not measured."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, get_args

from hfscope.domain.exam import Exam
from hfscope.domain.report import Label
from hfscope.records.archive.entry import Entry
from hfscope.records.formats.tables.spreadsheet import csv_bytes, guard

_MEASURED = ("rhythm", "qrs_ms", "emat_ms", "emat_percent", "emat_calibrated", "lvst_ms")

Row = dict[str, Any]


def row(form: Exam, entry: Entry, report: dict[str, Any] | None, path: str) -> Row:
    """Measurements are those of the first recording that has a heart rate."""
    patient, clinical, newborn, peptide = (
        form.patient,
        form.clinical,
        form.newborn,
        form.clinical.peptide,
    )
    report = report or {}
    last = max(reversed(newborn.oximetry), key=lambda one: one.taken_at.timestamp(), default=None)
    decision = report.get("screening") or report.get("triage", {})
    measured: Row = next((r for r in report.get("recordings", ()) if r["heart_rate_bpm"]), {})
    findings = {finding["label"]: finding for finding in report.get("findings", ())}
    return {
        "exam_id": form.exam_id,
        "started_at": form.started_at.isoformat(timespec="seconds") if form.started_at else None,
        "mode": form.mode,
        "simulated": form.simulated,
        "patient_id": patient.patient_id,
        "name": patient.name,
        "sex": patient.sex,
        "age_years": patient.age_years,
        **{f"peptide_{k}": getattr(peptide, k, None) for k in ("kind", "bound", "value", "unit")},
        "lvef_percent": clinical.lvef_percent,
        "diagnosis": clinical.diagnosis,
        "paced": clinical.paced,
        "history": clinical.history,
        "admission_reason": clinical.admission_reason,
        "age_hours": newborn.age_hours,
        "gestation_weeks": newborn.gestation_weeks,
        "weight_g": newborn.weight_g,
        "mother_id": newborn.mother_id,
        "spo2_right_hand_percent": last and last.right_hand_percent,
        "spo2_foot_percent": last and last.foot_percent,
        "spo2_calibrated": last and last.right_hand_calibrated and last.foot_calibrated,
        "spo2_room_air": last and last.room_air,
        "sites": " ".join(site or "unknown" for site in entry.sites),
        "duration_s": round(entry.duration_s, 3),
        "heart_rate_bpm": measured.get("heart_rate_bpm"),
        **{key: measured.get("measurements", {}).get(key) for key in _MEASURED},
        **{
            f"{label}_{key}": findings.get(label, {}).get(key)
            for label in get_args(Label)
            for key in ("probability", "positive")
        },
        "triage": report.get("triage", {}).get("level") if form.mode == "adult" else None,
        "screening": (report.get("screening") or {}).get("outcome"),
        **{key: decision.get(key) for key in ("cautioned", "summary", "retest_due_at")},
        "path": path,
    }


def files(stem: str, rows: Sequence[Row]) -> dict[str, bytes]:
    cells = ([guard(v) if isinstance(v, str) else v for v in row.values()] for row in rows)
    return {f"{stem}.csv": csv_bytes([list(rows[0]), *cells])}
