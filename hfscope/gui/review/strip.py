"""The waveforms under the hand: drag, pinch, wheel and keys."""

from __future__ import annotations

from typing import Any

from PyQt5.QtCore import QEvent, QPointF, QRectF, Qt, pyqtSignal
from PyQt5.QtGui import QColor, QPainter, QPixmap
from PyQt5.QtWidgets import QSizePolicy, QWidget

from hfscope.gui.review.calipers import Calipers
from hfscope.gui.review.viewport import ZOOM_STEP, Viewport
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import Lane, colour, pen, rule, triangle, write
from hfscope.reporting.plots.marks import Marks
from hfscope.reporting.plots.sheet import AXIS_PX, CAPTION_PX, Sheet, lay_out, paint_sheet
from hfscope.reporting.plots.traces import Traces

TAP_PX = 6
WHEEL_NOTCH = 120
Key = Qt.Key


class Strip(QWidget):
    """The lanes are painted once per view, so a moving cursor or caliper costs almost nothing."""

    tapped = pyqtSignal(float)
    vote_tapped = pyqtSignal(float, float)

    def __init__(self, viewport: Viewport) -> None:
        super().__init__()
        self.viewport = viewport
        self.traces: Traces | None = None
        self.marks = Marks()
        self.calipers: Calipers | None = None
        self.spectrogram = False
        self.gain = 1.0
        self._notice = ""
        self._heard_s: tuple[float, float] | None = None
        self._picture: QPixmap | None = None
        self._pressed: QPointF | None = None
        self._last_x: float | None = None
        self._gripped: tuple[int, ...] = ()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(300, 200)
        self.setAccessibleName(tr("Waveforms"))
        self.grabGesture(Qt.GestureType.PinchGesture)
        viewport.moved.connect(self.redraw)
        viewport.cursor_moved.connect(self.update)

    def show_traces(self, traces: Traces | None, marks: Marks, notice: str = "") -> None:
        self.traces, self.marks, self._notice = traces, marks, notice
        self.redraw()

    def show_calipers(self, shown: bool) -> None:
        """They open on two R peaks where there are two on view."""
        view = self.viewport
        peaks_s = [time_s for time_s in self.marks.r_peaks_s if view.shows(time_s)]
        middle = len(peaks_s) // 2
        thirds_s = [view.start_s + view.span_s * third / 3 for third in (1, 2)]
        legs_s = peaks_s[middle - 1 : middle + 1] if middle else thirds_s
        self.calipers = Calipers(legs_s) if shown else None
        self.setCursor(Qt.CursorShape.SplitHCursor if shown else Qt.CursorShape.ArrowCursor)
        self.update()

    def highlight(self, stretch_s: tuple[float, float] | None) -> None:
        self._heard_s = stretch_s
        self.update()

    def redraw(self) -> None:
        self._picture = None
        self.update()

    def lane(self) -> Lane:
        inner = QRectF(self.rect()).adjusted(1, 2, -1, -1)
        return Lane(inner, self.viewport.start_s, self.viewport.end_s)

    def sheet(self) -> Sheet:
        traces = self.traces or Traces(None, None)
        return lay_out(
            self.lane(), traces, self.marks, spectrogram=self.spectrogram, gain=self.gain
        )

    def paintEvent(self, event: Any) -> None:
        ratio = self.devicePixelRatioF()
        if self._picture is None or self._picture.size() != self.size() * ratio:
            self._picture = self._painted(ratio)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.traces:
                self._paint_overlays(painter, self.traces)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.setPen(pen(theme.ACCENT if self.hasFocus() else theme.BORDER))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def _painted(self, ratio: float) -> QPixmap:
        picture = QPixmap(self.size() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor(theme.PAPER))
        with QPainter(picture) as painter:
            if self.traces:
                paint_sheet(painter, self.sheet(), self.traces, self.marks)
            write(painter, self._notice, self.width() / 2, self.height() / 2, size_px=theme.TEXT_PX)
        return picture

    def _paint_overlays(self, painter: QPainter, traces: Traces) -> None:
        lane, cursor_s = self.lane(), self.viewport.cursor_s
        if self._heard_s and lane.shows(*self._heard_s):
            box = lane.between(*self._heard_s).adjusted(0, CAPTION_PX, 0, -AXIS_PX)
            painter.fillRect(box, colour(theme.CURSOR, 22))
        if self.viewport.shows(cursor_s):
            x, bottom = lane.x(cursor_s), lane.rect.bottom() - AXIS_PX
            painter.setPen(pen(theme.CURSOR, 2))
            rule(painter, x, lane.rect.top() + CAPTION_PX, x, bottom)
            triangle(painter, x, bottom - 2, -9, theme.CURSOR)
        if self.calipers:
            self.calipers.paint(painter, lane, traces.ecg)

    def mousePressEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.traces:
            self._pressed, self._last_x = event.localPos(), None
            grip = self.calipers.gripped(self.lane(), event.localPos()) if self.calipers else ()
            self._gripped = grip

    def mouseMoveEvent(self, event: Any) -> None:
        if self._pressed is None:
            return
        lane, x = self.lane(), event.localPos().x()
        if self._last_x is None:
            if abs(x - self._pressed.x()) < TAP_PX and not self._gripped:
                return
            self._last_x = self._pressed.x()
            if self.calipers and not self._gripped:
                self.calipers.legs_s, self._gripped = [lane.time_s(self._last_x)] * 2, (1,)
        by_s, self._last_x = (x - self._last_x) / lane.px_per_s, x
        if self.calipers and self._gripped:
            self._move_legs(self.calipers, self._gripped, by_s)
        else:
            self.viewport.scroll(-by_s)

    def mouseReleaseEvent(self, event: Any) -> None:
        point, self._pressed = self._pressed, None
        if point is None or self._last_x is not None or self._gripped:
            return
        time_s = self.lane().time_s(point.x())
        for label, lane in self.sheet().votes.items():
            if lane.rect.adjusted(0, -CAPTION_PX, 0, 0).contains(point):
                for cell in self.marks.votes[label]:
                    if cell.start_s <= time_s <= cell.end_s:
                        self.vote_tapped.emit(cell.vote.start_s, cell.vote.end_s)
                        return
        self.tapped.emit(time_s)

    def wheelEvent(self, event: Any) -> None:
        turn, view = event.angleDelta(), self.viewport
        if abs(turn.x()) > abs(turn.y()) or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            view.scroll(-(turn.x() or turn.y()) / WHEEL_NOTCH * view.span_s / 10)
        else:
            view.zoom(1.25 ** (turn.y() / WHEEL_NOTCH), self.lane().time_s(event.position().x()))

    def event(self, event: Any) -> bool:
        if event.type() == QEvent.Type.Gesture and (
            pinch := event.gesture(Qt.GestureType.PinchGesture)
        ):
            self._pressed = None
            middle = self.mapFromGlobal(pinch.centerPoint().toPoint())
            self.viewport.zoom(pinch.scaleFactor(), self.lane().time_s(middle.x()))
            return True
        return super().event(event)

    def keyPressEvent(self, event: Any) -> None:
        key, view = event.key(), self.viewport
        direction = {Key.Key_Left: -1, Key.Key_Right: 1}.get(key, 0)
        if self.calipers and direction:
            step_px = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            by_s = direction * step_px / self.lane().px_per_s
            self._move_legs(self.calipers, (self.calipers.active,), by_s)
        elif self.calipers and key in (Key.Key_Up, Key.Key_Down):
            self.calipers.active = 1 - self.calipers.active
            self.update()
        elif direction:
            view.scroll(direction * view.span_s / 10)
        elif key in (Key.Key_PageUp, Key.Key_PageDown):
            view.scroll(view.span_s if key == Key.Key_PageDown else -view.span_s)
        elif key in (Key.Key_Home, Key.Key_End):
            view.scroll(view.length_s if key == Key.Key_End else -view.length_s)
        else:
            super().keyPressEvent(event)

    def zoom_by_steps(self, steps: int) -> None:
        """About the calipers while they are out, so that what is being measured stays on view."""
        about_s = sum(self.calipers.legs_s) / 2 if self.calipers else None
        self.viewport.zoom(ZOOM_STEP**steps, about_s if self.viewport.shows(about_s) else None)

    def _move_legs(self, calipers: Calipers, legs: tuple[int, ...], by_s: float) -> None:
        moved_s = [calipers.legs_s[leg] for leg in legs]
        view = self.viewport
        by_s = min(max(by_s, view.first_s - min(moved_s)), view.last_s - max(moved_s))
        for leg in legs:
            calipers.legs_s[leg] += by_s
        calipers.active = legs[-1]
        self.update()
