import gzip
import json

import pytest
import soundfile

from hfscope.acquisition.simulator.synthetic import synthetic_exam, synthetic_heart
from hfscope.cli.evaluate import table
from hfscope.cli.main import main


@pytest.fixture
def one_record(tmp_path):
    """A simulated record laid out as MIT-BIH is, with one of its beats left unmarked."""
    ecg = synthetic_exam(seconds=20, heart_rate_bpm=60).recordings[0].ecg
    beats_s = [r_s for r_s in synthetic_heart(seconds=20, heart_rate_bpm=60).r_peaks_s if r_s < 20]
    del beats_s[5]
    (tmp_path / "mitdb").mkdir()
    soundfile.write(tmp_path / "mitdb" / "100.flac", ecg.samples / 4096, 500)
    rows = "".join(f"mitdb/100.flac,{ecg.index(r_s)},N\n" for r_s in beats_s)
    (tmp_path / "mitdb" / "beats.csv.gz").write_bytes(
        gzip.compress(f"ecg,sample,symbol\n{rows}".encode())
    )
    return tmp_path


def test_json_gives_one_line_for_each_method(one_record, capsys):
    methods = ["--method", "network", "trend-slope"]
    assert main(["evaluate", "r-peaks", "--data", str(one_record), "--json", *methods]) == 0
    rows = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [(row["method"], row["missed"], row["spurious"]) for row in rows] == [
        ("network", 0, 1),
        ("trend-slope", 0, 1),
    ]


def test_help_lists_the_steps_and_not_the_modules_that_serve_them(capsys):
    with pytest.raises(SystemExit):
        main(["evaluate", "--help"])
    listed = [line.split()[0] for line in capsys.readouterr().out.splitlines() if line.strip()]
    assert {"r-peaks", "ecg-waves", "ecg-quality"} <= set(listed)
    assert "events" not in listed


@pytest.mark.parametrize("arguments", [[], ["astrology"], ["r-peaks"]])
def test_a_missing_or_unknown_step_or_folder_is_a_usage_error(arguments):
    with pytest.raises(SystemExit) as stopped:
        main(["evaluate", *arguments])
    assert stopped.value.code == 2


@pytest.mark.parametrize("step", ["r-peaks", "ecg-waves", "ecg-quality"])
@pytest.mark.parametrize("folder", [".", "absent"])
def test_a_folder_without_the_data_gets_one_line(tmp_path, capsys, step, folder):
    options = [] if step == "ecg-quality" else ["--method", "network"]
    assert main(["evaluate", step, "--data", str(tmp_path / folder), *options]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert str(tmp_path) in line


def test_a_part_without_records_is_an_error_and_not_an_empty_table(one_record, capsys):
    options = ["--part", "choosing", "--method", "network"]
    assert main(["evaluate", "r-peaks", "--data", str(one_record), *options]) == 1
    assert "Nothing" in capsys.readouterr().err


def test_the_table_is_aligned_markdown_with_a_dash_for_no_value():
    assert table([{"method": "a", "f1": 0.99712}, {"method": "b", "f1": None}]).splitlines() == [
        "| method | f1     |",
        "| ------ | ------ |",
        "| a      | 0.9971 |",
        "| b      | -      |",
    ]
