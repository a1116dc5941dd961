"""R peaks and heart sounds as lines that can be dragged. A double tap adds one or deletes one."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import pyqtgraph as pg
from PyQt5.QtCore import QObject, QPointF, QTimer, pyqtSignal

from hfscope.domain.exam import Corrections
from hfscope.domain.report import MARK_NAMES, marks_in
from hfscope.gui.review.view import ReviewView
from hfscope.reporting import theme
from hfscope.reporting.plots.canvas import Lane

INKS = {"r_peaks_s": theme.R_PEAK, "s1_s": theme.S1, "s2_s": theme.S2}
MOST_ON_VIEW = 90
REACH_PX = 8


class MarkEditor(QObject):
    corrected = pyqtSignal(int, object)  # the recording's place, and all of its Corrections

    def __init__(self, review: ReviewView) -> None:
        super().__init__(review)
        self._review, self._view = review, review.time
        self.lines: list[pg.InfiniteLine] = []
        self.enabled = False
        self._view.sigXRangeChanged.connect(self.show_marks)
        self._view.sigResized.connect(self.show_marks)
        self._view.tapped.connect(self._tapped)
        review.recording_changed.connect(self.show_marks)

    def enable(self, enabled: bool) -> None:
        self.enabled = enabled
        self.show_marks()

    def show_marks(self) -> None:
        for line in self.lines:
            self._view.removeItem(line)
        self.lines = []
        shown = [
            (key, lane, time_s)
            for key, lane in self._lanes().items()
            for time_s in self._times_s(key)
            if self._view.shows(time_s)
        ]
        height = self._view.height() or 1
        for key, lane, time_s in shown if len(shown) <= MOST_ON_VIEW else ():
            span = (1 - lane.rect.bottom() / height, 1 - lane.rect.top() / height)
            line = pg.InfiniteLine(
                time_s, movable=True, span=span, pen=pg.mkPen(INKS[key], width=2)
            )
            line.setHoverPen(pg.mkPen(INKS[key], width=REACH_PX))
            line.setToolTip(MARK_NAMES[key])
            line.sigPositionChangeFinished.connect(partial(self._moved, key, time_s))
            self._view.addItem(line)
            self.lines.append(line)

    def _lanes(self) -> dict[str, Lane]:
        if not (self.enabled and self._review.recording_report):
            return {}
        sheet = self._review.strip.sheet()
        lanes = {"r_peaks_s": sheet.ecg, "s1_s": sheet.sound, "s2_s": sheet.sound}
        return {key: lane for key, lane in lanes.items() if lane}

    def _times_s(self, key: str) -> tuple[float, ...]:
        """A person's own marks where there are any: a report may lag behind the last edit."""
        recording, report = self._review.recording, self._review.recording_report
        own = getattr(recording.corrections, key) if recording and recording.corrections else None
        return own if own is not None else getattr(marks_in(report), key) if report else ()

    def _moved(self, key: str, from_s: float, line: pg.InfiniteLine) -> None:
        # Later, since the change removes the line that is still handling its drag.
        QTimer.singleShot(0, partial(self._change, key, from_s, float(line.value())))

    def _tapped(self, point: QPointF, double: bool) -> None:
        lanes = {key: lane for key, lane in self._lanes().items() if lane.rect.contains(point)}
        if not (double and lanes):
            return
        time_s, reach_s = self._view.time_at(point), REACH_PX / next(iter(lanes.values())).px_per_s
        marks = [(at_s, key) for key in lanes for at_s in self._times_s(key)]
        nearest = min(marks, key=lambda mark: abs(mark[0] - time_s), default=None)
        if nearest and abs(nearest[0] - time_s) <= reach_s:
            self._change(nearest[1], nearest[0], None)
        else:  # a new sound is the one that follows the mark before it
            before = max((mark for mark in marks if mark[0] < time_s), default=(0, ""))[1]
            self._change("s2_s" if before == "s1_s" else next(iter(lanes)), None, time_s)

    def _change(self, key: str, from_s: float | None, to_s: float | None) -> None:
        if recording := self._review.recording:
            kept_s = [t for t in (*self._times_s(key), to_s) if t is not None and t != from_s]
            changed: dict[str, Any] = {key: tuple(sorted(kept_s))}
            corrections = replace(recording.corrections or Corrections(), **changed)
            self.corrected.emit(self._review.sites.currentIndex(), corrections)
