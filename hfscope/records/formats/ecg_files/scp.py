"""SCP-ECG (EN 1064): sections that a table of pointers names, with Huffman-coded differences."""

from __future__ import annotations

import binascii
import struct
from pathlib import Path

import numpy as np

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.patient import Patient
from hfscope.domain.text import Text
from hfscope.records.formats import channels, limits, names
from hfscope.records.formats.catalogue import Choices
from hfscope.records.formats.channels import Lead

_PATIENT, _TABLES, _LEADS, _BEATS, _REFERENCE, _RHYTHM = 1, 2, 3, 4, 5, 6
_SECTION_HEAD, _DEFAULT_TABLES = 16, 19999
_NAMES = {1: "I", 2: "II", 61: "III", 62: "aVR", 63: "aVL", 64: "aVF"} | {
    n + 2: f"V{n}" for n in range(1, 7)
}
_DAYS = {1: 365.25, 2: 30.44, 3: 7, 4: 1, 5: 1 / 24}

# By its bits: the value, the number of raw bits that follow in its place, and a table to go on in.
Table = dict[str, tuple[int, int, int | None]]
_DEFAULT: Table = {
    "0": (0, 0, None),
    **{
        "1" * n + "0" + bit: (sign * n, 0, None)
        for n in range(1, 9)
        for bit, sign in (("0", 1), ("1", -1))
    },
    "1111111110": (0, 8, None),
    "1111111111": (0, 16, None),
}
MOST_BYTES = 5 * limits.MEGABYTE


def read(path: Path, choices: Choices) -> Exam:
    limits.check_file(path, MOST_BYTES)
    with channels.parsing(path, "SCP-ECG"):
        content = path.read_bytes()
        checksum, size = struct.unpack_from("<HI", content)
        if binascii.crc_hqx(content[2:size], 0xFFFF) != checksum:
            raise ValueError("damaged")
        sections = _sections(content)
        count, flags = sections[_LEADS][:2]
        described = list(struct.iter_unpack("<IIB", sections[_LEADS][2 : 2 + 9 * count]))
        if sections[_RHYTHM][5]:
            raise InputError(
                Text("{path} uses lossy bimodal compression. Export it without.", path=str(path))
            )
        tables = _tables(sections.get(_TABLES))
        rows, rate_hz = _rows(
            sections[_RHYTHM], [last - first + 1 for first, last, _ in described], tables
        )
        if flags & 1:
            _add_reference_beats(rows, sections, tables)
        leads = [
            Lead(_NAMES.get(code, f"ECG {code}"), row, rate_hz)
            for (*_, code), row in zip(described, rows, strict=True)
        ]
        return channels.exam_of_leads(
            path, leads, choices.lead, _patient(sections.get(_PATIENT, b""))
        )


def _sections(content: bytes) -> dict[int, bytes]:
    (size,) = struct.unpack_from("<I", content, 10)
    pointers = content[6 + _SECTION_HEAD : 6 + size]
    return {
        number: content[start - 1 + _SECTION_HEAD : start - 1 + length]
        for number, length, start in struct.iter_unpack(
            "<HII", pointers[: len(pointers) // 10 * 10]
        )
        if length and number <= _RHYTHM
    }


def _tables(section: bytes | None) -> list[Table]:
    """None at all means plain 16-bit numbers."""
    if not section:
        return []
    (count,), position, tables = struct.unpack_from("<H", section), 2, []
    for _ in range(0 if count == _DEFAULT_TABLES else count):
        (codes,) = struct.unpack_from("<H", section, position)
        table: Table = {}
        for place in range(codes):
            bits, total, is_value, value, code = struct.unpack_from(
                "<BBBhI", section, position + 2 + 9 * place
            )
            table[f"{code:032b}"[::-1][:bits]] = (
                value,
                total - bits,
                None if is_value else value - 1,
            )
        tables.append(table)
        position += 2 + 9 * codes
    return tables or [_DEFAULT]


def _rows(section: bytes, counts: list[int], tables: list[Table]) -> tuple[list[np.ndarray], float]:
    """Each lead in millivolts, and their rate."""
    step_nv, interval_us, differences = struct.unpack_from("<HHB", section)
    position, rows = 6 + 2 * len(counts), []
    for count, size in zip(counts, struct.unpack_from(f"<{len(counts)}H", section, 6), strict=True):
        values = _decoded(section[position : position + size], tables)[:count].astype(float)
        if differences == 2:  # the first two are samples
            values[1] -= 2 * values[0]
        for _ in range(min(differences, 2)):
            values = np.cumsum(values)
        rows.append(values * step_nv / 1e6)
        position += size
    return rows, 1e6 / interval_us


def _decoded(coded: bytes, tables: list[Table]) -> np.ndarray:
    if not tables:
        return np.frombuffer(coded, "<i2", len(coded) // 2)
    bits = "".join(f"{byte:08b}" for byte in coded)
    table, values, start, end = tables[0], [], 0, 1
    while end <= len(bits) and end - start <= 32:
        if (entry := table.get(bits[start:end])) is not None:
            value, raw_bits, switch = entry
            if switch is not None:
                table = tables[switch]
            elif raw_bits > 0:
                raw, end = bits[end : end + raw_bits], end + raw_bits
                values.append(int(raw or "0", 2) - (raw[:1] == "1") * 2**raw_bits)
            else:
                values.append(value)
            start = end
        end += 1
    return np.array(values)


def _add_reference_beats(
    rows: list[np.ndarray], sections: dict[int, bytes], tables: list[Table]
) -> None:
    """The strip then holds only what each ordinary beat differs by from the reference."""
    _, middle, count = struct.unpack_from("<HHH", sections[_BEATS])
    references, _ = _rows(sections[_REFERENCE], [2**16] * len(rows), tables)
    for kind, first, peak, last in struct.iter_unpack(
        "<HIII", sections[_BEATS][6 : 6 + 14 * count]
    ):
        for row, reference in zip(rows, references, strict=True) if kind == 0 else ():
            row[first - 1 : last] += reference[middle - 1 - (peak - first) :][: last - first + 1]


def _patient(section: bytes) -> Patient:
    tags, position = {}, 0
    while position + 3 <= len(section):
        tag, size = struct.unpack_from("<BH", section, position)
        tags[tag], position = section[position + 3 : position + 3 + size], position + 3 + size
    last, first, patient_id = (
        tags.get(n, b"").split(b"\0")[0].decode("latin-1").strip() for n in range(3)
    )
    age, unit = struct.unpack("<HB", tags.get(4, b"").ljust(3, b"\0")[:3])
    sex = names.sex_of({b"\1": "m", b"\2": "f"}.get(tags.get(8, b"")[:1], ""))
    years = channels.whole_years(age * _DAYS[unit] if unit in _DAYS else None)
    return Patient(f"{first} {last}".strip(), patient_id, sex, years)
