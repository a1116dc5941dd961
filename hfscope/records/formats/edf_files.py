"""Reads EDF, EDF+ and BDF files."""

from __future__ import annotations

from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import edfio
import numpy as np

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Role
from hfscope.domain.patient import Patient
from hfscope.domain.signal import Signal
from hfscope.domain.text import Text
from hfscope.records.formats import channels, export_notes, limits, names
from hfscope.records.formats.catalogue import Choices


def read_edf(path: Path, choices: Choices) -> Exam:
    """The signals share a clock, but the delay of their front ends is unknown."""
    # edfio gives the complete data records of a file that was cut short.
    with channels.parsing(path, "EDF"):
        return _exam(path, _open(path), choices.lead)


def _open(path: Path) -> Any:
    with path.open("rb") as file:
        biosemi = file.read(1) == b"\xff"
    return (edfio.read_bdf if biosemi else edfio.read_edf)(path, header_encoding="latin-1")


def _exam(path: Path, edf: Any, wanted: str | None) -> Exam:
    limits.check_length(path, edf.duration, 1, sound=False)
    if edf.reserved[3:5] == "+D" and not edf.is_continuous:
        raise InputError(
            Text(
                "{path} is an interrupted EDF+ recording. Export each continuous part by itself.",
                path=str(path),
            )
        )
    labels = [signal.label for signal in edf.signals]
    roles = [_role(label) for label in labels]
    chosen, lead = channels.choose(
        path, labels, roles, lambda place: edf.signals[place].digital, wanted
    )
    used = {place: role for _, places in chosen for role, place in places.items()}
    signals = {place: _signal(path, edf.signals[place], role) for place, role in used.items()}
    notes = export_notes.from_lines(annotation.text for annotation in edf.annotations)
    if notes and len(chosen) == 1:
        return notes.restore({role: signals[place] for role, place in chosen[0][1].items()})
    recordings = tuple(
        channels.recording_of(
            {role: signals[place] for role, place in places.items()}, site, lead=lead
        )
        for site, places in chosen
    )
    started_at = None
    with suppress(ValueError, OverflowError, OSError):  # the date may be withheld
        started_at = datetime.combine(edf.startdate, edf.starttime).astimezone()
    return Exam(recordings, _patient(edf, started_at), started_at=started_at)


def _role(label: str) -> Role | None:
    # A sleep study's "Sound" is a snoring microphone.
    return None if names.words(label).startswith("sound") else names.role_of(label)


def _signal(path: Path, channel: Any, role: Role) -> Signal:
    values, unit = np.asarray(channel.data), channel.physical_dimension
    limits.check_length(path, len(values), channel.sampling_frequency, role == "pcg")
    low, high = sorted(channel.physical_range)
    if role == "pcg" and unit != "FS":
        middle, half = (low + high) / 2, (high - low) / 2
        values, unit, low, high = (values - middle) / half, "FS", -1.0, 1.0
    return channels.signal_with_gaps(
        path, values, channel.sampling_frequency, unit or "count", (low, high)
    )


def _patient(edf: Any, started_at: datetime | None) -> Patient:
    """Only EDF+ gives the patient's field a structure. X means unknown."""
    if edf.reserved[3:4] != "+":
        return Patient()
    stated = edf.patient
    name, code = ("" if part == "X" else part for part in (stated.name, stated.code))
    age_years = None
    with suppress(ValueError):
        if started_at and 0 <= (days := (started_at.date() - stated.birthdate).days) < 130 * 365:
            age_years = float(int(days / 365.25))
    return Patient(name.replace("_", " "), code, names.sex_of(stated.sex), age_years)
