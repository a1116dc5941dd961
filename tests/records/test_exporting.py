"""Each export is read back by a reader that is not ours, and then by ours."""

import base64
import io
import json
import wave
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pandas as pd
import pyedflib
import pytest
import soundfile
from fhir.resources.R4B.bundle import Bundle
from hypothesis import given, settings
from hypothesis import strategies as st

from hfscope.domain.errors import InputError, StorageError
from hfscope.domain.exam import Recording, Review
from hfscope.domain.patient import Clinical, Newborn, OximetryRound, Patient, Peptide
from hfscope.domain.report import Finding, Measurements, RecordingReport, Report, Screening, Triage
from hfscope.domain.signal import Signal, Span
from hfscope.records.archive.store import Archive
from hfscope.records.exporting import EXPORTS, export
from hfscope.records.manifest import read_manifest
from hfscope.records.reading import read
from tests.records.exams import counts, full_exam, small_exam, sound
from tests.records.formats.test_thesis_files import ECG_HEADINGS, FORM_HEADINGS

SIGNAL_FORMATS = ("thesis", "wfdb", "edf")
REPORT = Report(
    recordings=(RecordingReport("mitral", 0.2, 72.0, measurements=Measurements(emat_ms=95.0)),),
    findings=(Finding("murmur", 0.9, True, "m"), Finding("heart_failure", None, None, "h")),
    triage=Triage("indeterminate", ("At 97 years the threshold is higher.",)),
)


def with_gap():
    exam = small_exam()
    ecg = replace(exam.recordings[0].ecg, gaps=(Span(0.1, 0.12, "leads_off"),))
    return replace(exam, recordings=(replace(exam.recordings[0], ecg=ecg),))


def test_the_thesis_files_have_its_headings_and_a_mark_for_excel(tmp_path):
    exam = small_exam(
        patient=Patient("测试", "", "male", 67), clinical=Clinical(Peptide("BNP", 5, bound="<"))
    )
    form, ecg, wav = export([exam], tmp_path, "thesis")
    assert [p.name[-13:] for p in (form, ecg, wav)] == [
        f"67岁男_{suffix}" for suffix in ("病理数据.csv", "心电数据.csv", "心音数据.wav")
    ]
    assert ecg.read_bytes().startswith(f"\ufeff{ECG_HEADINGS}\r\n".encode())
    assert form.read_bytes().startswith(f"\ufeff{FORM_HEADINGS}\r\n".encode())
    assert pd.read_csv(ecg)["心电模拟值"].tolist() == counts(100).tolist()
    filled = pd.read_csv(form).iloc[0]
    assert filled[["采集时长", "姓名", "BNP 指数", "心音数据保存位置"]].tolist() == [
        0.2,
        "测试",
        "<5",
        wav.name,
    ]
    with wave.open(str(wav)) as file:
        assert np.array_equal(np.frombuffer(file.readframes(999), "<i2"), sound(400) * 32768)
    assert "测试".encode("unicode_escape") not in wav.read_bytes()


def test_a_wfdb_record_holds_the_samples_as_its_specification_says(tmp_path):
    header, signals = export([with_gap()], tmp_path, "wfdb")
    record, *channels = (line.split() for line in header.read_text().splitlines()[:3])
    assert record[1:] == ["2", "2000", "400", "09:30:15", "04/03/2026"]
    assert [(channel[1], channel[-1]) for channel in channels] == [("24", "PCG"), ("24", "ECG")]
    octets = np.frombuffer(signals.read_bytes(), np.uint8).reshape(-1, 2, 3).astype(int)
    digital = (octets @ [1, 2**8, 2**16] + 2**23) % 2**24 - 2**23
    pcg, ecg = (digital / [float(channel[2].split("(")[0]) for channel in channels]).T
    assert np.array_equal(pcg, sound(400))
    assert np.flatnonzero(digital[:, 1] == -(2**23)).tolist() == list(range(200, 240))
    assert ecg[:200:4] == pytest.approx(counts(50), abs=1e-3)


def test_an_edf_opens_in_edflib_with_its_samples_patient_and_gaps(tmp_path):
    (path,) = export([with_gap()], tmp_path, "edf")
    with pyedflib.EdfReader(str(path)) as edf:
        assert edf.filetype == pyedflib.FILETYPE_EDFPLUS
        assert edf.getSignalLabels() == ["PCG mitral", "ECG"]
        assert edf.getSampleFrequencies().tolist() == [2000, 500]
        assert np.array_equal(edf.readSignal(0)[:400], sound(400))
        assert np.array_equal(edf.readSignal(1)[:100], counts(100))
        assert (edf.getPatientName(), edf.getPatientCode()) == ("Test Patient", "A-1")
        assert str(edf.getStartdatetime()) == "2026-03-04 09:30:15"
        gaps = [
            (a, b) for a, b, text in zip(*edf.readAnnotations(), strict=True) if "No ECG" in text
        ]
    assert gaps == [pytest.approx((0.1, 0.02)), pytest.approx((0.2, 0.8))]


