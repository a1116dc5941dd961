"""The averaged beat as a tab of the window."""

from __future__ import annotations

import weakref
from functools import partial
from typing import Any

from PyQt5.QtCore import QRectF, Qt
from PyQt5.QtGui import QColor, QPainter
from PyQt5.QtWidgets import QWidget

from hfscope.domain.exam import Recording
from hfscope.domain.report import RecordingReport
from hfscope.gui.background import Worker
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.beat import BeatDrawing, beat_drawing, beat_title, paint_beat
from hfscope.reporting.plots.canvas import LEFT, RIGHT, pen, text_width, write
from hfscope.reporting.traces import QUICK_S

LEGEND_PX = 22


class AveragedBeatView(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.drawing: BeatDrawing | None = None
        self._shown: tuple[Recording, RecordingReport] | None = None
        self._notice = ""
        self._worker = Worker(self)
        weakref.finalize(self, self._worker.close)
        self.setMinimumSize(300, 220)
        self.setAccessibleName(tr("Averaged beat"))

    def show_beat(self, recording: Recording, report: RecordingReport | None) -> None:
        if report is None:
            self.clear()
            return
        if self._shown == (recording, report):
            return
        self._shown = shown = (recording, report)
        if recording.duration_s <= QUICK_S:
            self._ready(shown, beat_drawing(*shown))
        else:
            self._set(None, tr("Averaging the beats…"))
            self._worker.run(partial(beat_drawing, *shown), partial(self._ready, shown))

    def clear(self) -> None:
        self._shown = None
        self._set(None, "")

    def paintEvent(self, event: Any) -> None:
        rect = QRectF(self.rect()).adjusted(1, 2, -1, -1)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.PAPER))
            painter.setPen(pen(theme.BORDER))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            if self.drawing is None:
                painter.setPen(QColor(theme.MUTED))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(rect.adjusted(20, 0, -20, 0), int(flags), self._notice)
                return
            paint_beat(painter, rect.adjusted(0, 0, 0, -LEGEND_PX), self.drawing)
            _paint_legend(painter, rect, self.drawing)

    def _ready(self, shown: tuple[Recording, RecordingReport], drawing: BeatDrawing | None) -> None:
        if shown is self._shown:
            self._set(drawing, tr("Too few clear beats to average. Record for longer."))

    def _set(self, drawing: BeatDrawing | None, notice: str) -> None:
        self.drawing, self._notice = drawing, notice
        self.update()


def _paint_legend(painter: QPainter, rect: QRectF, drawing: BeatDrawing) -> None:
    y, title = rect.bottom() - LEGEND_PX / 2, beat_title(drawing)
    taken = write(painter, title, rect.left() + 4, y, theme.INK, LEFT, bold=True)
    note = tr("Sound: the most typical beat, under the median outline")
    if drawing.traces.sound and taken.right() + text_width(note) + 16 < rect.right():
        write(painter, note, rect.right() - 4, y, align=RIGHT)
