"""Reads PhysioNet's WFDB records, and CirCor's file that lists the records of one visit."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Role
from hfscope.domain.patient import Patient
from hfscope.domain.signal import Signal
from hfscope.domain.text import Text
from hfscope.records.formats import channels, export_notes, limits, names, sound_files
from hfscope.records.formats.tables import text

_BITS = {"8": 8, "80": 8, "508": 8, "310": 10, "311": 10, "212": 12, "24": 24, "524": 24, "32": 32}
_RECORD_LINE = re.compile(r"[-\w/]+( \d\d?:\d\d?(:\d\d?)?(\.\d+)?( \d\d?/\d\d?/\d{4})?)?")
_SAME_LENGTH_S = 0.02
_UNNAMED = re.compile(r"|none|(record .*)?(sig|signal|ch|chan|channel|col|column) ?\d*")


def read_wfdb(header: Path, wanted: str | None = None) -> Exam:
    """The signals share a clock, but the delay of their front ends is unknown."""
    limits.check_file(header, limits.MEGABYTE)
    import wfdb

    _check_signal_files(header, text.read_head(header))
    try:
        with _as_specified(header) as name:
            described = wfdb.rdheader(name)
            if described.sig_len:
                limits.check_length(header, described.sig_len, described.fs, sound=False)
            record = wfdb.rdrecord(name, physical=False, smooth_frames=False, return_res=32)
        labels = [label or "" for label in record.sig_name]
        roles = [_role(*channel) for channel in zip(labels, record.units, strict=True)]
        chosen, lead = channels.choose(header, labels, roles, record.e_d_signal.__getitem__, wanted)
        used = {place: role for _, places in chosen for role, place in places.items()}
        signals = {place: _signal(header, record, place, role) for place, role in used.items()}
    except InputError:
        raise
    except Exception as error:  # wfdb raises bare Exceptions among others
        raise InputError(
            Text(
                "{path} is not a valid WFDB record, or its signal file is cut short. "
                "Copy all of the record's files again.",
                path=str(header),
            )
        ) from error
    comments = record.comments or []
    if (notes := export_notes.from_lines(comments)) and len(chosen) == 1:
        return notes.restore({role: signals[place] for role, place in chosen[0][1].items()})
    recordings = tuple(
        channels.recording_of(
            {role: signals[place] for role, place in places.items()}, site, lead=lead
        )
        for site, places in chosen
    )
    started_at = None
    with suppress(ValueError, OverflowError, OSError):  # Windows has no local time before 1970
        started_at = record.base_datetime.astimezone() if record.base_datetime else None
    return Exam(recordings, _patient(comments), started_at=started_at)


@contextmanager
def _as_specified(header: Path) -> Iterator[str]:
    """The record's name, or that of a mended copy where the library would refuse the original.

    The PhysioNet challenges wrote dates in other ways, and the library cannot read format 61.
    """
    lines = text.read_text(header).split("\n")
    rows = {
        n: line.split() for n, line in enumerate(lines) if line.strip() and line.strip()[0] != "#"
    }
    (first, record), *signals = rows.items()
    swapped = {
        row[0]: int((row[1] + "+0").split("+")[1])
        for _, row in signals
        if re.match(r"61\b", row[1])
    }
    if not swapped and _RECORD_LINE.fullmatch(" ".join(record[:1] + record[4:])):
        yield str(header.absolute().with_suffix(""))
        return
    lines[first] = " ".join(["mended", *record[1:4]])
    with tempfile.TemporaryDirectory() as folder:
        copies = {row[0]: f"s{number}{Path(row[0]).suffix}" for number, row in signals}
        for name, copy in copies.items():
            content = bytearray((header.parent / name).read_bytes())
            if (offset := swapped.get(name)) is not None:
                np.frombuffer(content, "i2", (len(content) - offset) // 2, offset).byteswap(True)
            Path(folder, copy).write_bytes(content)
        for number, (name, kind, *rest) in signals:
            lines[number] = " ".join([copies[name], re.sub(r"^61\b", "16", kind), *rest])
        Path(folder, "mended.hea").write_text("\n".join(lines), encoding="utf-8")
        yield str(Path(folder, "mended"))


def signal_files(header: Path, head: str) -> list[Path]:
    """The files that a header's signal lines name."""
    lines = [line.split() for line in head.split("\n") if line.strip() and line.strip()[0] != "#"]
    if not lines or "/" in lines[0][0]:  # the lines of a multi-segment record name records
        return []
    named = (line[0] for line in lines[1:] if len(line) > 1 and line[1][0].isdigit())
    return [header.parent / name for name in dict.fromkeys(named) if name != "~"]


