"""The ward's saved exams: save, find, correct, delete and restore, from any thread or process."""

from __future__ import annotations

import hashlib
import re
import shutil
import threading
import uuid
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from hfscope.domain.errors import InputError, StorageError
from hfscope.domain.exam import Exam
from hfscope.domain.patient import Patient
from hfscope.domain.report import Report
from hfscope.domain.text import Text
from hfscope.records import durable, places
from hfscope.records.archive import changes, exam_folder, index, recovery
from hfscope.records.archive.changes import Change
from hfscope.records.archive.entry import RECOVERED, Entry, checked, entry_of_exam, read_entry
from hfscope.records.archive.exam_folder import Document
from hfscope.records.archive.index import BIN, EXAMS, Index
from hfscope.records.archive.journal import Journal
from hfscope.records.formats import limits

JOURNALS = "recording"
LOCK_TIMEOUT_S = 60

_SHELVED = f"shelf != '{BIN}'"


class Archive:
    """Making one touches no file, so it costs start-up nothing."""

    def __init__(self, root: str | Path | None = None) -> None:
        self.root = Path(places.default_archive() if root is None else root).absolute()
        self._index = Index(self.root)
        self._turn = threading.Lock()

    def save(self, exam: Exam, report: Report | None = None, based_on: Exam | None = None) -> Path:
        """Store a new exam, or replace the one with its `exam_id` and log what changed.

        `based_on` is the exam as the caller last read or saved it. If someone else has changed it
        since, nothing is written, since their change would be undone. If a saved signal would go,
        the exam as it was is first copied to the bin.
        """
        with self._writing():
            if based_on is not None:
                self._check_unchanged(exam, based_on)
            return self._save(exam, report)

    def update(
        self,
        path: str | Path,
        exam: Exam,
        report: Report | None = None,
        based_on: Exam | None = None,
    ) -> Path:
        """Correct the exam saved at `path`, as by giving it the right patient. It is logged."""
        if exam_folder.read_document(Path(path))["exam_id"] != exam.exam_id:
            raise StorageError(
                Text("{path} holds another exam. Choose a new folder.", path=str(path))
            )
        return self.save(exam, report, based_on)

    def changes(self, path: str | Path) -> list[Change]:
        """Oldest first."""
        return changes.read_changes(Path(path))

    def search(self, text: str = "", limit: int | None = 200) -> list[Entry]:
        """Exams that match every word as part of a name or an ID, or as a date. Newest first."""
        where, values = index.matching(text)
        return [checked(entry) for entry in self._select(f"{_SHELVED} AND {where}", values, limit)]

    def worklist(self, text: str, offset: int, limit: int) -> list[Entry]:
        """A page of `search`, with the alerts that no doctor has signed first."""
        where, values = index.matching(text)
        found = self._select(f"{_SHELVED} AND {where}", values, limit, offset, True)
        return [checked(entry) for entry in found]

    def find(self, exam_id: str, binned_too: bool = False) -> Entry | None:
        where = "exam_id = ?" if binned_too else f"{_SHELVED} AND exam_id = ?"
        return next(iter(self._select(where, [exam_id])), None)

    def stamp(self) -> str:
        """Changes when any program changes an exam. Asking costs next to nothing."""
        return self._index.stamp()

    def entry(self, path: str | Path) -> Entry | None:
        """None if the path is no exam of this archive."""
        found = self._select("name = ?", [Path(path).name])
        return next((e for e in found if e.path.resolve() == Path(path).resolve()), None)

    def exams_of(self, who: Entry | Patient) -> list[Entry]:
        """One patient's exams, oldest first: by ID, or by name and sex among those with no ID."""
        patient = who.patient if isinstance(who, Entry) else who
        if id_key := index.key(patient.patient_id):
            found = self._select(f"{_SHELVED} AND id_key = ?", [id_key])
        elif name_key := index.key(patient.name):
            found = self._select(f"{_SHELVED} AND id_key = '' AND name_key = ?", [name_key])
            found = [e for e in found if len({e.patient.sex, patient.sex} - {None}) < 2]
        else:
            found = [who] if isinstance(who, Entry) else []
        return found[::-1]

    def names_for_id(self, patient_id: str) -> list[str]:
        """Each name under which the ID was saved, the latest first."""
        names: dict[str, str] = {}
        for entry in reversed(self.exams_of(Patient(patient_id=patient_id))):
            names.setdefault(index.key(entry.patient.name), entry.patient.name)
        return [name for name_key, name in names.items() if name_key]

    def other_names(self, patient: Patient) -> list[str]:
        """The names, other than this patient's, to which the patient's ID already belongs."""
        own = index.key(patient.name)
        return [name for name in self.names_for_id(patient.patient_id) if index.key(name) != own]

    def pending_retests(self) -> list[Entry]:
        """Newborns whose oximetry must be repeated, the soonest first."""
        due = self._select(f"{_SHELVED} AND retest")
        return sorted(due, key=lambda e: e.retest_due_at.timestamp() if e.retest_due_at else 0)

    def unreadable(self) -> list[tuple[Path, str]]:
        """Folders that no search shows, because they are damaged or too new, and why."""
        faults = recovery.damaged(self.root / JOURNALS)
        if not self._exists():
            return faults
        with self._locked(writing=False):
            folders = self._index.unreadable()
        for folder in folders:
            try:
                read_entry(folder)
            except InputError as error:
                faults.append((folder, error.message))
        return faults

    def rebuild_index(self) -> None:
        with self._writing():
            self._index.rebuild()
            self._index.select("0")

    def delete(self, path: str | Path) -> Path:
        """Move an exam to the bin, where it stays until it is restored."""
        with self._writing():
            return self._move(self._own(path), self.root / BIN, "deleted")

    def binned(self) -> list[Entry]:
        return self._select(f"NOT {_SHELVED}")

    def restore(self, path: str | Path) -> Path:
        with self._writing():
            return self._restore(self._own(path))

    def journal(self, exam: Exam) -> Journal:
        """Start keeping `exam`, and what is recorded next, safe from a crash."""
        return Journal(self.root / JOURNALS / uuid.uuid4().hex[:12], exam)

    def interrupted(self) -> list[Entry]:
        """Unsaved exams whose program has died. Their paths can be read as they are."""
        found = recovery.unsaved(self.root / JOURNALS, self._saved_as)
        return [entry_of_exam(folder, exam) for folder, exam in found]

    def recover(self, interrupted: Entry) -> Path:
        """Save an interrupted exam, or complete the saved exam that it was adding to."""
        with recovery.taking(interrupted.path, self._saved_as) as exam:
            if exam is not None:
                with self._writing():
                    return self._save(exam, None, [changes.note(RECOVERED)])
        if saved := self._saved_as(interrupted.exam_id):  # another copy was quicker
            return saved
        raise InputError(
            Text("{path} does not exist. Check its name and folder.", path=str(interrupted.path))
        )

    def dismiss(self, interrupted: Entry) -> None:
        """Put an interrupted exam in the bin. A saved exam that it was adding to stays as it is."""
        with recovery.taking(interrupted.path, self._saved_as) as exam:
            if exam is not None:
                with self._writing():
                    self._bin_apart(exam, [changes.note(RECOVERED)])

    def _bin_apart(self, exam: Exam, notes: Sequence[Document]) -> None:
        """As an exam of its own, which can be restored beside the one that it came from."""
        apart = replace(exam, exam_id=uuid.uuid4().hex)
        folder = self.root / BIN / _folder_name(apart)
        self._index.expect_change(folder)
        exam_folder.write_document(folder, apart, None, [*notes, changes.note("deleted")])

    def _check_unchanged(self, exam: Exam, based_on: Exam) -> None:
        for entry in self._index.select("exam_id = ?", [exam.exam_id])[:1]:
            if all(changes.differences(entry.path, mine) for mine in (based_on, exam)):
                raise StorageError(
                    Text(
                        "This exam was changed elsewhere after it was opened here. "
                        "Open it again from the list and repeat your change."
                    )
                )

    def _save(self, exam: Exam, report: Report | None, notes: Sequence[Document] = ()) -> Path:
        saved = self._index.select("exam_id = ?", [exam.exam_id])
        if saved:
            folder = self._restore(min(saved, key=lambda e: e.path.parent.name == BIN).path)
            notes = [*changes.differences(folder, exam), *notes]
            if changes.loses_samples(folder, exam):
                with suppress(InputError):  # what is damaged stays in the folder as it is
                    self._bin_apart(exam_folder.read_exam(folder), [])
        else:
            name = _folder_name(exam)
            folder = self._shelf_for(name) / name
        self._index.expect_change(folder)
        # Under the lock nobody is writing, so these are what a crash left.
        for stale in folder.parent.glob(f"{durable.PARTIAL_PREFIX}*"):
            shutil.rmtree(stale, ignore_errors=True)
        exam_folder.write_document(folder, exam, report, notes)
        return folder

    def _restore(self, folder: Path) -> Path:
        if folder.parent.name != BIN:
            return folder
        return self._move(folder, self._shelf_for(folder.name), "restored")

    def _move(self, folder: Path, shelf: Path, event: str) -> Path:
        target = shelf / folder.name
        if target == folder:
            return folder
        if target.exists():  # the same exam, copied back from a backup
            target = shelf / f"{folder.name}-{uuid.uuid4().hex[:4]}"
        self._index.expect_change(folder)
        self._index.expect_change(target)
        durable.make_folder(shelf)
        exam_folder.log_change(folder, changes.note(event))
        durable.move(folder, target)
        return target

    def _shelf_for(self, folder_name: str) -> Path:
        dated = re.match(r"(\d{4})(\d\d)", folder_name)
        return self.root / EXAMS / ("-".join(dated.groups()) if dated else "undated")

    def _own(self, path: str | Path) -> Path:
        for entry in self._index.select("name = ?", [Path(path).name]):
            if entry.path.resolve() == Path(path).resolve():
                return entry.path
        raise InputError(
            Text(
                "{path} is not an exam in the archive {archive}. List the archive again.",
                path=str(path),
                archive=str(self.root),
            )
        )

    def _saved_as(self, exam_id: str) -> Path | None:
        return entry.path if (entry := self.find(exam_id, binned_too=True)) else None

    def _select(self, *query: Any) -> list[Entry]:
        if not self._exists():
            return []
        with self._locked(writing=False):
            return self._index.select(*query)

    def _exists(self) -> bool:
        with limits.opening(self.root):
            return any((self.root / shelf).is_dir() for shelf in (EXAMS, BIN))

    @contextmanager
    def _writing(self) -> Iterator[None]:
        with durable.storing(self.root):
            durable.make_folder(self.root)
            with self._locked(writing=True):
                yield

    @contextmanager
    def _locked(self, writing: bool) -> Iterator[None]:
        from filelock import FileLock, Timeout

        lock = FileLock(self.root / "archive.lock", timeout=LOCK_TIMEOUT_S, mode=0o600)
        with self._turn, ExitStack() as held:
            try:
                held.enter_context(lock.acquire(poll_interval=0.005))
            except Timeout as error:
                raise StorageError(
                    Text(
                        "Another hfscope keeps the archive {path} busy. Close it and try again.",
                        path=str(self.root),
                    )
                ) from error
            except OSError:
                if writing:  # a read-only archive can still be searched
                    raise
            yield


def _folder_name(exam: Exam) -> str:
    moment = exam.started_at or datetime.now()
    return f"{moment:%Y%m%d-%H%M%S}-{hashlib.sha256(exam.exam_id.encode()).hexdigest()[:10]}"
