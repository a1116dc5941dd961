"""MATLAB files up to version 7: variables that are named for their signal, and a rate."""

from __future__ import annotations

import re
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy import io

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.text import Text
from hfscope.records.formats import channels, limits, names
from hfscope.records.formats.catalogue import Choices
from hfscope.records.formats.tables import headings, timing

_RATE = re.compile(r"(\w+ )*(fs|sf|sr|srate|sfreq|rate|freq\w*|hz|sampl\w+ ?(rate|freq\w*))( \w+)?")
_TWELVE = ("I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6")
_COMPRESSED, _FEWEST_SAMPLES, _MOST_CHANNELS = 15, 50, 64


def read(path: Path, choices: Choices) -> Exam:
    with channels.parsing(path, "MATLAB"):
        content = path.read_bytes()
        if content.startswith(b"MATLAB 7.3"):
            raise InputError(Text("{path} is a MATLAB 7.3 file. Save it with -v7.", path=str(path)))
        _check_unpacked_size(path, content)
        found = dict(_variables("", io.loadmat(path, simplify_cells=True)))
        rows = dict(_rows(found))
        signals = [name for name in rows if not (headings.is_time(name) or names.is_derived(name))]
        roles = [names.role_of(name) for name in signals]
        if not any(roles) and len({name.split()[0] for name in signals}) == 1:
            roles = ["ecg"] * len(signals)
        chosen, lead = channels.choose(
            path, signals, roles, lambda n: rows[signals[n]], choices.lead
        )
        recordings = []
        for site, places in chosen:
            read = {}
            for role, place in places.items():
                values = rows[signals[place]]
                stated_hz = _rate_hz(found, rows, role, len(values))
                timing.check_agreement(
                    path, stated_hz, choices.ecg_rate_hz if role == "ecg" else None
                )
                rate_hz = timing.required_rate(path, stated_hz or choices.ecg_rate_hz)
                limits.check_length(path, len(values), rate_hz, role == "pcg")
                unit = headings.unit(signals[place], ())
                signal = channels.signal_with_gaps(path, values.astype(float), rate_hz, unit)
                read[role] = channels.full_scale(signal) if role == "pcg" else signal
            recordings.append(channels.recording_of(read, site, lead=lead))
        return Exam(tuple(recordings))


def _check_unpacked_size(path: Path, content: bytes) -> None:
    position, total = 128, 0
    order = "<" if content[126:128] == b"IM" else ">"
    while content.startswith(b"MATLAB") and position + 8 <= len(content):
        kind, size = struct.unpack_from(f"{order}II", content, position)
        packed, unpacker = content[position + 8 : position + 8 + size], zlib.decompressobj()
        while kind == _COMPRESSED and (piece := unpacker.decompress(packed, limits.MEGABYTE)):
            packed, total = unpacker.unconsumed_tail, total + len(piece)
            if total > limits.MAX_TABLE_BYTES:
                raise limits.too_large(path, limits.MAX_TABLE_BYTES)
        position += 8 + size


def _variables(name: str, value: Any) -> Iterator[tuple[str, np.ndarray]]:
    """A structure's fields are named after it: `ECG data`."""
    if isinstance(value, dict):
        for key, inner in value.items():
            if not key.startswith("__"):
                yield from _variables(f"{name} {key}".strip(), inner)
    elif not isinstance(value, list):
        yield name, np.asarray(value)


def _rows(found: dict[str, np.ndarray]) -> Iterator[tuple[str, np.ndarray]]:
    for name, array in found.items():
        if (
            array.dtype.kind not in "iuf"
            or array.ndim not in (1, 2)
            or max(array.shape) < _FEWEST_SAMPLES
        ):
            continue
        rows = np.atleast_2d(array.T if array.shape[0] == max(array.shape) else array)
        labels = np.atleast_1d(found.get("labels", np.empty(0)))  # as Biopac saves them
        if len(rows) == len(labels):
            yield from zip((str(label).strip() for label in labels), rows, strict=True)
        elif len(rows) == 1:
            yield name, rows[0]
        elif len(rows) <= _MOST_CHANNELS:
            for place, row in enumerate(rows):
                rising = (np.diff(row[:1000].astype(float)) > 0).all()
                own = _TWELVE[place] if len(rows) == len(_TWELVE) else place + 1
                yield "time" if rising else f"{name} {own}", row


def _rate_hz(
    found: dict[str, np.ndarray], rows: dict[str, np.ndarray], role: str, count: int
) -> float | None:
    """The signal's own rate, or a shared one, or what a vector of times gives."""
    numbers = {
        name: float(v.item()) for name, v in found.items() if v.size == 1 and v.dtype.kind in "iuf"
    }
    for owner in (role, None):
        for name, number in numbers.items():
            spelled = names.words(name)
            if _RATE.fullmatch(spelled) and "heart" not in spelled and names.role_of(name) == owner:
                return number
    if "isi" in numbers:
        return 1 / (
            numbers["isi"] * (headings.seconds_per_unit(str(found.get("isi_units"))) or 1e-3)
        )
    for name, times in rows.items():
        if headings.is_time(name) and len(times) == count:
            step = float(times[-1] - times[0]) / (count - 1)
            unit_s = headings.seconds_per_unit(name) or (1e-3 if step >= 0.1 else 1.0)
            return timing.rounded_rate(1 / (step * unit_s), count)
    return None
