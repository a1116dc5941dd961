"""The moving traces: ECG, each heart sound and the pulse wave, on one time axis."""

from __future__ import annotations

from PyQt5.QtCore import QLineF, QRectF, Qt
from PyQt5.QtGui import QColor, QPainter, QPaintEvent, QPen
from PyQt5.QtWidgets import QWidget

from hfscope.gui.widgets.live_lanes import Lane
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import font

SPAN_S = 6.0
LAG_S = 0.25  # lanes are renewed ten times a second, and the right-hand edge must not flutter
AXIS_PX = 20


class LiveTraces(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(160)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName(tr("Live signals"))
        self.lanes: list[Lane] = []
        self._end_s = 0.0
        self._recorded_s: float | None = None

    def scroll_to(self, now_s: float, recorded_s: float | None) -> None:
        """`recorded_s` is how much of the right-hand end belongs to a running recording."""
        self._end_s, self._recorded_s = now_s - LAG_S, recorded_s
        self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.MONITOR))
            painter.setFont(font(12))
            self._draw_axis(painter)
            if not self.lanes:
                painter.setFont(font(18))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, tr("No signal"))
                return
            height = (self.height() - AXIS_PX) / len(self.lanes)
            for row, lane in enumerate(self.lanes):
                box = QRectF(0, row * height, self.width(), height)
                self._draw_gaps(painter, lane, box)
                self._draw_line(painter, lane, box)
                _draw_name(painter, lane, box)

    def _x(self, time_s: float) -> float:
        return (1 + (time_s - self._end_s) / SPAN_S) * self.width()

    def _draw_axis(self, painter: QPainter) -> None:
        bottom = self.height() - AXIS_PX
        if self._recorded_s is not None:
            left = max(self._x(self._end_s + LAG_S - self._recorded_s), 0)
            painter.fillRect(QRectF(left, bottom, self.width(), AXIS_PX), QColor(theme.ALARM.ink))
        for ago_s in range(1, int(SPAN_S)):
            x = round((1 - ago_s / SPAN_S) * self.width())
            painter.setPen(QColor(theme.MONITOR_GRID))
            painter.drawLine(x, 0, x, bottom)
            painter.setPen(QColor(theme.MONITOR_TEXT))
            box = QRectF(x - 30, bottom, 60, AXIS_PX)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, f"−{ago_s} s")

    def _draw_gaps(self, painter: QPainter, lane: Lane, box: QRectF) -> None:
        for gap in lane.gaps:
            left, right = self._x(gap.start_s), self._x(gap.end_s)
            hole = QRectF(left, box.top(), right - left, box.height()).intersected(box)
            painter.fillRect(hole, QColor(theme.MONITOR_GRID))
            word = tr("Leads off") if gap.reason == "leads_off" else tr("No signal")
            if hole.width() > painter.fontMetrics().horizontalAdvance(word):
                painter.setPen(QColor(theme.MONITOR_TEXT))
                painter.drawText(hole, Qt.AlignmentFlag.AlignCenter, word)

    def _draw_line(self, painter: QPainter, lane: Lane, box: QRectF) -> None:
        # Only a hairline takes Qt's fast path, so a dense screen gets it twice, a dot apart.
        dots = 1 if self.devicePixelRatioF() < 1.5 else 2
        for dot in range(dots):
            painter.save()
            painter.setPen(QPen(QColor(lane.colour), 0))
            smooth = lane.colour != theme.MONITOR_SOUND
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
            painter.translate(dot / 2, dot / 2)
            painter.translate(self._x(0), box.bottom() - 0.08 * box.height())
            painter.scale(self.width() / SPAN_S, -0.8 * box.height())
            painter.drawPath(lane.line)
            painter.restore()


def _draw_name(painter: QPainter, lane: Lane, box: QRectF) -> None:
    painter.setPen(QColor(theme.MONITOR_GRID))
    painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()))
    tag = QRectF(0, box.top() + 1, painter.fontMetrics().horizontalAdvance(lane.name) + 16, 18)
    painter.fillRect(tag, QColor(theme.MONITOR))
    painter.setPen(QColor(lane.colour))
    painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, lane.name)
