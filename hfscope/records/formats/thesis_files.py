"""Reads the three files of Qiu 2024 (2.5.2): an ECG table, a WAV and a table of the form.

The thesis gives the headings but no rows. The ECG may be one value a row or a list in one cell,
and its rate is the number of values over the stated duration.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path, PureWindowsPath

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Role
from hfscope.domain.patient import Clinical, Patient
from hfscope.domain.profile import ETZ1_GLOVE
from hfscope.domain.signal import Signal
from hfscope.domain.text import Text
from hfscope.records import forms
from hfscope.records.formats import channels, export_notes, limits, names, sound_files, truncation
from hfscope.records.formats.tables import cells, dates, spreadsheet, text, timing

ECG_SUFFIX, SOUND_SUFFIX, FORM_SUFFIX = "心电数据.csv", "心音数据.wav", "病理数据.csv"

TIME, DURATION, VALUE = "采集时间", "采集时长", "心电模拟值"
NAME, SEX, AGE = "姓名", "性别", "年龄"
BNP, HISTORY, REASON = "BNP 指数", "过往病史", "入院原因"
ECG_AT, SOUND_AT, FORM_AT = "心电数据保存位置", "心音数据保存位置", "病理数据保存位置"

ECG_HEADINGS = (TIME, DURATION, VALUE, NAME, SEX, AGE, SOUND_AT, FORM_AT)
FORM_HEADINGS = (TIME, DURATION, NAME, SEX, AGE, BNP, HISTORY, REASON, ECG_AT, SOUND_AT)
SIMULATED_MARK = "[模拟数据 simulated]"

_HEADINGS = {heading.lower().replace(" ", ""): heading for heading in ECG_HEADINGS + FORM_HEADINGS}
_SUFFIX_AT = {ECG_AT: ECG_SUFFIX, SOUND_AT: SOUND_SUFFIX, FORM_AT: FORM_SUFFIX}
_UNIT = re.compile(r"([(\[][^\d]*[)\]]|-|s|秒|岁|mv|pg/ml)?")
_NOT_ENTERED = {"", "无", "未知", "未查", "不详", "/", "-", "—", "na", "n/a", "nan", "none", "null"}

_EXCEL_CELL_CHARACTERS = range(32_750, 32_768)  # it cuts a longer cell to about this
_PYTHON_DRESSING = re.compile(r"(?:np|numpy)\.\w+|array|dtype=\w+|\bb(?=['\"])|\\[rn]")

Row = dict[str, str]


def is_thesis_table(head: str) -> bool:
    row = next((row for _, row in text.named_rows(head, _heading) or ()), {})
    return DURATION in row and len(row) > 2


def tables_in(folder: Path) -> list[Path]:
    """One table for each exam in the folder."""
    tables: dict[str, Path] = {}
    with limits.opening(folder):
        for path in sorted(folder.iterdir()):
            form = _renamed(path, FORM_SUFFIX)
            if form and path.suffix.lower() == ".csv" and not path.name.startswith("."):
                tables.setdefault(form.name, path)
    return list(tables.values())


def table_of_sound(sound: Path) -> Path | None:
    """The table that was saved with this WAV, if it is still beside it."""
    beside = (_renamed(sound, suffix) for suffix in (ECG_SUFFIX, FORM_SUFFIX))
    return next((path for path in beside if path and path.is_file()), None)


def files_of(table: Path) -> list[Path]:
    """The files that are found to belong with a table, itself first."""
    first = _first_row(text.read_text(table))
    found = (_find(table, first, column) for column in _SUFFIX_AT if column in first)
    return [table, *(path for path in found if path)]


def read_thesis(
    table: Path, ecg_rate_hz: float | None, *, sound: Path | None = None, ecg_only: bool = False
) -> Exam:
    """The exam of either table. The other files are sought beside it, then where it says."""
    first = _first_row(text.read_text(table))
    ecg_table: Path | None
    form_table: Path | None
    if VALUE in first:
        ecg_table, form_table = table, _find(table, first, FORM_AT)
    else:
        ecg_table, form_table = _need(table, first, ECG_AT), table
    if not ecg_only:
        sound = sound or _need(table, first, SOUND_AT)
    # Both tables give the time and the patient, and a spreadsheet may have spoilt either.
    rows = [_first_row(text.read_text(path)) for path in (ecg_table, form_table) if path]
    _check_one_cell(rows[0], ecg_table or table)
    _check_same_patient(rows, table)
    first = {key: cell for row in rows for key, cell in row.items() if cell}
    started_at = next(filter(None, (dates.moment(row.get(TIME, "")) for row in rows)), None)
    signals: dict[Role, Signal] = {}
    notes = None
    if sound is not None:
        signals["pcg"] = sound_files.read_sound(sound)
        with limits.opening(sound):
            notes = export_notes.from_lines(export_notes.lines_in_wav(sound.read_bytes()))
    if ecg_table is not None and (ecg := _read_ecg(ecg_table, ecg_rate_hz)) is not None:
        signals["ecg"] = ecg
    if not signals:
        raise limits.no_samples(table)
    # The thesis's glove is an ETZ-1 held on the mitral area.
    notes = notes or export_notes.Notes(site="mitral", profile=ETZ1_GLOVE)
    if sound is None:
        notes = export_notes.Notes()
    exam = replace(notes.restore(signals), started_at=started_at)
    if sound is not None and truncation.is_cut_short(sound):
        exam = replace(exam, recordings=(replace(exam.recordings[0], cut_short=True),))
    return _with_form(exam, first, form_table or table)


def _heading(name: str) -> str | None:
    return _HEADINGS.get(re.sub(r"[\s_-]|\(.*\)", "", name))


def _rows(content: str) -> Iterator[text.Row]:
    """Without a row of units or of totals."""
    for line, row in text.named_rows(content, _heading) or ():
        units = all(_UNIT.fullmatch(text.plain(cell)) for cell in row.values())
        if not (units or cells.is_summary(row.get(TIME, ""))):
            yield line, row


def _first_row(content: str) -> Row:
    """The first filled cell of each column, near the top."""
    first: Row = {}
    for _, row in islice(_rows(content), 20):
        first |= {key: spreadsheet.unguard(cell) for key, cell in row.items() if not first.get(key)}
    return first


def _renamed(path: Path, suffix: str) -> Path | None:
    """Keeps what surrounds the file's kind, such as the " (2)" that tells two patients apart."""
    wanted = Path(suffix)
    for own in map(Path, _SUFFIX_AT.values()):
        if own.stem in path.stem and own.suffix == path.suffix.lower():
            return path.with_name(path.stem.replace(own.stem, wanted.stem) + wanted.suffix)
    return None


