"""The whole recording at a glance. It is also the scroll bar, and wide enough for a finger."""

from __future__ import annotations

from dataclasses import replace

import pyqtgraph as pg
from PyQt5.QtCore import QPointF, Qt
from PyQt5.QtGui import QColor, QPainter
from PyQt5.QtWidgets import QSizePolicy

from hfscope.gui.plots.lane_stack import LaneStack
from hfscope.gui.plots.time_view import TimeView
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import Lane, colour
from hfscope.reporting.plots.marks import Marks, paint_episodes, paint_spans
from hfscope.reporting.traces import Trace, Traces

FLAG_PX = 5


class Overview(LaneStack):
    def __init__(self, detail: TimeView) -> None:
        super().__init__(with_axis=False)
        self._detail = detail
        self._traces: Traces | None = None
        self._marks = Marks()
        self._handle = pg.LinearRegionItem(
            brush=colour(theme.ACCENT, 36), pen=pg.mkPen(theme.ACCENT, width=2)
        )
        self.time.addItem(self._handle)
        self.time.setMouseEnabled(x=False)
        self.setFixedHeight(theme.TOUCH_PX)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName(tr("Whole recording"))
        self.setToolTip(tr("The whole recording. Drag to scroll. Bars below mark votes for."))
        self.time.tapped.connect(self._jump)
        self._handle.sigRegionChanged.connect(self._dragged)
        detail.sigXRangeChanged.connect(self._follow)
        self._following, self._ready = False, True

    def show_traces(self, traces: Traces | None, marks: Marks) -> None:
        self._traces, self._marks = traces, marks
        self.time.bound(self._detail.first_s, self._detail.last_s)
        self.time.show_all()
        self._handle.setVisible(traces is not None)
        self._follow()
        self.redraw()

    def curves(self) -> list[tuple[Lane, Trace, str]]:
        if not (self._traces and (trace := self._traces.sound or self._traces.ecg)):
            return []
        lane = replace(self.whole(), low=-1.8 * trace.peak, high=1.4 * trace.peak)
        return [(lane, trace, theme.DISABLED)]

    def paint_under(self, painter: QPainter) -> None:
        if (traces := self._traces) is None:
            return
        lane = self.whole()
        gaps = [gap for trace in (traces.ecg, traces.sound) if trace for gap in trace.signal.gaps]
        paint_spans(painter, lane, [*gaps, *self._marks.left_out], named=False)
        paint_episodes(painter, lane, self._marks.episodes)
        for cell in (cell for row in self._marks.votes.values() for cell in row):
            if cell.vote.positive:
                flag = lane.between(cell.start_s, cell.end_s)
                flag.setTop(flag.bottom() - FLAG_PX)
                painter.fillRect(flag, QColor(theme.ALARM.ink))

    def _follow(self) -> None:
        self._following = True
        self._handle.setRegion((self._detail.start_s, self._detail.end_s))
        self._following = False

    def _dragged(self) -> None:
        if not self._following:
            start_s, end_s = self._handle.getRegion()
            self._detail.show_span(start_s, end_s - start_s)
            self._follow()

    def _jump(self, point: QPointF, _double: bool) -> None:
        span_s = self._detail.span_s
        self._detail.show_span(self.time.time_at(point) - span_s / 2, span_s)
