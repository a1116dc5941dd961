"""`hfscope analyze` of two hours of the glove, of a day of ECG, and of large tables."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.exams import glove_exam, pair_arguments, write_pair
from benchmarks.timing import ANALYZE, Cost, Ratio, show, time_commands
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.dsp.filters import resample
from hfscope.records.formats.limits import MAX_TABLE_ROWS, MEGABYTE


def ecg_counts(rate_hz: float) -> np.ndarray:
    """Two minutes."""
    ecg = synthetic_exam("irregular", 120).recordings[0].ecg
    return resample(ecg.samples, ecg.rate_hz, rate_hz).astype("<i2")


def holter(folder: Path, hours: int) -> Path:
    counts = np.tile(ecg_counts(250), 30 * hours)
    counts.tofile(folder / f"h{hours}.dat")
    header = folder / f"h{hours}.hea"
    header.write_text(f"h{hours} 1 250 {len(counts)}\nh{hours}.dat 16 1365 16 0 0 0 0 ECG\n")
    return header


def timed_table(path: Path, megabytes: int) -> Path:
    counts, row = ecg_counts(1000).tolist(), 0
    with path.open("w") as file:
        file.write("time_s,ecg\n")
        while file.tell() < megabytes * MEGABYTE:
            file.writelines(f"{n / 1000:.3f},{count}\n" for n, count in enumerate(counts, row))
            row += len(counts)
    return path


def measure(folder: Path) -> Iterator[Ratio]:
    def cost(*arguments: str | Path, status: int = 0) -> Cost:
        return time_commands((*ANALYZE, *arguments), turns=1, warm=False, status=status)[0]

    table = cost(timed_table(folder / "timed.csv", 100))
    yield Ratio("a 100 MB table, MB", table.peak_mb, f"{table.seconds:.0f} s", "at most", 500)
    (folder / "over.csv").write_text("2048\n" * (MAX_TABLE_ROWS + 1))
    refusal = cost(folder / "over.csv", "--ecg-rate", "250", status=1)
    yield Ratio("refusing one past the limit, s", refusal.seconds, "", "at most", 2)
    hours, day = cost(holter(folder, 2)), cost(holter(folder, 24))
    yield Ratio("24 hours of ECG, MB", day.peak_mb, "", "at most", 1000)
    detail = f"{day.seconds:.0f} s against {hours.seconds:.0f} s, start-up included"
    yield Ratio("24 hours, times 2 hours", day.seconds / hours.seconds, detail, "at most", 12)
    glove = cost(*pair_arguments(*write_pair(glove_exam(120), folder, "long", repeats=60)))
    yield Ratio("2 hours of the glove, MB", glove.peak_mb, f"{glove.seconds:.0f} s", "at most", 800)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(show(measure(Path(scratch))))
