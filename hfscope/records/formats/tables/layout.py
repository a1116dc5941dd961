"""Where the samples are in a logger's text: its delimiter, preamble, headings and rows."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hfscope.domain.errors import InputError
from hfscope.domain.text import Text
from hfscope.records.formats import names
from hfscope.records.formats.tables import cells
from hfscope.records.formats.tables.packed import Packed, blocks_of
from hfscope.records.formats.tables.text import plain

_SAMPLED_BLOCKS = 5
_SAMPLED_LINES = 200
_ONE_LINE_VALUES = 50
_DELIMITERS = ("\t", ";", "|", ",", " ")
_NO_DELIMITER = "\n"
_UNIT = re.compile(r"[(\[]?([mμun]?[sv]|sec\w*|counts?|adc?u?|a\.?u\.?|h+:mm:ss\S*|-)?[)\]]?")
_DATE_THEN_TIME = re.compile(r"(?<=\d[-/.]\d\d) +(?=\d\d?:\d\d)|(?<=[-/.]\d{4}) +(?=\d\d?:\d\d)")


@dataclass(frozen=True)
class Layout:
    """`rows` are the lines of samples and `lines` their numbers. `numeric` columns hold numbers
    or clock times. A column without a heading has the empty one.
    """

    delimiter: str
    preamble: list[str]
    headings: list[str]
    numeric: list[int]
    rows: Packed
    lines: NDArray[np.int32]

    def columns(self, wanted: Sequence[int], first_rows: int | None = None) -> list[Packed]:
        """The cells of some columns. A row that says only `!` says it in each."""
        columns, width = [Packed() for _ in wanted], len(self.headings)
        rows = self.rows if first_rows is None else Packed(self.rows[:first_rows])
        for block in rows.blocks:
            if _is_plain(block, self.delimiter, width):
                parts = block.replace("\n", self.delimiter).split(self.delimiter)
            else:
                parts = [cell for row in block.split("\n") for cell in self._cells(row)]
            for column, place in zip(columns, wanted, strict=True):
                column.extend(parts[place::width])
        return columns

    def _cells(self, row: str) -> list[str]:
        parts, width = split(row, self.delimiter), len(self.headings)
        return parts if len(parts) == width and "!" not in row else _mended(parts, width)[:width]


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        joined = _DATE_THEN_TIME.sub("T", line) if ":" in line else line
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', joined)]
    if delimiter == _NO_DELIMITER:
        return [line.strip().strip('"').strip()]
    if '"' in line:
        parts = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        return [cell.strip() for cell in parts]
    return [cell.strip() for cell in line.split(delimiter)]


def find_layout(path: Path, content: str) -> Layout:
    csv.field_size_limit(max(csv.field_size_limit(), len(content)))
    content = content.replace("，", ",").replace("；", ";")
    blocks = list(blocks_of(content))
    # The shape is judged on both ends and on samples from between them.
    sampled = [*blocks[: -1 : 1 + len(blocks) // _SAMPLED_BLOCKS], *blocks[-1:]]
    filled = [line for block in sampled for line in _filled(*block)]
    if spread := _one_per_line(filled):
        return find_layout(path, spread)
    body = [line for _, line in filled if line[0] != "#" and not _is_placeholder(line)]
    # The middle, because titles and totals are at the ends.
    middle = body[len(body) // 4 :][:: max(1, len(body) // (2 * _SAMPLED_LINES))][:_SAMPLED_LINES]
    if sum(" -> " in line for line in middle) > len(middle) / 2:
        return find_layout(path, _without_monitor_arrows(content, middle))
    delimiter, width, numeric = _shape(middle)
    if not numeric and sum(_is_placeholder(line) for _, line in filled) > len(filled) / 2:
        delimiter, width, numeric = _NO_DELIMITER, 1, [0]  # the leads were off throughout
    if not numeric:
        raise InputError(
            Text(
                "{path} has no column of numbers, so it is not an ECG table. Choose another file.",
                path=str(path),
            )
        )
    above = _above(filled, delimiter, numeric)
    headings = _headings(above, delimiter, width, numeric)
    if delimiter == "," and width == 2 and _decimal_commas(middle, any(headings)):
        delimiter, numeric = _NO_DELIMITER, [0]
        above = _above(filled, delimiter, numeric)
        headings = _headings(above, delimiter, 1, numeric)
    below = _without_footer(filled[len(above) :], delimiter, numeric)
    repeated = set(above)  # the headings again, where logs were joined
    if sum(line in repeated for _, line in below) > len(below) / 100:
        repeated.clear()
    first = filled[len(above) - 1][0] + 1 if above else 1
    footer = filled[len(above) + len(below) :]
    numbers = range(
        first, footer[0][0] if footer else blocks[-1][0] + blocks[-1][1].count("\n") + 1
    )
    rows = _rows(blocks, numbers, repeated, delimiter, len(headings))
    return Layout(delimiter, above, headings, numeric, *rows)


def _filled(first: int, block: str) -> list[tuple[int, str]]:
    return [(n, line) for n, line in enumerate(block.split("\n"), first) if line.strip(' \t,;|"')]


def _is_plain(block: str, delimiter: str, width: int) -> bool:
    """Only whole rows of bare numbers, which need not be looked at one by one."""
    row = f"[-+.\\d:eE]++(?:{re.escape(delimiter)}[-+.\\d:eE]++){{{width - 1}}}"
    return re.fullmatch(f"(?:{row}\n)*+{row}", block) is not None


def _rows(
    blocks: list[tuple[int, str]], numbers: range, repeated: set[str], delimiter: str, width: int
) -> tuple[Packed, NDArray[np.int32]]:
    """The lines of samples among those with these `numbers`, and their numbers."""

    def kept(first: int, block: str) -> list[tuple[int, str]]:
        lines = ((n, line) for n, line in _filled(first, block) if n in numbers)
        return [(n, line) for n, line in lines if line[0] != "#" and line not in repeated]

    def is_whole(first: int, block: str) -> bool:
        inside = first in numbers and first + block.count("\n") in numbers
        return inside and _is_plain(block, delimiter, width)

    whole, lone = [is_whole(*block) for block in blocks], delimiter == _NO_DELIMITER
    gaps = {
        line
        for block, plain_block in zip(blocks, whole, strict=True)
        if lone and not plain_block
        for (_, line), (_, after) in pairwise(kept(*block))
        if cells.stands_for_samples(line, after)
    }
    rows, lines = Packed(), [np.empty(0, np.int32)]
    for (first, block), plain_block in zip(blocks, whole, strict=True):
        if plain_block:
            rows.add_block(block)
            lines.append(np.arange(first, first + block.count("\n") + 1, dtype=np.int32))
        else:
            own = [(n, line) for n, line in kept(first, block) if not (lone and _is_remark(line))]
            rows.extend(["!" if line in gaps else line for _, line in own])
            lines.append(np.array([n for n, _ in own], dtype=np.int32))
    return rows, np.concatenate(lines)


def _one_per_line(filled: list[tuple[int, str]]) -> str | None:
    """Some loggers print every sample on one line."""
    long = [i for i, (_, line) in enumerate(filled[:_SAMPLED_LINES]) if len(line) > 100]
    if len(filled) < _SAMPLED_LINES and long:
        _, line = filled[place := max(long, key=lambda i: len(filled[i][1]))]
        delimiter = next((d for d in ("\t", ";", ", ", " ") if d in line.strip()), ",")
        values = [v for part in line.strip().split(delimiter) if (v := part.strip(' ,"[]'))]
        if sum(map(cells.is_number, values)) > max(_ONE_LINE_VALUES, len(filled)):
            return "\n".join([*(above for _, above in filled[:place]), *values])
    return None


def _without_monitor_arrows(content: str, middle: list[str]) -> str:
    """Arduino's serial monitor writes `12:00:01.250 -> 512`."""
    delimiter = _shape([line.partition(" -> ")[2] for line in middle])[0]
    return content.replace(" -> ", "\t" if delimiter == _NO_DELIMITER else delimiter)


