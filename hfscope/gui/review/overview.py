"""The whole recording at a glance. It is also the scroll bar, and wide enough for a finger."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from PyQt5.QtCore import QRectF
from PyQt5.QtGui import QColor, QPainter, QPixmap
from PyQt5.QtWidgets import QSizePolicy, QWidget

from hfscope.gui.review.viewport import Viewport
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import Lane, colour, pen, rule
from hfscope.reporting.plots.lanes import paint_trace
from hfscope.reporting.plots.marks import Marks, paint_spans
from hfscope.reporting.plots.traces import Traces

FLAG_PX = 4
NARROWEST_HANDLE_PX = 8


class Overview(QWidget):
    def __init__(self, viewport: Viewport) -> None:
        super().__init__()
        self._viewport = viewport
        self._traces: Traces | None = None
        self._marks = Marks()
        self._picture: QPixmap | None = None
        self._grip_s = 0.0
        self.setFixedHeight(theme.TOUCH_PX)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setAccessibleName(tr("Whole recording"))
        self.setToolTip(tr("The whole recording. Drag to scroll. Bars below mark votes for."))
        viewport.moved.connect(self.update)
        viewport.cursor_moved.connect(self.update)

    def show_traces(self, traces: Traces | None, marks: Marks) -> None:
        self._traces, self._marks, self._picture = traces, marks, None
        self.update()

    def paintEvent(self, event: Any) -> None:
        ratio, lane, view = self.devicePixelRatioF(), self._lane(), self._viewport
        if self._picture is None or self._picture.size() != self.size() * ratio:
            self._picture = self._painted(ratio)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if self._traces is None:
                return
            handle = lane.between(view.start_s, view.end_s)
            wider = max(NARROWEST_HANDLE_PX - handle.width(), 0) / 2
            painter.setPen(pen(theme.ACCENT, 2))
            painter.setBrush(colour(theme.ACCENT, 36))
            painter.drawRect(handle.adjusted(-wider, 0, wider, 0))
            if view.cursor_s is not None:
                painter.setPen(pen(theme.CURSOR, 2))
                rule(painter, lane.x(view.cursor_s), 1, lane.x(view.cursor_s), self.height() - 1)

    def mousePressEvent(self, event: Any) -> None:
        time_s, view = self._lane().time_s(event.localPos().x()), self._viewport
        self._grip_s = time_s - view.start_s if view.shows(time_s) else view.span_s / 2
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: Any) -> None:
        time_s = self._lane().time_s(event.localPos().x())
        self._viewport.show(time_s - self._grip_s, self._viewport.span_s)

    def _lane(self) -> Lane:
        inner = QRectF(self.rect()).adjusted(1, 1, -1, -1)
        return Lane(inner, self._viewport.first_s, self._viewport.last_s)

    def _painted(self, ratio: float) -> QPixmap:
        picture = QPixmap(self.size() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor(theme.PAPER))
        traces, lane = self._traces, self._lane()
        with QPainter(picture) as painter:
            painter.setPen(pen(theme.BORDER))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            if traces and (trace := traces.sound or traces.ecg):
                scaled = replace(lane, low=-1.8 * trace.peak, high=1.4 * trace.peak)
                paint_trace(painter, scaled, trace, theme.DISABLED)
                gaps = [gap for t in (traces.ecg, traces.sound) if t for gap in t.signal.gaps]
                paint_spans(painter, lane, [*gaps, *self._marks.left_out], named=False)
                for cell in (c for row in self._marks.votes.values() for c in row):
                    if cell.vote.positive:
                        flag = lane.between(cell.start_s, cell.end_s)
                        flag.setTop(flag.bottom() - FLAG_PX - 1)
                        painter.fillRect(flag, QColor(theme.ALARM.ink))
        return picture
