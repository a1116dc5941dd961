"""Whose exam it is: the doubts to settle before it is saved, and the same patient's other exams."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from hfscope.domain.errors import HfscopeError
from hfscope.domain.patient import Patient
from hfscope.records.archive.entry import Entry
from hfscope.records.archive.index import key
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import patient_title, whose
from hfscope.workflow.workflow import Workflow


def identity_is_meant(flow: Workflow) -> bool:
    back = tr("Back to the form")
    return all(flow.ask(doubt, yes=tr("Save"), cancel=back, risky=True) for doubt in _doubts(flow))


def own_exams(flow: Workflow) -> list[Entry]:
    """The saved exams of the open exam's patient, but not those of another name with that ID."""
    patient = flow.session.exam.patient
    entries = flow.wait_for(tr("Reading…"), partial(flow.archive.exams_of, patient))
    own = under_own_name(entries, patient)
    if others := len(entries) - len(own):
        notice = tr("Exams with this ID under another name are left out: {n}", n=others)
        flow.notify(notice, theme.CAUTION)
    return own


def under_own_name(entries: list[Entry], patient: Patient) -> list[Entry]:
    return [entry for entry in entries if key(entry.patient.name) in ("", key(patient.name))]


def _doubts(flow: Workflow) -> Iterator[str]:
    session, exam = flow.session, flow.session.exam
    saved = session.stored if session.path else None
    if session.renamed:
        yield tr(
            "This exam was recorded for {before}. Save it for {patient} instead?",
            before=patient_title(session.known_as),
            patient=whose(exam),
        )
    names: list[str] = []
    if exam.patient.name and not (saved and saved.patient == exam.patient):
        with suppress(HfscopeError):  # an archive that cannot be read must not prevent saving
            names = flow.wait_for(tr("Saving…"), partial(flow.archive.other_names, exam.patient))
    if names:
        yield tr(
            "The ID {id} belongs to {other} in the archive. Save it for {name} all the same?",
            id=exam.patient.patient_id,
            other=names[0],
            name=exam.patient.name,
        )
    # The mother's ID may be all that tells this baby from the next, and no lock guards it.
    if saved and saved.newborn.mother_id not in ("", exam.newborn.mother_id):
        yield tr(
            "This exam was saved for the baby of {mother}. Change the mother's ID? For another "
            "baby, press New patient instead.",
            mother=saved.newborn.mother_id,
        )
