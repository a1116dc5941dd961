"""The workflow in a window: questions are dialogs, events are signals, slow work has threads."""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from PyQt5 import sip
from PyQt5.QtCore import QObject, QTimer, pyqtSignal
from PyQt5.QtWidgets import QFileDialog, QWidget

from hfscope.analysis import pipeline, progress
from hfscope.domain.errors import HfscopeError, RateUnknownError
from hfscope.domain.report import Report
from hfscope.domain.text import Text
from hfscope.gui.background import Worker
from hfscope.gui.dialogs import question, waiting
from hfscope.gui.dialogs.rate import RateDialog
from hfscope.gui.log import describe, log
from hfscope.records.archive.store import Archive
from hfscope.records.settings import load_settings, save_settings
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.reporting.traces import QUICK_S
from hfscope.workflow.user_interface import Answer, Event
from hfscope.workflow.workflow import Workflow

JOURNAL_FORM_AFTER_MS = 400


class ExamController(QObject, Workflow):
    """Outlives the widgets, which are built anew for another language."""

    changed = pyqtSignal()
    replaced = pyqtSignal()
    form_outdated = pyqtSignal()
    stopped = pyqtSignal()
    analysed = pyqtSignal()
    archive_changed = pyqtSignal()
    noticed = pyqtSignal(str, object)
    progressed = pyqtSignal(object, float)
    written = pyqtSignal(Path)  # what the latest notice is about

    def __init__(self, archive: Archive, window: QWidget) -> None:
        super().__init__(window, archive=archive)  # type: ignore[call-arg]  # Qt passes it on
        self.window, self._settings = window, load_settings()
        self.model = model if isinstance(model := self.setting("model"), str) else None
        self._analysis_thread, self._disk_thread = Worker(self), Worker(self)
        self._cancelled = threading.Event()
        self._form_rested = QTimer(self)
        self._form_rested.setSingleShot(True)
        self._form_rested.timeout.connect(self._write_form)

    def setting(self, key: str, default: Any = None) -> Any:
        return self._settings.get(key, default)

    def remember(self, **values: Any) -> None:
        """They hold for this run even if they cannot be written."""
        if any(self.setting(key) != value for key, value in values.items()):
            self._settings |= values
            self._disk_thread.run(partial(save_settings, **values), failed=self.warn)

    def analyse(self) -> None:
        super().analyse()
        session, exam, ticket = self.session, self.session.exam, self.session.ticket

        self._cancelled = cancelled = threading.Event()

        def watch(stage: str, share: float) -> None:
            if cancelled.is_set() or ticket != session.ticket:  # the next patient must not wait
                raise HfscopeError(Text("The analysis was cancelled."))
            if any(recording.duration_s > QUICK_S for recording in exam.recordings):
                self.progressed.emit(stage, share)

        def job() -> Report | None:
            with progress.watched(watch):
                return self.report_on(exam) if ticket == session.ticket else None

        def failed(error: Exception) -> None:
            log.warning(describe(error))
            self._failed(ticket, error)

        self._analysis_thread.run(job, partial(self._answered, ticket), failed)

    def cancel_analysis(self) -> None:
        self._cancelled.set()

    def finish_analysis(self) -> None:
        waiting.wait_until(self.window, tr("Analysing…"), lambda: not self.session.analysing)

    def warm_up(self) -> None:
        mode, model = self.session.exam.mode, self.model

        def job() -> None:
            with suppress(HfscopeError):  # the first exam will say what is wrong
                pipeline.warm_up(mode, model)

        self._analysis_thread.run(job)

    def look_up(
        self, query: Callable[[], Any], done: Callable[[Any], object], asker: QObject
    ) -> None:
        """Ask the archive without holding up the window. Answers come in the order asked."""
        self._disk_thread.run(query, lambda found: sip.isdeleted(asker) or done(found), self.warn)

    def journal_form(self) -> None:
        self._form_rested.start(JOURNAL_FORM_AFTER_MS)

    def close(self) -> None:
        self._form_rested.stop()
        self.session.ticket += 1
        self._analysis_thread.close(wait_s=5)
        self._disk_thread.close(wait_s=5)
        super().close()

    def ask(
        self, text: str, *, yes: str, drop: str = "", cancel: str = "", risky: bool = False
    ) -> bool | None:
        return question.ask(self.window, text, yes=yes, drop=drop, cancel=cancel, risky=risky)

    def ask_rate_hz(self, error: RateUnknownError, file_name: str) -> float | None:
        dialog = RateDialog(self.window, file_name)
        return dialog.rate_hz if dialog.run() else None

    def ask_another_place(self, error: HfscopeError) -> Archive | None:
        log.warning(describe(error))
        text = tr(
            "{problem}\n\nThe exam is still here. Save it in another place, such as a USB stick?",
            problem=say(error.message),
        )
        if not self.ask(text, yes=tr("Choose another place…")):
            return None
        folder = QFileDialog.getExistingDirectory(self.window, tr("Another place for the exam"))
        return Archive(Path(folder) / "hfscope") if folder else None

    def complain(self, error: HfscopeError) -> None:
        question.complain(self.window, error)

    def warn(self, error: Exception) -> None:
        if isinstance(error, HfscopeError):
            log.warning(describe(error))
            self.notify(say(error.message), theme.CAUTION)

    def notify(self, text: str, tone: theme.Tone, about: Path | None = None) -> None:
        self.noticed.emit(text, tone)
        if about:
            self.written.emit(about)

    def announce(self, event: Event) -> None:
        getattr(self, event).emit()

    def wait_for(self, text: str, job: Callable[[], Answer]) -> Answer:
        return waiting.wait_for(self.window, text, job)

    def _write_form(self) -> None:
        if self.journal:
            self._disk_thread.run(partial(self.journal.update_form, self.session.exam))
