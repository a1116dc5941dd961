import os
import pickle
from datetime import UTC, datetime

import numpy as np
import pytest
import soundfile

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.patient import Clinical, Newborn, OximetryRound, Patient, Peptide
from hfscope.domain.resources import SAMPLES_DIR
from hfscope.records.archive.store import Archive
from hfscope.records.exporting import export
from hfscope.records.folder_search import find_inputs
from hfscope.records.manifest import ExamInput, read_manifest
from hfscope.records.reading import read
from tests.records.exams import full_exam, small_exam


@pytest.fixture
def folder(tmp_path):
    """The sounds last 1, 2 and 3 s, which tells them apart."""
    (tmp_path / "录音").mkdir()
    for seconds in (1, 2, 3):
        soundfile.write(tmp_path / "录音" / f"{seconds}.wav", np.zeros(seconds * 1000), 1000)
    (tmp_path / "ecg.csv").write_text("\n".join(str(i % 50) for i in range(500)))
    return tmp_path


def inputs(folder, text, encoding="utf-8"):
    (folder / "manifest.csv").write_bytes(text.encode(encoding))
    return read_manifest(folder / "manifest.csv")


def shape(exam):
    return [(r.site, r.pcg and r.pcg.duration_s, r.ecg is not None) for r in exam.recordings]


@pytest.mark.parametrize(
    ("delimiter", "encoding", "top", "slash"),
    [
        (",", "utf-8", "pcg,ecg,site,exam", "/"),
        (";", "gbk", "ECG study, May\n\nPCG ;ECG;Site;Exam;notes", "\\"),
        ("\t", "utf-16", "pcg\tecg\tsite\texam", "\\"),
        (", ", "utf-8-sig", 'sep=,\n"pcg", "ecg", "site", "exam"', "/"),
    ],
)
def test_rows_that_share_an_exam_are_one_exam(folder, delimiter, encoding, top, slash):
    rows = [
        (f"录音{slash}1.wav", "ecg.csv", "Mitral", "007"),
        (str(folder / "录音" / "2.wav"), "", "", ""),
        ("", "", "", ""),
        (f"录音{slash}3.wav", "NA", "MV", "007"),
        ("", "ecg.csv", "", "7"),
    ]
    found = inputs(folder, "\r\n".join([top, *map(delimiter.join, rows)]), encoding)
    assert [shape(one.read(250, "aortic")) for one in pickle.loads(pickle.dumps(found))] == [
        [("mitral", 1, True), ("mitral", 3, False)],
        [("aortic", 2, False)],
        [("aortic", None, True)],
    ]
    assert found[0].name == "007"


def test_a_bad_row_fails_alone_and_says_why(folder):
    rows = "pcg,site\nabsent.wav,\n录音/1.wav,knee\n,mitral\n录音/2.wav,"
    *bad, good = inputs(folder, rows)
    for one, cause in zip(bad, ["absent.wav does not", "Line 3 .*“knee”", "Line 4 "], strict=True):
        with pytest.raises(InputError, match=cause):
            one.read()
    assert shape(good.read()) == [(None, 2, False)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("file,site\n1.wav,mitral", "no column named pcg"), ("pcg,ecg\n", "lists no")],
)
def test_a_table_that_is_no_manifest_is_refused(folder, text, cause):
    with pytest.raises(InputError, match=cause):
        inputs(folder, text)


def test_a_manifest_opened_as_a_recording_is_pointed_to_its_option(folder):
    inputs(folder, "pcg,fold\n录音/1.wav,3")
    with pytest.raises(InputError, match="--manifest"):
        read(folder / "manifest.csv")


def test_a_single_path_keeps_the_name_it_was_given(folder, monkeypatch):
    monkeypatch.chdir(folder)
    one = ExamInput.from_path("录音/1.wav", "ecg.csv")
    monkeypatch.chdir(folder.parent)
    assert (one.name, shape(one.read(250))) == ("录音/1.wav", [(None, 1, True)])


