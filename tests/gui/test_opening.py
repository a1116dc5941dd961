import shutil

import numpy as np
import pytest
import soundfile

from hfscope.acquisition.simulator.synthetic import synthetic_exam
from tests.bedside import click, naming, press, type_into, wait_until, words_of

RATE_BPM = 80


@pytest.fixture
def files(tmp_path):
    """A heart sound, and its ECG as a bare column of counts at 500 Hz."""
    (recording,) = synthetic_exam(seconds=6, heart_rate_bpm=RATE_BPM).recordings
    soundfile.write(tmp_path / "heart.wav", recording.pcg.samples, round(recording.pcg.rate_hz))
    np.savetxt(tmp_path / "ecg.txt", recording.ecg.samples, fmt="%d")
    return tmp_path / "heart.wav", tmp_path / "ecg.txt"


def give_rate(dialog):
    assert dialog.rate.text() == ""
    click(dialog.go)
    assert "Enter the rate" in words_of(dialog)
    type_into(dialog.rate, "500 Hz")
    click(dialog.go)


def test_a_dropped_sound_and_ecg_are_paired_after_the_rate_is_asked(launch, files):
    bedside = launch()
    with bedside.answering(give_rate):
        bedside.drop(*reversed(files))
    assert "ecg.txt" in bedside.said[0]
    wait_until(lambda: bedside.session.exam.recordings)
    (measured,) = bedside.wait_for_report().recordings
    assert measured.heart_rate_bpm == pytest.approx(RATE_BPM, abs=3)
    assert (measured.quality.ecg, measured.quality.pcg) == ("good", "good")


def test_no_rate_is_assumed_when_the_question_is_cancelled(launch, files):
    bedside = launch()
    with bedside.answering("Cancel"):
        bedside.drop(files[1])
    assert not bedside.session.exam.recordings


def test_an_opened_sound_keeps_the_typed_form_takes_an_ecg_and_can_be_saved(launch, files):
    bedside = launch()
    type_into(bedside.form.name, "Test Patient")
    with bedside.answering(naming(files[0])):
        click(bedside.main_layout.top.open)
    with bedside.answering(naming(files[1]), give_rate):
        bedside.main_layout.top.add_ecg.trigger()
    assert bedside.wait_for_report().recordings[0].heart_rate_source == "ecg"
    bedside.save()
    assert "Test Patient" in bedside.listed(1)[0]


def test_a_second_file_never_inherits_the_patient_of_the_first(launch, files, filed):
    filed("Test Alpha")
    bedside = launch()
    bedside.open_listed("Test Alpha")
    bedside.drop(files[0])
    wait_until(lambda: bedside.session.origin == "file")
    assert bedside.form.name.text() == ""
    assert bedside.main_layout.outcome.whose.text() == "heart.wav"


@pytest.mark.parametrize("content", [b"", b"RIFF but no sound"])
def test_a_bad_file_is_named_and_the_open_exam_stays(launch, filed, tmp_path, content):
    folder = filed("Test Alpha")
    (tmp_path / "bad.wav").write_bytes(content)
    bedside = launch()
    bedside.open_listed("Test Alpha")
    with bedside.answering(lambda dialog: press(dialog, "OK")):
        bedside.drop(tmp_path / "bad.wav")
    assert "bad.wav" in bedside.said[-1]
    assert bedside.session.path == folder


def test_two_different_sounds_are_not_taken_for_one_exam(launch, files, tmp_path):
    soundfile.write(tmp_path / "other.wav", np.zeros(8000), 2000)
    bedside = launch()
    with bedside.answering("OK"):
        bedside.drop(files[0], tmp_path / "other.wav")
    assert "Both files are sound files" in bedside.said[-1]


def test_all_files_of_one_wfdb_record_open_as_that_record(launch, data):
    bedside = launch()
    bedside.drop(*(data / "original").glob("a0001.*"))
    (recording,) = wait_until(lambda: bedside.session.exam.recordings)
    assert set(recording.signals) == {"pcg", "ecg"}


def test_a_file_that_states_only_age_and_sex_keeps_the_typed_form_and_the_mode(launch, data):
    bedside = launch(mode="newborn")
    type_into(bedside.form.name, "Test Baby")
    bedside.drop(data / "original/13918.txt")
    wait_until(lambda: bedside.session.exam.recordings)
    exam = bedside.session.exam
    assert (exam.mode, exam.patient.name, exam.patient.sex) == ("newborn", "Test Baby", "male")


def test_a_file_of_another_patient_drops_a_typed_form_only_when_told(launch, filed, tmp_path):
    copy = shutil.copytree(filed("Test Alpha"), tmp_path / "copy")
    bedside = launch()
    type_into(bedside.form.peptide, "2000")
    with bedside.answering("Back to the form"):
        bedside.drop(copy)
    assert bedside.session.exam.clinical.peptide.value == 2000
    with bedside.answering("Discard"):
        bedside.drop(copy)
    wait_until(lambda: bedside.session.exam.recordings)
    assert bedside.session.exam.clinical.peptide is None


def test_a_sound_pairs_with_its_ecg_in_a_second_sound_file(launch, data):
    bedside = launch()
    bedside.drop(data / "cinc2016/a0001_ecg.flac", data / "cinc2016/a0001.flac")
    wait_until(lambda: bedside.session.exam.recordings)
    assert bedside.wait_for_report().recordings[0].heart_rate_source == "ecg"


def test_a_simulated_ecg_marks_the_sound_that_it_is_added_to(launch, files, filed):
    folder = filed("Test Alpha")
    bedside = launch()
    with bedside.answering(naming(files[0])):
        click(bedside.main_layout.top.open)
    with bedside.answering(naming(folder / "exam.json")):
        bedside.main_layout.top.add_ecg.trigger()
    assert bedside.wait_for_report().simulated


def test_a_peptide_that_cannot_be_read_is_named_before_a_file_opens(launch, files):
    bedside = launch()
    type_into(bedside.form.peptide, "9oo")
    with bedside.answering("OK"):
        bedside.drop(files[0])
    assert "9oo" in bedside.said[0]
    assert bedside.form.peptide.text() == "9oo"
