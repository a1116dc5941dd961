"""Columns of text as numbers and times."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from pathlib import Path

import numpy as np

from hfscope.domain.errors import InputError
from hfscope.domain.signal import Mask, Times
from hfscope.domain.text import Text

LEADS_OFF = re.compile(
    r"!+|(warning: |error: )?(leads?|electrodes?)[ _-]?(off|disconnected)( detected)?[!.]*"
    r"|导联脱落",
    re.IGNORECASE,
)
BLANKS = frozenset(
    {"", "na", "n/a", "#n/a", "nan", "-nan", "none", "null", "-", "--", "—", "?", "inf", "-inf"}
)
MAX_JUNK_SHARE = 0.02  # a serial line garbles a value now and then; more is another kind of file

_ENOUGH_SPELLINGS = 100_000
_WORDS = re.compile(r"(?=.*[^\W\d]{2})\D+")
_SUMMARY = re.compile(r"\W*((sub|grand )?(total|sum|mean|average|count)\b|合计|总计|平均)", re.I)
_NUMBER = re.compile(r"[+-]?(\d+([,.' ]\d{3})*([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")
_DRESSING = re.compile(r"^[^\W\d]\w{0,11} ?[:=] ?|^'|\s?([mμu]?[vV]|[mμu]?s)$")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ",."}
_CLOCK = re.compile(
    r"\[?(?:(?P<date>\d{1,4}[-/. ](?:\d\d?|[A-Za-z]{3,9})[-/. ]\d{1,4}|[A-Za-z]{3,9} \d\d?,? \d{4})"
    r",?[ T_]+)?"
    r"(?:(?P<h>\d{1,3}):)?(?P<m>\d\d?):(?P<s>\d\d?)(?:[.,:](?P<fraction>\d+))?"
    r" ?(?P<half>[AaPp][Mm])? ?(?:Z|UTC|(?P<zone>[+-]\d\d):?(?P<zone_m>\d\d)?)?"
    r"(?: \d\d/\d\d/\d{4})?\]?"
)


def stands_for_samples(line: str, after: str) -> bool:
    """Words that a sketch prints over and over take the place of samples, in any language."""
    return line == after and _WORDS.fullmatch(line) is not None and line.lower() not in BLANKS


def is_summary(text: str) -> bool:
    """The label of a row of totals."""
    return _SUMMARY.match(text) is not None


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(_undressed(cell)) is not None


def label(cell: str) -> str:
    """The `ecg` of `ecg:512`, or nothing."""
    match = re.match(r"([^\W\d]\w*) ?[:=]", unicodedata.normalize("NFKC", cell))
    return match[1] if match else ""


def is_clock(cell: str) -> bool:
    return _CLOCK.fullmatch(cell.strip("'")) is not None


def samples(
    path: Path, column: Sequence[str], lines: Sequence[int] | np.ndarray
) -> tuple[Times, Mask]:
    """The values, NaN where there is none, and where the logger said that the leads were off."""
    values = numbers(column)
    leads_off = np.zeros(len(column), bool)
    junk = []
    for i in np.flatnonzero(np.isnan(values)).tolist():
        leads_off[i] = LEADS_OFF.fullmatch(column[i]) is not None
        if not leads_off[i] and column[i].lower() not in BLANKS:
            junk.append(i)
    if len(junk) > max(1, MAX_JUNK_SHARE * len(column)):
        raise InputError(
            Text(
                "Line {line} of {path} has “{cell}” where a number should be, and {count} more "
                "lines are like it. Leave only numbers in that column.",
                line=lines[junk[0]],
                path=str(path),
                cell=" ".join(column[junk[0]][:30].split()),
                count=len(junk) - 1,
            )
        )
    return values, leads_off


def numbers(column: Sequence[str]) -> Times:
    """NaN for what is no number. The whole column decides what its commas and points mean."""
    try:
        values = np.fromiter(map(float, column), float, len(column))
        if np.array_equal(values, np.rint(values)) or not _groups_thousands(column, "."):
            return values
    except ValueError:
        pass
    different: set[str] = set()
    for cell in column:
        different.add(cell)
        if len(different) >= _ENOUGH_SPELLINGS:
            break
    spelled = [cell for cell in map(_undressed, different) if _NUMBER.fullmatch(cell)]
    both = next((cell for cell in spelled if "," in cell and "." in cell), None)
    if both is not None:
        grouping = "," if both.index(",") < both.index(".") else "."
    elif any("," in cell for cell in spelled):
        points = any("." in cell for cell in spelled) or _groups_thousands(spelled, ",")
        whole = all(_GROUPED[","].fullmatch(cell) for cell in spelled if "," in cell)
        grouping = "," if points and whole else ""
    else:
        grouping = "." if _groups_thousands(spelled, ".") else ""
    clean = str.maketrans({",": ".", " ": None, "'": None, **dict.fromkeys(grouping)})

    @lru_cache(_ENOUGH_SPELLINGS)
    def value_of(cell: str) -> float:
        spelling = _undressed(cell)
        return _float(spelling.translate(clean)) if _NUMBER.fullmatch(spelling) else math.nan

    return np.fromiter(map(value_of, column), float, len(column))


def clock_s(cell: str) -> float | None:
    """Seconds since midnight, or since the start of the era if a year-first date is there."""
    match = _CLOCK.fullmatch(cell.strip("'"))
    if match is None:
        return None
    hours, minutes, seconds = (int(match[part] or 0) for part in "hms")
    if match["h"] is None and (match["date"] or match["half"]):  # Excel has dropped the seconds
        hours, minutes, seconds = minutes, seconds, 0
    if match["half"]:
        hours = hours % 12 + (12 if match["half"].lower() == "pm" else 0)
    seconds += hours * 3600 + minutes * 60
    if match["zone"]:
        seconds -= int(match["zone"]) * 3600 + int(match["zone"][0] + (match["zone_m"] or "0")) * 60
    if re.fullmatch(r"\d{4}[-/.]\d+[-/.]\d+", match["date"] or ""):
        try:
            day = date(*map(int, re.split("[-/.]", match["date"])))
        except ValueError:
            return None
        seconds += (day - date(2000, 1, 1)).days * 86_400
    return seconds + float(f"0.{match['fraction'] or 0}")


def _undressed(cell: str) -> str:
    """Without the label of Arduino's plotter (`ecg:512`), a unit, or typographic signs."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(str.maketrans("−–’", "--'"))
    if cell[-1:] in (")", "-") and (negative := re.fullmatch(r"\((.+)\)|(.+)-", cell)):
        return f"-{negative[1] or negative[2]}"  # a spreadsheet's accounting format
    return _DRESSING.sub("", cell)


def _groups_thousands(column: Sequence[str], mark: str) -> bool:
    """True for 998 beside 1,002, and for 1,002,000. Without such a sign 1,002 is a fraction."""
    marked = evident = False
    for cell in column:
        if mark in cell:
            if not _GROUPED[mark].fullmatch(cell):
                return False
            marked = True
            evident = evident or cell.count(mark) > 1
        elif not evident:
            evident = len(cell.lstrip("+-")) == 3 and cell[-3:].isdigit()
    return marked and evident


def _float(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan
