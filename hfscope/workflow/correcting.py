"""Changing what is on record: whose an exam is, a baby's oximetry, and whether it stays at all."""

from __future__ import annotations

from dataclasses import asdict, replace
from functools import partial

from hfscope.domain.patient import OximetryRound, Patient
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import moment, whose
from hfscope.workflow.earlier_screen import find_earlier, question_about
from hfscope.workflow.opening import open_entry
from hfscope.workflow.saving import may_leave, save
from hfscope.workflow.workflow import Workflow


def move_to(flow: Workflow, patient: Patient) -> None:
    if patient != (before := flow.session.exam.patient):
        flow.edit("patient", **asdict(patient))
        if not save(flow):
            flow.edit("patient", **asdict(before))
        flow.announce("form_outdated")


def delete(flow: Workflow) -> None:
    exam, path = flow.session.exam, flow.session.path
    question = tr(
        "Move this exam to the bin?\n{exam}\n\nIt can be restored from there.",
        exam=f"{whose(exam)}, {moment(exam.started_at)}",
    )
    if path and flow.ask(question, yes=tr("Move to the bin")) and may_leave(flow):
        flow.wait_for(tr("Saving…"), partial(flow.archive.delete, path))
        flow.begin_blank(exam.mode)
        flow.announce("archive_changed")
        flow.notify(tr("The exam is in the bin."), theme.NOTE)


def make_room_for_oximetry(flow: Workflow) -> bool:
    """In a new exam a retest would count as a first round, and a referred baby could pass."""
    session = flow.session
    if session.exam.newborn.oximetry or (earlier := find_earlier(flow)) is None:
        return True
    answer = flow.ask(question_about(earlier), yes=tr("Open the exam"), drop=tr("Begin anew"))
    if answer:
        open_entry(flow, earlier, instead_of_form=True)
        return session.path == earlier.path
    if answer is False:
        session.begun_anew = earlier.exam_id
    return answer is False


def set_oximetry(flow: Workflow, rounds: tuple[OximetryRound, ...], simulated: bool) -> None:
    """Saved at once, so that a retest is remembered whatever happens to this computer."""
    if simulated != flow.session.exam.simulated:
        flow.session.exam = replace(flow.session.exam, simulated=simulated)
        flow.analyse()
    flow.edit("newborn", oximetry=rounds)
    if flow.session.unsaved:
        save(flow)
