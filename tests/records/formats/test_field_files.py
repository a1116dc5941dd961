"""Files in the layouts that other devices and programs write."""

import csv
import shutil
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import savemat

import hfscope
from hfscope.acquisition.sources.lines import LineReader
from hfscope.records.folder_search import find_inputs
from hfscope.records.formats import limits
from hfscope.records.formats.ecg_files import scp

PARSED = ("alivecor.atc", "dicom.dcm", "excel.xlsx", "hl7_aecg.xml", "matlab.mat", "scp_ecg.scp")
DIALECTS = ("opensignals.txt", "biopac_minutes.txt", "shimmer.csv", "apple_watch_de.csv")
DIALECTS += ("withings.csv", "polar_packets.csv", "biosppy_1.txt", "serial_teleplot.txt")
WAVE = np.sin(np.arange(2000) / 9) ** 31


@pytest.fixture(scope="module")
def folder(data):
    return data / "field-files"


@pytest.fixture(scope="module")
def cases(folder):
    with (folder / "expected.csv").open(encoding="utf-8") as lines:
        return list(csv.DictReader(lines))


def test_each_gives_the_right_signal_rate_and_length(folder, cases):
    for case in cases:
        exam = hfscope.read(folder / case["file"], ecg_rate_hz=200 if case["flags"] else None)
        (found,) = hfscope.analyze(exam).recordings
        assert list(exam.recordings[0].signals) == [case["signal"]], case["file"]
        assert found.duration_s == pytest.approx(float(case["duration_s"]), abs=0.1), case["file"]
        assert found.heart_rate_bpm == pytest.approx(float(case["heart_rate_bpm"]), abs=3), case
        assert case["rhythm"] in ("", found.measurements.rhythm), case["file"]


def test_a_folder_search_finds_each_once(folder, cases):
    found = sorted(each.parts[0].path.name for each in find_inputs(folder))
    assert found == sorted(case["file"] for case in cases if case["file"] != "wfdb_mat.mat")


@pytest.mark.parametrize("name", [*PARSED, "phone.m4a", "phone.webm", "phone_pcm.wav"])
def test_the_content_tells_the_format_whatever_the_name(folder, tmp_path, name):
    renamed = shutil.copy(folder / name, tmp_path / "recording.txt")
    assert hfscope.read(renamed).recordings == hfscope.read(folder / name).recordings


@pytest.mark.parametrize("name", ["dicom.dcm", "hl7_aecg.xml", "wfdb_cinc2021.hea", "shimmer.csv"])
def test_lead_ii_is_taken_and_named_unless_another_is_chosen(folder, name):
    second, first = hfscope.read(folder / name), hfscope.read(folder / name, lead="i")
    assert (second.recordings[0].lead, first.recordings[0].lead) == ("II", "I")
    assert second.recordings[0].ecg != first.recordings[0].ecg
    assert any("leads, II was read" in reason for reason in hfscope.analyze(second).triage.reasons)
    with pytest.raises(hfscope.InputError, match=r"no lead V9.*I, II"):
        hfscope.read(folder / name, lead="V9")


@pytest.mark.parametrize("name", [*PARSED[:2], *PARSED[3::2], "withings.csv", "apple_watch_zh.csv"])
def test_a_stated_scale_gives_a_qrs_of_about_a_millivolt(folder, name):
    from hfscope.dsp.ecg_scale import in_millivolts

    (recording,) = hfscope.read(folder / name).recordings
    assert 0.5 < np.ptp(in_millivolts(recording.ecg, recording.profile).samples) < 5


def test_a_port_reads_the_same_samples_as_the_file(folder, cases):
    for case in (case for case in cases if case["file"].startswith("serial")):
        path = folder / case["file"]
        printed = np.array(LineReader().feed(b"\n" + path.read_bytes()))
        ecg = hfscope.read(path, ecg_rate_hz=200).recordings[0].ecg
        np.testing.assert_array_equal(
            printed, np.where(ecg.valid(), ecg.samples, np.inf), path.name
        )