def test_a_folder_gives_each_exam_once_and_nothing_else(folder):
    archive = Archive(folder / "archive")
    saved = archive.save(small_exam())
    archive.delete(archive.save(small_exam()))
    exported = [export([small_exam()], folder / kind, kind) for kind in ("edf", "thesis", "wfdb")]
    export([small_exam()] * 120, folder, "table")
    soundfile.write(folder / "录音" / "2_ecg.wav", np.zeros(500), 500)
    (folder / "录音" / "._1.wav").write_bytes(b"resource fork")
    (folder / "notes.txt").write_text("Recorded in 2026")
    inputs(folder, "pcg\n录音/1.wav")
    found = find_inputs(folder)
    assert [one.parts[0].path for one in found] == [
        saved,
        folder / "ecg.csv",
        exported[0][0],
        exported[1][1],
        exported[2][0],
        *(folder / "录音" / f"{n}.wav" for n in (1, 2, 3)),
    ]
    assert shape(found[-2].read()) == [(None, 2, True)]


def test_the_published_files_are_four_exams(data):
    names = [one.parts[0].path.name for one in find_inputs(data / "original")]
    assert names == ["100.hea", "13918.txt", "22050hz.wav", "a0001.hea"]


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_neither_a_linked_folder_nor_a_phones_recording_is_passed_over(folder):
    (study := folder / "study").mkdir()
    (study / "linked").symlink_to(folder / "录音")
    (study / "loop").symlink_to(study)
    (study / "phone.m4a").write_bytes(b"\0\0\0\x18ftypM4A " + bytes(range(32)))
    *linked, phone = find_inputs(study)
    assert [one.parts[0].path.name for one in linked] == ["1.wav", "2.wav", "3.wav"]
    with pytest.raises(InputError, match=r"phone\.m4a .* Save it as WAV"):
        phone.read()


def joined(folder, *forms):
    archive = Archive(folder / "archive")
    saved = [archive.save(Exam(small_exam().recordings, **form)) for form in forms]
    (exam,) = inputs(folder, "exam,pcg\n" + "".join(f"x,{path}\n" for path in saved))
    return exam.read()


def test_every_parts_form_counts(folder):
    clinical = Clinical(Peptide("BNP", 2000))
    rounds = tuple(OximetryRound(datetime.now(UTC), value, value) for value in (98, 85))
    first, second = (Newborn(oximetry=(taken,)) for taken in rounds)
    exam = joined(folder, {"newborn": first}, {"clinical": clinical, "newborn": second})
    assert (exam.clinical, exam.newborn.oximetry) == (clinical, rounds)


def test_two_patients_are_not_joined_into_one_exam(folder):
    with pytest.raises(InputError, match="differ in name"):
        joined(folder, {"patient": Patient("Test Alpha")}, {"patient": Patient("Test Beta")})


@pytest.mark.parametrize("format", ["thesis", "wfdb", "edf"])
def test_an_exported_exam_of_several_sites_is_found_as_one(tmp_path, monkeypatch, format):
    exam = full_exam()
    export([exam], tmp_path / "out", format)
    monkeypatch.chdir(tmp_path)
    (found,) = find_inputs("out")
    assert [r.site for r in found.read().recordings] == [r.site for r in exam.recordings]


def test_a_folders_manifest_joins_files_below_it(folder):
    inputs(folder, "exam,pcg,ecg\nx,录音/1.wav,\nx,录音/2.wav,\n,录音/3.wav,ecg.csv\n")
    found = [one.read(ecg_rate_hz=500) for one in find_inputs(folder)]
    assert sorted([list(r.signals) for r in exam.recordings] for exam in found) == [
        [["pcg"], ["pcg"]],
        [["pcg", "ecg"]],
    ]


def test_form_columns_count_and_a_bad_cell_is_not_asked_and_named(tmp_path):
    sound = next((SAMPLES_DIR / "normal").glob("*.wav"))
    rows = ["pcg,age_years,orthopnoea,crackles,leg_oedema,spo2_percent", f"{sound},74,Yes,no,,900"]
    (tmp_path / "list.csv").write_text("\n".join(rows))
    (listed,) = read_manifest(tmp_path / "list.csv")
    exam = listed.read()
    assert (exam.patient.age_years, exam.clinical) == (
        74,
        Clinical(orthopnoea=True, crackles=False),
    )
    assert "spo2_percent" in exam.notices[0]
