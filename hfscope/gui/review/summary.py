"""A long recording's summary. A tap on the plot or on an episode opens that place on the trace."""

from __future__ import annotations

from dataclasses import replace

from PyQt5.QtCore import QPointF, pyqtSignal
from PyQt5.QtGui import QPainter
from PyQt5.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from hfscope.gui.labels import plain_label
from hfscope.gui.plots.lane_stack import LaneStack
from hfscope.reporting.language import tr
from hfscope.reporting.plots.lanes import clock
from hfscope.reporting.plots.sheet import AXIS_PX
from hfscope.reporting.plots.summary import paint_summary
from hfscope.reporting.summary import Summary
from hfscope.reporting.wording import length_text

REACH_PX = 6


class _Plot(LaneStack):
    def __init__(self) -> None:
        super().__init__()
        self.summary: Summary | None = None
        self._ready = True

    def paint_under(self, painter: QPainter) -> None:
        if self.summary:
            whole = self.whole()
            paint_summary(
                painter, replace(whole, rect=whole.rect.adjusted(0, 0, 0, -AXIS_PX)), self.summary
            )


class SummaryView(QWidget):
    time_chosen = pyqtSignal(float)

    def __init__(self) -> None:
        super().__init__()
        self.figures, self.plot, self.episodes = plain_label(wrap=True), _Plot(), QListWidget()
        self.episodes.setAccessibleName(tr("Episodes"))
        column = QVBoxLayout(self)
        for widget, stretch in ((self.figures, 0), (self.plot, 3), (self.episodes, 2)):
            column.addWidget(widget, stretch)
        self.plot.time.tapped.connect(self._tapped)
        self.episodes.itemClicked.connect(self._listed)
        self.episodes.itemActivated.connect(self._listed)

    def show_summary(self, summary: Summary) -> None:
        self.figures.setText(" ".join(summary.lines))
        self.plot.summary = summary
        self.plot.time.bound(0, summary.duration_s)
        self.plot.time.show_all()
        self.plot.redraw()
        self.episodes.clear()
        self.episodes.addItems(
            f"{clock(max(span.start_s, 0), 0, summary.duration_s)}  "
            f"({length_text(span.end_s - span.start_s)})  {span.reason}"
            for span in summary.episodes
        )

    def _listed(self, item: QListWidgetItem) -> None:
        if self.plot.summary:
            self.time_chosen.emit(self.plot.summary.episodes[self.episodes.row(item)].start_s)

    def _tapped(self, point: QPointF, _double: bool) -> None:
        """An episode may be narrower than a pixel, so a tap near one means it."""
        time_s, reach_s = self.plot.time.time_at(point), REACH_PX / self.plot.whole().px_per_s
        episodes = self.plot.summary.episodes if self.plot.summary else []
        near_s = (span.start_s for span in episodes if abs(span.start_s - time_s) < reach_s)
        self.time_chosen.emit(next(near_s, time_s))
