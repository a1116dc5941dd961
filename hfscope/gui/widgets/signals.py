"""The middle of the window: the live signals, the finished recording, and its averaged beat."""

from __future__ import annotations

import time
from functools import partial

from PyQt5.QtCore import Qt, QTimer
from PyQt5.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from hfscope.acquisition.recorder import Recorder
from hfscope.domain.errors import HfscopeError
from hfscope.domain.sites import Site
from hfscope.gui.background import Worker
from hfscope.gui.connection import Connection
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.review.beat import AveragedBeatView
from hfscope.gui.review.summary import SummaryView
from hfscope.gui.review.view import ReviewView
from hfscope.gui.widgets.live_lanes import Lane, LaneMaker
from hfscope.gui.widgets.live_traces import LAG_S, SPAN_S
from hfscope.gui.widgets.live_view import VOLUME_STEPS, LiveView
from hfscope.reporting.language import tr
from hfscope.reporting.summary import summary_of
from hfscope.reporting.tiles import Tile

LIVE, RECORDING, BEAT, SUMMARY = range(4)
FRAME_MS = 33
RENEW_EVERY_S = 0.09

Traced = tuple[list[Lane], list[Site | None]]


class SignalTabs(QTabWidget):
    def __init__(self, controller: ExamController, connection: Connection) -> None:
        super().__init__()
        self._controller, self._session, self._connection = (
            controller,
            controller.session,
            connection,
        )
        self._reviewed: object = None
        self._averaged: object = None
        self._maker, self._tracer, self._renew_at_s = LaneMaker(), Worker(self), 0.0
        self.index = 0
        self.live, self.review, self.beat = LiveView(), ReviewView(), AveragedBeatView()
        self.addTab(self.live, tr("Live"))
        self.addTab(_padded(self.review), tr("Waveforms"))
        self.addTab(_padded(self.beat), tr("Averaged beat"))
        self.summary = SummaryView()
        self.addTab(self.summary, tr("Summary"))
        self.summary.time_chosen.connect(self._open_time)
        self.currentChanged.connect(self._tab_changed)
        self.review.recording_changed.connect(self._recording_chosen)
        self.live.freeze.toggled.connect(self.live.traces.hold)
        controller.replaced.connect(self._thaw)
        controller.stopped.connect(self._thaw)
        self.live.listen.toggled.connect(self._listen)
        self.live.channel.activated.connect(self._listen)
        self.live.volume.valueChanged.connect(self._listen)
        connection.judged.connect(self._judged)
        connection.watched = True
        self.frames = QTimer(self)
        self.frames.setTimerType(Qt.TimerType.PreciseTimer)
        self.frames.timeout.connect(self.draw_frame)
        self.frames.start(FRAME_MS)

    @property
    def is_live(self) -> bool:
        return self.currentIndex() == LIVE

    def show_fitting_tab(self) -> None:
        """Live while there is a site to record, else what was recorded."""
        self.show_session()
        self.setCurrentIndex(LIVE if self._session.site else RECORDING)

    def show_evidence(self, tile: Tile) -> None:
        if tile.shows and self.isTabEnabled(RECORDING):
            self.setCurrentIndex(RECORDING)
            self.review.show_evidence(tile.shows, tile.recording)

    def _thaw(self) -> None:
        self.live.freeze.setChecked(False)

    def show_session(self) -> None:
        exam, report = self._session.exam, self._session.report
        shown = bool(exam.recordings) and not self._session.recording
        if not shown:
            self.setCurrentIndex(LIVE)
        self.setTabEnabled(RECORDING, shown)
        self.setTabEnabled(BEAT, shown)
        self.setTabEnabled(SUMMARY, shown)
        # Not at every key in the form, which changes the triage and none of the marks.
        if (wanted := (self._session.ticket, report is None)) != self._reviewed:
            self._reviewed = wanted
            if exam.recordings:
                self.review.show_exam(exam, report)
            else:
                self.review.clear()
                self.index = 0
            self._show_summary()
        self._show_beat()

    def _show_summary(self) -> None:
        report = self._session.report
        summary = (
            summary_of(report, self.index)
            if report and self.index < len(report.recordings)
            else None
        )
        self.setTabVisible(SUMMARY, summary is not None)
        if summary:
            self.summary.show_summary(summary)

    def _open_time(self, time_s: float) -> None:
        self.setCurrentIndex(RECORDING)
        self.review.go_to(time_s)

    def draw_frame(self) -> None:
        """A frame only paints. Filtering here would wait on the analysis for Python's lock."""
        if not (self.is_live and self.isVisible()) or self.live.freeze.isChecked():
            return
        recorder, traces = self._connection.recorder, self.live.traces
        if recorder is None:
            self._show_lanes(None, ([], []))
            traces.scroll_to(0.0, None)
            return
        if not self._tracer.busy and time.monotonic() >= self._renew_at_s:
            self._renew_at_s = time.monotonic() + RENEW_EVERY_S
            job = partial(_trace, recorder, self._maker, traces.width() / SPAN_S)
            self._tracer.run(job, partial(self._show_lanes, recorder))
        traces.scroll_to(recorder.clock_s, recorder.elapsed_s if recorder.recording else None)

    def _show_lanes(self, source: Recorder | None, traced: Traced) -> None:
        if source is self._connection.recorder:
            lanes, sites = traced
            if not self.live.freeze.isChecked():
                self.live.traces.show_lanes(lanes)
            self.live.offer_sites(sites)

    def _tab_changed(self) -> None:
        self._connection.watched = self.is_live
        if not self.is_live:
            self.live.listen.setChecked(False)
        self._show_beat()

    def _recording_chosen(self, index: int) -> None:
        self.index = max(index, 0)
        self._show_summary()
        self._controller.changed.emit()

    def _show_beat(self) -> None:
        exam, report = self._session.exam, self._session.report
        wanted = (self._reviewed, self.index)
        if self.currentIndex() == BEAT and wanted != self._averaged:
            self._averaged = wanted
            if self.index < len(exam.recordings):
                measured = report.recordings[self.index] if report else None
                self.beat.show_beat(exam.recordings[self.index], measured)

    def _judged(self) -> None:
        self.live.show_status(self._connection.judgement)
        monitor = self._connection.monitor
        self.live.listen.setChecked(monitor is not None and monitor.listening)

    def _listen(self) -> None:
        live, monitor = self.live, self._connection.monitor
        if monitor is None:
            return
        monitor.volume = live.volume.value() / VOLUME_STEPS
        try:
            if live.listen.isChecked():
                monitor.start(live.channel.value or 0)
            else:
                monitor.stop()
        except HfscopeError as error:
            live.listen.setChecked(False)
            self._controller.warn(error)


def _trace(recorder: Recorder, maker: LaneMaker, columns_per_s: float) -> Traced:
    latest = recorder.latest(SPAN_S + LAG_S)
    return maker.lanes(latest, columns_per_s), [r.site for r in latest if r.pcg]


def _padded(view: QWidget) -> QWidget:
    page = QWidget()
    column = QVBoxLayout(page)
    column.setContentsMargins(6, 6, 6, 6)
    column.addWidget(view)
    return page
