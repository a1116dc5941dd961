"""Reading, analysis and PDFs in other processes, so that a crash there costs one request."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Any, TypeVar

from hfscope.analysis.pipeline import warm_up
from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Exam
from hfscope.domain.report import Report
from hfscope.domain.text import Text
from hfscope.workflow.batch import runner

T = TypeVar("T")


class Workers:
    """With `scheduler`, a Dask cluster analyses. Files are read here all the same."""

    def __init__(self, options: runner.Options, jobs: int, scheduler: str | None = None) -> None:
        self._options, self._jobs, self._scheduler = options, jobs, scheduler
        self._lock = threading.Lock()
        self._pool = self._started()

    def run(self, job: Callable[..., T], *arguments: Any) -> T:
        """One process's death fails all jobs in hand. Each is then tried alone."""
        pool = self._pool
        try:
            return pool.submit(job, *arguments).result()
        except BrokenExecutor:
            with self._lock:
                if self._pool is pool:
                    self._pool = self._started()
        with self._lock, runner.process_pool(1) as alone:
            try:
                return alone.submit(job, *arguments).result()
            except BrokenExecutor as error:
                text = Text("This exam ended the process that worked on it. Check the free memory.")
                raise HfscopeError(text) from error

    def analyse(self, exam: Exam) -> Report:
        """A fault gives a report with an `error`, so that the exam is saved whatever happens."""
        try:
            if self._scheduler is None:
                return self.run(runner.analyze_exam, exam, self._options)
            from hfscope.workflow.batch.cluster import run_on_cluster

            (report,) = run_on_cluster([exam], self._options, self._scheduler)
        except Exception as error:
            report = runner.failure("The exam", error, exam.mode)
        return runner.with_form_warning(report, exam) if report.error else report

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)

    def _started(self) -> ProcessPoolExecutor:
        pool = runner.process_pool(self._jobs)
        for _ in range(self._jobs):
            pool.submit(warm_up, "adult", self._options.model)
        return pool
