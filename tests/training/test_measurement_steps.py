import json

import pandas as pd
import pytest

from hfscope.cli.main import main


@pytest.fixture
def evaluate(data, tmp_path, capsys):
    """Runs a step on the first ten normal adults of CinC source a in fold 0."""
    heading, *lines = (data / "recordings.csv").read_text().splitlines()
    chosen = [line for line in lines if ",cinc2016-a," in line and ",0,,normal,Normal,good" in line]
    chosen = [line.replace("cinc2016/", f"{data}/cinc2016/") for line in chosen[:10]]
    (tmp_path / "recordings.csv").write_text("\n".join([heading, *chosen]))
    marks = pd.read_csv(data / "heart_sounds.csv.gz")
    marks = marks.assign(pcg=f"{data}/" + marks.pcg)
    marks[marks.pcg.isin(line.split(",")[0] for line in chosen)].to_csv(
        tmp_path / "heart_sounds.csv.gz"
    )

    def run(step):
        assert main(["evaluate", step, "--data", str(tmp_path), "--json"]) == 0
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


def test_gallops_added_to_real_adults_are_found_and_few_are_found_without(evaluate):
    rows = {next(iter(row.values())): row for row in evaluate("gallops")}
    assert rows["all"]["recordings"] == 10
    assert rows["all"]["s3_found"] <= 1
    assert rows["S3 at 60%"]["s3_found"] >= 8
    assert rows["S4 at 60%"]["s4_found"] >= 7
    assert rows["120 bpm with S3"]["s3_found"] >= 8
    assert rows["120 bpm"]["s3_found"] <= 1


def test_emat_of_real_adults_is_given_and_steady(evaluate):
    given, delay, halves = evaluate("emat")
    assert given["given_share"] >= 0.85
    assert delay["median_error_ms"] <= 3
    assert halves["median_error_ms"] <= 5
