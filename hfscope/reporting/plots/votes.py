"""Each cycle's vote, as a row of cells under the sound."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from PyQt5.QtGui import QColor, QPainter

from hfscope.domain.report import Vote
from hfscope.reporting import theme
from hfscope.reporting.plots.canvas import Lane, text_width, write

FOR, AGAINST = "▲", "○"


@dataclass(frozen=True)
class Cell:
    """Where a vote is drawn: its own seconds, less what it shares with a neighbour."""

    start_s: float
    end_s: float
    vote: Vote


def rows_of(votes: Sequence[Vote]) -> dict[str, list[Cell]]:
    rows: dict[str, list[Cell]] = {}
    for label in dict.fromkeys(vote.label for vote in votes):
        own = sorted((vote for vote in votes if vote.label == label), key=lambda v: v.start_s)
        starts_s, ends_s = [vote.start_s for vote in own], [vote.end_s for vote in own]
        for place, (earlier, later) in enumerate(pairwise(own)):
            if later.start_s < earlier.end_s:
                ends_s[place] = starts_s[place + 1] = (later.start_s + earlier.end_s) / 2
        rows[label] = [Cell(*cell) for cell in zip(starts_s, ends_s, own, strict=True)]
    return rows


def paint_votes(painter: QPainter, lane: Lane, cells: Sequence[Cell]) -> None:
    """A vote for is solid with a triangle, one against is pale with a ring."""
    shown = [cell for cell in cells if lane.shows(cell.start_s, cell.end_s)]
    if len(shown) > lane.rect.width():  # one cell for each pixel, and one that is for if any is
        ranked = sorted(shown, key=lambda cell: cell.vote.positive)
        shown = list({round(lane.x(cell.start_s)): cell for cell in ranked}.values())
    size_px = min(11, round(lane.rect.height()) - 2)
    whole_px = text_width(f"{FOR} 0.00", size_px) + 6
    fills = {True: QColor(theme.ALARM.ink), False: QColor(theme.NEUTRAL.wash)}
    # In a wide view cells share pixels, and a vote for must not be painted over.
    for cell in sorted(shown, key=lambda cell: cell.vote.positive):
        vote, box = cell.vote, lane.between(cell.start_s, cell.end_s)
        if box.width() > 4:
            box.adjust(1, 0, -1, 0)
        painter.fillRect(box, fills[vote.positive])
        if box.width() >= size_px:
            symbol, ink = (FOR, theme.PAPER) if vote.positive else (AGAINST, theme.NEUTRAL.ink)
            text = f"{symbol} {vote.probability:.2f}" if box.width() >= whole_px else symbol
            write(painter, text, box.center().x(), box.center().y(), ink, size_px=size_px)
