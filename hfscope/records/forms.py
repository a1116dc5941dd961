"""What people type into the form. Blank is None, never zero."""

from __future__ import annotations

import math
import re
import unicodedata
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Literal

from hfscope.domain.errors import InputError
from hfscope.domain.form_fields import Field
from hfscope.domain.patient import Peptide, PeptideKind, PeptideUnit
from hfscope.domain.text import Text

MAX_PEPTIDE = 1_000_000

_ANSWERS: dict[str, bool | None] = {
    **dict.fromkeys(("yes", "y", "true", "t", "1", "1.0", "1,0", "是", "有", "✓"), True),
    **dict.fromkeys(("no", "n", "false", "f", "0", "0.0", "0,0", "否", "无"), False),
    **dict.fromkeys(("", "not asked", "unknown", "?"), None),
}
_UNITS: dict[str, PeptideUnit] = {"pg/ml": "pg/mL", "ng/l": "ng/L", "pmol/l": "pmol/L"}
_BOUNDS: dict[str, Literal["<", ">"]] = {
    **dict.fromkeys(("<", "<=", "≤", "≦", "小于"), "<"),
    **dict.fromkeys((">", ">=", "≥", "≧", "大于"), ">"),
}
_PEPTIDE = re.compile(
    r"(?:(?P<kind>nt[- ]?pro[- ]?bnp|bnp)\s*[:=]?)?\s*(?P<bound>[<>]=?|[≤≦≥≧]|[小大]于)?"
    r"\s*(?P<number>[\d.,' ]*\d(?:e[+-]\d\d)?)\s*(?P<unit>pg/ml|ng/l|pmol/l)?"
)


def parse_field(fact: Field, text: str) -> float | bool | None:
    """A number within the field's limits, perhaps followed by its unit, or a yes or a no."""
    typed = _typed(text).casefold()
    if fact.kind == "number":
        return parse_number(typed.removesuffix(fact.unit.casefold()), *fact.limits)
    if typed not in _ANSWERS:
        raise InputError(Text("“{text}” is neither yes nor no.", text=text.strip()))
    return _ANSWERS[typed]


def parse_number(text: str, low: float = 0.0, high: float = math.inf) -> float | None:
    """A number from `low` to `high`, typed with a decimal point or comma, in any digit width."""
    typed = _typed(text).removesuffix("%").strip()
    if not typed:
        return None
    readings = _readings(typed)
    if not readings:
        raise InputError(Text("“{text}” is not a number. Type digits only.", text=text.strip()))
    possible = [value for value in readings if low <= value <= high and math.isfinite(value)]
    if not possible:
        raise InputError(
            Text(
                "“{text}” is outside {low:.10g} to {high:.10g}. Check the value and its unit.",
                text=text.strip(),
                low=low,
                high=high,
            )
        )
    # Nobody reports three decimals after a comma, but "1.250" may be ng/mL as well as German.
    if len(possible) > 1 and "." in typed:
        raise InputError(
            Text(
                "“{text}” could mean {large:.10g} or {small:.10g}. Type it without the point.",
                text=text.strip(),
                large=possible[0],
                small=possible[1],
            )
        )
    return possible[0]


def parse_clock(text: str) -> float:
    """Seconds into a recording, from `75`, `1:15` or `0:01:15`."""
    parts = [parse_number(part) or 0.0 for part in _typed(text).removesuffix("s").split(":", 2)]
    return sum(part * 60**power for power, part in enumerate(reversed(parts)))


def parse_moment(text: str, now: datetime) -> datetime | None:
    """`14:30`, which is the latest such time, or `2026-03-04 14:30`. Never in the future."""
    if not (typed := _typed(text)):
        return None
    with suppress(ValueError, OverflowError, OSError):
        if clock := re.fullmatch(r"(\d\d?)[:.](\d\d)", typed):
            today = now.replace(hour=int(clock[1]), minute=int(clock[2]), second=0, microsecond=0)
            return today if today <= now else today - timedelta(days=1)
        if (when := datetime.fromisoformat(typed).astimezone()) <= now:
            return when
    raise InputError(
        Text("“{text}” is not a past time. Type 14:30 or 2026-03-04 14:30.", text=text.strip())
    )


def parse_peptide(
    text: str, kind: PeptideKind = "BNP", unit: PeptideUnit = "pg/mL"
) -> Peptide | None:
    """A laboratory value such as "<5" or ">35,000". A kind or unit in the text itself wins."""
    typed = _typed(text).lower()
    if not typed:
        return None
    match = _PEPTIDE.fullmatch(typed)
    value = parse_number(match["number"], 0, MAX_PEPTIDE) if match else None
    if match is None or value is None:
        raise InputError(
            Text(
                "“{text}” is not a BNP value. Type a number such as 450, <5 or >35000, "
                "in pg/mL, ng/L or pmol/L.",
                text=text.strip(),
            )
        )
    if match["kind"]:
        kind = "BNP" if match["kind"] == "bnp" else "NT-proBNP"
    return Peptide(kind, value, _UNITS.get(match["unit"], unit), _BOUNDS.get(match["bound"], ""))


def _typed(text: str) -> str:
    # A Chinese keyboard gives 。for the point and 《 》 for the signs.
    keys = str.maketrans("。《》−’", ".<>-'")
    return unicodedata.normalize("NFKC", text).translate(keys).strip()


def _readings(typed: str) -> list[float]:
    """What the digits can mean: with a thousands separator first, then without."""
    readings = []
    grouped = re.fullmatch(r"([1-9]\d{0,2}([,.' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", typed)
    if grouped:
        readings.append(float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"))
    if re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]\d\d)?", typed):
        readings.append(float(typed.replace(",", ".")))
    return readings
