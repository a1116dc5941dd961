"""How far a long analysis has come. Whoever watches it can end it, by raising."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from hfscope.domain.text import Text

T = TypeVar("T")
Watcher = Callable[[str, float], None]  # the stage, and the share of it that is done

RHYTHM = Text("Reading the rhythm…")
WAVES = Text("Marking the ECG's waves…")
SOUNDS = Text("Marking the heart sounds…")
CYCLES = Text("Judging the cycles…")

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    """For this thread alone."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def steps(stage: str, batches: Sequence[T]) -> Iterator[T]:
    for done, batch in enumerate(batches):
        if watcher := _watcher.get():
            watcher(stage, done / len(batches))
        yield batch