def test_signals_on_different_clocks_line_up_for_other_programs(tmp_path):
    def pulse(rate_hz, start_s):
        times_s = start_s + np.arange(round(10 * rate_hz)) / rate_hz
        return Signal(np.exp(-(((times_s - 9) / 0.02) ** 2)) / 2, rate_hz, "mV", start_s)

    exam = small_exam(recordings=(Recording(pulse(4000.4, 0.0), pulse(497.3, 0.25)),))
    with pyedflib.EdfReader(str(export([exam], tmp_path, "edf")[0])) as edf:
        peaks_s = [edf.readSignal(i).argmax() / edf.getSampleFrequency(i) for i in (0, 1)]
    assert peaks_s == pytest.approx([9, 9], abs=0.001)


@pytest.mark.parametrize("format", SIGNAL_FORMATS)
def test_an_export_opens_again_with_its_sites_profile_gaps_and_simulated_mark(tmp_path, format):
    exam = full_exam()
    first, *rest = exam.recordings
    exam = replace(exam, recordings=(replace(first, cut_short=True), *rest))
    (again,) = (one.read() for one in read_manifest(export([exam], tmp_path, format)[-1]))
    assert (again.simulated, again.mode, again.patient.name) == (True, "newborn", "测试 Patient")
    assert (again.clinical.peptide, again.clinical.history) == (
        exam.clinical.peptide,
        exam.clinical.history,
    )
    for before, after in zip(exam.recordings, again.recordings, strict=True):
        assert (after.site, after.profile) == (before.site, before.profile)
        assert after.cut_short == before.cut_short
        assert (after.ecg.gaps, after.pcg.gaps) == (before.ecg.gaps, before.pcg.gaps)
        assert after.ecg.start_s == pytest.approx(before.ecg.start_s, abs=0.001)


@pytest.mark.parametrize("format", SIGNAL_FORMATS)
@pytest.mark.parametrize("role", ["pcg", "ecg"])
@settings(max_examples=6)
@given(
    st.lists(st.floats(-1, 1, width=16), min_size=2, max_size=40), st.sampled_from([1e-3, 1, 3e4])
)
def test_one_signal_at_any_scale_comes_back(tmp_path, format, role, values, scale):
    signal = Signal(np.array(values) * scale, 500, "FS" if role == "pcg" else "mV")
    exam = small_exam(recordings=(Recording(**{role: signal}),))
    (again,) = read(export([exam], tmp_path, format)[0]).recordings
    assert list(again.signals) == [role]
    assert again.signals[role].samples == pytest.approx(signal.samples, abs=scale * 1e-4)


@settings(max_examples=20)
@given(st.text("=+-@'\",;\t\n <b>/.1张", max_size=8).map(str.strip))
def test_a_name_is_no_formula_in_a_spreadsheet_and_comes_back(tmp_path_factory, name):
    folder = tmp_path_factory.mktemp("out")
    exam = small_exam(name, clinical=Clinical(history=name))
    for format, column in (("table", "name"), ("thesis", "姓名")):
        path = export([exam], folder, format)[0]
        cell = pd.read_csv(path, dtype=str, keep_default_na=False)[column][0]
        assert cell in (name, f"'{name}")
        assert not cell.startswith(("=", "+", "-", "@"))
    assert (read(path).patient.name, read(path).clinical.history) == (name, name)


def test_a_fhir_bundle_is_valid_and_holds_values_signals_and_result(tmp_path):
    (path,) = export([(full_exam(), REPORT)], tmp_path, "fhir")
    bundle = Bundle.model_validate_json(path.read_bytes())
    by_url = {entry.fullUrl: entry.resource for entry in bundle.entry}
    report = bundle.entry[-1].resource
    results = {by_url[r.reference].code.coding[0].code: by_url[r.reference] for r in report.result}
    assert by_url[report.subject.reference].name[0].text == "测试 Patient"
    assert (
        results["33762-6"].valueQuantity.comparator,
        results["33762-6"].valueQuantity.value,
    ) == (">", 35000)
    assert results["8867-4"].valueQuantity.value == 72
    assert "Uncalibrated" in results["emat"].note[0].text
    assert (results["murmur"].valueBoolean, results["heart_failure"].valueBoolean) == (True, None)
    ecg = results["131328"].valueSampledData.data.split()
    assert (ecg[:3], ecg.count("E")) == (["0", "37", "74"], 20)
    assert report.conclusionCode[0].coding[0].code == "indeterminate"
    assert bundle.meta.security[0].code == "HTEST"
    media = json.loads(path.read_bytes())["entry"][-3]["resource"]
    wav = io.BytesIO(base64.b64decode(media["content"]["data"]))
    assert np.array_equal(soundfile.read(wav)[0], sound(800))


