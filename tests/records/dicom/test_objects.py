import io
import subprocess
from dataclasses import replace
from datetime import datetime, timedelta, timezone

import numpy as np
import pydicom
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.patient import Clinical, Newborn, Patient, Peptide
from hfscope.domain.report import Report
from hfscope.domain.signal import Signal, Span
from hfscope.records.dicom.objects import exam_objects
from tests.marked import marked_exam
from tests.orthanc import program

PDF = b"%PDF-1.4 odd length"
NOON_IN_BEIJING = datetime(2025, 3, 4, 12, 0, 0, tzinfo=timezone(timedelta(hours=8)))

pytestmark = pytest.mark.filterwarnings("error")  # pydicom warns of each invalid value


def written(exam, report=None, language="en"):
    """Each object, read back from its bytes."""
    objects = []
    for dataset in exam_objects(exam, report or Report(), PDF, language):
        dataset.save_as(file := io.BytesIO(), enforce_file_format=True)
        objects.append(pydicom.dcmread(io.BytesIO(file.getvalue())))
    return objects


def waveform(**signals):
    return written(Exam((Recording(**signals),), started_at=NOON_IN_BEIJING))[0]


def awkward_exams():
    adult, _ = marked_exam(seconds=3, patient=Patient("张三", "A-1", "male", 71))
    baby, _ = marked_exam(seconds=3, mode="newborn", newborn=Newborn(30, 39, 3250))
    gap = (Span(0.5, 1.0, "leads_off"),)
    noise = np.random.default_rng(0).normal(size=4000) / 7
    loose = Recording(
        Signal(noise, 48000 / 7, gaps=(Span(0.1, 0.2),)), Signal(noise, 2000, "?", 0, gap)
    )
    return [adult, baby, Exam((loose,), Patient("=1+1^\\\n" + "长" * 99, "a\\b", "other", 0.5))]


@pytest.mark.parametrize("exam", awkward_exams(), ids=["adult", "newborn", "loose file"])
def test_dciodvfy_finds_no_error(exam, tmp_path):
    kinds = {"ECG": "GeneralECG", "AU": "BasicVoice", "DOC": "EncapsulatedPDF"}
    for dataset in written(exam):
        if dataset.Modality == "AU":
            # dciodvfy does not know General Audio. Basic Voice Audio is made of the same modules.
            assert dataset.SOPClassUID == "1.2.840.10008.5.1.4.1.1.9.4.2"
            voice = pydicom.uid.BasicVoiceAudioWaveformStorage
            dataset.SOPClassUID = dataset.file_meta.MediaStorageSOPClassUID = voice
        dataset.save_as(tmp_path / "object.dcm")
        checking = [program("dciodvfy"), tmp_path / "object.dcm"]
        said = subprocess.run(checking, capture_output=True, errors="replace", text=True).stderr
        assert kinds[dataset.Modality] in said
        assert "Error" not in said, said


@given(st.lists(st.integers(-(2**15), 2**15 - 1), min_size=1, max_size=50))
def test_16_bit_sound_is_stored_bit_for_bit(steps):
    sound = waveform(pcg=Signal(np.array(steps) / 2**15, 4000))
    assert np.frombuffer(sound.WaveformSequence[0].WaveformData, "<i2").tolist() == steps


@given(st.lists(st.integers(0, 2**16 - 1), min_size=1, max_size=50))
def test_counts_of_up_to_16_bits_come_back_whole_and_claim_no_volts(counts):
    ecg = waveform(ecg=Signal(np.array(counts), 500, "count"))
    assert ecg.waveform_array(0)[:, 0] == pytest.approx(counts, abs=1e-6)
    channel = ecg.WaveformSequence[0].ChannelDefinitionSequence[0]
    assert channel.ChannelSensitivityUnitsSequence[0].CodeValue == "[arb'U]"


@given(st.lists(st.floats(-8, 8, width=32), min_size=1, max_size=50))
def test_millivolts_come_back_as_microvolts_within_half_a_step(millivolts):
    ecg = waveform(ecg=Signal(np.array(millivolts), 360, "mV"))
    assert ecg.waveform_array(0)[:, 0] == pytest.approx(1000 * np.array(millivolts), abs=0.13)


def test_a_gap_is_padded_and_named_and_keeps_its_length():
    ecg = waveform(
        ecg=Signal(np.arange(1000), 500, "count", 0.25, (Span(0.75, 1.25, "leads_off"),))
    )
    group, (note,) = ecg.WaveformSequence[0], ecg.WaveformAnnotationSequence
    padded = np.frombuffer(group.WaveformData, "<i2") == np.frombuffer(
        group.WaveformPaddingValue, "<i2"
    )
    assert np.flatnonzero(padded).tolist() == list(range(250, 500))
    assert (note.UnformattedTextValue, note.ReferencedTimeOffsets) == ("Leads off", [0.5, 1.0])
    assert ecg.AcquisitionDateTime == "20250304120000.250000+0800"


@pytest.mark.parametrize(
    ("role", "rate_hz", "allowed_hz"),
    [("ecg", 2000, 1000), ("ecg", 100, 200), ("pcg", 48000, 44100)],
)
def test_a_rate_that_the_class_forbids_is_resampled_and_said_to_be(role, rate_hz, allowed_hz):
    stored = waveform(**{role: Signal(np.sin(np.arange(rate_hz) * 10 * np.pi / rate_hz), rate_hz)})
    group = stored.WaveformSequence[0]
    assert (group.SamplingFrequency, group.WaveformOriginality) == (allowed_hz, "DERIVED")
    expected = np.sin(np.arange(allowed_hz) * 10 * np.pi / allowed_hz)
    assert stored.waveform_array(0)[20:-20, 0] == pytest.approx(expected[20:-20], abs=0.01)


def test_four_sites_at_once_send_four_sounds_one_ecg_and_one_report_in_one_study():
    objects = written(*marked_exam(seconds=3, mode="newborn", newborn=Newborn(50, 39, 3250)))
    assert sorted(each.Modality for each in objects) == ["AU", "AU", "AU", "AU", "DOC", "ECG"]
    assert len({each.StudyInstanceUID for each in objects}) == 1
    assert len({each.SOPInstanceUID for each in objects}) == 6
    assert (objects[0].PatientAge, objects[0].PatientWeight) == ("002D", 3.25)
    assert objects[0].StudyDescription.startswith("SIMULATED")
    assert objects[-1].EncapsulatedDocument[: objects[-1].EncapsulatedDocumentLength] == PDF


def test_a_new_bnp_makes_a_new_report_and_a_new_id_a_new_study():
    exam, report = marked_exam(seconds=3)

    def uids(**changes):
        return [each.SOPInstanceUID for each in written(replace(exam, **changes), report)]

    assert uids(source="moved") == uids()
    *waveforms, document = uids(clinical=Clinical(Peptide("BNP", 800)))
    assert waveforms == uids()[:-1]
    assert document != uids()[-1]
    assert not set(uids(patient=Patient(patient_id="B"))) & set(uids())


def test_exams_without_an_id_are_never_merged_into_one_patient():
    first, second = (written(Exam(()))[0].PatientID for _ in range(2))
    assert first != second


@given(st.text("aZ 张é😀^=\\\n\0\x1b\ud800", max_size=80))
def test_any_name_stays_one_name(name):
    (document,) = written(Exam((), Patient(name)))
    assert document["PatientName"].VM <= 1
    assert len(document.PatientName.components) <= 1


def test_an_id_too_long_for_dicom_is_refused_and_not_cut():
    with pytest.raises(InputError, match="64"):
        written(Exam((), Patient(patient_id="7" * 65)))
