"""The session with what keeps it current: its analysis, its journal and the settings."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PyQt5 import sip
from PyQt5.QtCore import QObject, QTimer, pyqtSignal

from hfscope.analysis import pipeline
from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Exam, Mode
from hfscope.domain.patient import Clinical, Newborn, Patient
from hfscope.domain.report import Report
from hfscope.domain.text import Text
from hfscope.gui.background import Worker
from hfscope.gui.log import describe, log
from hfscope.records.archive.journal import Journal
from hfscope.records.archive.store import Archive
from hfscope.records.settings import load_settings, save_settings
from hfscope.reporting import theme
from hfscope.reporting.language import say
from hfscope.reporting.wording import level_of
from hfscope.workflow.session import Origin, Session

JOURNAL_FORM_AFTER_MS = 400
BLANK = {"patient": Patient(), "clinical": Clinical(), "newborn": Newborn()}


class ExamController(QObject):
    """Outlives the widgets, which are built anew for another language.

    `replaced` means that another exam is open. It is followed by `changed`.
    """

    changed = pyqtSignal()
    replaced = pyqtSignal()
    form_outdated = pyqtSignal()
    analysed = pyqtSignal()
    archive_changed = pyqtSignal()
    noticed = pyqtSignal(str, object)
    written = pyqtSignal(Path)  # what the latest notice is about

    def __init__(self, archive: Archive, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.archive = archive
        self.session = Session()
        self.journal: Journal | None = None
        self.form_problem = ""
        self._settings = load_settings()
        self._analyst, self._clerk = Worker(self), Worker(self)
        self._form_rested = QTimer(self)
        self._form_rested.setSingleShot(True)
        self._form_rested.timeout.connect(self._journal_form)

    @property
    def model(self) -> str | None:
        model = self.setting("model")
        return model if isinstance(model, str) else None

    def setting(self, key: str, default: Any = None) -> Any:
        return self._settings.get(key, default)

    def remember(self, **values: Any) -> None:
        """They hold for this run even if they cannot be written."""
        if all(self.setting(key) == value for key, value in values.items()):
            return
        self._settings |= values
        self._clerk.run(partial(save_settings, **values), failed=self.warn)

    def begin(self, exam: Exam, origin: Origin = "bedside", path: Path | None = None) -> None:
        """Open another exam. The caller has asked about the one that was there."""
        self.drop_journal()
        self.session.begin(exam, origin, path)
        self.form_problem = ""
        self.form_outdated.emit()
        self.replaced.emit()
        self.analyse()

    def begin_blank(self, mode: Mode) -> None:
        self.begin(Exam((), mode=mode))

    def begin_follow_up(self) -> None:
        carried = self.session.peptide_with_time
        self.begin(self.session.follow_up())
        self.session.carried = carried
        self.session.inherited = self.session.exam.patient != Patient()

    def clear_form(self) -> None:
        """For a recording that was begun under the last patient's name. The recording stays."""
        self.session.inherited, self.session.known_as = False, Patient()
        for part, blank in BLANK.items():
            self.edit(part, **{key: v for key, v in vars(blank).items() if key != "oximetry"})
        self.form_outdated.emit()

    def edit(self, part: str, **values: Any) -> None:
        """Change fields of the exam's `patient`, `clinical` or `newborn` form."""
        session = self.session
        form = replace(getattr(session.exam, part), **values)
        session.exam = replace(session.exam, **{part: form})
        self._form_rested.start(JOURNAL_FORM_AFTER_MS)
        if session.report:
            self._decide(session.report)
        elif session.failure:
            self._decide_from_form()
        self.changed.emit()

    def analyse(self) -> None:
        session, model = self.session, self.model
        session.forget_report()
        exam, ticket = session.exam, session.ticket

        def job() -> Report | None:
            return pipeline.analyze(exam, model=model) if ticket == session.ticket else None

        self._analyst.run(job, partial(self._answered, ticket), partial(self._failed, ticket))
        self.changed.emit()

    def warm_up(self) -> None:
        mode, model = self.session.exam.mode, self.model

        def job() -> None:
            with suppress(HfscopeError):  # the first exam will say what is wrong
                pipeline.warm_up(mode, model)

        self._analyst.run(job)

    def look_up(
        self, question: Callable[[], Any], done: Callable[[Any], object], asker: QObject
    ) -> None:
        """Ask the archive without holding up the window. Answers come in the order asked."""
        self._clerk.run(question, lambda found: sip.isdeleted(asker) or done(found), self.warn)

    def warn(self, error: Exception) -> None:
        if isinstance(error, HfscopeError):
            log.warning(describe(error))
            self.noticed.emit(say(error.message), theme.CAUTION)

    def drop_journal(self) -> None:
        journal, self.journal = self.journal, None
        if journal:
            journal.discard()

    def leave_journal(self) -> None:
        """It stays on disk, and is offered at the next start."""
        journal, self.journal = self.journal, None
        if journal:
            journal.update_form(self.session.exam)
            journal.close()

    def close(self) -> None:
        self._form_rested.stop()
        self.session.ticket += 1
        self._analyst.close(wait_s=5)
        self._clerk.close(wait_s=5)
        self.leave_journal()

    def _journal_form(self) -> None:
        if self.journal:
            self._clerk.run(partial(self.journal.update_form, self.session.exam))

    def _answered(self, ticket: int, report: Report | None) -> None:
        if report is not None and ticket == self.session.ticket:
            self._decide(report)
            self.changed.emit()
            self.analysed.emit()

    def _decide(self, report: Report) -> None:
        try:
            self.session.report = pipeline.reassess(report, self.session.exam)
        except Exception as error:  # a verdict that ignores the form must not stay on the screen
            self.session.report = None
            self._failed(self.session.ticket, error)
            raise

    def _failed(self, ticket: int, error: Exception) -> None:
        if ticket != self.session.ticket:
            return
        if isinstance(error, HfscopeError):
            log.warning(describe(error))
            self.session.failure = error.message
        else:
            self.session.failure = Text("The analysis stopped with an unexpected error.")
        self.session.warning = None
        try:
            self._decide_from_form()
        finally:
            self.changed.emit()
        self.analysed.emit()

    def _decide_from_form(self) -> None:
        """A failed oximetry or a high BNP needs no model, and must show without one."""
        exam = self.session.exam
        report = pipeline.reassess(Report(mode=exam.mode, simulated=exam.simulated), exam)
        retest = report.screening and report.screening.retest_due_at
        urgent = level_of(report) in ("signs_of_heart_failure", "refer")
        self.session.warning = report if urgent or retest else None
