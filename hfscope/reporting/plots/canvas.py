"""Where a time and a value fall on the screen or the page, and the strokes all drawings share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PyQt5.QtCore import QPointF, QRectF, Qt
from PyQt5.QtGui import QColor, QFont, QFontMetricsF, QPaintEngine, QPainter, QPen, QPolygonF
from pyqtgraph.functions import arrayToQPath

from hfscope.reporting import theme

SMALL_PX = 11
PRINT_COLUMNS_PER_PX = 4.0
LEFT = Qt.AlignmentFlag.AlignLeft
CENTRE = Qt.AlignmentFlag.AlignHCenter
RIGHT = Qt.AlignmentFlag.AlignRight


@dataclass(frozen=True)
class Lane:
    """A rectangle that shows `start_s` to `end_s` across, and `low` to `high` upwards."""

    rect: QRectF
    start_s: float
    end_s: float
    low: float = -1.0
    high: float = 1.0

    @property
    def px_per_s(self) -> float:
        return self.rect.width() / (self.end_s - self.start_s)

    @property
    def px_per_unit(self) -> float:
        return self.rect.height() / (self.high - self.low)

    def x(self, time_s: Any) -> Any:
        return self.rect.left() + (time_s - self.start_s) * self.px_per_s

    def y(self, value: Any) -> Any:
        return self.rect.bottom() - (value - self.low) * self.px_per_unit

    def time_s(self, x: float) -> float:
        return self.start_s + (x - self.rect.left()) / self.px_per_s

    def between(self, start_s: float, end_s: float) -> QRectF:
        """The lane's full height over a stretch, cut to the lane and never under a pixel wide."""
        left, right = self.x(max(start_s, self.start_s)), self.x(min(end_s, self.end_s))
        return QRectF(left, self.rect.top(), max(right - left, 1.0), self.rect.height())

    def shows(self, start_s: float, end_s: float) -> bool:
        return end_s >= self.start_s and start_s <= self.end_s


def colour(name: str, alpha: int = 255) -> QColor:
    mixed = QColor(name)
    mixed.setAlpha(alpha)
    return mixed


def pen(name: str, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(name), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def is_printing(painter: QPainter) -> bool:
    engine = painter.paintEngine()
    return engine is not None and engine.type() != QPaintEngine.Type.Raster


def columns_per_px(painter: QPainter) -> float:
    device = painter.device()
    return (
        PRINT_COLUMNS_PER_PX if is_printing(painter) or not device else device.devicePixelRatioF()
    )


def line(painter: QPainter, x1: float, y1: float, x2: float, y2: float) -> None:
    painter.drawLine(QPointF(x1, y1), QPointF(x2, y2))


def rule(painter: QPainter, x1: float, y1: float, x2: float, y2: float) -> None:
    """An upright or level line, which on a screen is kept sharp."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    line(painter, x1, y1, x2, y2)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def triangle(painter: QPainter, x: float, tip_y: float, height: float, ink: str) -> None:
    """Points down at its tip, or up when `height` is negative."""
    half, base_y = abs(height) * 0.6, tip_y - height
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(ink))
    corners = [QPointF(x, tip_y), QPointF(x - half, base_y), QPointF(x + half, base_y)]
    painter.drawPolygon(QPolygonF(corners))
    painter.setBrush(Qt.BrushStyle.NoBrush)


def curve(painter: QPainter, xs: NDArray[Any], ys: NDArray[Any], ink: str) -> None:
    """A line through the points, lifted at each NaN."""
    if len(xs) < 2 or not np.isfinite(ys).any():
        return
    path = arrayToQPath(xs.astype(np.float64), ys.astype(np.float64), connect="finite")
    if is_printing(painter):
        painter.strokePath(path, pen(ink, 0.7))
        return
    # Qt strokes a hairline many times faster than a wider pen, so weight comes from repeats.
    painter.setPen(pen(ink, 0))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for shift in (0.0, 0.4):
        painter.drawPath(path.translated(shift, shift))


def face(size_px: int, bold: bool = False) -> QFont:
    """Unhinted across, so that a text is as wide on the page as it was measured."""
    unhinted = font(size_px, bold=bold)
    unhinted.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return unhinted


def text_width(text: str, size_px: int = SMALL_PX, *, bold: bool = False) -> float:
    return QFontMetricsF(face(size_px, bold)).horizontalAdvance(text)


def write(
    painter: QPainter,
    text: str,
    x: float,
    middle_y: float,
    ink: str = theme.MUTED,
    align: Qt.AlignmentFlag = CENTRE,
    *,
    size_px: int = SMALL_PX,
    bold: bool = False,
    backed: bool = False,
) -> QRectF:
    """One line of plain text. `backed` lays paper under it, to be read over a trace."""
    width, height = text_width(text, size_px, bold=bold), size_px + 3
    left = x - {LEFT: 0.0, CENTRE: width / 2, RIGHT: width}[align]
    box = QRectF(left - 3, middle_y - height / 2, width + 6, height)
    if backed:
        painter.fillRect(box, colour(theme.PAPER, 225))
    painter.setFont(face(size_px, bold))
    painter.setPen(QColor(ink))
    painter.drawText(QPointF(left, middle_y + size_px * 0.36), text)
    return box


def font(size_px: int = theme.TEXT_PX, *, bold: bool = False) -> QFont:
    """The system's face, with Simplified Chinese shapes rather than Japanese ones behind it."""
    chosen = QFont()
    chosen.setFamilies([chosen.family(), *theme.CHINESE_FAMILIES])
    chosen.setPixelSize(size_px)
    chosen.setBold(bold)
    return chosen
