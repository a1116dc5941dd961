"""Saving, and the question that stands between an unsaved recording and its loss."""

from __future__ import annotations

import logging
from dataclasses import replace
from functools import partial
from pathlib import Path

from hfscope.domain.errors import HfscopeError, InputError
from hfscope.domain.exam import Exam, Mode
from hfscope.records.archive.store import Archive
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import moment, whose
from hfscope.workflow.earlier_screen import settle_with_earlier
from hfscope.workflow.identity import identity_is_meant
from hfscope.workflow.session import now
from hfscope.workflow.workflow import Workflow

log = logging.getLogger(__name__)


def save(flow: Workflow) -> bool:
    """Whether the exam is on disk afterwards."""
    session = flow.session
    checks = (form_is_readable, identity_is_meant, _may_replace_a_copy, settle_with_earlier)
    if not all(check(flow) for check in checks):
        return False
    if session.origin != "file" and session.exam.started_at is None:
        session.exam = replace(session.exam, started_at=now())
    if session.origin == "file" and (source := session.exam.source) and Path(source).is_file():
        session.exam = replace(
            session.exam, source_name=session.exam.source_name or Path(source).name
        )
    archive: Archive | None = flow.archive
    while archive is not None:
        try:
            _store(flow, archive)
        except HfscopeError as error:
            archive = flow.ask_another_place(error)
        else:
            return True
    return False


def form_is_readable(flow: Workflow) -> bool:
    if flow.form_problem:
        flow.complain(InputError(flow.form_problem))
    return not flow.form_problem


def may_leave(flow: Workflow) -> bool:
    """Whether the open exam may be replaced. Asks if that would lose anything."""
    session = flow.session
    if session.unsaved:
        # The name stands apart from the time: it may be the next patient's, typed too soon.
        time = moment(session.exam.started_at)
        state = tr("The exam of {time} is not saved.", time=time)
        if session.stored is not None:
            state = tr("The exam of {time} has changes that are not saved.", time=time)
        question = tr(
            "{state}\n\nSave it for this patient?\n{patient}",
            state=state,
            patient=whose(session.exam),
        )
        answer = flow.ask(question, yes=tr("Save"), drop=tr("Discard"))
        if answer is None or (answer and not save(flow)):
            return False
    if flow.report_owed_to:  # the list of exams, and a pending retest, come from the saved report
        flow.finish_analysis()
    return True


def may_leave_form(flow: Workflow) -> bool:
    """As `may_leave`, but a form that waits for its recording is not dropped unasked either."""
    session = flow.session
    if session.has_content or session.path or not (session.form_was_typed or flow.form_problem):
        return may_leave(flow)
    question = tr(
        "This form has no recording yet. Discard what was typed?\n{patient}",
        patient=whose(session.exam),
    )
    return bool(flow.ask(question, yes=tr("Discard"), cancel=tr("Back to the form"), risky=True))


def new_patient(flow: Workflow) -> bool:
    if left := may_leave(flow):
        flow.begin_blank(flow.session.exam.mode)
    return left


def switch_mode(flow: Workflow, mode: Mode) -> None:
    """A file is read again in the other mode. An exam of the ward's own keeps its mode."""
    session = flow.session
    if session.origin == "file" and not session.unsaved and session.path is None:
        flow.begin(replace(session.exam, mode=mode), "file")
    elif not session.has_content:
        flow.begin(Exam((), replace(session.exam.patient, age_years=None), mode=mode))
    elif may_leave(flow):
        flow.begin_blank(mode)


def _store(flow: Workflow, archive: Archive) -> None:
    session = flow.session
    report = session.report or session.warning
    known = session.path is not None and session.path.is_relative_to(archive.root)
    job = partial(archive.save, session.exam, report, session.stored if known else None)
    session.mark_saved(path := flow.wait_for(tr("Saving…"), job))
    flow.drop_journal()
    log.info("An exam was saved")
    flow.report_owed_to = None if report else archive
    if not session.analysing:  # it may have ended during the save
        flow.store_owed_report()
    if archive is not flow.archive:
        notice = tr(
            "Saved in {path}, outside the archive. Open and save it again when there is room.",
            path=str(path),
        )
        flow.notify(notice, theme.CAUTION, path)
    elif session.exam.recordings:
        flow.notify(tr("The WAV and CSV files are in {path}", path=str(path)), theme.CLEAR, path)
    flow.announce("changed")
    flow.announce("archive_changed")


def _may_replace_a_copy(flow: Workflow) -> bool:
    """An exam from a backup or a USB stick may be older than the archive's."""
    session = flow.session
    if session.origin != "file" or session.path or session.exam.started_at is None:
        return True
    try:
        saved = flow.wait_for(tr("Saving…"), partial(flow.archive.find, session.exam.exam_id))
    except HfscopeError:
        return True
    if saved is None:
        return True
    question = tr("The archive has this exam already, perhaps with later changes. Replace it?")
    return bool(flow.ask(question, yes=tr("Replace"), risky=True))
