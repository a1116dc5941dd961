import csv

from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.cli.main import main
from hfscope.records.archive.exam_folder import write_exam
from hfscope.records.archive.store import Archive
from hfscope.records.formats.sound_files import write_sound
from tests.records.exams import small_exam


def test_the_archive_becomes_a_table_and_a_missing_report_is_made(tmp_path):
    Archive().save(synthetic_exam(seconds=6, heart_rate_bpm=80))
    assert main(["export", "--format", "table", "--out", str(tmp_path), "--deidentify"]) == 0
    (row,) = csv.DictReader((tmp_path / "exams.csv").read_text("utf-8-sig").splitlines())
    assert abs(float(row["heart_rate_bpm"]) - 80) < 3
    assert (row["simulated"], row["started_at"], row["path"]) == ("True", "", "")


def test_a_bad_input_is_named_and_the_others_are_exported(tmp_path, capsys):
    paths = [tmp_path / "absent.wav", Archive().save(small_exam())]
    assert main(["export", *map(str, paths), "--format", "edf", "--out", str(tmp_path)]) == 1
    printed = capsys.readouterr()
    assert "absent.wav does not exist" in printed.err
    assert printed.out.splitlines() == [str(path) for path in tmp_path.glob("*.edf")] != []


def test_a_search_that_finds_nothing_says_so(tmp_path, capsys):
    Archive().save(small_exam())
    assert main(["export", "--search", "nobody", "--format", "fhir", "--out", str(tmp_path)]) == 1
    assert "No exams were found" in capsys.readouterr().err


def test_a_folder_is_searched_for_exams_and_a_bad_file_in_it_is_named(tmp_path, capsys):
    (ward := tmp_path / "ward").mkdir()
    write_exam(ward / "saved", exam := synthetic_exam("normal", 4))
    write_sound(ward / "sound.wav", exam.recordings[0].pcg)
    (ward / "empty.wav").touch()
    assert main(["export", str(ward), "--format", "edf", "--out", str(tmp_path / "out")]) == 1
    assert "empty.wav is empty" in capsys.readouterr().err
    assert len(list((tmp_path / "out").glob("*.edf"))) == 2
