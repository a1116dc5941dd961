"""The front of the chest as the examiner sees it, with the places to listen."""

from __future__ import annotations

from collections.abc import Mapping

from PyQt5.QtCore import QLineF, QPointF, QRectF, Qt, pyqtSignal
from PyQt5.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen
from PyQt5.QtWidgets import QWidget

from hfscope.domain.sites import Site
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import font

SIDE_PX = 148
SKIN, OUTLINE, BONE = "#f6ece4", "#bfa999", "#e0d0c2"
RIBS_Y = (30, 40, 50, 60, 70, 80)  # the first to the sixth, on a chest 100 high
# The patient's left is the viewer's right. Second, fourth and fifth spaces between the ribs.
PLACES: dict[Site, QPointF] = {
    "aortic": QPointF(40, 45),
    "pulmonic": QPointF(60, 45),
    "tricuspid": QPointF(57, 65),
    "mitral": QPointF(71, 75),
    "lung_right_base": QPointF(24, 91),
    "lung_left_base": QPointF(76, 91),
}
MARK_RADIUS = 7.5


class Chest(QWidget):
    site_chosen = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setFixedSize(SIDE_PX, SIDE_PX)
        self.setAccessibleName(tr("Chest diagram"))
        self._marks: Mapping[Site, tuple[str, str]] = {}
        self._current: Site | None = None

    def show_sites(self, marks: Mapping[Site, tuple[str, str]], current: Site | None) -> None:
        """`marks` gives each site its sign and its colour."""
        self._marks, self._current = marks, current
        self.update()

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event is None or not self._marks:
            return
        point = QPointF(event.pos()) * 100 / SIDE_PX
        distance, site = min((QLineF(point, PLACES[site]).length(), site) for site in self._marks)
        if distance < 2 * MARK_RADIUS:
            self.site_chosen.emit(site)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(SIDE_PX / 100, SIDE_PX / 100)
            for side in (1, -1):
                painter.save()
                painter.translate(50, 0)
                painter.scale(side, 1)
                _draw_half(painter)
                painter.restore()
            painter.setPen(QColor(theme.MUTED))
            painter.setFont(font(8))
            painter.drawText(QRectF(0, 0, 36, 12), Qt.AlignmentFlag.AlignLeft, tr("Right"))
            painter.drawText(QRectF(64, 0, 36, 12), Qt.AlignmentFlag.AlignRight, tr("Left"))
            painter.setFont(font(9, bold=True))
            for site, (sign, colour) in self._marks.items():
                _draw_mark(painter, PLACES[site], sign, colour, site == self._current)


def _draw_half(painter: QPainter) -> None:
    body = QPainterPath(QPointF(11, 0))
    body.cubicTo(11, 14, 14, 15, 34, 20)
    body.cubicTo(48, 23, 49, 34, 49, 56)
    body.lineTo(38, 56)
    body.lineTo(37, 48)
    body.cubicTo(37, 70, 34, 84, 33, 100)
    filled = QPainterPath(body)
    filled.lineTo(-0.5, 100)
    filled.lineTo(-0.5, 0)
    painter.fillPath(filled, QColor(SKIN))
    painter.strokePath(body, QPen(QColor(OUTLINE), 1))
    bones = QPainterPath(QPointF(3, 24))
    bones.quadTo(16, 24, 31, 23)
    for number, y in enumerate(RIBS_Y):
        reach = min(19 + 5 * number, 31)
        bones.moveTo(2, y - number * 0.8)
        bones.quadTo(reach * 0.65, y + 4, reach, y - 3)
    bones.moveTo(1.2, 25)
    bones.lineTo(1.2, 79)
    pen = QPen(QColor(BONE), 2.6)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    painter.strokePath(bones, pen)


def _draw_mark(painter: QPainter, at: QPointF, sign: str, colour: str, current: bool) -> None:
    if current:
        painter.setPen(QPen(QColor(theme.ACCENT), 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(at, MARK_RADIUS + 2.5, MARK_RADIUS + 2.5)
    painter.setPen(QPen(QColor(theme.ACCENT if current else colour), 1.2))
    painter.setBrush(QColor(theme.ACCENT if current else theme.PAPER))
    painter.drawEllipse(at, MARK_RADIUS, MARK_RADIUS)
    painter.setPen(QColor(theme.PAPER if current else colour))
    box = QRectF(at.x() - 8, at.y() - 8, 16, 16)
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, sign)
