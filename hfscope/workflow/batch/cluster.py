"""A batch on a Dask cluster. Files are read here, so the workers need no shared disk."""

from __future__ import annotations

import logging
import warnings
from collections import deque
from collections.abc import Sequence
from dataclasses import replace

from distributed import Client, Future, KilledWorker

from hfscope.domain.errors import DeviceError, HfscopeError
from hfscope.domain.exam import Exam
from hfscope.domain.report import Report
from hfscope.domain.version import VERSION
from hfscope.records.deidentify import without_identity
from hfscope.workflow.batch import runner
from hfscope.workflow.batch.runner import Options, Reports, Task

CONNECT_S = 10
WAIT_FOR_WORKERS_S = 60
CHECK_EVERY_S = 5
AHEAD_PER_THREAD = 4


def run_on_cluster(tasks: Sequence[Task], options: Options, address: str) -> Reports:
    """Dask gives the exams of a worker that dies to the others."""
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", "Sending large graph")
    try:
        with Client(address, timeout=CONNECT_S, set_as_default=False) as client:
            yield from _in_order(client, tasks, options)
    except HfscopeError:
        raise
    except Exception as error:  # a lost scheduler shows as any of a dozen unrelated errors
        raise DeviceError(
            f"The Dask scheduler at {address} cannot be reached, or has no workers "
            f"({type(error).__name__}). Check the address and the cluster, and run again."
        ) from error


def _in_order(client: Client, tasks: Sequence[Task], options: Options) -> Reports:
    client.wait_for_workers(1, timeout=WAIT_FOR_WORKERS_S)
    running: deque[tuple[str, Future | Report]] = deque()
    for task in tasks:
        running.append((runner.name_of(task), _submit(client, task, options)))
        if len(running) > AHEAD_PER_THREAD * sum(client.nthreads().values()):
            yield _result(client, *running.popleft(), options)
    while running:
        yield _result(client, *running.popleft(), options)


def _submit(client: Client, task: Task, options: Options) -> Future | Report:
    if isinstance(task, Report):
        return task
    try:
        exam = runner.read_exam(task, options)
    except Exception as error:  # as in a local batch
        return runner.failure(runner.name_of(task), error, options.mode)
    return client.submit(_Job(anonymous(exam), options), pure=False)


def anonymous(exam: Exam) -> Exam:
    """Names, IDs, free text and paths stay on this machine. Analysis reads none of them."""
    exam = without_identity(exam)
    return replace(exam, patient=replace(exam.patient, sex=None), exam_id="", source=None)


class _Job:
    """Not a dataclass or an argument, which Dask would take apart in search of its own objects."""

    def __init__(self, exam: Exam, options: Options) -> None:
        self.exam, self.options, self.version = exam, options, VERSION

    def __call__(self) -> Report:
        if self.version != VERSION:
            raise DeviceError(f"A worker has hfscope {VERSION}. Install {self.version} on it.")
        return runner.analyze_exam(self.exam, self.options)


def _result(client: Client, name: str, pending: Future | Report, options: Options) -> Report:
    if isinstance(pending, Report):
        return pending
    while True:
        try:
            error = pending.exception(timeout=CHECK_EVERY_S)
            break
        except TimeoutError:
            client.wait_for_workers(1, timeout=WAIT_FOR_WORKERS_S)
    if isinstance(error, KilledWorker):
        return runner.process_died(name, options)
    if isinstance(error, ImportError):
        raise DeviceError(f"A worker lacks {error.name}. Install hfscope on every worker.")
    if error is not None:
        return runner.failure(name, error, options.mode)
    return replace(pending.result(), input=name)
