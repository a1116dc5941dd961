"""Many exams through the pipeline, in this process or in several. Reports keep the input order."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from threadpoolctl import threadpool_limits

from hfscope.analysis.methods import Methods
from hfscope.analysis.pipeline import analyze, form_warning
from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Exam, Mode
from hfscope.domain.profile import Profile
from hfscope.domain.report import Report, Triage
from hfscope.domain.sites import Site
from hfscope.records.manifest import ExamInput

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

Task = ExamInput | Exam | Report  # a Report stands for an input that has already failed
Reports = Generator[Report, None, None]

AHEAD_PER_JOB = 8  # enough that one long exam does not leave the other jobs idle


@dataclass(frozen=True)
class Options:
    """What the command line says about every exam of a batch."""

    methods: Methods
    model: Path | None = None
    ecg_rate_hz: float | None = None
    site: Site | None = None
    mode: Mode | None = None
    profile: Profile | None = None
    sound_delay_ms: float | None = None
    lead: str | None = None


def name_of(task: Task) -> str:
    if isinstance(task, Exam):
        return "The exam"
    return task.name if isinstance(task, ExamInput) else task.input or ""


def failure(name: str, cause: str | Exception, mode: Mode | None = None) -> Report:
    if isinstance(cause, MemoryError):
        cause = f"{name} does not fit in memory. Cut it into shorter recordings."
    elif isinstance(cause, Exception) and not isinstance(cause, HfscopeError):
        cause = f"{name} met a fault in hfscope ({cause!r}). Please report it."
    message = " ".join(str(cause).splitlines())
    triage = Triage("cannot_assess", (message,), message)
    return Report(input=name, error=message, triage=triage, mode=mode or "adult")


def with_form_warning(failed: Report, exam: Exam) -> Report:
    """A `failure` that keeps what the exam's form warns of."""
    return replace(form_warning(exam) or failed, input=failed.input, error=failed.error)


def read_exam(task: ExamInput | Exam, options: Options) -> Exam:
    if isinstance(task, Exam):
        return task
    exam = task.read(
        ecg_rate_hz=options.ecg_rate_hz, site=options.site, mode=options.mode, lead=options.lead
    )
    recordings = []
    for recording in exam.recordings:
        profile = options.profile or recording.profile
        if options.sound_delay_ms is not None:
            profile = replace(profile, sound_delay_ms=options.sound_delay_ms)
        recordings.append(replace(recording, profile=profile))
    return replace(exam, recordings=tuple(recordings))


def analyze_exam(exam: Exam, options: Options) -> Report:
    _use_one_thread()
    return analyze(exam, model=options.model, methods=options.methods)


def run_task(task: Task, options: Options) -> Report:
    if isinstance(task, Report):
        return task
    name, exam = name_of(task), Exam((), mode=options.mode or "adult")
    try:
        exam = read_exam(task, options)
        return replace(analyze_exam(exam, options), input=name)
    except Exception as error:  # one exam must not end a night's batch
        return with_form_warning(failure(name, error, exam.mode), exam)


def run_here(tasks: Sequence[Task], options: Options, jobs: int) -> Reports:
    if min(jobs, len(tasks)) <= 1:
        yield from (run_task(task, options) for task in tasks)
        return
    waiting = deque(tasks)
    while waiting:
        yield from _until_a_process_dies(waiting, options, min(jobs, len(waiting)))
        if waiting:
            # Any exam in hand may be the cause. The oldest is tried alone, and blamed only then.
            suspect = deque([waiting.popleft()])
            yield from _until_a_process_dies(suspect, options, 1)
            yield from (process_died(name_of(task), options) for task in suspect)


def process_died(name: str, options: Options) -> Report:
    cause = f"{name} ended the process that analysed it. Check the file and the free memory."
    return failure(name, cause, options.mode)


def _until_a_process_dies(waiting: deque[Task], options: Options, jobs: int) -> Iterable[Report]:
    """Takes each task off `waiting` as its report is handed on."""
    from concurrent.futures import BrokenExecutor

    pool = process_pool(jobs)
    running: deque[Future[Report]] = deque()
    try:
        while waiting:
            while len(running) < min(len(waiting), AHEAD_PER_JOB * jobs):
                running.append(pool.submit(run_task, waiting[len(running)], options))
            report = running.popleft().result()
            waiting.popleft()
            yield report
    except BrokenExecutor:
        return
    finally:
        pool.shutdown(cancel_futures=True)


def process_pool(jobs: int) -> ProcessPoolExecutor:
    from concurrent.futures import ProcessPoolExecutor

    if sys.platform == "win32":
        jobs = min(jobs, 61)  # the most processes that Windows can wait for
    # A fork saves each job the imports, but is safe only on Linux and with no other thread.
    forkable = sys.platform == "linux" and threading.active_count() == 1
    context = multiprocessing.get_context("fork" if forkable else "spawn")
    return ProcessPoolExecutor(jobs, context, initializer=_start_job)


def _start_job() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to answer
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # a fork has the server's handler
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@cache
def _use_one_thread() -> None:
    threadpool_limits(1)
