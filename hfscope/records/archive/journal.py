"""The exam in progress, on disk, so that a kill or a power cut loses at most the last chunk.

A journal is a folder of steps. Each step is an exam folder with the form and the finished
recordings, plus a log of the recording under way. The highest step is the truth. The writer
holds a lock beside the journal, which the system releases when the process dies.
"""

from __future__ import annotations

import shutil
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from hfscope.domain.errors import HfscopeError, StorageError
from hfscope.domain.exam import Chunk, Exam
from hfscope.records import durable
from hfscope.records.archive import exam_folder
from hfscope.records.archive.sample_log import SampleLog, read_log
from hfscope.records.formats import limits

if TYPE_CHECKING:
    from filelock import BaseFileLock

LOG = "samples.log"


class Journal:
    """Made by `Archive.journal`. Any thread may call it.

    No method raises when the disk fails, because the recording must go on in memory. `error`
    then says why, and later calls try again.
    """

    def __init__(self, folder: Path, exam: Exam) -> None:
        self.folder = folder
        self.error: StorageError | None = None
        self._exam = replace(exam, started_at=exam.started_at or datetime.now().astimezone())
        self._step = 0
        self._log: SampleLog | None = None
        self._open = True
        self._claim = claim_of(folder)
        self._turn = threading.Lock()
        self._attempt(lambda log: None)

    def append(self, chunks: Sequence[Chunk]) -> None:
        """Put the newest samples on disk before returning."""
        self._attempt(lambda log: log.append(chunks))

    def update_form(self, exam: Exam) -> None:
        """Store the form as it is now. The recordings, and the one under way, stay as they are."""

        def store(log: SampleLog) -> None:
            exam_folder.write_exam(log.path.parent, self._exam)

        with self._turn:
            self._exam = self._dated(replace(exam, recordings=self._exam.recordings))
        self._attempt(store)

    def keep(self, exam: Exam) -> None:
        """After Stop: `exam` replaces all that came before, and new chunks add to it."""
        with self._turn:
            self._exam = self._dated(exam)
            self._end_step()
        self._attempt(lambda log: None)

    def close(self) -> None:
        """Stop writing, and leave the exam to be offered as interrupted."""
        with self._turn:
            self._open = False
            self._end_step()
            self._claim.release(force=True)

    def discard(self) -> None:
        """The exam is saved, or is not wanted."""
        with self._turn:
            self._open = False
            self._end_step()
            remove(self.folder, self._claim)

    def _dated(self, exam: Exam) -> Exam:
        return replace(exam, started_at=exam.started_at or self._exam.started_at)

    def _attempt(self, write: Callable[[SampleLog], None]) -> None:
        with self._turn:
            if not self._open:
                return
            try:
                with durable.storing(self.folder.parent):
                    write(self._log or self._begin_step())
            except HfscopeError as error:
                self.error = StorageError(error.message)

    def _begin_step(self) -> SampleLog:
        durable.make_folder(self.folder.parent)
        if not self._claim.is_locked:
            self._claim.acquire()
        self._step += 1
        step = self.folder / f"step-{self._step:06}"
        exam_folder.write_exam(step, self._exam)
        self._log = SampleLog(step / LOG)
        for earlier in _steps(self.folder)[:-1]:
            shutil.rmtree(earlier, ignore_errors=True)
        self.error = None
        return self._log

    def _end_step(self) -> None:
        if self._log is not None:
            self._log.close()
        self._log = None


def claim_of(folder: Path) -> BaseFileLock:
    from filelock import FileLock

    return FileLock(f"{folder}.lock", timeout=5, mode=0o600, thread_local=False)


def is_journal(folder: Path) -> bool:
    return bool(_steps(folder))


def read_journal(folder: Path) -> Exam:
    with limits.opening(folder):
        step = max(_steps(folder), default=folder)
        exam = exam_folder.read_exam(step)
        with exam_folder.decoding(step):
            under_way = read_log(step / LOG) if (step / LOG).exists() else ()
    return replace(exam, recordings=exam.recordings + under_way, source=str(folder))


def form_written_ns(folder: Path) -> int:
    return (_steps(folder)[-1] / exam_folder.DOCUMENT).stat().st_mtime_ns


def remove(folder: Path, claim: BaseFileLock) -> None:
    """Hidden first, so that a kill cannot leave half a journal. Releases the claim."""
    hidden = folder.with_name(f"{durable.PARTIAL_PREFIX}{folder.name}")
    with suppress(OSError):
        durable.move(folder, hidden)
    shutil.rmtree(hidden, ignore_errors=True)
    claim.release(force=True)
    with suppress(OSError):
        Path(claim.lock_file).unlink()


def _steps(folder: Path) -> list[Path]:
    return sorted(folder.glob("step-" + "[0-9]" * 6))
