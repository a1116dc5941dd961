"""Two legs on the time axis, and what lies between them."""

from __future__ import annotations

from dataclasses import dataclass

from PyQt5.QtCore import QPointF, Qt
from PyQt5.QtGui import QColor, QPainter

from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import Lane, pen, rule, text_width, write
from hfscope.reporting.plots.traces import Trace

GRIP_PX = 16
BAR_BELOW_TOP_PX = 30
BEAT_RANGE_S = (0.25, 2.4)  # 240 to 25 bpm: only such a distance is also read as a rate


@dataclass
class Calipers:
    """`active` is the leg that the arrow keys move."""

    legs_s: list[float]
    active: int = 1

    @property
    def width_s(self) -> float:
        return abs(self.legs_s[1] - self.legs_s[0])

    def gripped(self, lane: Lane, point: QPointF) -> tuple[int, ...]:
        """The legs that a press takes hold of: the nearer one, both by the bar, or none."""
        xs = [lane.x(leg_s) for leg_s in self.legs_s]
        nearer = min((0, 1), key=lambda leg: abs(xs[leg] - point.x()))
        if abs(xs[nearer] - point.x()) <= GRIP_PX:
            return (nearer,)
        on_bar = abs(point.y() - lane.rect.top() - BAR_BELOW_TOP_PX) <= GRIP_PX
        return (0, 1) if on_bar and min(xs) < point.x() < max(xs) else ()

    def reading(self, ecg: Trace | None) -> str:
        """The time, the rate it would mean, and how far the ECG rises from left leg to right."""
        width_s = self.width_s
        parts = [f"{1000 * width_s:.0f} ms" if width_s < 10 else f"{width_s:.2f} s"]
        if BEAT_RANGE_S[0] <= width_s <= BEAT_RANGE_S[1]:
            parts.append(tr("{rate:.0f} bpm", rate=60 / width_s))
        if ecg and ecg.in_mv:
            left, right = (ecg.outline.value_at(leg_s) for leg_s in sorted(self.legs_s))
            if left is not None and right is not None:
                parts.append(f"{round(right - left, 2) + 0.0:+.2f} mV")
        return " · ".join(parts)

    def paint(self, painter: QPainter, lane: Lane, ecg: Trace | None) -> None:
        rect, xs = lane.rect, [lane.x(leg_s) for leg_s in self.legs_s]
        if max(xs) < rect.left() or min(xs) > rect.right():
            return
        xs = [min(max(x, rect.left() - GRIP_PX), rect.right() + GRIP_PX) for x in xs]
        bar_y = rect.top() + BAR_BELOW_TOP_PX
        painter.setPen(pen(theme.ACCENT, 1.0))
        rule(painter, xs[0], bar_y, xs[1], bar_y)
        for leg, x in enumerate(xs):
            rule(painter, x, bar_y, x, rect.bottom() - 18)
            painter.setBrush(QColor(theme.ACCENT if leg == self.active else theme.PAPER))
            painter.drawEllipse(QPointF(x, bar_y), 6, 6)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        reading = self.reading(ecg)
        half = text_width(reading, 13, bold=True) / 2 + 4
        x = min(max(sum(xs) / 2, rect.left() + half), rect.right() - half)
        write(painter, reading, x, bar_y - 16, theme.ACCENT, size_px=13, bold=True, backed=True)
