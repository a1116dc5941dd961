import csv
import json
import shutil
import subprocess
import sys
import wave
from dataclasses import replace
from datetime import UTC
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis.pipeline import analyze
from hfscope.domain.errors import InputError, StorageError
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.patient import Clinical, Newborn, OximetryRound, Patient, Peptide
from hfscope.domain.report import Report, Triage
from hfscope.domain.signal import Signal, Span
from hfscope.domain.sites import SITES
from hfscope.records.archive.exam_folder import read_exam, read_saved_report, write_exam
from hfscope.records.reading import read
from tests.records.exams import counts, full_exam, small_exam, sound

FIXTURE = Path(__file__).parent / "fixtures" / "exam-v1"

numbers = st.floats(-1e6, 1e6)
texts = st.text(st.characters(), max_size=12) | st.just("half an emoji \ud83d")
moments = st.datetimes(timezones=st.just(UTC))
signals = st.builds(
    Signal,
    arrays(np.float32, st.integers(0, 30), elements=st.floats(-(2.0**100), 2.0**100, width=32)),
    st.floats(0.5, 200_000),
    texts,
    numbers,
    st.lists(st.builds(Span, numbers, numbers, texts), max_size=2).map(tuple),
    st.none() | st.tuples(numbers, numbers),
)
exams = st.builds(
    Exam,
    st.lists(
        st.builds(Recording, st.none() | signals, st.none() | signals, st.sampled_from(SITES)),
        max_size=2,
    ).map(tuple),
    st.builds(Patient, texts, texts, age_years=st.none() | numbers),
    st.builds(Clinical, st.none() | st.builds(Peptide, st.just("BNP"), numbers), history=texts),
    st.builds(Newborn, oximetry=st.tuples(st.builds(OximetryRound, moments, numbers))),
    started_at=st.none() | moments,
)


def edit_document(folder, change):
    document = json.loads((folder / "exam.json").read_bytes())
    change(document)
    (folder / "exam.json").write_text(json.dumps(document))


@pytest.fixture
def saved(tmp_path):
    return Path(shutil.copytree(FIXTURE, tmp_path / "exam"))


@given(exams)
def test_any_exam_comes_back_exactly(tmp_path_factory, exam):
    folder = tmp_path_factory.mktemp("exam") / "new"
    write_exam(folder, exam)
    assert read_exam(folder) == exam


def test_a_folder_of_format_version_1_still_opens():
    assert read_exam(FIXTURE) == full_exam()
    assert read(FIXTURE / "exam.json") == full_exam()
    assert read_saved_report(FIXTURE)["triage"]["level"] == "indeterminate"


def test_every_key_of_version_1_is_still_written(tmp_path):
    def keys(value, above=""):
        if isinstance(value, list):
            return {key for item in value for key in keys(item, above)}
        items = value.items() if isinstance(value, dict) else ()
        return {above} | {key for name, item in items for key in keys(item, f"{above}.{name}")}

    write_exam(tmp_path, full_exam())
    then, now = (json.loads((f / "exam.json").read_bytes()) for f in (FIXTURE, tmp_path))
    assert keys(then) <= keys(now)


def test_a_replay_gives_the_identical_report(tmp_path):
    exam = synthetic_exam("gallop", seconds=6)
    ecg = replace(exam.recordings[0].ecg, rate_hz=500.11, start_s=0.0031, gaps=(Span(1.0, 1.2),))
    exam = replace(exam, recordings=(replace(exam.recordings[0], ecg=ecg),))
    report = analyze(exam)
    write_exam(tmp_path, exam, report)
    assert report.recordings[0].heart_rate_bpm is not None
    assert analyze(read(tmp_path)) == report
    assert read_saved_report(tmp_path) == report.to_dict()


