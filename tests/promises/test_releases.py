"""Both promises, held against what each release wrote into `fixtures`."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import hfscope
from hfscope.acquisition.devices import DeviceChoice
from hfscope.records.archive.exam_folder import read_saved_report
from hfscope.records.archive.store import Archive
from hfscope.records.dicom.destination import load_destination
from hfscope.records.settings import load_profiles, load_settings
from tests.promises import freeze
from tests.promises.surface import breaches, run, surface, table


@pytest.fixture(params=sorted(path.name for path in freeze.FIXTURES.iterdir()))
def home(request, tmp_path, monkeypatch):
    folder = shutil.copytree(freeze.FIXTURES / request.param, tmp_path / "home")
    monkeypatch.setenv("HFSCOPE_HOME", str(folder))
    monkeypatch.chdir(folder)
    return folder


def released(name):
    return json.loads(Path(f"{name}.json").read_text(encoding="utf-8"))


def holds(now, then):
    """Whether `now` has all that `then` had. It may have further keys."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def test_no_name_parameter_flag_key_or_column_has_gone(home, tmp_path):
    shutil.rmtree(home / "archive" / "recording")
    assert breaches(released("surface"), surface(home / "archive", tmp_path)) == []


def test_a_lost_fact_and_a_new_demand_are_both_breaches():
    then = {"f": ["takes a in place 0"], "g": []}
    now = {"f": ["takes a in place 1", "requires b"]}
    assert len(breaches(then, now)) == 3


def test_every_exam_and_the_interrupted_journal_open_whole(home):
    for path, expected in released("expected")["exams"].items():
        assert holds(freeze.plain(hfscope.read(path)), expected), path


@pytest.mark.parametrize("index", ["kept", "rebuilt"])
def test_the_archive_lists_the_same_exams(home, index):
    archive = Archive()
    if index == "rebuilt":
        archive.rebuild_index()
    listed = [freeze.plain(entry) for entry in archive.search()]
    assert holds(listed, released("expected")["entries"])
    assert (len(archive.binned()), len(archive.interrupted()), archive.unreadable()) == (1, 1, [])


def test_a_saved_report_reads_back_and_outlives_a_corrected_name(home):
    archive = Archive()
    for entry in archive.search():
        saved, exam = read_saved_report(entry.path), hfscope.read(entry.path)
        assert holds(hfscope.Report.from_dict(saved).to_dict(), saved)
        archive.save(replace(exam, patient=replace(exam.patient, name="Corrected")))
        assert read_saved_report(entry.path) == saved
        assert archive.changes(entry.path)[-1].field == "patient.name"


def test_settings_the_profile_and_the_destination_are_read(home):
    settings = load_settings()
    assert (settings["language"], settings["length_s"]) == ("zh_CN", 30)
    assert DeviceChoice.from_dict(settings["devices"]) == freeze.DEVICES
    assert load_profiles()["ward"] == freeze.PROFILE
    assert load_destination() == freeze.DESTINATION


def test_a_wards_model_gives_the_same_probability(home):
    exam = hfscope.read(next(iter(released("expected")["exams"])))
    finding = hfscope.analyze(exam, model=home / "model").findings[0]
    assert (finding.label, finding.threshold, finding.taught_by) == ("heart_failure", 0.6, "lvef")
    assert finding.probability == pytest.approx(1 / (1 + np.exp(-1)), abs=1e-3)


def test_each_front_end_gives_its_stored_models_the_same_input(home):
    with np.load("frontends.npz") as outputs:
        for name in outputs:
            np.testing.assert_allclose(freeze.frontend_output(name), outputs[name], atol=2e-3)


def test_an_earlier_table_can_be_overwritten_and_keeps_its_columns(home):
    before = table(home / "batch.csv")
    assert run("analyze", before[0]["input"], "--csv", "batch.csv", "--overwrite")[0] == 0
    assert list(table(home / "batch.csv")[0])[: len(before[0])] == list(before[0])


def test_unknown_fields_are_reported_and_outlive_a_save(home):
    archive = Archive()
    folder = archive.search("001")[0].path
    document = json.loads((folder / "exam.json").read_bytes())
    document["ward"], document["clinical"]["troponin"] = "7 East", 14
    document["recordings"][0]["posture"] = "sitting"
    (folder / "exam.json").write_text(json.dumps(document))
    exam = hfscope.read(folder)
    (reason,) = (r for r in hfscope.analyze(exam).triage.reasons if "does not know" in r)
    assert all(key in reason for key in ("ward", "clinical.troponin", "recordings.0.posture"))
    archive.save(replace(exam, clinical=replace(exam.clinical, lvef_percent=20)))
    saved = json.loads((folder / "exam.json").read_bytes())
    assert (saved["ward"], saved["clinical"]["troponin"]) == ("7 East", 14)
    assert saved["recordings"][0]["posture"] == "sitting"
    assert saved["clinical"]["lvef_percent"] == 20


@pytest.mark.parametrize("change", ["frames", "layout"])
def test_a_journal_that_is_not_understood_is_kept_and_reported(home, change):
    (log,) = home.rglob("samples.log")
    if change == "frames":
        log.write_bytes(log.read_bytes().replace(b"HFJ1", b"HFJ9"))
    else:
        log = log.parent.rename(log.parent.with_name("later")) / log.name
    archive = Archive()
    assert archive.interrupted() == []
    assert [folder for folder, _ in archive.unreadable()] == [log.parents[1]]
    assert log.is_file()
