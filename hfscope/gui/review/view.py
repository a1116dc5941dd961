"""A finished exam: its waveforms with every mark, and the tools to measure and to listen."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import QFileDialog, QInputDialog, QMenu, QVBoxLayout, QWidget

from hfscope.domain.exam import Exam, Recording
from hfscope.domain.report import RecordingReport, Report
from hfscope.domain.sites import LUNG_SITES
from hfscope.gui.background import Worker
from hfscope.gui.controls import menu_item
from hfscope.gui.dialogs.question import complaining
from hfscope.gui.labels import ToneLabel
from hfscope.gui.review.controls import SPACING_PX, ListeningBar, button, row, site_bar
from hfscope.gui.review.overview import Overview
from hfscope.gui.review.player import Player
from hfscope.gui.review.strip import Strip
from hfscope.records.forms import parse_clock
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.reporting.plots.marks import Marks, marks_of
from hfscope.reporting.plots.votes import FOR
from hfscope.reporting.stretches import Flagged, flagged_stretches, found_stretches
from hfscope.reporting.traces import QUICK_S, Traces, prepare, recording_names

FIRST_VIEW_S = {"adult": 4.0, "newborn": 3.0}
GAINS = (1.0, 2.0, 4.0, 0.5)
END_SLACK_S = 0.05
Key = Qt.Key


class ReviewView(QWidget):
    recording_changed = pyqtSignal(int)
    started_playing = pyqtSignal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._exam: Exam | None = None
        self._report: Report | None = None
        self._traces: dict[int, Traces] = {}
        self._flagged: list[Flagged] = []
        self._next_flagged = 0
        self._until_s = 0.0
        self._worker = Worker(self)
        weakref.finalize(self, self._worker.close)

        self.player = Player(self)
        self.strip = Strip()
        self.time = self.strip.time
        self.overview = Overview(self.time)
        self.sites = site_bar()
        self.listening = ListeningBar()
        self.problem = ToneLabel()
        self.calipers = button(tr("Calipers"), tr("Drag to measure (C)"), toggle=True)
        self.spectrogram = button(tr("Spectrogram"), tr("Pitch over time (S)"), toggle=True)
        self.gain = button("↕ ×1", tr("Height of the waveforms (G)"))
        self.zoom_out = button("−", tr("Zoom out (−)"))
        self.zoom_in = button("+", tr("Zoom in (+)"))
        self.zoom_all = button(tr("All"), tr("Show the whole recording (0)"))
        self.more = button("⋯", tr("Go to a time or an event, or save a picture"))
        self.more.setPopupMode(self.more.ToolButtonPopupMode.InstantPopup)
        self.more.setMenu(menu := QMenu(self.more))
        menu_item(menu, tr("Go to a time… (T)"), self._ask_time)
        menu_item(menu, tr("Next event (N)"), self.next_event)
        menu_item(menu, tr("Save as a picture…"), self._save_picture)
        self._lay_out()
        self._connect()
        self.clear()

    def _lay_out(self) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(SPACING_PX)
        layout.addLayout(row(self.sites, None, self.calipers, self.spectrogram, self.more))
        layout.addWidget(self.strip, 1)
        layout.addLayout(row(self.overview, self.zoom_out, self.zoom_in, self.zoom_all, self.gain))
        layout.addWidget(self.listening)
        layout.addWidget(self.problem)
        self.setFocusProxy(self.strip)

    def _connect(self) -> None:
        self.sites.currentChanged.connect(self._site_chosen)
        self.calipers.toggled.connect(self._toggle_calipers)
        self.spectrogram.toggled.connect(self._toggle_spectrogram)
        self.gain.clicked.connect(self._next_gain)
        self.zoom_in.clicked.connect(self._zoom_in)
        self.zoom_out.clicked.connect(self._zoom_out)
        self.zoom_all.clicked.connect(self.time.show_all)
        self.strip.tapped.connect(self._seek)
        self.strip.vote_tapped.connect(self.play)
        self.listening.play.clicked.connect(self._play_or_pause)
        self.listening.flagged.clicked.connect(self.play_evidence)
        self.listening.changed.connect(self._listen_anew)
        self.player.reached.connect(self.time.follow)
        self.player.stopped.connect(self._stopped)
        self.player.failed.connect(self._tell)

    @property
    def recording(self) -> Recording | None:
        place = self.sites.currentIndex()
        return self._exam.recordings[place] if self._exam and place >= 0 else None

    @property
    def recording_report(self) -> RecordingReport | None:
        place = self.sites.currentIndex()
        return self._report.recordings[place] if self._report and place >= 0 else None

    def show_exam(self, exam: Exam, report: Report | None = None) -> None:
        """The same recordings again, as when their report arrives, keep the view and the sound."""
        same = self._exam is not None and _samples_of(self._exam) == _samples_of(exam)
        if not same:
            self.clear()
        whole = report is not None and len(report.recordings) == len(exam.recordings)
        self._exam, self._report = exam, report if whole else None
        self._flagged = flagged_stretches(self._report) if self._report else []
        self._name_sites(exam)
        self._show_recording()
        if not same and exam.recordings:
            self.time.show_span(self.time.first_s, FIRST_VIEW_S[exam.mode])
            self.recording_changed.emit(0)

    def clear(self) -> None:
        self.player.stop()
        self._exam = self._report = None
        self._traces, self._flagged, self._next_flagged = {}, [], 0
        self.calipers.setChecked(False)
        self._set_gain(GAINS[0])
        self.time.put_cursor(None)
        self.sites.blockSignals(True)
        while self.sites.count():
            self.sites.removeTab(0)
        self.sites.blockSignals(False)
        self._tell("")
        self._show_recording()

    def select_recording(self, place: int) -> None:
        self.sites.setCurrentIndex(place)

    def play(self, start_s: float, end_s: float) -> None:
        """Bring a stretch of the chosen recording on view, and listen to it."""
        view = self.time
        if not (view.shows(start_s) and view.shows(min(end_s, view.last_s))):
            view.show_span(start_s - view.span_s / 20, view.span_s)
        self._listen(start_s, end_s)
        self.strip.highlight((start_s, end_s))

    def show_evidence(self, key: str, place: int | None = None) -> None:
        """Bring the first stretch of an alert, a label or a measurement on view."""
        stretch = next((each for each in self._flagged if each.key == key), None)
        if stretch:
            self.select_recording(stretch.recording)
            self.go_to(stretch.start_s)
            self.strip.highlight((stretch.start_s, stretch.end_s))
            self._next_flagged = self._flagged.index(stretch)
        elif place is not None:
            self.select_recording(place)

    def go_to(self, time_s: float) -> None:
        self.time.show_span(time_s - self.time.span_s / 5, self.time.span_s)
        self.time.put_cursor(time_s)

    def next_event(self, backwards: bool = False) -> None:
        """The next alert, ectopic beat, gap or positive stretch of this recording."""
        place, recording = self.sites.currentIndex(), self.recording
        if recording is None:
            return
        events_s = [each.start_s for each in self._flagged if each.recording == place]
        events_s += [gap.start_s for signal in recording.signals.values() for gap in signal.gaps]
        events_s += self.strip.marks.ectopic_s
        cursor_s = self.time.cursor_s
        from_s = (
            cursor_s
            if cursor_s is not None and self.time.shows(cursor_s)
            else self.time.start_s - 1e-3
        )
        if ahead_s := [t for t in events_s if (t < from_s if backwards else t > from_s)]:
            self.go_to(max(ahead_s) if backwards else min(ahead_s))

    def _ask_time(self) -> None:
        typed, given = QInputDialog.getText(self, "hfscope", tr("Go to (seconds, or h:mm:ss):"))
        with complaining(self):
            if given and typed.strip():
                self.go_to(parse_clock(typed))

    def _save_picture(self) -> None:
        chosen = QFileDialog.getSaveFileName(self, tr("Picture"), "waveforms.png", "PNG (*.png)")[0]
        with complaining(self):
            if chosen:
                self.strip.save_picture(Path(chosen))

    def play_evidence(self) -> None:
        """The next stretch that voted for a finding, at whichever site it is."""
        if self._flagged:
            stretch = self._flagged[self._next_flagged % len(self._flagged)]
            self._next_flagged += 1
            self.select_recording(stretch.recording)
            self.play(stretch.start_s, stretch.end_s)

    def hideEvent(self, event: Any) -> None:
        self.player.stop()

    def keyPressEvent(self, event: Any) -> None:
        bar = self.listening
        actions: dict[int, Callable[[], None]] = {
            Key.Key_Plus: self.zoom_in.click,
            Key.Key_Equal: self.zoom_in.click,
            Key.Key_Minus: self.zoom_out.click,
            Key.Key_0: self.zoom_all.click,
            Key.Key_G: self.gain.click,
            Key.Key_C: self.calipers.click,
            Key.Key_S: self.spectrogram.click,
            Key.Key_P: bar.play.click,
            Key.Key_F: bar.next_band,
            Key.Key_D: bar.denoised.click,
            Key.Key_H: bar.half_speed.click,
            Key.Key_E: bar.flagged.click,
            Key.Key_T: self._ask_time,
            Key.Key_N: partial(
                self.next_event, bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            ),
        }
        actions |= {Key.Key_1 + n: partial(self.select_recording, n) for n in range(9)}
        held = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
        if event.key() in actions and not event.modifiers() & held:
            actions[event.key()]()
        else:
            super().keyPressEvent(event)

    def _name_sites(self, exam: Exam) -> None:
        found = {each.recording for each in found_stretches(self._report)} if self._report else ()
        self.sites.blockSignals(True)
        for place, name in enumerate(recording_names(exam)):
            if place == self.sites.count():
                self.sites.addTab("")
            marked = place in found and len(exam.recordings) > 1
            self.sites.setTabText(place, f"{name} {FOR}" if marked else name)
        self.sites.blockSignals(False)

    def _site_chosen(self, place: int) -> None:
        self.player.stop()
        self.strip.highlight(None)
        self.calipers.setChecked(False)
        self.time.put_cursor(None)
        self._show_recording()
        self.recording_changed.emit(place)

    def _show_recording(self) -> None:
        place, recording = self.sites.currentIndex(), self.recording
        traces, marks, notice = None, Marks(), ""
        if self._exam and recording:
            signals = recording.signals.values()
            start_s = min((signal.start_s for signal in signals), default=0.0)
            self.time.bound(start_s, max((signal.end_s for signal in signals), default=0.0))
            if place not in self._traces and recording.duration_s <= QUICK_S:
                self._traces[place] = prepare(recording)
            traces = self._traces.get(place)
            if traces is None:
                notice = tr("Preparing the waveforms…")
                done = partial(self._prepared, self._traces, place)
                self._worker.run(partial(_prepare_once, self._traces, place, recording), done)
            elif not (traces.ecg or traces.sound):
                traces, notice = None, tr("This recording has no ECG and no heart sound.")
            marks = marks_of(recording, traces, self.recording_report, self._exam.mode)
        self.listening.suit(at_lung=recording is not None and recording.site in LUNG_SITES)
        self.strip.show_traces(traces, marks, notice)
        self.overview.show_traces(traces, marks)
        for tool in (self.calipers, self.gain, self.zoom_in, self.zoom_out, self.zoom_all):
            tool.setEnabled(traces is not None)
        self.spectrogram.setEnabled(bool(traces and traces.sound))
        self.listening.offer(sound=bool(recording and recording.pcg), evidence=bool(self._flagged))

    def _prepared(self, store: dict[int, Traces], place: int, _nothing: None) -> None:
        if store is self._traces and place == self.sites.currentIndex():
            self._show_recording()

    def _toggle_calipers(self, shown: bool) -> None:
        self.strip.show_calipers(shown)
        if shown:
            self.strip.setFocus()

    def _toggle_spectrogram(self, shown: bool) -> None:
        self.strip.spectrogram = shown
        self.strip.redraw()

    def _next_gain(self) -> None:
        self._set_gain(GAINS[(GAINS.index(self.strip.gain) + 1) % len(GAINS)])

    def _set_gain(self, gain: float) -> None:
        self.strip.gain = gain
        self.gain.setText(f"↕ ×{gain:g}")
        self.strip.redraw()

    def _zoom_in(self) -> None:
        self.strip.zoom_by_steps(1)

    def _zoom_out(self) -> None:
        self.strip.zoom_by_steps(-1)

    def _seek(self, time_s: float) -> None:
        self.time.put_cursor(time_s)
        if self.player.playing:
            self._listen(time_s, self.time.last_s)

    def _play_or_pause(self) -> None:
        view, recording = self.time, self.recording
        if self.player.playing:
            self.player.stop()
        elif recording and recording.pcg:
            start_s = view.cursor_s if view.shows(view.cursor_s) else None
            if start_s is not None and start_s >= recording.pcg.end_s - END_SLACK_S:
                view.show_span(view.first_s, view.span_s)
                start_s = None
            self._listen(view.start_s if start_s is None else start_s, view.last_s)

    def _listen_anew(self) -> None:
        if self.player.playing and self.time.cursor_s is not None:
            self._listen(self.time.cursor_s, self._until_s)

    def _listen(self, start_s: float, end_s: float) -> None:
        recording = self.recording
        if recording is None or recording.pcg is None:
            return
        self._tell("")
        self.started_playing.emit()
        self._until_s = end_s
        self.strip.highlight(None)
        self.time.put_cursor(start_s)
        equaliser = recording.profile.equaliser
        self.player.play(recording.pcg, start_s, end_s, self.listening.how, equaliser)
        self.listening.show_playing(self.player.playing)

    def _stopped(self) -> None:
        self.listening.show_playing(False)

    def _tell(self, problem: str) -> None:
        self.problem.tell(say(problem), theme.CAUTION)


def _prepare_once(store: dict[int, Traces], place: int, recording: Recording) -> None:
    if place not in store:
        store[place] = prepare(recording)


def _samples_of(exam: Exam) -> list[Recording]:
    return [replace(recording, corrections=None) for recording in exam.recordings]
