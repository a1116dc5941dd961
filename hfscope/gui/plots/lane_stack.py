"""Curves in lanes on one linked time axis, over a layer that is painted as the PDF is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt5.QtCore import QEvent, QRectF, Qt
from PyQt5.QtGui import QPainter
from PyQt5.QtWidgets import QGraphicsItem, QSizePolicy

from hfscope.domain.errors import StorageError
from hfscope.domain.text import Text
from hfscope.gui.plots.time_view import TimeView
from hfscope.reporting import theme
from hfscope.reporting.plots.canvas import Lane, font
from hfscope.reporting.plots.lanes import clock, decimals_for, tick_step_s
from hfscope.reporting.plots.sheet import AXIS_PX
from hfscope.reporting.traces import Trace

Key = Qt.Key
PICTURE_SCALE = 2


class TimeAxis(pg.AxisItem):
    def __init__(self, ink: str = theme.MUTED) -> None:
        super().__init__("bottom", pen=ink, textPen=ink, maxTickLength=3)
        self.setStyle(tickFont=font(10), tickTextOffset=0, maxTickLevel=0)
        self.setHeight(AXIS_PX)

    def tickSpacing(self, low_s: float, high_s: float, size_px: float) -> list[tuple[float, int]]:
        return [(tick_step_s(size_px / max(high_s - low_s, 1e-9)), 0)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [clock(value, decimals_for(spacing), self.range[1]) for value in values]


class _Layer(pg.GraphicsWidget):
    """Painted once for each view, so that a moving cursor or caliper costs almost nothing."""

    def __init__(self, draw: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._draw = draw
        self.setZValue(-200)
        self.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)

    def paint(self, painter: QPainter, *_: Any) -> None:
        self._draw(painter)


class LaneStack(pg.GraphicsView):
    """A subclass says where its `curves` lie, and what to `paint_under` them."""

    def __init__(self, with_axis: bool = True) -> None:
        self._ready = False
        super().__init__(background=theme.PAPER)
        self.time = TimeView()
        self._layer, self._axis = _Layer(self.paint_under), TimeAxis()
        self._lanes: list[tuple[pg.ViewBox, pg.PlotCurveItem]] = []
        self._axis.linkToView(self.time)
        self._axis.setVisible(with_axis)
        self.time.setZValue(10)
        for item in (self._layer, self._axis, self.time):
            self.addItem(item)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.grabGesture(Qt.GestureType.PinchGesture)
        self.time.sigXRangeChanged.connect(self.redraw)

    def curves(self) -> list[tuple[Lane, Trace, str]]:
        return []

    def paint_under(self, painter: QPainter) -> None:
        pass

    def whole(self) -> Lane:
        return Lane(QRectF(0, 0, self.width(), self.height()), self.time.start_s, self.time.end_s)

    def redraw(self) -> None:
        if not self._ready:
            return
        whole, curves = self.whole(), self.curves()
        self._layer.setGeometry(whole.rect)
        self._layer.update()
        above_axis = whole.rect.adjusted(0, 0, 0, -AXIS_PX * self._axis.isVisible())
        self.time.setGeometry(above_axis)
        self._axis.setGeometry(QRectF(0, above_axis.bottom(), self.width(), AXIS_PX))
        while len(self._lanes) < len(curves):
            self.addItem(box := pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0))
            box.addItem(curve := pg.PlotCurveItem(antialias=True, connect="finite"))
            self._lanes.append((box, curve))
        for place, (box, _) in enumerate(self._lanes):
            box.setVisible(place < len(curves))
        columns = round(self.width() * self.devicePixelRatioF())
        for (box, curve), (lane, trace, ink) in zip(self._lanes, curves, strict=False):
            box.setGeometry(lane.rect)
            box.setRange(xRange=(lane.start_s, lane.end_s), yRange=(lane.low, lane.high))
            times_s, values = trace.outline.line(lane.start_s, lane.end_s, columns)
            shown = np.isfinite(values).any()
            curve.setData(
                times_s if shown else [], values if shown else [], pen=ink, connect="finite"
            )

    def save_picture(self, path: Path) -> None:
        from pyqtgraph.exporters import ImageExporter

        exporter = ImageExporter(self.scene())
        exporter.parameters()["width"] = PICTURE_SCALE * self.width()
        if not exporter.export(toBytes=True).save(str(path), "PNG"):
            raise StorageError(
                Text("{path} cannot be written. Choose another place.", path=str(path))
            )

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self.redraw()

    def event(self, event: Any) -> bool:
        if event.type() == QEvent.Type.Gesture and (
            pinch := event.gesture(Qt.GestureType.PinchGesture)
        ):
            middle = self.mapToScene(self.mapFromGlobal(pinch.centerPoint().toPoint()))
            self.time.zoom(pinch.scaleFactor(), self.time.time_at(middle))
            return True
        return super().event(event)

    def keyPressEvent(self, event: Any) -> None:
        span_s, length_s = self.time.span_s, self.time.last_s - self.time.first_s
        steps_s: dict[int, float] = {
            Key.Key_Left: -span_s / 10,
            Key.Key_Right: span_s / 10,
            Key.Key_PageUp: -span_s,
            Key.Key_PageDown: span_s,
            Key.Key_Home: -length_s,
            Key.Key_End: length_s,
        }
        if event.key() in steps_s:
            self.time.pan(steps_s[event.key()])
        else:
            event.ignore()
