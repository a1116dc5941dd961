"""One recording's waveforms and marks, with the calipers and the stretch that is being played."""

from __future__ import annotations

from typing import Any

import pyqtgraph as pg
from PyQt5.QtCore import QPointF, Qt, pyqtSignal
from PyQt5.QtGui import QPainter

from hfscope.gui.plots.lane_stack import LaneStack
from hfscope.gui.plots.time_view import ZOOM_STEP
from hfscope.gui.review.calipers import Calipers
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import Lane, colour, write
from hfscope.reporting.plots.marks import Marks
from hfscope.reporting.plots.sheet import CAPTION_PX, Sheet, curves_of, lay_out, paint_sheet
from hfscope.reporting.traces import Trace, Traces

Key = Qt.Key


class Strip(LaneStack):
    tapped = pyqtSignal(float)
    vote_tapped = pyqtSignal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self.traces: Traces | None = None
        self.marks = Marks()
        self.calipers: Calipers | None = None
        self.spectrogram = False
        self.gain = 1.0
        self._notice = ""
        self._played = pg.LinearRegionItem(
            movable=False, brush=colour(theme.CURSOR, 22), pen=pg.mkPen(None)
        )
        self._played.hide()
        self.time.addItem(self._played)
        self.time.tapped.connect(self._tap)
        self.setMinimumSize(300, 200)
        self.setAccessibleName(tr("Waveforms"))
        self._ready = True

    def show_traces(self, traces: Traces | None, marks: Marks, notice: str = "") -> None:
        self.traces, self.marks, self._notice = traces, marks, notice
        self.redraw()

    def show_calipers(self, shown: bool) -> None:
        """They open on two R peaks where there are two on view."""
        view = self.time
        if self.calipers:
            view.removeItem(self.calipers)
        peaks_s = [time_s for time_s in self.marks.r_peaks_s if view.shows(time_s)]
        middle = len(peaks_s) // 2
        thirds_s = [view.start_s + view.span_s * third / 3 for third in (1, 2)]
        legs_s = peaks_s[middle - 1 : middle + 1] if middle else thirds_s
        ecg = self.traces.ecg if self.traces else None
        self.calipers = Calipers(legs_s, view, ecg) if shown else None
        if self.calipers:
            view.addItem(self.calipers)

    def highlight(self, stretch_s: tuple[float, float] | None) -> None:
        self._played.setVisible(stretch_s is not None)
        self._played.setRegion(stretch_s or (0, 0))

    def sheet(self) -> Sheet:
        traces = self.traces or Traces(None, None)
        return lay_out(
            self.whole(), traces, self.marks, spectrogram=self.spectrogram, gain=self.gain
        )

    def curves(self) -> list[tuple[Lane, Trace, str]]:
        return curves_of(self.sheet(), self.traces) if self.traces else []

    def paint_under(self, painter: QPainter) -> None:
        if self.traces:
            paint_sheet(painter, self.sheet(), self.traces, self.marks)
        write(painter, self._notice, self.width() / 2, self.height() / 2, size_px=theme.TEXT_PX)

    def keyPressEvent(self, event: Any) -> None:
        direction = {Key.Key_Left: -1, Key.Key_Right: 1}.get(event.key(), 0)
        if self.calipers and direction:
            step_px = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self.calipers.nudge(direction * step_px / self.whole().px_per_s)
        elif self.calipers and event.key() in (Key.Key_Up, Key.Key_Down):
            self.calipers.active = 1 - self.calipers.active
        else:
            super().keyPressEvent(event)

    def zoom_by_steps(self, steps: int) -> None:
        """About the calipers while they are out, so that what is being measured stays on view."""
        self.time.zoom(ZOOM_STEP**steps, sum(self.calipers.legs_s) / 2 if self.calipers else None)

    def _tap(self, point: QPointF, _double: bool) -> None:
        time_s = self.time.time_at(point)
        for label, lane in self.sheet().votes.items():
            if lane.rect.adjusted(0, -CAPTION_PX, 0, 0).contains(point):
                for cell in self.marks.votes[label]:
                    if cell.start_s <= time_s <= cell.end_s:
                        self.vote_tapped.emit(cell.vote.start_s, cell.vote.end_s)
                        return
        self.tapped.emit(time_s)
