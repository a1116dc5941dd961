"""The time axis that lanes are linked to: its zoom and pan, and the cursor on it."""

from __future__ import annotations

from typing import Any

import pyqtgraph as pg
from PyQt5.QtCore import QPointF, Qt, pyqtSignal

from hfscope.reporting import theme

SHORTEST_VIEW_S = 0.2
ZOOM_STEP = 1.5
WHEEL_NOTCH = 120


class TimeView(pg.ViewBox):
    """It never leaves the recording. Its height runs from 0 to 1."""

    cursor_moved = pyqtSignal()
    tapped = pyqtSignal(QPointF, bool)  # in the scene, and whether it was a double tap

    def __init__(self) -> None:
        super().__init__(enableMenu=False, defaultPadding=0)
        self.setMouseEnabled(x=True, y=False)
        self.setRange(xRange=(0, 1), yRange=(0, 1))
        self.first_s, self.last_s = 0.0, 1.0
        self.cursor_s: float | None = None
        self._cursor = pg.InfiniteLine(pen=pg.mkPen(theme.CURSOR, width=2))
        self._cursor.hide()
        self.addItem(self._cursor)

    @property
    def start_s(self) -> float:
        return self.viewRange()[0][0]

    @property
    def end_s(self) -> float:
        return self.viewRange()[0][1]

    @property
    def span_s(self) -> float:
        return self.end_s - self.start_s

    def bound(self, first_s: float, last_s: float) -> None:
        self.first_s, self.last_s = first_s, max(last_s, first_s + SHORTEST_VIEW_S)
        self.setLimits(xMin=self.first_s, xMax=self.last_s, minXRange=SHORTEST_VIEW_S)
        self.show_span(self.start_s, self.span_s)

    def show_span(self, start_s: float, span_s: float) -> None:
        self.setXRange(start_s, start_s + span_s, padding=0)

    def show_all(self) -> None:
        self.show_span(self.first_s, self.last_s - self.first_s)

    def pan(self, by_s: float) -> None:
        self.show_span(self.start_s + by_s, self.span_s)

    def zoom(self, factor: float, about_s: float | None = None) -> None:
        """In for a factor above 1. `about_s` stays where it is: else the cursor, or the middle."""
        middle_s = self.start_s + self.span_s / 2
        about_s = next(t for t in (about_s, self.cursor_s, middle_s) if self.shows(t))
        self.scaleBy(x=1 / factor, center=(about_s, 0))

    def shows(self, time_s: float | None) -> bool:
        return time_s is not None and self.start_s <= time_s <= self.end_s

    def time_at(self, point: QPointF) -> float:
        return self.mapSceneToView(point).x()

    def put_cursor(self, time_s: float | None) -> None:
        self.cursor_s = None if time_s is None else min(max(time_s, self.first_s), self.last_s)
        self._cursor.setVisible(time_s is not None)
        self._cursor.setValue(self.cursor_s or 0)
        self.cursor_moved.emit()

    def follow(self, time_s: float) -> None:
        """Move the cursor, and turn the page as it leaves, unless the user has looked away."""
        watched = self.shows(self.cursor_s)
        self.put_cursor(time_s)
        if watched and time_s > self.end_s:
            self.show_span(time_s, self.span_s)

    def mouseClickEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            event.accept()
            self.tapped.emit(event.scenePos(), event.double())

    def wheelEvent(self, event: Any, axis: int | None = None) -> None:
        sideways = event.orientation() == Qt.Orientation.Horizontal
        if sideways or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.pan(-event.delta() / WHEEL_NOTCH * self.span_s / 10)
        else:
            super().wheelEvent(event, axis)
