"""The report, as poppler reads and draws it."""

import os
import re
import subprocess
import sys
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from hfscope.analysis.pipeline import analyze
from hfscope.domain.errors import StorageError
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.patient import Clinical, Newborn, OximetryRound, Patient, Peptide
from hfscope.domain.report import RecordingReport, Report, Triage
from hfscope.domain.signal import Signal
from hfscope.domain.sites import SITES
from hfscope.records.reading import read
from hfscope.reporting.language import current_language
from hfscope.reporting.pdf.page import write_pdf
from tests.marked import marked_exam
from tests.orthanc import program

DISCLAIMER = "not a certified medical device"
MARGIN_PT = 26  # a little under 10 mm, inside which any printer prints
A4_PT = (595, 842)


def poppler(tool, *arguments):
    return subprocess.run([program(tool), *arguments], capture_output=True, check=True).stdout


@pytest.fixture
def printed(qapp, tmp_path):
    """Prints, checks that it is one A4 page with no word astray, and returns its text."""
    path = tmp_path / "report.pdf"

    def print_(exam, report, language="en"):
        write_pdf(path, exam, report, language)
        assert re.search(r"Pages: +1\n.*\(A4\)", poppler("pdfinfo", path).decode(), re.DOTALL)
        words = poppler("pdftotext", "-bbox", path, "-").decode()
        boxes = re.findall(r'xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)"', words)
        boxes = np.array(boxes, float)
        assert (boxes[:, 1] > MARGIN_PT).all() and (boxes[:, 3] < A4_PT[1] - MARGIN_PT).all()
        assert (boxes[:, 0] > 0).all() and (boxes[:, 2] < A4_PT[0]).all()
        return " ".join(poppler("pdftotext", "-raw", path, "-").decode().split())

    print_.path = path
    return print_


def test_an_adult_report_names_the_patient_the_result_its_reasons_and_its_versions(printed):
    form = Clinical(Peptide("NT-proBNP", 35000, bound=">"), 35, "Infarction in 2019", "Breathless")
    patient = Patient("Test Patient", "A-1001", "male", 71)
    exam, report = marked_exam("gallop", patient=patient, clinical=form, flagged={(0, 2)})
    text = printed(exam, report)
    for expected in (
        *("Test Patient", "A-1001", "71 years", "NT-proBNP >35000 pg/mL", "Infarction in 2019"),
        *("Signs of heart failure", *report.triage.reasons, "88 bpm", "135 ms", "Median of"),
        *("hfscope 0.1.0, test-model 7", "Signature", "Simulated data"),
    ):
        assert expected in text
    assert text.count(DISCLAIMER) == 1


def test_a_newborn_report_has_the_oximetry_and_no_adult_rule(printed):
    taken = OximetryRound(datetime.now().astimezone(), 96, 88, True, foot_calibrated=False)
    form = Newborn(30, 39, 3250, "M-77", (taken,))
    text = printed(*marked_exam("murmur", 5, "newborn", newborn=form, flagged={(1, 2)}))
    for expected in ("Refer", "30 hours", "39 weeks", "3250 g", "M-77", "88%, uncalibrated"):
        assert expected in text
    assert not re.search("BNP|EMAT|LVST|heart failure", text, re.IGNORECASE)


@pytest.mark.parametrize("language", ["en", "zh_CN"])
@pytest.mark.parametrize("mode", ["adult", "newborn"])
def test_everything_at_its_longest_is_still_one_page_with_the_result_on_it(printed, mode, language):
    rounds = (OximetryRound(datetime.now().astimezone(), 94, 93, True),) * 9
    exam, report = marked_exam(
        seconds=4,
        mode=mode,
        sites=SITES[:5] * 2,
        patient=Patient("长" * 500, "W" * 500),
        clinical=Clinical(
            Peptide("BNP", 900), 30, "History 病史\n" * 50_000, "x" * 9000, paced=True
        ),
        newborn=Newborn(30, 39, 3250, "M" * 500, rounds),
    )
    apart = [replace(r, ecg=replace(r.ecg, start_s=n / 1e3)) for n, r in enumerate(exam.recordings)]
    reasons = tuple(f"Reason-{n} " + "word " * 40 for n in range(60))
    decision = {"triage": replace(report.triage, reasons=reasons, reason_groups=("for",) * 60)}
    if report.screening:
        decision["screening"] = replace(report.screening, reasons=reasons)
    text = printed(replace(exam, recordings=tuple(apart)), replace(report, **decision), language)
    assert "Reason-0 " in text
    assert text.count("mm/s") == 4
    if language == "en":
        shown = len(re.findall("Reason-", text))
        assert f"{60 - shown} more reasons" in text
        assert "[shortened]" in text and "4 of 10 recordings" in text and DISCLAIMER in text