def _check_one_cell(first: Row, table: Path) -> None:
    """Samples that run along the row stand under the headings that follow theirs."""
    if all(cells.is_number(first.get(column, "")) for column in (NAME, SEX, SOUND_AT, FORM_AT)):
        raise InputError(
            Text(
                "The ECG in {path} runs along a row, one value a cell. "
                "Put its values in the column {column}, one a row.",
                path=str(table),
                column=VALUE,
            )
        )


def _check_same_patient(rows: list[Row], table: Path) -> None:
    """The thesis's names collide for two patients of one age and sex on one day."""
    if len({"".join(row[NAME].split()) for row in rows if row.get(NAME)}) > 1:
        raise InputError(
            Text(
                "{path} and the table beside it name different patients. "
                "Put each patient's three files in a folder of their own.",
                path=str(table),
            )
        )


def _find(table: Path, first: Row, column: str) -> Path | None:
    stated = first.get(column, "")
    places = [_renamed(table, _SUFFIX_AT[column])]
    if stated:
        places.append(table.parent / PureWindowsPath(stated).name)
        if not stated.startswith(("\\\\", "//")):  # a file's text must not open a network share
            places.append(table.parent / stated.replace("\\", "/"))
    return next((path for path in places if path and os.path.isfile(path)), None)  # noqa: PTH113


