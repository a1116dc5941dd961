"""Each stage of the sound's chain on one time axis. A tap on a lane plays it from there."""

from __future__ import annotations

from dataclasses import replace

import pyqtgraph as pg
from PyQt5.QtCore import QPointF, QRectF
from PyQt5.QtGui import QPainter

from hfscope.analysis.stages import Stages
from hfscope.domain.report import Vote
from hfscope.dsp.listening import Listening
from hfscope.gui.plots.lane_stack import LaneStack
from hfscope.gui.review.player import Player
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import LEFT, Lane, write
from hfscope.reporting.plots.sheet import AXIS_PX, CAPTION_PX, VOTES_PX
from hfscope.reporting.plots.votes import Cell, paint_votes, rows_of
from hfscope.reporting.traces import Trace
from hfscope.reporting.wording import label_name

ROWS = 4  # three sounds and the MFCC


class StageView(LaneStack):
    def __init__(self) -> None:
        super().__init__()
        self.traces: list[Trace] = []
        self.player = Player(self)
        self._votes: dict[str, list[Cell]] = {}
        self._image, self._picture = pg.ImageItem(colorMap="viridis"), pg.ViewBox(enableMouse=False)
        self._picture.addItem(self._image)
        self.addItem(self._picture)
        self.time.tapped.connect(self._listen)
        self.player.reached.connect(self.time.follow)
        self.setAccessibleName(tr("Stages"))
        self._ready = True

    def show_stages(self, stages: Stages | None, votes: tuple[Vote, ...] = ()) -> None:
        self.player.stop()
        self.traces, self._votes = [], rows_of(votes)
        if stages:
            self.traces = [Trace.of(s) for s in (stages.raw, stages.equalised, stages.denoised)]
            rows = stages.mfcc - stages.mfcc.mean(axis=1, keepdims=True)
            self._image.setImage(rows / (rows.std(axis=1, keepdims=True) + 1e-9), levels=(-2, 2))
            first_s = stages.raw.start_s - 0.5 / stages.frame_rate_hz
            self._image.setRect(QRectF(first_s, 0, rows.shape[1] / stages.frame_rate_hz, 1))
            self.time.bound(stages.raw.start_s, stages.raw.end_s)
        self.redraw()

    def lane(self, row: int) -> Lane:
        whole = self.whole()
        share = (self.height() - AXIS_PX - len(self._votes) * (CAPTION_PX + VOTES_PX)) / ROWS
        top = min(row, ROWS) * share + max(row - ROWS, 0) * (CAPTION_PX + VOTES_PX) + CAPTION_PX
        height = share - CAPTION_PX if row < ROWS else VOTES_PX
        return replace(whole, rect=QRectF(0, top, self.width(), max(height, 1)))

    def curves(self) -> list[tuple[Lane, Trace, str]]:
        margins = (0.25 * (trace.high - trace.low) for trace in self.traces)
        return [
            (
                replace(self.lane(row), low=trace.low - margin, high=trace.high + margin),
                trace,
                theme.SOUND,
            )
            for row, (trace, margin) in enumerate(zip(self.traces, margins, strict=True))
        ]

    def redraw(self) -> None:
        super().redraw()
        if self._ready:
            self._picture.setVisible(bool(self.traces))
            self._picture.setGeometry(self.lane(ROWS - 1).rect)
            self._picture.setRange(
                xRange=(self.time.start_s, self.time.end_s), yRange=(0, 1), padding=0
            )

    def paint_under(self, painter: QPainter) -> None:
        if not self.traces:
            write(painter, tr("There is no sound to show."), self.width() / 2, self.height() / 2)
            return
        names = [tr("Raw. Tap a lane to hear it."), tr("Equalised"), tr("Denoised"), "MFCC"]
        for row, name in enumerate([*names, *map(label_name, self._votes)]):
            write(painter, name, 4, self.lane(row).rect.top() - CAPTION_PX / 2, align=LEFT)
        for row, cells in enumerate(self._votes.values(), ROWS):
            paint_votes(painter, self.lane(row), cells)

    def _listen(self, point: QPointF, _double: bool) -> None:
        was_playing, start_s = self.player.playing, self.time.time_at(point)
        self.player.stop()
        self.time.put_cursor(start_s)
        for row, trace in enumerate(self.traces):
            if self.lane(row).rect.contains(point) and not was_playing:
                self.player.play(trace.signal, start_s, self.time.last_s, Listening(), ())
