"""A WAV, the ECG as a table, and the form as one row with English headings.

That row is also a manifest, so `analyze --manifest` opens the three together.
"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from hfscope.domain.exam import Exam, Recording
from hfscope.records.archive import signal_files
from hfscope.records.archive.entry import entry_of_exam
from hfscope.records.formats import export_notes, sound_files
from hfscope.records.formats.exports import grid, table
from hfscope.records.formats.manifest_rows import PEPTIDE_COLUMNS


def files(stem: str, exam: Exam, recording: Recording) -> dict[str, bytes]:
    recording = replace(recording, red=None, infrared=None)
    if not recording.signals:
        return {}
    signals = grid.on_grid(recording, {role: s.rate_hz for role, s in recording.signals.items()})
    names, contents = {"pcg": "", "ecg": ""}, {}
    if sound := recording.pcg:
        names["pcg"] = f"{stem}_pcg.wav"
        wav = sound_files.wav_bytes(replace(sound, samples=signals["pcg"].samples))
        anonymous = Exam((), mode=exam.mode, simulated=exam.simulated)
        notes = grid.note_lines(anonymous, recording, signals)
        contents[names["pcg"]] = export_notes.wav_with_lines(wav, notes)
    if ecg := recording.ecg:
        names["ecg"] = f"{stem}_ecg.csv"
        first_s = ecg.start_s - signals["ecg"].placement.first / ecg.rate_hz
        padded = replace(ecg, samples=signals["ecg"].samples, start_s=first_s)
        contents[names["ecg"]] = signal_files.to_bytes(padded, "ecg")
    row = table.row(exam, entry_of_exam(Path(), exam), None, "")
    cells = {key: value for key, value in row.items() if value is not None or key == "patient_id"}
    for column, kind in PEPTIDE_COLUMNS.items():
        if (peptide := exam.clinical.peptide) and peptide.kind == kind:
            cells[column] = f"{peptide.bound}{peptide.pg_per_ml:.2f}"
    del cells["path"], cells["sites"]
    return contents | table.files(f"{stem}_form", [cells | names | {"site": recording.site}])
