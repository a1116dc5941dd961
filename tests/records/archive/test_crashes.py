"""Real processes, killed or refused by the system."""

import json
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest

from hfscope.records.archive.exam_folder import read_exam, read_saved_report
from hfscope.records.archive.store import Archive
from tests.records.exams import small_exam
from tests.records.ward_round import CHUNK, SOUND

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs fork and resource limits")


def ward_round(folder, fault):
    command = [sys.executable, "-m", "tests.records.ward_round", folder, fault]
    output = subprocess.check_output(command, cwd=Path(__file__).resolve().parents[3])
    return [json.loads(line) for line in output.splitlines()]


def test_a_kill_at_any_step_loses_nothing_that_was_on_disk(tmp_path):
    runs = ward_round(tmp_path, "kill")
    assert [status for _, status, _ in runs] == [signal.SIGKILL] * (len(runs) - 1) + [0]
    assert len(runs) > 50
    for step, _, done in runs:
        archive = Archive(tmp_path / str(step))
        for entry in archive.interrupted():
            archive.recover(entry)
        entries = archive.search() + archive.binned()
        assert archive.unreadable() == archive.interrupted() == [], step
        assert len(entries) == 1 if done else len(entries) <= 1, step
        for entry in entries:
            exam = read_exam(entry.path)
            (samples,) = (recording.pcg.samples for recording in exam.recordings)
            assert len(samples) >= CHUNK * done.count("chunk"), step
            assert np.array_equal(samples, SOUND[: len(samples)]), step
            assert entry.patient == exam.patient, step
            assert exam.patient.name == "After" or "corrected" not in done, step
            if report := read_saved_report(entry.path):
                assert report["simulated"] == (exam.patient.name == "After"), step


@pytest.mark.parametrize("fault", ["full", "read-only"])
def test_a_failing_disk_says_so_and_leaves_earlier_exams_whole(fault):
    earlier = small_exam("Earlier", exam_id="earlier")
    with tempfile.TemporaryDirectory() as folder:  # pytest's own is closed to other accounts
        path = Archive(folder).save(earlier)
        if fault == "read-only":
            for place in [Path(folder), *Path(folder).rglob("*")]:
                place.chmod(0o555)
        ((messages, listed),) = ward_round(folder, fault)
        assert [fault in m and "another place" in m for m in messages] == [True] * 3
        assert listed == ["Earlier"]
        assert read_exam(path) == earlier
        assert list(path.parent.iterdir()) == [path]
