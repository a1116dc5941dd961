"""An archive of 10,000 exams against one of 300: start-up, search, saving and rebuilding."""

from __future__ import annotations

import json
import sys
import tempfile
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np

from benchmarks.timing import CPU_CLOCK, PYTHON, Ratio, show, time_calls, time_commands
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.patient import Patient
from hfscope.domain.signal import Signal
from hfscope.records.archive.exam_folder import DOCUMENT, write_exam
from hfscope.records.archive.store import Archive

SMALL, LARGE = 300, 10_000  # both fill the window's list of 200
START_UP = """
import sys
from hfscope.records.archive.store import Archive
archive = Archive(sys.argv[1])
archive.interrupted(), archive.pending_retests(), archive.search()
"""


def exam() -> Exam:
    sound = Signal(np.zeros(15 * 4000), 4000)
    return Exam((Recording(sound, Signal(np.zeros(15 * 500), 500, "count")),), Patient("Test"))


def filled(root: Path, count: int) -> Archive:
    """Ten exams a day. Only their exam.json is copied, since no search opens a signal."""
    write_exam(root / "model", exam())
    document = json.loads((root / "model" / DOCUMENT).read_bytes())
    for number in range(count):
        moment = datetime(2020, 1, 1, tzinfo=UTC) + timedelta(days=number / 10)
        patient = {"name": f"Test Patient {number // 3}", "patient_id": f"P{number // 3:05}"}
        document |= {"exam_id": f"{number:032x}", "started_at": moment.isoformat()}
        folder = root / "exams" / f"{moment:%Y-%m}" / f"{moment:%Y%m%d-%H%M%S}-{number:010x}"
        folder.mkdir(parents=True)
        (folder / DOCUMENT).write_text(json.dumps(document | {"patient": patient}))
    return Archive(root)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (filled(Path(folder, str(count)), count) for count in (SMALL, LARGE))
        clock = time.process_time if CPU_CLOCK else time.perf_counter
        start = clock()
        found = len(large.search("P00042"))
        rebuild_s = clock() - start
        if found != 3:
            sys.exit(f"The search found {found} of one patient's 3 exams.")
        starts = time_commands(
            *((*PYTHON, "-c", START_UP, a.root) for a in (small, large)), turns=5
        )
        listed, *searches = time_calls(
            small.search,
            *(lambda text=text: large.search(text) for text in ("patient", "P00042", "2021-03")),
            turns=9,
        )
        saves = time_calls(lambda: small.save(exam()), lambda: large.save(exam()), turns=9)

    def ratio(name: str, seconds: float, against_s: float, at_most: float) -> Ratio:
        return Ratio(name, seconds / against_s, f"{seconds * 1000:.0f} ms", "at most", at_most)

    return show(
        [
            ratio("start-up: 10,000 exams / 300", starts[1].seconds, starts[0].seconds, 1.15),
            ratio("slowest search of 10,000 / listing 300", max(searches), listed, 3),
            ratio("saving into 10,000 / into 300", saves[1], saves[0], 1.5),
            Ratio(
                "rebuilding a lost index / start-up",
                rebuild_s / starts[0].seconds,
                f"{rebuild_s:.1f} s",
            ),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
