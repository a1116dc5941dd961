"""The one place where a user's text file is decoded, and where named columns are found."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path

from hfscope.domain.errors import InputError
from hfscope.domain.text import Text
from hfscope.records.formats import catalogue, limits

HEAD_BYTES = 65_536

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_INVISIBLE = "\ufeff\u200b\x00\x1a"
_TITLE_ROWS = 100

Row = tuple[int, dict[str, str]]  # the line's number, and its cells by column


def read_head(path: Path) -> str:
    """The start of a text file, to tell what it is before reading it all."""
    limits.check_file(path)
    with limits.opening(path), path.open("rb") as file:
        content = file.read(HEAD_BYTES)
    if content.startswith(_WORKBOOK_MARKS):
        raise InputError(
            Text(
                "{path} is an old workbook or a ZIP file. Save it as xlsx or CSV, or unpack it.",
                path=str(path),
            )
        )
    text = _decode(content, whole=len(content) < HEAD_BYTES).rstrip("\0")
    if not text or len(_CONTROL.findall(text)) > len(text) / 50:
        raise InputError(
            Text(
                "{path} is not a recording that hfscope reads. Use {formats}.",
                path=str(path),
                formats=catalogue.NAMES,
            )
        )
    return _tidy(text)


def read_text(path: Path) -> str:
    """The whole file, with every kind of line end as a newline."""
    read_head(path)
    limits.check_file(path, limits.MAX_TABLE_BYTES)
    with limits.opening(path):
        return _tidy(_decode(path.read_bytes(), whole=True))


def plain(name: str) -> str:
    """A heading without its case, width, accents and outer quotes."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("\ufffd", ""))
    return "".join(c for c in letters if not unicodedata.combining(c)).strip().strip("\"'#").strip()


def named_rows(text: str, column_of: Callable[[str], str | None]) -> Iterator[Row] | None:
    """The filled rows below the heading row, or None if no row names a known column.

    `column_of` gives the column that a heading stands for. Title rows are passed over.
    """
    csv.field_size_limit(limits.MAX_TABLE_BYTES)  # a cell may hold a whole ECG
    best: tuple[int, str, list[str | None]] | None = None
    most = 0.0
    for number, line in enumerate(text[:HEAD_BYTES].split("\n")[:_TITLE_ROWS]):
        for delimiter in ",;\t| ":
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
            columns = [column_of(plain(cell)) for cell in cells]
            known = len(set(columns) - {None})
            # A title such as "ECG study, May" has a known word too.
            if delimiter == " " and known < len(cells):
                continue
            if known > most:
                best, most = (number, delimiter, columns), known
    return _rows_below(text, *best) if best else None


def _rows_below(
    text: str, heading_line: int, delimiter: str, columns: list[str | None]
) -> Iterator[Row]:
    lines = io.StringIO(text)
    headings = [next(lines) for _ in range(heading_line + 1)][-1]
    if len(columns) == 1:
        delimiter = "\t"  # a lone column's cells may hold unquoted commas
    repeated = next(csv.reader([headings], delimiter=delimiter, skipinitialspace=True))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    for cells in reader:
        if any(cell.strip() for cell in cells) and cells != repeated:
            row: dict[str, str] = {}
            for column, cell in zip(columns, cells, strict=False):
                if column:
                    row.setdefault(column, cell.strip())
            yield heading_line + 1 + reader.line_num, row


def _tidy(text: str) -> str:
    for character in _INVISIBLE:
        text = text.replace(character, "")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^```\w*$", "", text) if "```" in text else text  # pasted from a chat


def _decode(content: bytes, whole: bool) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, "replace")
    start = content[:4096].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 8:
        return content.decode("utf-16-le" if odd > even else "utf-16-be", "replace")
    if content.isascii():
        return content.decode()
    four_bytes = re.search(rb"[\x81-\x84]\d[\x81-\xfe]\d", content[:HEAD_BYTES])  # only GB 18030
    for encoding in ("utf-8", "gb18030"):
        text = codecs.getincrementaldecoder(encoding)("replace").decode(content, final=whole)
        wide = re.sub(r"[\x00-\x7f]+", "", text)
        # One byte from another program does not make the rest of the file another encoding.
        sound = wide.count("\ufffd") <= len(wide) / 4
        if sound and (encoding == "utf-8" or _reads_as_chinese(wide) or four_bytes):
            return text
    return content.decode("cp1252", "replace")


def _reads_as_chinese(wide: str) -> bool:
    """Western "µs" is valid GBK too, but there it is a rare character, outside GB 2312."""
    return len(wide.encode("gb2312", "ignore")) >= len(wide)  # two bytes each: half are common
