"""From a new process to the first result."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.exams import ECG_RATE_HZ, glove_exam, pair_arguments, write_pair
from benchmarks.timing import ANALYZE, PYTHON, Ratio, show, time_commands
from hfscope.records.archive.exam_folder import write_exam


def measure(folder: Path) -> Iterator[Ratio]:
    write_exam(folder / "saved", glove_exam(30))
    pair = write_pair(glove_exam(15), folder, "pair")
    saved, scipy, paired, thesis = time_commands(
        (*ANALYZE, folder / "saved"),
        (*PYTHON, "-c", "import scipy.signal"),
        (*ANALYZE, *pair_arguments(*pair)),
        (*PYTHON, "-m", "benchmarks.thesis_chain", *pair, str(ECG_RATE_HZ)),
        turns=5,
    )
    yield Ratio(
        "30 s saved exam, times `import scipy.signal`",
        saved.seconds / scipy.seconds,
        f"{saved.seconds:.2f} s against {scipy.seconds:.2f} s",
        "at most",
        1.3,
    )
    yield Ratio(
        "15 s WAV and CSV, times as fast as the thesis's chain",
        thesis.seconds / paired.seconds,
        f"{paired.seconds:.2f} s against {thesis.seconds:.2f} s",
        "at least",
        3,
    )
    detail = f"the thesis's chain: {thesis.peak_mb:.0f} MB"
    yield Ratio("peak memory, MB", max(saved.peak_mb, paired.peak_mb), detail, "at most", 300)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(show(measure(Path(scratch))))