def visit_headers(path: Path, head: str) -> list[Path]:
    """The records that a CirCor patient file lists; none if the text is something else."""
    first, *rest = head.strip().split("\n")
    listed = [re.match(r"\w+ ([\w-]+\.hea)\b", line) for line in rest[:50] if line[:1] != "#"]
    if not (re.fullmatch(r"\S+ \d+ \d+ *", first) and listed and all(listed)):
        return []
    return [path.parent / match[1] for match in listed if match]


def read_visit(path: Path, head: str) -> Exam:
    exams = [read_wfdb(header) for header in visit_headers(path, head)]
    recordings = tuple(recording for exam in exams for recording in exam.recordings)
    comments = [line[1:] for line in head.split("\n") if line.startswith("#")]
    return Exam(recordings, _patient(comments))


def _check_signal_files(header: Path, head: str) -> None:
    for path in signal_files(header, head):
        with limits.opening(path):
            present = path.exists()
        if not present:
            raise InputError(
                Text(
                    "{path} belongs with {name}, which is missing. Put both in one folder.",
                    path=str(header),
                    name=path.name,
                )
            )
        limits.check_file(path)


def _role(label: str, unit: str) -> Role | None:
    if role := names.role_of(label):
        return role
    if names.site_of(label):  # CirCor names each sound after its site
        return "pcg"
    return "ecg" if unit == "mV" and _UNNAMED.fullmatch(names.words(label)) else None


def _signal(header: Path, record: Any, place: int, role: Role) -> Signal:
    digital = record.e_d_signal[place]
    rate_hz = record.fs * record.samps_per_frame[place]
    limits.check_length(header, len(digital), rate_hz, role == "pcg")
    stored_bits = _BITS.get(record.fmt[place], 16)
    file_name = str(_stated(record.file_name, place))
    in_wav = file_name.lower().endswith(".wav")
    if in_wav and record.file_name.count(file_name) == 1:
        sound = _wav_of(header, file_name, len(digital) / rate_hz, role)
        digital, rate_hz = sound.samples.astype(float) * 2 ** (stored_bits - 1), sound.rate_hz
    bits = _stated(record.adc_res, place)
    zero = _stated(record.adc_zero, place)
    baseline, gain, unit = record.baseline[place], record.adc_gain[place], record.units[place]
    if role == "pcg" and unit != "FS":
        baseline, gain, unit = zero, 2.0 ** ((bits or stored_bits) - 1), "FS"
    values = (digital - np.float64(baseline)) / gain
    # The lowest value marks an invalid sample, but in a WAV it is plain clipping.
    if not in_wav:
        values[digital == -(2 ** (stored_bits - 1))] = np.nan
    extremes = None
    if bits:
        ends = (zero - 2 ** (bits - 1), zero + 2 ** (bits - 1) - 1)
        low, high = sorted((end - baseline) / gain for end in ends)
        extremes = None if ((values < low) | (values > high)).any() else (low, high)
    return channels.signal_with_gaps(header, values, rate_hz, unit, extremes)


def _wav_of(header: Path, name: str, duration_s: float, role: Role) -> Signal:
    """By its own header: an editor may have saved it again at another depth or rate."""
    sound = sound_files.read_sound(header.parent / name, ecg=role == "ecg")
    if abs(sound.duration_s - duration_s) > _SAME_LENGTH_S:
        raise InputError(
            Text(
                "{name} is not as long as {path} says. Copy the record again, or open the WAV "
                "by itself.",
                name=name,
                path=str(header),
            )
        )
    return sound


def _stated(field: list[Any] | None, place: int) -> Any:
    return (field[place] if field else None) or 0


def _patient(comments: list[str]) -> Patient:
    """From `<age>: 51`, `Sex: Male`, or MIT-BIH's first line, `69 M ...`."""
    joined = "\n".join(comments).lower()
    sex = re.search(r"\bsex>?: *(\w+)|\A *\S+ ([mf])\b", joined)
    return Patient(sex=names.sex_of(sex[1] or sex[2]) if sex else None, age_years=_age(joined))


def _age(comments: str) -> float | None:
    """In whole years. A word before "age", such as "gestational", makes it another age."""
    own = r"(?:^|[<,;]|\S: *\S+ |\b(?:patient|subject)\b)[ _]*age>?:"
    if re.search(rf"{own} *(neonate|newborn|infant)\b", comments, re.MULTILINE):
        return 0.0
    number = r"(\d{1,3}(?:\.\d+)?)(?![\d.]) *(mo|w|d|h)?(?:nth|eek|k|ay|our|r)?s?"
    if stated := re.search(rf"{own} *{number}(?:\b|(?=y))", comments, re.MULTILINE):
        years = float(stated[1]) // {"mo": 12, "w": 52, "d": 365, "h": 8760, None: 1}[stated[2]]
    elif first := re.match(r" *(\d{1,3}) [mf]\b", comments):
        years = float(first[1])
    else:
        return None
    return years if years <= 130 else None
