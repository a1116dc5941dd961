import json
import subprocess
import sys
import time

from hfscope.cli.main import main
from hfscope.domain.patient import Newborn, OximetryRound
from hfscope.records.archive.store import Archive
from hfscope.records.reading import read
from tests.records.exams import MORNING, small_exam


def listed(capsys, *options, status=0):
    capsys.readouterr()
    assert main(["archive", "list", "--json", *options]) == status
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_the_list_has_saved_and_interrupted_exams_but_not_one_being_recorded(tmp_path, capsys):
    archive = Archive(tmp_path)
    archive.save(small_exam("Saved"))
    archive.journal(small_exam("Interrupted")).close()
    running = archive.journal(small_exam("Running"))
    for _ in range(2):
        rows = listed(capsys, "--archive", str(tmp_path))
        found = {read(row["path"]).patient.name: row["recovered"] for row in rows}
        assert (found, len(rows)) == ({"Saved": False, "Interrupted": True}, 2)
    running.discard()


def test_a_recovered_newborn_keeps_the_retest_that_its_oximetry_calls_for(capsys):
    borderline = Newborn(30, oximetry=(OximetryRound(MORNING, 93, 93, True),))
    Archive().journal(small_exam(mode="newborn", newborn=borderline, recordings=())).close()
    assert listed(capsys)[0]["retest_due_at"].startswith("2026-03-04T10:30")


def test_an_exam_is_deleted_and_restored_and_the_log_shows_it(capsys):
    path = str(Archive().save(small_exam()))
    assert main(["archive", "delete", path]) == 0
    assert listed(capsys) == []
    assert main(["archive", "restore", listed(capsys, "--bin")[0]["path"]]) == 0
    assert [row["path"] for row in listed(capsys, "--search", "a-1")] == [path]
    assert main(["archive", "changes", path]) == 0
    assert [line.split()[-1] for line in capsys.readouterr().out.splitlines()] == [
        "deleted",
        "restored",
    ]


def test_a_damaged_exam_fails_the_listing_but_not_the_others(capsys):
    Archive().save(small_exam())
    (Archive().save(small_exam()) / "exam.json").write_text("{")
    assert len(listed(capsys, status=1)) == 1


def test_a_name_sends_no_escape_code_to_the_terminal(capsys):
    Archive().save(small_exam("\x1b[2JTest\nPatient"))
    assert main(["archive", "list"]) == 0
    assert capsys.readouterr().out.removesuffix("\n").isprintable()


def test_a_killed_recording_is_listed_and_can_be_analysed(tmp_path, capsys):
    def on_disk_s():
        journals = (log.parents[1] for log in tmp_path.glob("recording/*/*/samples.log"))
        return max((r.duration_s for j in journals for r in read(j).recordings), default=0)

    options = ["--archive", str(tmp_path)]
    command = [sys.executable, "-m", "hfscope", "record", "--demo", "--seconds", "600", *options]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as recording:
        try:
            while (seen_s := on_disk_s()) < 1:
                assert recording.poll() is None
                time.sleep(0.1)
            assert listed(capsys, *options) == []
        finally:
            recording.kill()
    (row,) = listed(capsys, *options)
    assert (row["recovered"], row["simulated"]) == (True, True)
    assert main(["analyze", row["path"], "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["recordings"][0]["duration_s"] > seen_s - 0.1
