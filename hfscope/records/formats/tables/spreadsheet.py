"""CSV that a spreadsheet opens as it was meant, in any language."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence

# The apostrophes are there so that text which already starts like a guarded cell comes back too.
_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]|'*[\t\r]")


def guard(text: str) -> str:
    """A user's text with an apostrophe in front, if it could otherwise run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """Without a byte-order mark Chinese Excel would read UTF-8 as GBK.

    Text is quoted, so that a semicolon in it starts no new cell where that is the separator.
    """
    content = io.StringIO()
    plain = csv.writer(content)
    quoting = csv.writer(content, quoting=csv.QUOTE_ALL)
    for row in rows:
        splits = any(isinstance(cell, str) and (";" in cell or "\t" in cell) for cell in row)
        (quoting if splits else plain).writerow(row)
    return content.getvalue().encode("utf-8-sig", "replace")