@pytest.mark.parametrize("name", [*PARSED, *DIALECTS, "phone.webm", "phone.m4a"])
@settings(max_examples=12)
@given(st.lists(st.tuples(st.integers(0, 700), st.binary(max_size=4)), max_size=4), st.floats(0, 1))
def test_a_damaged_file_opens_or_is_refused_in_words(folder, tmp_path_factory, name, edits, kept):
    content = bytearray((folder / name).read_bytes())
    for at, replacement in edits:
        content[at : at + 2] = replacement
    path = tmp_path_factory.mktemp("fuzz") / name
    path.write_bytes(content[: max(round(len(content) * kept**0.2), 1)])
    try:
        exam = hfscope.read(path, ecg_rate_hz=200 if "serial" in name else None)
    except hfscope.InputError as error:
        assert name in str(error)
    else:
        assert exam.recordings[0].duration_s > 0


@given(st.lists(st.integers(-(2**15), 2**15 - 1)))
def test_the_default_huffman_code_gives_back_what_was_coded(values):
    def code(value):
        if abs(value) <= 8:
            return "1" * abs(value) + "0" + ("", "0", "1")[int(np.sign(value))]
        width = 8 if -128 <= value < 128 else 16
        return "1" * 9 + str(int(width == 16)) + f"{value % 2**width:0{width}b}"

    bits = "".join(map(code, values))
    packed = np.packbits(np.array(list(bits), dtype=np.uint8)).tobytes()
    assert scp._decoded(packed, [scp._DEFAULT])[: len(values)].tolist() == values


@pytest.mark.parametrize(
    "variables",
    [
        {"ecg": WAVE, "Fs": 250},
        {"ECG": {"data": WAVE[:, None], "sampling_rate": 250.0}},
        {"signal": WAVE, "t": np.arange(2000) / 250},
        {"val": np.tile(WAVE, (12, 1)), "fs": 250},
        {
            "data": np.c_[WAVE * 0, WAVE],
            "labels": ["RSP   ", "ECG100"],
            "isi": 4,
            "isi_units": "ms",
        },
    ],
)
def test_matlab_variables_are_found_as_people_name_them(tmp_path, variables):
    savemat(tmp_path / "a.mat", variables)
    assert hfscope.read(tmp_path / "a.mat").recordings[0].ecg == hfscope.Signal(WAVE, 250, "count")


def test_xml_entities_are_not_expanded(tmp_path, folder):
    text = (folder / "hl7_aecg.xml").read_text()
    entity = '<!DOCTYPE a [<!ENTITY e "1 ">]><AnnotatedECG'
    text = text.replace("<AnnotatedECG", entity).replace("<digits>", "<digits>&e;")
    (tmp_path / "a.xml").write_text(text)
    with pytest.raises(hfscope.InputError, match="not a valid HL7"):
        hfscope.read(tmp_path / "a.xml")


def test_packed_files_are_limited_by_their_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TABLE_BYTES", 2 * limits.MEGABYTE)
    savemat(tmp_path / "a.mat", {"ecg": np.zeros(10**6), "fs": 500}, do_compression=True)
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("xl/sharedStrings.xml", bytes(3 * 10**6))
    for name in ("a.mat", "a.xlsx"):
        with pytest.raises(hfscope.InputError, match="limit of 2 MB"):
            hfscope.read(tmp_path / name)


def test_a_sound_that_was_taken_for_an_ecg_is_named_as_such(folder, tmp_path):
    unlabelled = (folder / "biosppy_1.txt").read_text().replace("PCG", "")
    (tmp_path / "a.txt").write_text(unlabelled)
    (found,) = hfscope.analyze(hfscope.read(tmp_path / "a.txt")).recordings
    assert found.heart_rate_bpm is None
    assert "looks like a heart sound" in found.quality.reasons[0]
