"""Finds the journals that a dead program left, and what in them is not saved yet."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Recording
from hfscope.records import durable
from hfscope.records.archive import exam_folder, journal

if TYPE_CHECKING:
    from filelock import BaseFileLock

SavedAs = Callable[[str], Path | None]  # the archive's folder for an exam_id

_TRIMMED_S = 0.5


def unsaved(journals: Path, saved_as: SavedAs) -> list[tuple[Path, Exam]]:
    """Each abandoned journal that holds something unsaved. The others are cleared away."""
    found = []
    for folder in _folders(journals):
        if folder.name.startswith(durable.PARTIAL_PREFIX):
            shutil.rmtree(folder, ignore_errors=True)
            continue
        with _claimed(folder, wait_s=0) as claim:
            if claim is None or not folder.is_dir():
                continue
            try:
                exam = _unsaved_exam(folder, saved_as)
            except InputError:  # kept for a newer release or for repair; `damaged` names it
                continue
            if exam is None:
                journal.remove(folder, claim)
            else:
                found.append((folder, exam))
    return found


def damaged(journals: Path) -> list[tuple[Path, str]]:
    """Each abandoned journal that cannot be read, and why."""
    faults = []
    for folder in _folders(journals):
        try:
            if not folder.name.startswith(durable.PARTIAL_PREFIX) and _holds_anything(folder):
                journal.read_journal(folder)
        except InputError as error:
            with _claimed(folder, wait_s=0) as claim:  # a writer may just have moved a step on
                if claim is not None and folder.is_dir():
                    faults.append((folder, error.message))
    return faults


@contextmanager
def taking(folder: Path, saved_as: SavedAs) -> Iterator[Exam | None]:
    """Yield the exam to save, or None. The journal goes only if the block succeeds."""
    with _claimed(folder, wait_s=10) as claim:
        yield None if claim is None else _unsaved_exam(folder, saved_as)
        if claim is not None:
            journal.remove(folder, claim)


def _folders(journals: Path) -> list[Path]:
    try:
        return sorted(path for path in journals.iterdir() if path.is_dir())
    except OSError:
        return []


def _holds_anything(folder: Path) -> bool:
    """Anything at all, since a later release may lay a journal out otherwise."""
    return any(not path.name.startswith(durable.PARTIAL_PREFIX) for path in folder.glob("*"))


@contextmanager
def _claimed(folder: Path, wait_s: float) -> Iterator[BaseFileLock | None]:
    """None while a living process holds the journal."""
    from filelock import Timeout

    claim = journal.claim_of(folder)
    alive = False
    with suppress(OSError):  # nobody is recording to a read-only disk
        try:
            claim.acquire(timeout=wait_s)
        except Timeout:
            alive = True
    try:
        yield None if alive else claim
    finally:
        claim.release(force=True)


def _unsaved_exam(folder: Path, saved_as: SavedAs) -> Exam | None:
    if not _holds_anything(folder):
        return None
    exam = journal.read_journal(folder)
    saved_folder = saved_as(exam.exam_id)
    if saved_folder is None:
        return exam if exam.recordings or exam.newborn.oximetry else None
    try:
        saved = exam_folder.read_exam(saved_folder)
    except InputError:  # the journal may now be the only good copy
        return replace(exam, exam_id=folder.name)
    added = [r for r in exam.recordings if not any(_within(r, kept) for kept in saved.recordings)]
    saved_ns = (saved_folder / exam_folder.DOCUMENT).stat().st_mtime_ns
    latest = exam if journal.form_written_ns(folder) > saved_ns else saved
    merged = replace(latest, recordings=(*saved.recordings, *added), started_at=saved.started_at)
    return None if merged == saved else merged


def _within(part: Recording, whole: Recording) -> bool:
    """The same take. Stop trims the ends, so they are compared by the middle half."""
    for role, signal in part.signals.items():
        kept = whole.signals.get(role)
        quarter = len(signal.samples) // 4
        middle = signal.samples[quarter : len(signal.samples) - quarter]
        if kept is None or middle.tobytes() not in kept.samples.tobytes():
            return False
    return part.site == whole.site and part.duration_s < whole.duration_s + _TRIMMED_S
