"""An EDF+ file: 16 bits, with gaps as annotations."""

from __future__ import annotations

import io
import math
import re
import unicodedata
from datetime import time

import edfio

from hfscope.domain.exam import Exam, Recording, Role
from hfscope.domain.signal import spans_where
from hfscope.records.formats.exports import grid

_DIGITAL = (-32768, 32767)
_RECORD_BYTES = 61_440 - 1_440  # the specification's advice, less room for annotations
_YEARS = range(1985, 2085)  # all that the header's two digits can say


def files(stem: str, exam: Exam, recording: Recording) -> dict[str, bytes]:
    """A second holds a whole number of samples, so a true rate is resampled to its nominal one."""
    rates_hz = {role: float(max(1, round(s.rate_hz))) for role, s in recording.signals.items()}
    seconds = math.ceil(grid.span_s(recording) - 1e-6)
    signals = grid.on_grid(recording, rates_hz, seconds)
    notes = grid.note_lines(exam, recording, signals)
    per_second = _records_per_second(list(rates_hz.values()))
    # One a record, because every data record is as long as the longest.
    annotations = [
        edfio.EdfAnnotation(i / per_second % seconds, None, line) for i, line in enumerate(notes)
    ]
    annotations += [
        edfio.EdfAnnotation(gap.start_s, gap.end_s - gap.start_s, f"No {grid.LABELS[role]} signal")
        for role, signal in signals.items()
        for gap in spans_where(~signal.valid, rates_hz[role], 0.0, "lost")
    ]
    if exam.simulated:
        annotations.append(edfio.EdfAnnotation(0, None, "SIMULATED: not from a patient"))
    patient = exam.patient
    started_at = exam.started_at if exam.started_at and exam.started_at.year in _YEARS else None
    edf = edfio.Edf(
        [_signal(role, signal, recording) for role, signal in signals.items()],
        patient=edfio.Patient(
            code=_subfield(patient.patient_id, 24),
            sex="F" if patient.sex == "female" else "M" if patient.sex == "male" else "X",
            name=_subfield(patient.name, 44),
        ),
        recording=edfio.Recording(
            startdate=started_at.date() if started_at else None, equipment_code="hfscope"
        ),
        starttime=started_at.time().replace(microsecond=0) if started_at else time(),
        data_record_duration=1 / per_second,
        annotations=annotations,
    )
    content = io.BytesIO()
    edf.write(content)
    return {f"{stem}.edf": content.getvalue()}


def _records_per_second(rates_hz: list[float]) -> int:
    """The fewest that keep a record within the recommended size, with whole samples in each."""
    even = [n for n in (1, 2, 4, 5, 10, 20) if all(rate_hz % n == 0 for rate_hz in rates_hz)]
    return next((n for n in even if 2 * sum(rates_hz) / n <= _RECORD_BYTES), even[-1])


def _signal(role: Role, signal: grid.Gridded, recording: Recording) -> edfio.EdfSignal:
    place, samples = signal.placement, signal.samples.astype(float)
    physical, digital = _ranges(signal)
    site = f" {recording.site}" if role == "pcg" and recording.site else ""
    return edfio.EdfSignal(
        samples,
        place.rate_hz,
        label=grid.LABELS[role] + site,
        physical_dimension=re.sub("[^A-Za-z]", "", place.unit.replace("µ", "u"))[:8],
        physical_range=physical,
        digital_range=digital,
    )


def _ranges(signal: grid.Gridded) -> tuple[tuple[float, float], tuple[int, int]]:
    """Physical and digital. The header has eight characters for each end."""
    low, high = float(signal.samples.min()), float(signal.samples.max())
    step = grid.exact_step(signal.samples, signal.placement.unit, _DIGITAL[1])
    if step == 1:
        return _DIGITAL, _DIGITAL
    if step == 2.0**-15 and high <= 31 / 32:  # 32767/32768 is too long to write, but this is exact
        return (-1.0, 31 / 32), (-32768, 31744)
    margin = max((high - low) / 100, abs(high) / 1000, 1e-4)
    return (low - margin, high + margin), _DIGITAL


def _subfield(text: str, length: int) -> str:
    """The header is ASCII. What cannot be spelled in it is X there, and whole in the notes."""
    letters = unicodedata.normalize("NFKD", "_".join(text.split()))
    spelled = "".join(c for c in letters if not unicodedata.combining(c))
    return spelled if re.fullmatch(rf"[!-~]{{1,{length}}}", spelled) else "X"
