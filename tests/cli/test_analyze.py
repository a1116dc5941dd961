import csv
import json
import shutil
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hfscope
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.cli.batch.table import Table
from hfscope.cli.main import main
from hfscope.records.archive.exam_folder import write_exam
from hfscope.records.formats.sound_files import write_sound

RATES_BPM = {"a.wav": 60, "b.wav": 75, "c.wav": 90}


@pytest.fixture
def ward(tmp_path, monkeypatch):
    """The working folder holds ward/ with three sounds, each at its own heart rate."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ward").mkdir()
    for name, bpm in RATES_BPM.items():
        write_sound(f"ward/{name}", synthetic_exam("normal", 6, bpm).recordings[0].pcg)
    return tmp_path / "ward"


@pytest.fixture
def analyze(capsys):
    def run(*arguments):
        status = main(["analyze", *map(str, arguments)])
        out, err = capsys.readouterr()
        return (
            status,
            list(map(json.loads, out.splitlines())) if "--json" in arguments else out,
            err,
        )

    return run


def rates(reports):
    return [report["recordings"][0]["heart_rate_bpm"] for report in reports]


def rows(path="out.csv"):
    with open(path, encoding="utf-8-sig", newline="") as file:  # noqa: PTH123
        return list(csv.DictReader(file))


def test_json_has_the_promised_keys_and_is_what_the_api_returns(data, analyze):
    header = data / "original" / "a0001.hea"
    status, (report,), err = analyze(header, "--json")
    assert (status, err) == (0, "")
    assert report == hfscope.analyze(hfscope.read(header)).to_dict()
    assert (report["schema"], report["input"], report["error"]) == (1, str(header), None)
    (recording,) = report["recordings"]
    promised = [
        (recording, "site duration_s heart_rate_bpm r_peaks_s"),
        (recording["quality"], "pcg ecg reasons"),
        (recording["ecg_waves"][0], "wave onset_s peak_s offset_s"),
        (recording["sounds"][0], "sound start_s end_s"),
        (recording["measurements"], "emat_ms emat_percent lvst_ms qrs_ms emat_calibrated"),
        (report["findings"][0], "label probability positive model"),
        (report["triage"], "level reasons"),
    ]
    assert [set(keys.split()) - part.keys() for part, keys in promised] == [set()] * 7
    assert recording["measurements"]["emat_calibrated"] is False


def test_a_bad_input_gets_its_line_in_order_and_the_batch_goes_on(ward, analyze):
    (ward / "empty.wav").touch()
    (ward / "nothing").mkdir()
    paths = ["ward/c.wav", "gone.wav", "ward/empty.wav", "ward/nothing", "x" * 300, "ward/a.wav"]
    status, reports, err = analyze(*paths, "--manifest", "gone.csv", "--json")
    assert status == 1
    assert [report["input"] for report in reports] == [*paths, "gone.csv"]
    good = [report for report in reports if report["error"] is None]
    assert rates(good) == pytest.approx([90, 60], abs=2)
    assert all(r["triage"]["level"] == "cannot_assess" for r in reports if r not in good)
    assert len(err.splitlines()) == 5 + 1
    assert "fault in hfscope" not in err


def test_cannot_assess_is_a_result_and_not_a_failure(tmp_path, analyze):
    write_sound(tmp_path / "silent.wav", hfscope.Signal(np.zeros(20_000), 2000))
    status, out, _ = analyze(tmp_path / "silent.wav")
    assert status == 0
    assert "CANNOT ASSESS" in out
    assert "withheld" in out


def test_text_gives_the_result_then_its_evidence_and_marks_simulated_data(tmp_path, analyze):
    write_exam(tmp_path / "exam", synthetic_exam("gallop", heart_rate_bpm=88))
    lines = analyze(tmp_path / "exam")[1].splitlines()
    assert "SIMULATED" in lines[0]
    assert "SIGNS OF HEART FAILURE" in lines[1]
    assert any("Heart rate" in line and "88 bpm" in line for line in lines)


def test_an_ecg_pairs_or_stands_alone_and_a_stated_delay_calibrates_emat(ward, analyze):
    np.savetxt("ecg.csv", synthetic_exam("normal", 6, 60).recordings[0].ecg.samples, "%d")
    ecg = ("--ecg", "ecg.csv", "--ecg-rate", 500, "--json")
    (alone,), (paired,) = analyze(*ecg)[1], analyze("ward/a.wav", *ecg, "--site", "aortic")[1]
    (calibrated,) = analyze("ward/a.wav", *ecg, "--sound-delay", 20)[1]
    assert rates([alone]) == pytest.approx([60], abs=1)
    assert paired["recordings"][0]["site"] == "aortic"
    before, after = (r["recordings"][0]["measurements"] for r in (paired, calibrated))
    assert (before["emat_calibrated"], after["emat_calibrated"]) == (False, True)
    assert before["emat_ms"] - after["emat_ms"] == pytest.approx(20, abs=1)


def test_manifest_rows_of_one_exam_give_one_report_and_one_table_row_each(ward, analyze):
    (ward / "m.csv").write_text("pcg,site,exam\na.wav,mitral,x\nb.wav,,y\nc.wav,mitral,x\n")
    _, reports, _ = analyze("--manifest", "ward/m.csv", "--json", "--csv", "out.csv")
    assert [len(report["recordings"]) for report in reports] == [2, 1]
    assert [(row["input"], row["recording"]) for row in rows()] == [
        ("x", "1"),
        ("x", "2"),
        ("y", "1"),
    ]
    assert [float(row["heart_rate_bpm"]) for row in rows()] == pytest.approx([60, 90, 75], abs=2)


def test_the_thesis_chain_is_one_flag_and_each_step_can_be_overridden(ward, analyze):
    arguments = ("ward/a.wav", "--json", "--thesis", "--vote", "any")
    (plain,), (equalised,) = analyze(*arguments)[1], analyze(*arguments, "--profile", "etz-1")[1]
    chosen = [plain["methods"][step] for step in ("r_peaks", "denoiser", "vote")]
    assert chosen == ["thesis", "sym8", "any"]
    assert plain["recordings"] != equalised["recordings"]


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "a.wav b.wav --ecg e.csv",
        "a.wav --jobs 0",
        "a.wav --jobs two",
        "a.wav --ecg-rate nan",
        "a.wav --site elbow",
        "a.wav --denoiser none-such",
        "a.wav --resume",
        "a.wav --jobs 2 --scheduler somewhere",
        "--manifest m.csv --csv m.csv --overwrite",
    ],
)
def test_wrong_usage_exits_with_2(arguments):
    with pytest.raises(SystemExit, match="2"):
        main(["analyze", *arguments.split()])


@pytest.mark.parametrize("flag", ["--model", "--profile", "--csv"])
def test_a_bad_option_stops_the_batch_with_one_line(ward, analyze, flag):
    status, out, err = analyze("ward", flag, "no/such")
    assert (status, out, len(err.splitlines())) == (1, "", 1)


def test_a_table_that_exists_is_replaced_only_on_request(ward, analyze):
    (ward.parent / "out.csv").write_text("name,score\nTest Patient,3\n")
    assert analyze("ward", "--csv", "out.csv")[0] == 1
    assert analyze("ward", "--csv", "out.csv", "--resume")[0] == 1
    assert rows() == [{"name": "Test Patient", "score": "3"}]
    assert analyze("ward", "--csv", "out.csv", "--overwrite")[0] == 0
    assert len(rows()) == 3


def test_overwrite_replaces_an_earlier_table_however_long(tmp_path):
    path = tmp_path / "out.csv"
    table = Table(path, "", resume=False, overwrite=False)
    for number in range(150):
        table.add(hfscope.Report(input=str(number)))
    Table(path, "", resume=False, overwrite=True)
    assert rows(path) == []


def test_overwrite_never_costs_a_recording(ward, analyze):
    write_exam(ward / "exam", synthetic_exam(seconds=5))
    (ward / "counts.csv").write_text("\n".join(str(i % 50) for i in range(500)))
    (ward / "two.csv").write_text("a,b\n" + "\n".join(f"{i % 50},{i % 70}" for i in range(500)))
    for path in (*(ward / "exam").glob("ecg*"), ward / "exam/exam.json", *ward.glob("*.csv")):
        before = path.read_bytes()
        status, _, err = analyze("ward", "--csv", path, "--overwrite")
        assert (status, path.read_bytes()) == (1, before)
        assert "another name" in err


def test_resume_after_a_crash_in_mid_line_ends_with_the_table_of_an_unbroken_run(ward, analyze):
    table = ward / "out.csv"  # among the inputs, where users will put it
    analyze("ward", "--csv", table)
    whole = table.read_bytes()
    table.write_bytes(whole[: whole.index(b"b.wav") + 40])
    status, reports, _ = analyze("ward", "--csv", table, "--resume", "--json")
    assert (status, rates(reports)) == (0, pytest.approx([75, 90], abs=2))
    assert table.read_bytes() == whole


def test_resume_tries_a_failed_input_again_and_puts_it_in_its_place(ward, analyze):
    arguments = ("late.wav", "ward/a.wav", "--csv", "out.csv", "--resume")
    assert analyze(*arguments)[0] == 1
    shutil.copy("ward/b.wav", "late.wav")
    assert analyze(*arguments)[0] == 0
    assert [(r["input"], r["error"]) for r in rows()] == [("late.wav", ""), ("ward/a.wav", "")]


def test_resume_does_not_mix_two_methods_in_one_table(ward, analyze):
    analyze("ward/a.wav", "--csv", "out.csv")
    status, _, err = analyze("ward", "--csv", "out.csv", "--resume", "--denoiser", "sym8")
    assert (status, len(rows())) == (1, 1)
    assert "other options" in err


@given(st.text(" \t\r\n=+-@\"',;心\udc80a", min_size=1))
def test_any_file_name_stays_inert_text_and_is_found_again(tmp_path, name):
    path = tmp_path / "out.csv"
    Table(path, "", resume=False, overwrite=True).add(hfscope.Report(input=name))
    (row,) = rows(path)
    assert row["input"].lstrip()[:1] not in set("=+-@")
    assert Table(path, "", resume=True, overwrite=False).still_to_do([name, "b", name]) == [1, 2]


def test_analysing_a_saved_exam_imports_nothing_heavy(tmp_path):
    write_exam(tmp_path / "exam", synthetic_exam(seconds=5))
    code = (
        "import sys; from hfscope.cli.main import main; main(['analyze', sys.argv[1]]);"
        "heavy = {'torch', 'librosa', 'PyQt5', 'pandas', 'wfdb', 'sounddevice', 'distributed'};"
        "sys.exit(' '.join(heavy & sys.modules.keys()) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", code, tmp_path / "exam"], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_file_that_was_cut_short_is_analysed_and_the_user_is_told(ward, analyze):
    content = (ward / "a.wav").read_bytes()
    (ward / "cut.wav").write_bytes(content[: len(content) * 9 // 10])
    write_exam(ward / "saved", hfscope.read(ward / "cut.wav"))
    status, reports, _ = analyze(
        "ward/a.wav", "ward/cut.wav", "ward/saved", "--json", "--csv=out.csv"
    )
    recordings = [report["recordings"][0] for report in reports]
    told = ["file is missing" in " ".join(r["quality"]["reasons"]) for r in recordings]
    assert (status, told) == (0, [False, True, True])
    assert ["file is missing" in row["reasons"] for row in rows()] == told
    assert recordings[1]["heart_rate_bpm"] == pytest.approx(RATES_BPM["a.wav"], abs=3)
