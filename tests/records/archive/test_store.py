import os
import shutil
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest

from hfscope.domain.errors import InputError, StorageError
from hfscope.domain.patient import Clinical, Newborn, Patient, Peptide
from hfscope.domain.report import Report, Screening, Triage
from hfscope.records.archive.exam_folder import read_exam
from hfscope.records.archive.store import Archive
from tests.records.exams import MORNING, full_exam, small_exam

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture
def archive(tmp_path):
    return Archive(tmp_path / "archive")


def names(entries):
    return [entry.patient.name for entry in entries]


@pytest.fixture(scope="module")
def ward(tmp_path_factory):
    ward = Archive(tmp_path_factory.mktemp("ward"))
    for days, name, patient_id in [
        (0, "Tést Alpha", "A-001"),
        (9, "测试乙", "B-002"),
        (40, "Beta", ""),
    ]:
        ward.save(small_exam(name, patient_id, started_at=MORNING + timedelta(days=days)))
    return ward


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("", ["Beta", "测试乙", "Tést Alpha"]),
        ("alpha, TEST", ["Tést Alpha"]),
        ("试乙", ["测试乙"]),
        ("ｂ-002", ["测试乙"]),
        ("2026-03", ["测试乙", "Tést Alpha"]),
        ("2026/3/4", ["Tést Alpha"]),
        ("2026年3月13日", ["测试乙"]),
        ("20260413", ["Beta"]),
        ("13.03.2026", ["测试乙"]),
        ("3/13", ["测试乙"]),
        ("beta 2026-03", []),
        ("%", []),
        ("' OR 1=1 --", []),
    ],
)
def test_search_finds_by_name_id_or_date_newest_first(ward, text, found):
    assert names(ward.search(text)) == found


def test_an_archive_that_is_only_looked_at_creates_nothing(archive):
    assert archive.search() == archive.interrupted() == archive.pending_retests() == []
    assert not archive.root.exists()


@pytest.mark.parametrize("name", ["../x", "=1+1", "<b>x", "'; DROP TABLE exams; --", "a\0b\ud83d"])
def test_a_name_stays_text_and_out_of_every_path(archive, name):
    exam = small_exam(name, name)
    path = archive.save(exam)
    assert read_exam(path) == exam
    assert names(archive.search(name)) == [name]
    assert path.relative_to(archive.root).as_posix()[:-10] == "exams/2026-03/20260304-093015-"


@pytest.mark.skipif(os.name == "nt", reason="Windows keeps a user's folder private by itself")
def test_every_file_is_private_to_the_user(archive):
    archive.delete(archive.save(small_exam(), Report()))
    archive.save(full_exam())
    journal = archive.journal(small_exam())
    paths = [archive.root, *archive.root.rglob("*")]
    assert [path for path in paths if stat.S_IMODE(path.stat().st_mode) & 0o077] == []
    journal.discard()


def test_a_correction_moves_the_exam_to_its_patient_and_is_logged(archive):
    archive.save(small_exam("Right", "R-1", started_at=MORNING - timedelta(days=1)))
    exam = small_exam("Wrong", "W-1")
    path = archive.save(exam)
    corrected = replace(exam, patient=Patient("Right", "R-1"), clinical=Clinical(lvef_percent=35))
    assert archive.update(path, corrected) == path
    assert archive.search("Wrong") == []
    assert archive.exams_of(Patient(patient_id="r-1"))[1].path == path
    assert [(c.field, c.before, c.after) for c in archive.changes(path)] == [
        ("patient.name", "Wrong", "Right"),
        ("patient.patient_id", "W-1", "R-1"),
        ("clinical.lvef_percent", None, 35),
    ]


def test_saving_again_makes_no_second_exam_and_logs_nothing(archive):
    exam = small_exam(clinical=Clinical(Peptide("BNP", 5, bound="<")))
    path = archive.save(exam)
    assert archive.save(exam, Report(triage=Triage("indeterminate"))) == path
    assert [entry.level for entry in archive.search()] == ["indeterminate"]
    assert archive.changes(path) == []


def test_a_recording_that_is_taken_again_stays_in_the_folder(archive):
    exam = small_exam()
    path = archive.save(exam)
    archive.save(replace(exam, recordings=full_exam().recordings))
    (change,) = archive.changes(path)
    assert (path / change.before[0]["pcg"]["file"]).is_file()
    assert archive.entry(path).sites == ("mitral", "aortic")


def test_a_stale_copy_cannot_undo_what_another_saved(archive):
    path = archive.save(opened := small_exam())
    theirs = replace(opened, clinical=Clinical(Peptide("BNP", 900)))
    archive.save(theirs, based_on=opened)
    with pytest.raises(StorageError, match="changed elsewhere"):
        archive.save(replace(opened, patient=Patient("Typo Fixed")), based_on=opened)
    assert read_exam(path) == theirs


