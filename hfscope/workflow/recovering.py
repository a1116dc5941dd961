"""Exams that were never saved because the program died."""

from __future__ import annotations

from functools import partial

from hfscope.domain.errors import HfscopeError
from hfscope.records.archive.entry import Entry
from hfscope.reporting.entries import describe
from hfscope.reporting.language import tr
from hfscope.workflow.opening import open_entry, open_files
from hfscope.workflow.workflow import Workflow


def offer_recovery(flow: Workflow, interrupted: list[Entry]) -> None:
    archive = flow.archive
    for entry in interrupted:
        if flow.session.recording:
            return
        question = tr(
            "hfscope stopped before this exam was saved:\n{exam}\n\nRecover it?",
            exam=describe(entry),
        )
        answer = flow.ask(question, yes=tr("Recover"), drop=tr("Discard"), cancel=tr("Later"))
        try:
            if answer:
                path = flow.wait_for(tr("Saving…"), partial(archive.recover, entry))
                if not (flow.session.unsaved or flow.session.form_was_typed) and (
                    recovered := archive.entry(path)
                ):
                    open_entry(flow, recovered)
            elif answer is False:
                flow.wait_for(tr("Saving…"), partial(archive.dismiss, entry))
        except HfscopeError as error:
            flow.complain(error)
            if answer:  # the disk may still be full, and the exam can go elsewhere from here
                open_files(flow, [entry.path])
        flow.announce("archive_changed")
