"""Slow work on another thread, with its answer delivered on the window's thread."""

from __future__ import annotations

import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

from PyQt5.QtCore import QObject, pyqtSignal, pyqtSlot

from hfscope.domain.errors import HfscopeError
from hfscope.domain.windows import join_com

Answer = TypeVar("Answer")
Failed = Callable[[Exception], object]


class Worker(QObject):
    """Runs jobs one after another. Its thread is a daemon: a hung driver cannot block the exit.

    A job's `failed` gets every exception, so that nothing waits for ever. One that is not an
    HfscopeError is a bug, and is raised again afterwards for the error dialog.
    """

    _answered = pyqtSignal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._jobs: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._waiting = 0
        self._closed = False
        self._answered.connect(self._deliver)
        self._thread = threading.Thread(target=_serve, args=(self._jobs,), daemon=True)
        self._thread.start()
        weakref.finalize(self, self._jobs.put, None)

    @property
    def busy(self) -> bool:
        return self._waiting > 0

    def run(
        self,
        job: Callable[[], Answer],
        done: Callable[[Answer], object] | None = None,
        failed: Failed | None = None,
    ) -> None:
        def work() -> None:
            try:
                answer = job()
            except Exception as error:
                self._answer(partial(_fail, failed, error))
            else:
                self._answer(partial(done, answer) if done else None)

        self._waiting += 1
        self._jobs.put(work)

    def close(self, wait_s: float = 0.0) -> None:
        """Jobs already given still run, but no answer is delivered any more."""
        self._closed = True
        self._jobs.put(None)
        self._thread.join(wait_s)

    def _answer(self, call: Callable[[], Any] | None) -> None:
        with suppress(RuntimeError):  # the window went while the job ran
            self._answered.emit(call)

    @pyqtSlot(object)
    def _deliver(self, call: Callable[[], Any] | None) -> None:
        self._waiting -= 1
        if call and not self._closed:
            call()


def _serve(jobs: SimpleQueue[Callable[[], None] | None]) -> None:
    join_com()
    while job := jobs.get():
        job()
        del job  # or the last exam would stay in memory until the next job


def _fail(failed: Failed | None, error: Exception) -> None:
    if failed:
        failed(error)
    if failed is None or not isinstance(error, HfscopeError):
        raise error