def _is_value(cell: str) -> bool:
    return cells.is_number(cell) or cells.is_clock(cell)


def _is_placeholder(line: str) -> bool:
    cell = line.strip(' \t,;"')
    return len(cell) < 40 and (cell.lower() == "nan" or bool(cells.LEADS_OFF.fullmatch(cell)))


def _is_remark(line: str) -> bool:
    """A sketch may print `BPM: 72` between its samples."""
    key = re.match(r"([^\W\d][\w ]*)[:=：] *\d", line) if line[0].isalpha() else None
    return key is not None and names.is_derived(key[1])


def _is_row(line: str, delimiter: str, numeric: list[int]) -> bool:
    parts = split(line, delimiter)
    if line[0] == "#" or len(parts) <= numeric[-1]:
        return False
    held = [parts[i] for i in numeric]
    absent = sum(cell.lower() in cells.BLANKS or _is_placeholder(cell) for cell in held)
    return 0 < sum(map(_is_value, held)) == len(held) - absent


def _label(line: str, delimiter: str, numeric: list[int]) -> str:
    return cells.label("".join(split(line, delimiter)[numeric[0] : numeric[0] + 1]))


def _labels(filled: list[tuple[int, str]], delimiter: str, numeric: list[int]) -> set[str]:
    """Those that samples carry. `Age: 71` is spelled like a plotter's `ecg:512`, but only once."""
    found = Counter(
        _label(line, delimiter, numeric) for _, line in filled[len(filled) // 2 :][:_SAMPLED_LINES]
    )
    return {"", *(label for label, count in found.items() if count > 1)}


def _above(filled: list[tuple[int, str]], delimiter: str, numeric: list[int]) -> list[str]:
    """The lines before the first sample."""
    labels = _labels(filled, delimiter, numeric)
    rows = (i for i, (_, line) in enumerate(filled) if _is_row(line, delimiter, numeric))
    start = next((i for i in rows if _label(filled[i][1], delimiter, numeric) in labels), 0)
    while start and _is_placeholder(filled[start - 1][1]):
        start -= 1
    return [line for _, line in filled[:start]]


def _shape(middle: list[str]) -> tuple[str, int, list[int]]:
    """The delimiter, the number of columns, and those that are numeric."""
    best: tuple[str, int, list[int]] = (_NO_DELIMITER, 1, [])
    best_share = 0.0
    for delimiter in (*_DELIMITERS, _NO_DELIMITER) if middle else ():
        rows = [split(line, delimiter) for line in middle]
        width, count = Counter(map(len, rows)).most_common(1)[0]
        if (width > 1 or delimiter == _NO_DELIMITER) and count >= 0.7 * len(rows):
            columns = list(zip(*(row for row in rows if len(row) == width), strict=True))
            filled = [[c for c in column if c.lower() not in cells.BLANKS] for column in columns]
            numeric = [
                place
                for place, column in enumerate(filled)
                if column
                and sum(_is_value(c) or _is_placeholder(c) for c in column) > len(column) / 2
            ]
            # "0,002 0,51" has a number between its commas too, but fewer than between its spaces.
            share = len(numeric) / sum(map(bool, filled)) if numeric else 0.0
            if delimiter in "\t;|" and len(numeric):
                return delimiter, width, numeric
            if share > best_share and (delimiter != _NO_DELIMITER or not best[2]):
                best, best_share = (delimiter, width, numeric), share
    return best


def _decimal_commas(middle: list[str], two_headings: bool) -> bool:
    """Whether lines such as `-0,125` are one number each."""
    if not all(re.fullmatch(r"[+-]?\d+(,\d+([eE][+-]?\d+)?)?", line.strip()) for line in middle):
        return False
    pairs = [line.strip().partition(",") for line in middle]
    wholes = [int(whole) for whole, _, _ in pairs]
    if wholes[-1] > wholes[0] and sum(a > b for a, b in pairwise(wholes)) <= 1:
        return False  # times or row numbers
    if any(whole == "-0" or re.match(r"0\d", fraction) for whole, _, fraction in pairs):
        return True
    return not two_headings and max(map(abs, wholes)) < 10


def _headings(above: list[str], delimiter: str, width: int, numeric: list[int]) -> list[str]:
    """The row of names nearest the samples, with a row of units below it joined on."""
    units = [""] * width
    for line in reversed(above[-4:]):
        bare = re.sub(r" +(?=[(\[])", "", line) if delimiter == " " else line
        parts = [part.strip("'") for part in split(bare.lstrip("#% "), delimiter)]
        if delimiter == " " and len(parts) != width:
            parts = re.split(r"\t| {2,}", bare.strip("#% "))
        while len(parts) > width and not parts[-1]:
            parts.pop()
        if not numeric[-1] < len(parts) <= width or any(_is_value(parts[i]) for i in numeric):
            continue
        if plain(parts[0]).rstrip("s:") in ("unit", "单位"):
            continue
        if width == 1 and re.match(r"[^(\[]*[:=：]\s*\S", line):  # a line of the preamble
            continue
        parts += [""] * (width - len(parts))
        if not any(units) and all(_UNIT.fullmatch(plain(part)) for part in parts):
            units = parts
        elif re.search(r"\w", line):
            return [
                f"{name} ({unit})" if unit else name
                for name, unit in zip(parts, units, strict=True)
            ]
    return units


def _without_footer(
    below: list[tuple[int, str]], delimiter: str, numeric: list[int]
) -> list[tuple[int, str]]:
    end = len(below)
    labels = _labels(below, delimiter, numeric)
    while end > 1:
        line = below[end - 1][1]
        if _is_placeholder(line) or (
            _is_row(line, delimiter, numeric)
            and _label(line, delimiter, numeric) in labels
            and not cells.is_summary(line)
        ):
            break
        end -= 1
    return below[:end]


def _mended(parts: list[str], width: int) -> list[str]:
    filled = [part for part in parts if part]
    if cells.LEADS_OFF.fullmatch(" ".join(filled)):
        return ["!"] * width
    if len(parts) < width and filled and cells.LEADS_OFF.fullmatch(filled[-1]):
        return parts + ["!"] * width
    if any(parts[width:]):  # two lines run together, so the last cell is not to be trusted
        return [*parts[: width - 1], "garbled"]
    return parts + [""] * width
