"""Twenty phones sending at once, against `analyze --jobs 2` on the same exams."""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.exams import ECG_RATE_HZ, glove_exam, write_pair
from benchmarks.timing import ANALYZE, Ratio, show, time_commands
from tests.served import Served

PHONES, EXAMS = 20, 60


def measure(folder: Path) -> Iterator[Ratio]:
    pairs = [write_pair(glove_exam(15, seed), folder, str(seed)) for seed in range(EXAMS)]
    manifest = folder / "manifest.csv"
    manifest.write_text("pcg,ecg\n" + "".join(f"{pcg.name},{ecg.name}\n" for pcg, ecg in pairs))
    command = (*ANALYZE, "--manifest", manifest, "--ecg-rate", str(ECG_RATE_HZ), "--jobs", "2")
    (batch,) = time_commands(command, turns=1)
    served = Served(folder / "archive", "--jobs", "2")

    def send(pair: tuple[Path, Path]) -> str:
        files = {
            role: (p.name, p.read_bytes()) for role, p in zip(("pcg", "ecg"), pair, strict=True)
        }
        fields = {"ecg_rate_hz": ECG_RATE_HZ}
        return served.client("nurse").post("/api/exams", files=files, data=fields).json()["id"]

    try:
        doctor, waits_s = served.client("doctor"), []
        for pair in pairs[:2]:  # until the workers have started
            send(pair)
        began = time.perf_counter()
        with ThreadPoolExecutor(PHONES) as phones:
            sent = [phones.submit(send, pair) for pair in pairs]
            while not all(each.done() for each in sent):
                waits_s.append(doctor.get("/api/exams").raise_for_status().elapsed.total_seconds())
                time.sleep(0.2)
        served_s = time.perf_counter() - began
    finally:
        served.kill()
    lost = {each.result() for each in sent} - {e.exam_id for e in served.archive.search("", None)}
    detail = f"{EXAMS} exams of 15 s: {served_s:.1f} s against {batch.seconds:.1f} s"
    yield Ratio(
        "throughput, times that of 2 jobs", batch.seconds / served_s, detail, "at least", 0.7
    )
    yield Ratio("exams lost", len(lost), "", "at most", 0)
    yield Ratio("slowest list meanwhile, s", max(waits_s), f"of {len(waits_s)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(show(measure(Path(scratch))))
