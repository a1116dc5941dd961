"""A baby's screen that another exam began. Without it, a referred baby could pass."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial

from hfscope.analysis.decision.oximetry_screen import screen_oximetry
from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Exam
from hfscope.domain.patient import OximetryRound
from hfscope.records.archive.entry import Entry
from hfscope.records.archive.exam_folder import read_exam
from hfscope.records.archive.index import key
from hfscope.records.archive.store import Archive
from hfscope.reporting import theme
from hfscope.reporting.entries import describe
from hfscope.reporting.language import tr
from hfscope.workflow.workflow import Workflow


def find_earlier(flow: Workflow) -> Entry | None:
    """The baby's exam that was referred, or else awaits a retest, unless it was declined."""
    session, entries = flow.session, []
    with suppress(HfscopeError):
        entries = flow.wait_for(tr("Reading…"), partial(_others, flow.archive, session.exam))
    waiting = [e for e in entries if e.outcome == "refer"] or [
        e for e in entries if e.retest_due_at
    ]
    return waiting[-1] if waiting and waiting[-1].exam_id != session.begun_anew else None


def question_about(earlier: Entry) -> str:
    return tr("This baby's screen was begun in an earlier exam:\n{exam}", exam=describe(earlier))


def settle_with_earlier(flow: Workflow) -> bool:
    """For a baby who is named only after the oximetry. False means: do not save yet."""
    session, exam = flow.session, flow.session.exam
    saved_as = _identity(session.stored) if session.stored and session.path else None
    if not exam.newborn.oximetry or saved_as == _identity(exam):
        return True
    if (earlier := find_earlier(flow)) is None:
        return True
    answer = flow.ask(question_about(earlier), yes=tr("Count both"), drop=tr("Begin anew"))
    if answer:
        try:
            rounds = flow.wait_for(tr("Saving…"), partial(_both_rounds, flow, earlier, exam))
        except HfscopeError as error:
            flow.warn(error)
            return True
        flow.edit("newborn", oximetry=rounds)
        notice = tr("The earlier exam's referral or retest still stands. Open it to follow it up.")
        flow.notify(notice, theme.CAUTION)
    return answer is not None


def _both_rounds(flow: Workflow, earlier: Entry, exam: Exam) -> tuple[OximetryRound, ...]:
    """The earlier exam gets them only if they fail it: a mistyped ID must not pass another baby."""
    stored = read_exam(earlier.path)
    both = {*stored.newborn.oximetry, *exam.newborn.oximetry}
    rounds = tuple(sorted(both, key=lambda one: one.taken_at.timestamp()))
    if earlier.retest_due_at and screen_oximetry(rounds).standing == "failed":
        updated = replace(stored, newborn=replace(stored.newborn, oximetry=rounds))
        flow.archive.save(updated, flow.report_on(updated), based_on=stored)
    return rounds


def _identity(exam: Exam) -> tuple[str, str, str]:
    return exam.patient.name, exam.patient.patient_id, exam.newborn.mother_id


def _others(archive: Archive, exam: Exam) -> list[Entry]:
    """The baby's other exams. One of the same mother is a twin's if their IDs or names differ."""
    entries = archive.exams_of(exam.patient)
    if mother := key(exam.newborn.mother_id):
        entries += [
            entry
            for entry in reversed(archive.search(exam.newborn.mother_id))
            if key(entry.mother_id) == mother
            and not (entry.patient.patient_id and exam.patient.patient_id)
            and len({key(entry.patient.name), key(exam.patient.name)} - {""}) < 2
        ]
    return [entry for entry in entries if entry.exam_id != exam.exam_id]
