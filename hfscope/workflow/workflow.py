"""The open exam with what keeps it current: its analysis and its journal.

The pipeline is imported at the first analysis, so that a recording need not wait for it.
"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Exam, Mode, is_child
from hfscope.domain.form_fields import fields_of
from hfscope.domain.patient import Clinical, Newborn, Patient
from hfscope.domain.report import Report
from hfscope.domain.text import Text
from hfscope.records.archive.journal import Journal
from hfscope.records.archive.store import Archive
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import level_name, level_of
from hfscope.workflow.session import Origin, Session
from hfscope.workflow.user_interface import UserInterface

BLANK = {"patient": Patient(), "clinical": Clinical(), "newborn": Newborn()}


class Workflow(UserInterface):
    """`form_problem` names a typed value that cannot be read, and so is not in the exam.

    `report_owed_to` holds the open exam without a report, and `saved_level` is the result that it
    was saved with. Both are settled when the analysis ends.
    """

    def __init__(self, archive: Archive, model: str | None = None) -> None:
        self.archive, self.model = archive, model
        self.session = Session()
        self.journal: Journal | None = None
        self.form_problem = ""
        self.report_owed_to: Archive | None = None
        self.saved_level: str | None = None

    def begin(self, exam: Exam, origin: Origin = "bedside", path: Path | None = None) -> None:
        """Open another exam. The caller has asked about the one that was there."""
        self.drop_journal()
        self.session.begin(exam, origin, path)
        self.form_problem = ""
        self.announce("form_outdated")
        self.announce("replaced")
        self.analyse()

    def begin_blank(self, mode: Mode) -> None:
        self.begin(Exam((), mode=mode))

    def begin_follow_up(self) -> None:
        self.begin(self.session.follow_up())
        self.session.inherited = self.session.exam.patient != Patient()

    def clear_form(self) -> None:
        """For a recording that was begun under the last patient's name. The recording stays."""
        self.session.inherited, self.session.known_as = False, Patient()
        for part, blank in BLANK.items():
            self.edit(part, **{key: v for key, v in vars(blank).items() if key != "oximetry"})
        self.announce("form_outdated")

    def edit(self, part: str, **values: Any) -> None:
        """Change fields of the exam's `patient`, `clinical` or `newborn` form."""
        session = self.session
        was_child = is_child(session.exam)
        if any(fields_of(part)[name].vital for name in values):  # measured anew
            values = {"vitals_at": None} | values
        form = replace(getattr(session.exam, part), **values)
        session.exam = replace(session.exam, **{part: form})
        self.journal_form()
        if is_child(session.exam) != was_child and any(r.ecg for r in session.exam.recordings):
            owed = self.report_owed_to
            self.analyse()  # the ECG's findings are for adults only
            self.report_owed_to = owed
        elif session.report:
            self._decide(session.report)
        elif session.failure:
            self._decide_from_form()
        self.announce("changed")

    def analyse(self) -> None:
        """Make the report anew. With no thread to do so, that waits for `finish_analysis`."""
        self.session.forget_report()
        self.report_owed_to = self.saved_level = None
        self.announce("changed")

    def finish_analysis(self) -> None:
        if self.session.analysing:
            try:
                report = self.report_on(self.session.exam)
            except HfscopeError as error:
                self._failed(self.session.ticket, error)
            else:
                self._answered(self.session.ticket, report)

    def report_on(self, exam: Exam) -> Report:
        from hfscope.analysis import pipeline

        return pipeline.analyze(exam, model=self.model)

    def store_owed_report(self) -> None:
        """Saving never waits for the analysis, so its report may have to follow."""
        session, archive, self.report_owed_to = self.session, self.report_owed_to, None
        report, stored = session.report or session.warning, session.stored
        if archive and report and stored:
            try:
                archive.save(stored, _reassess(report, stored), based_on=stored)
            except HfscopeError as error:
                self.warn(error)
            self.announce("archive_changed")

    def journal_form(self) -> None:
        if self.journal:
            self.journal.update_form(self.session.exam)

    def drop_journal(self) -> None:
        journal, self.journal = self.journal, None
        if journal:
            journal.discard()

    def close(self) -> None:
        self.leave_journal()

    def leave_journal(self) -> None:
        """It stays on disk, and is offered at the next start."""
        journal, self.journal = self.journal, None
        if journal:
            journal.update_form(self.session.exam)
            journal.close()

    def _answered(self, ticket: int, report: Report | None) -> None:
        if report is None or ticket != self.session.ticket:
            return
        report = self._decide(report)
        self._analysis_ended()
        if self.session.saved and self.saved_level not in (None, level_of(report)):
            notice = tr(
                "When this exam was saved, its result was “{level}”. It has now been analysed "
                "again, with the present models.",
                level=level_name(str(self.saved_level)),
            )
            self.notify(notice, theme.CAUTION)

    def _decide(self, report: Report) -> Report:
        try:
            self.session.report = _reassess(report, self.session.exam)
        except Exception as error:  # a verdict that ignores the form must not stay on the screen
            self.session.report = None
            self._failed(self.session.ticket, error)
            raise
        return self.session.report

    def _failed(self, ticket: int, error: Exception) -> None:
        if ticket != self.session.ticket:
            return
        unexpected = Text("The analysis stopped with an unexpected error.")
        self.session.failure = error.message if isinstance(error, HfscopeError) else unexpected
        self.session.warning = None
        try:
            self._decide_from_form()
        finally:
            self._analysis_ended()

    def _analysis_ended(self) -> None:
        self.announce("changed")
        self.store_owed_report()
        self.announce("analysed")

    def _decide_from_form(self) -> None:
        from hfscope.analysis.pipeline import form_warning

        self.session.warning = form_warning(self.session.exam)


def _reassess(report: Report, exam: Exam) -> Report:
    from hfscope.analysis import pipeline

    return pipeline.reassess(report, exam)
