"""Plain text in lines and tables. Each block knows its height before it is painted."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PyQt5.QtCore import QRectF, Qt
from PyQt5.QtGui import QColor, QFontMetricsF, QPainter, QTextLayout, QTextOption

from hfscope.reporting import theme
from hfscope.reporting.plots.canvas import LEFT, face, line, pen, text_width, write

LEADING = 1.32
LONGEST_TEXT = 4000  # characters; more could not be printed, only slow the layout
COLUMN_GAP_PX = 12
_DIRECTION_CONTROLS = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


@dataclass(frozen=True)
class Block:
    """`paint` takes the painter and the block's left and top."""

    height: float
    paint: Callable[[QPainter, float, float], None]


def space(height: float) -> Block:
    return Block(height, lambda _painter, _x, _y: None)


def stack(blocks: Sequence[Block]) -> Block:
    def paint(painter: QPainter, x: float, y: float) -> None:
        for block in blocks:
            block.paint(painter, x, y)
            y += block.height

    return Block(sum(block.height for block in blocks), paint)


def beside(*placed: tuple[float, Block]) -> Block:
    """Each block at its own distance from the left."""

    def paint(painter: QPainter, x: float, y: float) -> None:
        for indent, block in placed:
            block.paint(painter, x + indent, y)

    return Block(max(block.height for _, block in placed), paint)


def boxed(inside: Block, width: float, tone: theme.Tone, padding: float = 6) -> Block:
    def paint(painter: QPainter, x: float, y: float) -> None:
        painter.fillRect(QRectF(x, y, width, height), QColor(tone.wash))
        painter.fillRect(QRectF(x, y, 4, height), QColor(tone.ink))
        inside.paint(painter, x + 12, y + padding)

    height = inside.height + 2 * padding
    return Block(height, paint)


def ruled(width: float, ink: str = theme.BORDER, weight: float = 0.7, height: float = 5) -> Block:
    def paint(painter: QPainter, x: float, y: float) -> None:
        painter.setPen(pen(ink, weight))
        line(painter, x, y + height / 2, x + width, y + height / 2)

    return Block(height, paint)


def paragraph(
    text: str,
    width: float,
    size_px: int,
    ink: str = theme.INK,
    *,
    bold: bool = False,
    most_lines: int = 99,
    cut_mark: str = "",
) -> Block:
    """What does not fit in `most_lines` ends in an ellipsis and `cut_mark`."""
    lines = _wrapped(_printable(text), width, size_px, bold, most_lines, cut_mark)
    step = size_px * LEADING

    def paint(painter: QPainter, x: float, y: float) -> None:
        for number, words in enumerate(lines):
            middle_y = y + (number + 0.5) * step
            write(painter, words, x, middle_y, ink, LEFT, size_px=size_px, bold=bold)

    return Block(len(lines) * step, paint)


def table(rows: Sequence[Sequence[str]], width: float, size_px: int) -> Block:
    """The first row is the head, and may wrap. Columns share the width by what they hold."""
    needs = [
        max(text_width(words, size_px) for words in (*head.split(), *cells)) + COLUMN_GAP_PX
        for head, *cells in zip(*rows, strict=True)
    ]
    widths = [need * width / sum(needs) for need in needs]
    blocks = []
    for number, cells in enumerate(rows):
        ink, size = (theme.INK, size_px) if number else (theme.MUTED, size_px - 1)
        placed = [
            (sum(widths[:place]), paragraph(cell, widths[place] - 3, size, ink, most_lines=3))
            for place, cell in enumerate(cells)
        ]
        blocks += [beside(*placed), ruled(width, weight=0.4 if number else 0.8, height=3)]
    return stack(blocks)


def _printable(text: str) -> str:
    """On one line, without the controls that would reorder or hide what is beside them."""
    kept = (
        " " if unicodedata.category(letter) in ("Cc", "Cs") else letter
        for letter in text[:LONGEST_TEXT]
        if unicodedata.bidirectional(letter) not in _DIRECTION_CONTROLS
    )
    return " ".join("".join(kept).split()) + ("…" if len(text) > LONGEST_TEXT else "")


def _wrapped(
    text: str, width: float, size_px: int, bold: bool, most_lines: int, cut_mark: str
) -> list[str]:
    font = face(size_px, bold)
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout = QTextLayout(text, font)
    layout.setTextOption(option)
    units = text.encode("utf-16-le")  # Qt counts in these, and a rare character takes two
    lines: list[str] = []
    layout.beginLayout()
    while text and (found := layout.createLine()).isValid():
        found.setLineWidth(width)
        first, last = 2 * found.textStart(), 2 * (found.textStart() + found.textLength())
        if len(lines) == most_lines - 1 and last < len(units):
            metrics, mark = QFontMetricsF(font), f" {cut_mark}".rstrip()
            room = width - metrics.horizontalAdvance(mark)
            rest = units[first:].decode("utf-16-le")
            lines.append(metrics.elidedText(rest, Qt.TextElideMode.ElideRight, room) + mark)
            break
        lines.append(units[first:last].decode("utf-16-le").rstrip())
    layout.endLayout()
    return lines
