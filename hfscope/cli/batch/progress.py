"""How far a batch has come, on standard error: a bar on a terminal, and a rare line in a log."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

LOG_EVERY_S = 10.0


class Progress:
    def __init__(self, total: int, done: int) -> None:
        self._total, self._done, self._logged_at = total, done, time.monotonic()
        self._bar, self._process = None, os.getpid()  # a forked job has a copy, and stays silent
        if total - done > 1 and sys.stderr.isatty():
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # its thread would rule out forking the jobs
            self._bar = tqdm(total=total, initial=done, unit="exam", miniters=1, leave=False)

    @contextmanager
    def step(self) -> Iterator[None]:
        """Counts one exam. What is printed meanwhile does not run into the bar."""
        self._done += 1
        if self._bar is not None:
            self._bar.update()
            with self._bar.external_write_mode():
                yield
            return
        yield
        if self._done < self._total and time.monotonic() - self._logged_at >= LOG_EVERY_S:
            print(f"hfscope: {self._done} of {self._total} exams", file=sys.stderr)
            self._logged_at = time.monotonic()

    def within_exam(self, stage: str, share: float) -> None:
        """A long recording's own progress, in a rare line."""
        if time.monotonic() - self._logged_at >= LOG_EVERY_S and os.getpid() == self._process:
            if self._bar is None:
                print(f"hfscope: {stage} {share:.0%}", file=sys.stderr)
            else:
                self._bar.set_postfix_str(f"{stage} {share:.0%}")
            self._logged_at = time.monotonic()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