def test_a_correction_cannot_land_on_another_exam(archive):
    with pytest.raises(StorageError, match="another exam"):
        archive.update(archive.save(small_exam()), small_exam("Other"))


def test_a_deleted_exam_waits_in_the_bin_until_it_is_restored(archive):
    exam = small_exam()
    path = archive.save(exam)
    binned = archive.delete(path)
    assert (archive.search(), archive.names_for_id("A-1")) == ([], [])
    assert [entry.path for entry in archive.binned()] == [binned]
    assert archive.restore(binned) == path
    assert (read_exam(path), archive.binned()) == (exam, [])
    assert [change.field for change in archive.changes(path)] == ["deleted", "restored"]


def test_only_the_archives_own_exams_can_be_deleted(archive, tmp_path):
    foreign = Archive(tmp_path / "other").save(exam := small_exam())
    archive.save(exam)
    with pytest.raises(InputError, match="not an exam in the archive"):
        archive.delete(foreign)


def test_an_id_under_another_name_is_reported(archive):
    archive.save(small_exam("Test Patient", "A-1"))
    archive.save(small_exam("", "A-1"))
    assert archive.other_names(Patient("Someone Else", " a-1")) == ["Test Patient"]
    assert archive.other_names(Patient("test  patient", "A-1")) == []
    assert archive.other_names(Patient("Someone Else", "")) == []


def test_nameless_exams_and_namesakes_are_not_one_patient(archive):
    for patient in [Patient(), Patient(), Patient("Twin", "1"), Patient("Twin", "2")]:
        archive.save(small_exam(patient=patient))
    assert [archive.exams_of(entry) for entry in archive.search()] == [
        [e] for e in archive.search()
    ]


def test_a_retest_is_pending_after_a_restart_until_it_is_done(archive):
    exam = small_exam(mode="newborn", recordings=(), newborn=Newborn(mother_id="M-9"))
    due = MORNING + timedelta(hours=1)
    archive.save(exam, Report(screening=Screening("retest", retest_due_at=due)))
    assert [e.retest_due_at for e in Archive(archive.root).pending_retests()] == [due]
    archive.save(exam, Report(screening=Screening("pass")))
    assert archive.pending_retests() == []
    assert [entry.outcome for entry in archive.search("m-9")] == ["pass"]


@pytest.mark.parametrize("content", [None, b"", b"not a database" * 500])
def test_a_lost_or_damaged_index_is_rebuilt(archive, content):
    archive.save(small_exam("Kept"))
    archive.delete(archive.save(small_exam("Deleted")))
    index = archive.root / "index.sqlite3"
    index.unlink() if content is None else index.write_bytes(content)
    assert (names(archive.search()), names(archive.binned())) == (["Kept"], ["Deleted"])
    assert index.read_bytes().startswith(b"SQLite format 3")


def test_folders_copied_in_or_removed_by_hand_are_noticed(archive, tmp_path):
    path = archive.save(small_exam("First"))
    archive.search()
    copied = Archive(tmp_path / "backup").save(small_exam("Copied"))
    shutil.copytree(copied, path.parent / copied.name)
    assert sorted(names(archive.search())) == ["Copied", "First"]
    shutil.rmtree(path.parent)
    assert archive.search() == []


def test_a_damaged_exam_is_named_and_hides_no_other(archive):
    damaged = archive.save(small_exam("Damaged"))
    archive.save(small_exam("Whole"))
    whole = (damaged / "exam.json").read_bytes()
    (damaged / "exam.json").write_bytes(whole[:50])
    archive.rebuild_index()
    assert names(archive.search()) == ["Whole"]
    assert [path for path, _ in archive.unreadable()] == [damaged]
    (damaged / "exam.json").write_bytes(whole)
    assert len(archive.search()) == 2


def test_processes_and_threads_that_write_at_once_lose_nothing(archive):
    script = """
import sys
from dataclasses import replace
from hfscope.domain.patient import Patient
from hfscope.records.archive.store import Archive
from tests.records.exams import small_exam
archive = Archive(sys.argv[1])
for n in range(8):
    archive.save(small_exam("Own"))
    archive.save(small_exam(f"Shared {sys.argv[2]}{n}", exam_id="shared"))
    archive.rebuild_index()
"""
    shared = archive.save(small_exam("Shared", exam_id="shared"))
    copies = [
        subprocess.Popen([sys.executable, "-c", script, archive.root, tag], cwd=ROOT)
        for tag in "ab"
    ]
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(lambda _: (archive.save(small_exam("Own")), archive.search()), range(8)))
    assert [copy.wait() for copy in copies] == [0, 0]
    assert len(archive.search("Own")) == 24
    log = archive.changes(shared)
    assert [c.before for c in log] == ["Shared", *(c.after for c in log[:-1])]
    assert len(log) == 16