def _need(table: Path, first: Row, column: str) -> Path | None:
    found = _find(table, first, column)
    if found is None and first.get(column):
        raise InputError(
            Text(
                "{path} belongs with {name}, which is missing. Put both in one folder.",
                path=str(table),
                name=PureWindowsPath(first[column]).name,
            )
        )
    return found


def _read_ecg(table: Path, rate_hz: float | None) -> Signal | None:
    column: list[str] = []
    lines, durations = [], []
    content = text.read_text(table)
    for line, row in _rows(content):
        if row.get(DURATION):
            durations.append(row[DURATION])
        if column or row.get(VALUE):  # the first row may hold the form alone
            lines.append(line)
            column.append(row.get(VALUE, ""))
    while column and not column[-1]:
        column.pop()
    if not column:
        return None
    _check_not_cut(table, column, content)
    if len(column) == 1:
        column = re.findall(r"[^\s,;\[\]()'\"]+", _PYTHON_DRESSING.sub("", column[0]))
        lines = lines[:1] * len(column)
    values, leads_off = cells.samples(table, column, lines)
    duration_s = _total_s(durations)
    if duration_s and timing.MIN_RATE_HZ <= len(values) / duration_s <= timing.MAX_RATE_HZ:
        own_hz = timing.rounded_rate(len(values) / duration_s, len(values) * 100)
        timing.check_agreement(table, own_hz, rate_hz)
        rate_hz = rate_hz or own_hz  # the duration is the one that was asked for, not measured
    rate_hz = timing.required_rate(table, rate_hz)
    limits.check_length(table, len(values), rate_hz)
    return channels.signal_with_gaps(table, values, rate_hz, "count", leads_off=leads_off)


def _check_not_cut(table: Path, column: list[str], content: str) -> None:
    """What is left of the values would be spread over the whole duration, and slow the heart."""
    cell = column[0]
    listed = cell.startswith("[")
    cut = not cell.endswith("]") if listed else len(cell) in _EXCEL_CELL_CHARACTERS
    if len(column) > 2 and not content.endswith("\n"):
        before, last = (len(re.findall("[,;\t]", line)) for line in content.rsplit("\n", 2)[1:])
        cut = cut or last < before
    if cut or "..." in cell:
        raise InputError(
            Text(
                "The ECG in {path} was cut short when the table was saved. Use the original file.",
                path=str(table),
            )
        )


def _total_s(durations: list[str]) -> float | None:
    """The column states the whole duration, or in each row the time so far."""
    if not durations:
        return None
    first_s, last_s = _duration_s(durations[0]), _duration_s(durations[-1])
    if first_s is None or last_s is None or last_s <= first_s:
        return first_s
    if len(set(durations)) < len(durations):
        return None  # too coarse a count to give a rate
    return (last_s - first_s) * len(durations) / (len(durations) - 1)


def _duration_s(cell: str) -> float | None:
    if match := re.fullmatch(r"(\d+(?:[.,]\d+)?)\s*(s|sec|秒|秒钟)?", text.plain(cell)):
        return float(match[1].replace(",", "."))
    return cells.clock_s(cell)


def _with_form(exam: Exam, first: Row, table: Path) -> Exam:
    def entered(column: str) -> str:
        cell = first.get(column, "")
        return "" if cell.lower() in _NOT_ENTERED else cell

    try:
        age_years = forms.parse_number(re.sub("周?岁$", "", entered(AGE)), 0, 130)
        peptide = forms.parse_peptide(entered(BNP))
    except InputError as error:
        raise InputError(
            Text("In {path}: {fault}", path=str(table), fault=error.message)
        ) from error
    reason = first.get(REASON, "")
    return replace(
        exam,
        patient=Patient(first.get(NAME, ""), "", names.sex_of(first.get(SEX, "")), age_years),
        clinical=Clinical(
            peptide,
            history=first.get(HISTORY, ""),
            admission_reason=reason.removeprefix(SIMULATED_MARK).strip(),
        ),
        simulated=exam.simulated or reason.startswith(SIMULATED_MARK),
    )
