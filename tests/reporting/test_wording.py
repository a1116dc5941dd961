from dataclasses import replace

import pytest

from hfscope.analysis.pipeline import reassess
from hfscope.domain.report import Measurements, RecordingReport
from hfscope.records.archive.entry import read_entry
from hfscope.records.archive.store import Archive
from hfscope.reporting import theme
from hfscope.reporting.entries import result_of
from hfscope.reporting.wording import detail_rows, measurement_rows, tone_of
from tests.marked import marked_exam


def rows(mode="adult", **measured):
    report = RecordingReport("mitral", 10, measurements=Measurements(**measured))
    return {row.name: (row.value, row.spread) for row in measurement_rows(report, mode)}


@pytest.mark.parametrize(("percent", "shown"), [(14.96, "14.9%"), (15, "15.0%"), (20.37, "20.4%")])
def test_a_percent_emat_is_rounded_but_never_up_to_its_limit(percent, shown):
    assert rows(emat_percent=percent, emat_calibrated=True)["%EMAT"][0] == shown


def test_an_uncalibrated_emat_says_so_beside_its_spread():
    measured = Measurements(emat_ms=92, spread={"emat_ms": 6})
    report = RecordingReport("mitral", 10, measurements=measured)
    assert detail_rows(report, "adult") == [("EMAT, uncalibrated", "92 ms", "IQR 6")]


def test_what_was_not_measured_shows_no_figure():
    assert set(rows().values()) == {("–", "")}


def test_a_newborn_has_no_adult_measurements():
    assert set(rows("newborn", emat_ms=60)) == {"Heart rate", "Rhythm", "QRS width"}


@pytest.mark.parametrize(("rate_bpm", "tone"), [(70, theme.CLEAR), (45, theme.CAUTION)])
def test_no_signs_is_green_only_when_nothing_else_needs_attention(rate_bpm, tone, tmp_path):
    exam, report = marked_exam(seconds=4)
    recordings = (replace(report.recordings[0], heart_rate_bpm=rate_bpm),)
    report = reassess(replace(report, recordings=recordings), exam)
    assert (report.triage.level, tone_of(report)) == ("no_signs_found", tone)
    listed = read_entry(Archive(tmp_path).save(exam, report))
    assert result_of(listed) == f"{tone.symbol} No signs found"
