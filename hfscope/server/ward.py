"""What the server does with exams, whatever route asked for it."""

from __future__ import annotations

import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, lru_cache
from pathlib import Path
from weakref import WeakValueDictionary

from hfscope.analysis.pipeline import form_warning, reassess
from hfscope.domain.errors import HfscopeError, InputError
from hfscope.domain.exam import Exam, Review
from hfscope.domain.patient import Diagnosis
from hfscope.domain.report import Report
from hfscope.records.archive import exam_folder
from hfscope.records.archive.entry import Entry
from hfscope.records.archive.store import Archive
from hfscope.reporting.traces import Traces, prepare
from hfscope.server import intake
from hfscope.server.workers import Workers

KEPT_OPEN = 4


@dataclass
class Opened:
    """Analysed anew, as in the window: a saved report has one language, and its release's rules."""

    exam: Exam
    workers: Workers

    @cached_property
    def traces(self) -> list[Traces]:
        return [prepare(recording) for recording in self.exam.recordings]

    _report: Report | None = None

    @property
    def report(self) -> Report:
        if self._report is None or self._report.error:
            self._report = self.workers.analyse(self.exam)
        return self._report


class Ward:
    def __init__(self, archive: Archive, workers: Workers) -> None:
        self.archive, self.workers = archive, workers
        self._open = lru_cache(KEPT_OPEN)(self._read)
        self._turns: WeakValueDictionary[str, threading.Semaphore] = WeakValueDictionary()
        self._handing_out = threading.Lock()

    def receive(self, upload: intake.Upload, exam_id: str) -> Report:
        """Returns once the exam is on disk. One that was received before is not saved again."""
        with self._turn(exam_id):
            if entry := self.archive.find(exam_id, binned_too=True):
                return self.saved_report(entry)
            return self.store(self.workers.run(intake.exam_of, upload, exam_id))

    def store(self, exam: Exam) -> Report:
        report = self.workers.analyse(exam)
        self.archive.save(exam, None if report.error and not form_warning(exam) else report)
        return replace(report, input=None)

    def open(self, entry: Entry) -> Opened:
        status = (entry.path / exam_folder.DOCUMENT).stat()
        return self._open(entry.path, (status.st_ino, status.st_mtime_ns, status.st_size))

    def saved_report(self, entry: Entry) -> Report:
        with suppress(InputError):
            if (saved := exam_folder.read_figures(entry.path)[1]) and not saved.error:
                return saved
        return replace(self.open(entry).report, input=None)

    def sign(self, entry: Entry, doctor: str, note: str, diagnosis: Diagnosis | None) -> Review:
        """Notes are only ever added. One with no diagnosis leaves the earlier diagnosis."""
        review = Review(doctor, datetime.now().astimezone().replace(microsecond=0), note, diagnosis)
        with self._turn(entry.exam_id):
            opened = self.open(entry)
            before, report = opened.exam, opened.report
            if report.error:
                raise HfscopeError(report.error)
            clinical = replace(before.clinical, diagnosis=diagnosis or before.clinical.diagnosis)
            exam = replace(before, clinical=clinical, reviews=(*before.reviews, review))
            self.archive.save(exam, reassess(report, exam), based_on=before)
        return review

    def _read(self, folder: Path, _stamp: object) -> Opened:
        return Opened(exam_folder.read_exam(folder), self.workers)

    def _turn(self, exam_id: str) -> threading.Semaphore:
        with self._handing_out:
            return self._turns.setdefault(exam_id, threading.Semaphore())
