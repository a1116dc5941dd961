"""Opening an exam, from the archive or from files."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from hfscope.domain.errors import HfscopeError, InputError, RateUnknownError
from hfscope.domain.exam import Exam
from hfscope.domain.patient import Clinical
from hfscope.domain.text import Text
from hfscope.records.archive.entry import Entry
from hfscope.records.formats import names
from hfscope.records.joining import join
from hfscope.records.reading import read
from hfscope.reporting.language import tr
from hfscope.workflow.saving import form_is_readable, may_leave, may_leave_form
from hfscope.workflow.session import form_of
from hfscope.workflow.workflow import Workflow

MOST_FILES = 12


def open_entry(flow: Workflow, entry: Entry, instead_of_form: bool = False) -> None:
    """The open exam itself is shown anew only if it differs from what is on disk.

    `instead_of_form` says that the user has already chosen it over the form that was typed.
    """
    session = flow.session
    is_open = entry.path == session.path
    if is_open and session.unsaved:  # read after the question, which may save it
        if not (may_leave(flow) and (exam := _read(flow, [entry.path]))):
            return
    else:
        exam = _read(flow, [entry.path])
        may_go = may_leave if instead_of_form else may_leave_form
        if exam is None or (is_open and exam == session.exam) or not may_go(flow):
            return
    flow.begin(exam, "archive", entry.path)
    flow.saved_level = entry.outcome or entry.level
    if flow.saved_level is None:
        flow.report_owed_to = flow.archive


def open_files(flow: Workflow, paths: Sequence[Path]) -> None:
    """One exam: a file, the files of one record, or a heart sound and its ECG."""
    if (exam := _read(flow, paths)) is None:
        return
    entry = None
    with suppress(HfscopeError):  # an archive out of order must not keep a file from opening
        entry = flow.archive.entry(paths[0] if paths[0].is_dir() else paths[0].parent)
    if entry and entry.exam_id == exam.exam_id:
        open_entry(flow, entry)
        return
    typed, empty = flow.session.exam, not flow.session.has_content
    waiting = empty and form_of(typed) != form_of(Exam(()))
    if _is_anonymous(exam):
        if empty and not form_is_readable(flow):  # the value would be dropped unseen
            return
        if exam.mode == "adult" and not exam.patient.age_years and exam.clinical == Clinical():
            exam = replace(exam, mode=typed.mode)
        if waiting:
            with suppress(InputError):
                form = replace(typed, mode="adult", started_at=None, simulated=False)
                exam, waiting = join([exam, form]), False
    if may_leave_form(flow) if waiting else may_leave(flow):
        flow.begin(exam, "file")


def add_ecg(flow: Workflow, ecg: Path) -> None:
    _read_again(flow, ecg=ecg)


def choose_lead(flow: Workflow, lead: str) -> None:
    _read_again(flow, lead=lead)


def _read_again(flow: Workflow, **choices: Any) -> None:
    """The open file's signals anew. The form stays."""
    before = flow.session.exam
    if not (before.source and (again := _read(flow, [Path(before.source)], **choices))):
        return
    if not any(recording.ecg for recording in again.recordings):
        flow.complain(InputError(Text("Open the ECG's file by itself to choose its lead.")))
        return
    simulated = before.simulated or again.simulated
    exam, as_read = (
        replace(each, recordings=again.recordings, simulated=simulated)
        for each in (before, flow.session.stored or before)
    )
    flow.begin(exam, "file")
    flow.session.stored = as_read
    flow.announce("changed")


def _read(flow: Workflow, paths: Sequence[Path], **choices: Any) -> Exam | None:
    rate_hz = None
    while True:
        job = partial(_read_together, paths, rate_hz)
        if choices:
            job = partial(read, paths[0], ecg_rate_hz=rate_hz, **choices)
        try:
            return flow.wait_for(tr("Reading…"), job)
        except RateUnknownError as error:
            named = getattr(error.message, "values", {}).get("path", paths[-1])
            if (rate_hz := flow.ask_rate_hz(error, Path(named).name)) is None:
                return None
        except HfscopeError as error:
            flow.complain(error)
            return None


def _is_anonymous(exam: Exam) -> bool:
    return not (exam.patient.name or exam.patient.patient_id or exam.newborn.mother_id)


def _read_together(paths: Sequence[Path], rate_hz: float | None) -> Exam:
    not_one = InputError(
        Text("These files are not one exam. Open one file, or one heart sound with its ECG.")
    )
    headers = [path for path in paths if path.suffix.lower() == ".hea"]
    if len(headers) == 1 and all(path.stem == headers[0].stem for path in paths):
        return read(headers[0])
    if len(paths) > MOST_FILES:
        raise not_one
    exams = {path: read(path, ecg_rate_hz=rate_hz) for path in paths}
    signals = {
        path: [signal for recording in exam.recordings for signal in recording.signals.values()]
        for path, exam in exams.items()
    }
    fullest = max(paths, key=lambda path: len(signals[path]))
    if all(signal in signals[fullest] for path in paths for signal in signals[path]):
        return exams[fullest]
    sounds = [path for path in paths if any(r.pcg for r in exams[path].recordings)]
    if len(paths) == len(sounds) == 2:
        sounds = [path for path in sounds if names.stem_of(path, "ecg") is None]
        if len(sounds) != 1:
            raise InputError(
                Text(
                    "Both files are sound files. Open the heart sound, and then add the ECG "
                    "under More."
                )
            )
    if len(paths) == 2 and len(sounds) == 1:
        (ecg,) = set(paths) - set(sounds)
        return read(sounds[0], ecg=ecg, ecg_rate_hz=rate_hz)
    raise not_one
