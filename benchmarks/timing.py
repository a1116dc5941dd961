"""Clocks and the table. Rivals take turns, so that a change in load hits all alike."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Literal, NamedTuple

CPU_CLOCK = os.environ.get("BENCHMARK_CLOCK") == "cpu"
PYTHON = (sys.executable,)
ANALYZE = (*PYTHON, "-m", "hfscope", "analyze", "--json")

Command = tuple[str | Path, ...]


class Ratio(NamedTuple):
    name: str
    value: float
    detail: str = ""
    must_be: Literal["at least", "at most"] | None = None
    target: float = 0.0

    @property
    def met(self) -> bool:
        if self.must_be is None:
            return True
        return (
            self.value >= self.target if self.must_be == "at least" else self.value <= self.target
        )


class Cost(NamedTuple):
    seconds: float
    peak_mb: float


def show(ratios: Iterable[Ratio]) -> int:
    """Prints them, and returns the exit status."""
    status = 0
    for ratio in ratios:
        verdict = "met" if ratio.met else "MISSED"
        target = f"{ratio.must_be} {ratio.target:g}: {verdict}" if ratio.must_be else ""
        print(f"  {ratio.name:<52} {ratio.value:>8.2f}  {target:<22} {ratio.detail}", flush=True)
        status |= not ratio.met
    return status


def time_calls(*calls: Callable[[], object], turns: int) -> list[float]:
    """Median seconds of each, after one call that is not counted."""
    clock = time.process_time if CPU_CLOCK else time.perf_counter
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(1 + turns):
        for call, taken in zip(calls, times, strict=True):
            start = clock()
            call()
            taken.append(clock() - start)
    return [statistics.median(taken[1:]) for taken in times]


def time_commands(*commands: Command, turns: int, warm: bool = True, status: int = 0) -> list[Cost]:
    """Median seconds and peak memory. The uncounted turn fills the disk and compiler caches."""
    costs = [[_run(command, status) for command in commands] for _ in range(warm + turns)][warm:]
    return [
        Cost(statistics.median(cost.seconds for cost in each), max(cost.peak_mb for cost in each))
        for each in zip(*costs, strict=True)
    ]


def _run(command: Command, expected: int) -> Cost:
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != expected:
            errors.seek(0)
            sys.exit(f"{command} failed:\n{errors.read().decode(errors='replace')}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(usage.ru_utime + usage.ru_stime if CPU_CLOCK else wall_s, peak_bytes / 1e6)
