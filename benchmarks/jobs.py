"""A batch with two jobs against one, start-up included. It needs two idle cores."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.exams import ECG_RATE_HZ, glove_exam, write_pair
from benchmarks.timing import ANALYZE, CPU_CLOCK, Ratio, show, time_commands

EXAMS = 100


def measure(folder: Path) -> Iterator[Ratio]:
    pairs = [write_pair(glove_exam(15, seed), folder, str(seed)) for seed in range(EXAMS)]
    manifest = folder / "manifest.csv"
    manifest.write_text("pcg,ecg\n" + "".join(f"{pcg.name},{ecg.name}\n" for pcg, ecg in pairs))
    command = (*ANALYZE, "--manifest", manifest, "--ecg-rate", str(ECG_RATE_HZ), "--jobs")
    one, two = time_commands((*command, "1"), (*command, "2"), turns=2, warm=False)
    detail = f"{EXAMS} exams of 15 s: {two.seconds:.1f} s against {one.seconds:.1f} s"
    if CPU_CLOCK:
        yield Ratio("processor time of 2 jobs, times that of 1", two.seconds / one.seconds, detail)
    else:
        yield Ratio(
            "2 jobs, times as fast as 1", one.seconds / two.seconds, detail, "at least", 1.7
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(show(measure(Path(scratch))))
