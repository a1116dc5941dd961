import json
import subprocess
import sys
from dataclasses import replace

import pytest

from hfscope.analysis.pipeline import reassess
from hfscope.cli.main import main
from hfscope.domain.patient import Patient
from hfscope.domain.report import Finding
from hfscope.records.archive.store import Archive
from hfscope.records.dicom.outbox import Outbox
from hfscope.records.formats.sound_files import write_sound
from tests.marked import marked_exam
from tests.orthanc import LOOPBACK, Orthanc


@pytest.fixture
def orthanc(tmp_path, qapp):
    with Orthanc(tmp_path) as orthanc:
        yield orthanc


@pytest.fixture
def saved():
    return str(Archive().save(*marked_exam(seconds=5, patient=Patient("张三", "A-1"))))


def test_without_a_destination_nothing_is_sent_or_queued(saved, capsys):
    assert main(["send", saved]) == 1
    assert "Give --to HOST:PORT" in capsys.readouterr().err
    assert Outbox().waiting() == 0


def test_an_exam_queued_in_an_outage_is_sent_by_a_later_process(orthanc, saved, capsys):
    orthanc.kill()
    assert main(["send", saved, "--to", f"{LOOPBACK}:{orthanc.port}", "--json"]) == 1
    out, err = capsys.readouterr()
    assert (json.loads(out)["waiting"], err.count("\n")) == (1, 1)
    orthanc.start()
    later = subprocess.run(
        [sys.executable, "-m", "hfscope", "send"], capture_output=True, text=True
    )
    assert (later.returncode, later.stderr) == (0, "")
    assert "Exams stored now: 1. Waiting in the outbox: 0." in later.stdout
    assert {str(each.PatientName) for each in orthanc.fetched()} == {"张三"}


def test_a_bad_input_stops_no_other_and_sending_again_adds_nothing(
    orthanc, saved, tmp_path, capsys
):
    write_sound(loose := tmp_path / "loose.wav", marked_exam(seconds=5)[0].recordings[0].pcg)
    to = ["--to", f"{LOOPBACK}:{orthanc.port}"]
    assert main(["send", str(tmp_path / "missing.wav"), saved, str(loose), *to]) == 1
    assert "missing.wav" in capsys.readouterr().err
    assert main(["send", f"{saved}/exam.json", str(loose)]) == 0
    assert (len(orthanc.list("studies")), len(orthanc.list("instances"))) == (2, 5)


def test_a_new_destination_is_tested_remembered_and_can_be_forgotten(orthanc, capsys):
    to = ["send", "--to", f"{LOOPBACK}:{orthanc.port}"]
    assert main([*to, "--called-ae", "WRONG"]) == 1
    assert main(to) == 0
    capsys.readouterr()
    assert main(["send", "--status"]) == 0
    assert f"ORTHANC at {LOOPBACK}:{orthanc.port} (not encrypted)" in capsys.readouterr().out
    assert main(["send", "--forget"]) == 0
    assert main(["send"]) == 1


@pytest.mark.parametrize("words", [["--tls"], ["--status", "exam"], ["--forget", "--discard"]])
def test_options_that_would_be_ignored_are_a_usage_error(words):
    with pytest.raises(SystemExit, match="2"):
        main(["send", *words])


def test_a_result_that_needs_a_wards_model_is_not_sent_without_it(orthanc, capsys):
    exam, report = marked_exam(seconds=5)
    finding = Finding("heart_failure", 0.9, True, "ward", 0.5)
    saved = Archive().save(exam, reassess(replace(report, findings=(finding,)), exam))
    assert main(["send", str(saved), "--to", f"{LOOPBACK}:{orthanc.port}"]) == 1
    assert "with the model ward" in capsys.readouterr().err
    assert (Outbox().waiting(), list(orthanc.fetched())) == (0, [])