def test_the_table_has_a_row_for_each_saved_exam_and_blank_is_not_zero(tmp_path):
    archive = Archive(tmp_path / "archive")
    paths = [
        archive.save(small_exam(clinical=Clinical(Peptide("BNP", 0))), REPORT),
        archive.save(small_exam()),
    ]
    table = pd.read_csv(export(paths, tmp_path, "table")[0], dtype=str, keep_default_na=False)
    shown = table[["peptide_value", "heart_rate_bpm", "triage", "sites", "duration_s"]]
    assert shown.values.tolist() == [
        ["0.0", "72.0", "indeterminate", "mitral", "0.2"],
        ["", "", "", "mitral", "0.2"],
    ]


def test_the_table_says_when_a_saturation_is_uncalibrated(tmp_path):
    path = export([full_exam(), small_exam()], tmp_path, "table")[0]
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    shown = table[["spo2_foot_percent", "spo2_calibrated"]]
    assert shown.values.tolist() == [["94.0", "False"], ["", ""]]


@pytest.mark.parametrize("format", EXPORTS)
def test_a_deidentified_export_has_no_name_id_date_or_free_text(tmp_path, format):
    exam = full_exam()
    exam = replace(
        exam,
        patient=Patient("Secret", "Secret-1", "female", 97),
        clinical=replace(exam.clinical, history="Secret", admission_reason="Secret", note="Secret"),
        newborn=replace(exam.newborn, mother_id="Secret"),
        recordings=tuple(
            replace(r, profile=replace(r.profile, name="Secret")) for r in exam.recordings
        ),
        source="Secret.wav",
        source_name="Secret.wav",
        reviews=(Review("Secret", exam.started_at, "Secret"),),
    )

    def leaks(deidentify):
        paths = export([(exam, REPORT)], tmp_path / str(deidentify), format, deidentify)
        content = b" ".join(path.name.encode() + path.read_bytes() for path in paths)
        dates = ("2026-03", "20260304", "/2026", "MAR-2026", "04.03.26", "09:30", "09.30")
        telling = ("Secret", exam.exam_id, "97 years", "97岁", *dates)
        return [word for word in telling if word.encode() in content]

    assert "Secret" in leaks(False) or format == "marks"  # which holds only times
    assert leaks(True) == []


def test_deidentified_exams_of_one_patient_share_a_pseudonym_and_age_stops_at_90(tmp_path):
    patients = [Patient("A", "1", None, 97), Patient("A", "1", None, 98), Patient(), Patient()]
    table = pd.read_csv(
        export([small_exam(patient=p) for p in patients], tmp_path, "table", True)[0]
    )
    assert table.patient_id.factorize()[0].tolist() == [0, 0, 1, 2]
    assert table.age_years[:2].tolist() == [90, 90]


@pytest.mark.parametrize("format", EXPORTS)
def test_exporting_again_overwrites_nothing(tmp_path, format):
    exam = small_exam()
    first = {path: path.read_bytes() for path in export([exam], tmp_path, format)}
    second = export([replace(exam, patient=Patient("Other"))], tmp_path, format)
    assert {path: path.read_bytes() for path in first} == first
    assert sorted(tmp_path.iterdir()) == sorted([*first, *second])


def test_what_cannot_be_exported_is_said(tmp_path):
    with pytest.raises(InputError, match="no recording"):
        export([small_exam(recordings=())], tmp_path, "edf")
    (tmp_path / "file").touch()
    with pytest.raises(StorageError, match="another place"):
        export([small_exam()], tmp_path / "file", "edf")


@pytest.mark.parametrize("deidentify", [False, True])
def test_the_table_has_the_latest_round_and_the_caution_on_a_pass(tmp_path, deidentify):
    at = datetime.now(UTC)
    rounds = (OximetryRound(at, 98, 98, True), OximetryRound(at - timedelta(hours=2), 92, 91))
    exam = replace(small_exam(), newborn=Newborn(4, oximetry=rounds), mode="newborn")
    report = Report(screening=Screening("pass", summary="Too young.", cautioned=True))
    folder = Archive(tmp_path / "archive").save(exam, report)
    (path,) = export([folder], tmp_path / "out", "table", deidentify=deidentify)
    (row,) = pd.read_csv(path, keep_default_na=False).itertuples()
    assert (row.spo2_foot_percent, row.spo2_room_air, row.cautioned) == (98, True, True)
    assert row.summary == ("" if deidentify else "Too young.")
