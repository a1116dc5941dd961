"""The rows of a manifest, which is a table that lists recordings."""

import re

from hfscope.domain.form_fields import FIELDS
from hfscope.domain.patient import PeptideKind
from hfscope.records.formats import names
from hfscope.records.formats.tables import text

PEPTIDE_COLUMNS: dict[str, PeptideKind] = {"bnp_pg_ml": "BNP", "nt_probnp_pg_ml": "NT-proBNP"}
# Each column's key in the table of form fields.
FORM_COLUMNS = {
    key.split(".")[1]: key
    for key, fact in FIELDS.items()
    if fact.kind in ("number", "yes_no") and not key.startswith("newborn.")
}
_COLUMNS = {
    **dict.fromkeys(("pcg", "pcg file", "pcg path"), "pcg"),
    **dict.fromkeys(("ecg", "ecg file", "ecg path"), "ecg"),
    "site": "site",
    "exam": "exam",
    **{names.words(column): column for column in (*FORM_COLUMNS, *PEPTIDE_COLUMNS)},
}
_NOTHING = {"", "na", "n/a", "#n/a", "nan", "none", "null", "-", "—"}


def is_manifest(head: str) -> bool:
    """Tells a manifest from a table of samples, whose columns may have the same names."""
    cells = [row.get("pcg") or row.get("ecg") or "" for _, row in (rows_of(head) or ())[:10]]
    return any(re.search(r"\.[A-Za-z]\w{1,3}$", cell) for cell in cells)


def rows_of(content: str) -> list[text.Row] | None:
    headings: set[str | None] = set()

    def column_of(heading: str) -> str | None:
        headings.add(column := _COLUMNS.get(names.words(heading)))
        return column

    rows = text.named_rows(content, column_of)
    if rows is None or not headings & {"pcg", "ecg"}:
        return None
    return [
        (line, {column: cell for column, cell in row.items() if cell.lower() not in _NOTHING})
        for line, row in rows
        if not next(iter(row.values()), "").startswith("# ")
    ]
