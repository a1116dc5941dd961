"""The three files of Qiu 2024 (2.5.2), with its headings and one ECG value a row."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from hfscope.domain.exam import Exam, Recording
from hfscope.domain.patient import Peptide
from hfscope.records.archive import signal_files
from hfscope.records.formats import export_notes, sound_files
from hfscope.records.formats import thesis_files as thesis
from hfscope.records.formats.exports import grid
from hfscope.records.formats.tables.spreadsheet import csv_bytes, guard

_SEXES = {"female": "女", "male": "男", "other": "其他", None: ""}


def age_and_sex(exam: Exam) -> str:
    """For the files' names, which in the thesis are the date, these, and a suffix."""
    age = "" if exam.patient.age_years is None else f"{int(exam.patient.age_years)}岁"
    return age + _SEXES[exam.patient.sex]


def files(stem: str, exam: Exam, recording: Recording) -> dict[str, bytes]:
    """The table that opens the exam comes first. A signal that was not recorded has no file."""
    recording = replace(recording, red=None, infrared=None)
    if not recording.signals:
        return {}
    signals = grid.on_grid(recording, {r: s.rate_hz for r, s in recording.signals.items()})
    cells = _form(exam) | {
        thesis.ECG_AT: f"{stem}_{thesis.ECG_SUFFIX}" if recording.ecg else "",
        thesis.SOUND_AT: f"{stem}_{thesis.SOUND_SUFFIX}" if recording.pcg else "",
        thesis.FORM_AT: f"{stem}_{thesis.FORM_SUFFIX}",
    }
    timed = signals["ecg" if recording.ecg else "pcg"].placement
    cells[thesis.DURATION] = f"{timed.total / timed.rate_hz:.9g}"
    form = [thesis.FORM_HEADINGS, [cells[heading] for heading in thesis.FORM_HEADINGS]]
    contents = {cells[thesis.FORM_AT]: csv_bytes(form)}
    if recording.ecg:
        contents[cells[thesis.ECG_AT]] = _ecg_table(cells, signals["ecg"])
    if recording.pcg:
        sound = signals["pcg"]
        wav = sound_files.wav_bytes(replace(recording.pcg, samples=sound.samples * sound.valid))
        # The WAV may be passed on alone, so its notes say nothing of the patient.
        notes = grid.note_lines(
            Exam((), mode=exam.mode, simulated=exam.simulated), recording, signals
        )
        contents[cells[thesis.SOUND_AT]] = export_notes.wav_with_lines(wav, notes)
    return contents


def _form(exam: Exam) -> dict[str, str]:
    patient, clinical = exam.patient, exam.clinical
    mark = thesis.SIMULATED_MARK if exam.simulated else ""
    return {
        thesis.TIME: f"{exam.started_at:%Y-%m-%d %H:%M:%S}" if exam.started_at else "",
        thesis.NAME: guard(patient.name),
        thesis.SEX: _SEXES[patient.sex],
        thesis.AGE: "" if patient.age_years is None else _number(patient.age_years),
        thesis.BNP: _peptide(clinical.peptide),
        thesis.HISTORY: guard(clinical.history),
        thesis.REASON: guard(f"{mark} {clinical.admission_reason}".strip()),
    }


def _peptide(peptide: Peptide | None) -> str:
    """The column means BNP in pg/mL. Anything else says what it is."""
    if peptide is None:
        return ""
    value = peptide.bound + _number(peptide.value)
    usual = (peptide.kind, peptide.unit) == ("BNP", "pg/mL")
    return value if usual else f"{peptide.kind} {value} {peptide.unit}"


def _number(value: float) -> str:
    """Never with exactly three decimals, which read as thousands in some countries."""
    spelled = np.format_float_positional(value, trim="-")
    return f"{spelled}0" if spelled[-4:-3] == "." else spelled


def _ecg_table(cells: dict[str, str], ecg: grid.Gridded) -> bytes:
    values = np.where(ecg.valid, np.array(signal_files.spell(ecg.samples), dtype=object), "NaN")
    place = ecg.placement
    for gap in place.gaps:
        if gap.reason == "leads_off":
            first, last = (
                round((t - place.start_s) * place.rate_hz) for t in (gap.start_s, gap.end_s)
            )
            values[place.first + max(first, 0) : place.first + max(last, 0)] = "!"
    top = [(cells | {thesis.VALUE: values[0]})[heading] for heading in thesis.ECG_HEADINGS]
    rest = (["", "", value, "", "", "", "", ""] for value in values[1:])
    return csv_bytes([thesis.ECG_HEADINGS, top, *rest])
