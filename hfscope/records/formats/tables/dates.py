"""A date and time as a spreadsheet may have respelled it."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import datetime, timedelta

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_SERIAL_ORIGIN = datetime(1899, 12, 30)


def moment(cell: str) -> datetime | None:
    """In this computer's time zone. 01/02/2024 could be either of two days, and gives None."""
    spelled = cell.lower()
    with suppress(ValueError, OverflowError, OSError):
        if re.fullmatch(r"[3-7]\d{4}([.,]\d+)?", spelled):
            seconds = round(float(spelled.replace(",", ".")) * 86_400)
            return (_SERIAL_ORIGIN + timedelta(seconds=seconds)).astimezone()
        year, month, day, *clock = _year_first(spelled)
        hour, minute, second = [*clock, 0, 0, 0][:3]
        if re.search("[ap]m|[上下]午", spelled):
            hour = hour % 12 + (12 if re.search("pm|下午", spelled) else 0)
        return datetime(year, month, day, hour, minute, second).astimezone()
    return None


def _year_first(spelled: str) -> list[int]:
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)[ _t-]?(\d\d)?(\d\d)?(\d\d)?", spelled):
        return [int(part) for part in compact.groups() if part]
    numbers = [int(part) for part in re.findall(r"\d+", spelled)]
    month = next((n for n, name in enumerate(_MONTHS, 1) if name in spelled), None)
    if month is not None:
        day, year = sorted(numbers[:2])
        return [year, month, day, *numbers[2:]] if year > 1900 else []
    first, second, third, *clock = numbers
    if first > 1900:
        return numbers
    unambiguous = first == second or max(first, second) > 12
    return [third, *sorted((first, second)), *clock] if third > 1900 and unambiguous else []
