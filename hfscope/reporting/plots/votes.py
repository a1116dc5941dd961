"""Each cycle's vote, and the stretches that spoke for a finding."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from PyQt5.QtGui import QColor, QPainter

from hfscope.domain.report import Report, Vote
from hfscope.reporting import theme
from hfscope.reporting.plots.canvas import Lane, text_width, write

FOR, AGAINST = "▲", "○"
JOINED_WITHIN_S = 0.25
LONGEST_STRETCH_S = 10.0


@dataclass(frozen=True)
class Cell:
    """Where a vote is drawn: its own seconds, less what it shares with a neighbour."""

    start_s: float
    end_s: float
    vote: Vote


@dataclass(frozen=True)
class Flagged:
    """Consecutive votes for a finding, in the recording at place `recording` of the exam."""

    recording: int
    start_s: float
    end_s: float
    probability: float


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


def flagged_stretches(report: Report) -> list[Flagged]:
    """The strongest first. Where a finding is positive, only the votes for it count."""
    found = {finding.label for finding in report.findings if finding.positive}
    stretches = []
    for place, recording in enumerate(report.recordings):
        runs: list[list[Vote]] = []
        for vote in sorted(recording.votes, key=lambda vote: vote.start_s):
            if not vote.positive or (found and vote.label not in found):
                continue
            if (
                runs
                and vote.start_s <= max(v.end_s for v in runs[-1]) + JOINED_WITHIN_S
                and vote.end_s <= runs[-1][0].start_s + LONGEST_STRETCH_S
            ):
                runs[-1].append(vote)
            else:
                runs.append([vote])
        stretches += [
            Flagged(
                place, run[0].start_s, max(v.end_s for v in run), max(v.probability for v in run)
            )
            for run in runs
        ]
    return sorted(stretches, key=lambda stretch: -stretch.probability)


def paint_votes(painter: QPainter, lane: Lane, cells: Sequence[Cell]) -> None:
    """A vote for is solid with a triangle, one against is pale with a ring."""
    shown = [cell for cell in cells if lane.shows(cell.start_s, cell.end_s)]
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