def test_the_wav_and_the_csv_open_in_ordinary_tools(tmp_path):
    write_exam(tmp_path, small_exam())
    with wave.open(str(next(tmp_path.glob("pcg-mitral-*.wav")))) as file:
        assert file.getframerate() == 2000
        assert np.array_equal(np.frombuffer(file.readframes(999), "<i2"), sound(400) * 32768)
    rows = list(csv.DictReader(next(tmp_path.glob("ecg-*.csv")).read_text().splitlines()))
    assert [float(row["ecg_count"]) for row in rows] == counts(100).tolist()
    assert float(rows[50]["time_s"]) == 0.1


def test_the_csv_read_by_itself_keeps_its_rate_and_gaps():
    ecg = read(next(FIXTURE.glob("ecg-*.csv"))).recordings[0].ecg
    assert ecg.rate_hz == pytest.approx(499.94, abs=0.1)
    assert [gap.reason for gap in ecg.gaps] == ["leads_off", "lost"]


def test_sites_that_share_an_ecg_store_it_once(tmp_path):
    write_exam(tmp_path, full_exam())
    assert len(list(tmp_path.glob("ecg-*"))) == 1


def test_a_newer_format_is_refused_and_not_overwritten(saved):
    edit_document(saved, lambda document: document.update(version=2))
    before = (saved / "exam.json").read_bytes()
    with pytest.raises(InputError, match=r"newer hfscope.*version 2.*Update"):
        read_exam(saved)
    with pytest.raises(InputError):
        write_exam(saved, full_exam())
    assert (saved / "exam.json").read_bytes() == before


def test_another_exam_is_never_overwritten(saved):
    with pytest.raises(StorageError, match="another exam"):
        write_exam(saved, small_exam())
    assert read_exam(saved) == full_exam()


@pytest.mark.parametrize("pattern", ["ecg-*.csv", "pcg-mitral-*.wav"])
def test_a_signal_file_that_was_cut_short_is_noticed(saved, pattern):
    path = next(saved.glob(pattern))
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match=f"{path.name} was changed or damaged"):
        read_exam(saved)


def test_a_csv_saved_again_by_a_spreadsheet_still_opens(saved):
    path = next(saved.glob("ecg-*.csv"))
    path.write_bytes(
        path.read_bytes().replace(b",", b";").replace(b".", b",").replace(b"\n", b"\r\n")
    )
    assert read_exam(saved) == full_exam()


@pytest.mark.parametrize(
    "damage",
    [
        lambda d: d.pop("recordings"),
        lambda d: d.update(version="one"),
        lambda d: d.update(mode="veterinary"),
        lambda d: d["patient"].update(age_years="old"),
        lambda d: d["recordings"][0]["ecg"].pop("rate_hz"),
        lambda d: d["recordings"][0]["ecg"].update(file="../elsewhere.csv"),
    ],
)
def test_a_damaged_document_gets_one_clear_message(saved, damage):
    edit_document(saved, damage)
    with pytest.raises(InputError, match=r"exam\.json is damaged"):
        read_exam(saved)


def test_a_report_outlives_a_corrected_name_but_not_a_new_bnp(tmp_path):
    exam = small_exam()
    write_exam(tmp_path, exam, Report(input="Test Patient.wav", triage=Triage("no_signs_found")))
    assert read_saved_report(tmp_path)["input"] is None
    write_exam(tmp_path, replace(exam, patient=Patient("Corrected")))
    assert read_saved_report(tmp_path)["triage"]["level"] == "no_signs_found"
    write_exam(tmp_path, replace(exam, clinical=Clinical(Peptide("BNP", 900))))
    assert read_saved_report(tmp_path) is None
    assert not list(tmp_path.glob("report-*"))


def test_sounds_saved_exams_and_tables_open_without_the_slow_imports():
    paths = [FIXTURE, next(FIXTURE.glob("*.wav")), next(FIXTURE.glob("ecg-*.csv"))]
    script = (
        "import sys; from hfscope.records.reading import read; [read(p) for p in sys.argv[1:]];"
        "print(sorted({'pandas', 'wfdb', 'edfio', 'scipy', 'filelock'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, *paths], text=True) == "[]\n"
