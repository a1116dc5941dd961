"""A WFDB record at one rate, as PhysioNet publishes heart sounds with their ECG.

With a rate for each signal, `wfdb.rdrecord` would by default average the sound down to the ECG's.
"""

from __future__ import annotations

import re
import tempfile
from pathlib import Path

import numpy as np
import wfdb

from hfscope.domain.exam import Exam, Recording
from hfscope.records.formats.exports import grid


def files(stem: str, exam: Exam, recording: Recording) -> dict[str, bytes]:
    rate_hz = max(signal.rate_hz for signal in recording.signals.values())
    signals = grid.on_grid(
        recording, dict.fromkeys(recording.signals, rate_hz), grid.span_s(recording)
    )
    units = [signal.placement.unit for signal in signals.values()]
    pairs = list(zip(signals.values(), units, strict=True))
    bits = 16 if all(grid.exact_step(s.samples, unit, 2**15 - 1) for s, unit in pairs) else 24
    largest = 2 ** (bits - 1) - 1  # one lower than its negative marks an invalid sample
    gains = [_gain(signal, largest) for signal in signals.values()]
    counts = [
        np.where(signal.valid, np.rint(signal.samples.astype(float) * gain), -largest - 1)
        for signal, gain in zip(signals.values(), gains, strict=True)
    ]
    started_at = exam.started_at
    with tempfile.TemporaryDirectory() as folder:
        wfdb.wrsamp(
            stem,
            fs=int(rate_hz) if rate_hz.is_integer() else rate_hz,
            units=[re.sub("[^A-Za-z]", "", unit.replace("µ", "u")) or "NU" for unit in units],
            sig_name=[grid.LABELS[role] for role in signals],
            d_signal=np.column_stack(counts).astype(np.int32),
            fmt=[str(bits)] * len(signals),
            adc_gain=gains,
            baseline=[0] * len(signals),
            comments=_comments(exam, recording) + grid.note_lines(exam, recording, signals),
            base_datetime=started_at.replace(tzinfo=None, microsecond=0) if started_at else None,
            write_dir=folder,
        )
        return {name: Path(folder, name).read_bytes() for name in (f"{stem}.hea", f"{stem}.dat")}


def _gain(signal: grid.Gridded, largest: int) -> float:
    if step := grid.exact_step(signal.samples, signal.placement.unit, largest):
        return 1 / step
    return float(2.0 ** np.floor(np.log2(largest / float(np.abs(signal.samples).max()))))


def _comments(exam: Exam, recording: Recording) -> list[str]:
    age_years, sex = exam.patient.age_years, exam.patient.sex
    age = "?" if age_years is None else f"{age_years:g}"
    return [
        *(["SIMULATED: not from a patient"] if exam.simulated else []),
        f"<age>: {age} <sex>: {sex[0].upper() if sex else '?'} <site>: {recording.site or '?'}",
    ]
