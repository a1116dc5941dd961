"""A long recording's rate over time, with its episodes and its ectopic beats."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from PyQt5.QtCore import QRectF
from PyQt5.QtGui import QPainter

from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots import lanes
from hfscope.reporting.plots.canvas import LEFT, Lane, colour, curve, pen, rule, write
from hfscope.reporting.plots.sheet import CAPTION_PX, caption, clipped
from hfscope.reporting.summary import Summary

ECTOPIC_PX, BIN_PX = 16, 3


def paint_summary(painter: QPainter, whole: Lane, summary: Summary) -> None:
    """All but the time axis, which belongs under `whole`."""
    highest = max(np.nanmax(summary.rates_bpm, initial=0) + 10, 130)
    lane = replace(whole, rect=whole.rect.adjusted(0, CAPTION_PX, 0, 0), low=0, high=highest)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    caption(
        painter, lane, tr("Heart rate"), tr("‼ alert, ◆ atrial fibrillation, bars: ectopic beats")
    )
    with clipped(painter, lane):
        for bpm in lanes.multiples(50, 50, highest):
            painter.setPen(pen(theme.BORDER, 0.6))
            rule(painter, lane.rect.left(), lane.y(bpm), lane.rect.right(), lane.y(bpm))
            write(
                painter, f"{bpm:.0f}", lane.rect.left() + 2, lane.y(bpm) - 6, align=LEFT, size_px=9
            )
        for spans, ink, symbol in (
            (summary.fibrillation, theme.CAUTION.ink, theme.CAUTION.symbol),
            (summary.alerts, theme.ALARM.ink, theme.ALERT.symbol),
        ):
            for span in (each for each in spans if lane.shows(each.start_s, each.end_s)):
                box = lane.between(span.start_s, span.end_s)
                painter.fillRect(box, colour(ink, 50 if box.width() > 3 else 180))
                write(painter, symbol, box.center().x(), box.top() + 7, ink, bold=True)
        bins = max(round(lane.rect.width() / BIN_PX), 1)
        counts, edges_s = np.histogram(summary.ectopic_s, bins, (lane.start_s, lane.end_s))
        for count, left_s in zip(counts[counts > 0], edges_s[:-1][counts > 0], strict=True):
            height = 2 + (ECTOPIC_PX - 2) * count / counts.max()
            bar = QRectF(lane.x(left_s), lane.rect.bottom() - height, BIN_PX - 1, height)
            painter.fillRect(bar, colour(theme.S2))
        curve(painter, lane.x(summary.times_s), lane.y(summary.rates_bpm), theme.ECG)