def test_a_long_history_gives_way_before_any_reason_does(printed):
    form = Clinical(Peptide("BNP", 900), 30, "History. " * 5000, "Breathless. " * 5000)
    exam, report = marked_exam("gallop", 5, sites=SITES[:4], clinical=form)
    text = printed(exam, report)
    assert all(reason in text for reason in report.triage.reasons)


def test_a_report_in_chinese_is_searchable_and_leaves_the_window_in_english(printed):
    exam, report = marked_exam("gallop", 5, patient=Patient("王一文", "A-1", "female", 71))
    text = printed(exam, report, "zh_CN")
    assert "王一文" in text and "心力衰竭" in text
    assert not re.search("heart|Signature|Simulated|medical device", text)
    assert current_language() == "en"


@pytest.mark.parametrize("typed", ["<b>x</b> &amp;", "=1+1", "../x", "{name} %1 &x", r") Tj \( (x"])
def test_what_a_user_typed_is_printed_as_typed(printed, typed):
    exam = Exam((), Patient(typed, typed), Clinical(history=typed))
    assert printed(exam, Report()).count(typed) == 3
    assert typed not in poppler("pdfinfo", printed.path).decode()


def test_a_ruler_finds_25_mm_a_second_and_10_mm_a_millivolt(printed):
    times_s = np.arange(5000) / 500
    ecg = Signal(0.5 * np.sin(2 * np.pi * 2.5 * times_s), 500, "mV")
    text = printed(Exam((Recording(ecg=ecg),)), Report(recordings=(RecordingReport(None, 10),)))
    assert "25 mm/s · ECG 10 mm/mV" in text
    picture = poppler("pdftoppm", "-gray", "-r", "254", "-H", "2500", printed.path)  # 10 dots a mm
    _, size, _, pixels = picture.split(b"\n", 3)
    dark = np.frombuffer(pixels, np.uint8).reshape(-1, int(size.split()[0]))[:, 300:1800] < 110
    busy = np.flatnonzero(np.diff(dark.any(axis=1), prepend=False, append=False)).reshape(-1, 2)
    top, bottom = busy[-2 if np.diff(busy[-1]) < 50 else -1]
    assert (bottom - top) / 10 == pytest.approx(10, abs=0.4)
    heights = dark[top:bottom].argmax(axis=0)
    assert 150 / np.abs(np.fft.rfft(heights - heights.mean())).argmax() == pytest.approx(25 / 2.5)


def test_an_exam_that_could_not_be_assessed_says_so_and_shows_no_figure(printed):
    silence = Exam((Recording(pcg=Signal(np.zeros(20_000), 2000)),))
    text = printed(silence, analyze(silence))
    assert "Cannot assess" in text and "withheld" in text
    assert "bpm" not in text and "Simulated" not in text


def test_a_real_recording_prints_its_uncalibrated_emat_as_such(printed, data):
    exam = read(data / "original" / "a0001.hea")
    text = printed(exam, analyze(exam))
    assert re.search(r"\d+ ms \(\d+\)\*", text) and "* Uncalibrated" in text


def test_a_place_that_cannot_be_written_gets_a_sentence(qapp, tmp_path):
    with pytest.raises(StorageError, match="another place"):
        write_pdf(
            tmp_path / "missing" / "report.pdf", Exam(()), Report(triage=Triage("cannot_assess"))
        )


def test_printing_needs_no_display(tmp_path):
    script = (
        "import sys; from hfscope.reporting.pdf.page import *;"
        "write_pdf(sys.argv[1], Exam(()), Report())"
    )
    unseen = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in unseen}
    command = [sys.executable, "-c", script, tmp_path / "report.pdf"]
    assert subprocess.run(command, env=environment, capture_output=True, check=True).stderr == b""
    assert b"Cannot assess" in poppler("pdftotext", tmp_path / "report.pdf", "-")
