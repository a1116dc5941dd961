"""WFDB and EDF from other programs, and pairing."""

import os
import shutil
from datetime import datetime

import numpy as np
import pyedflib.highlevel as edflib
import pytest
import soundfile
import wfdb

from hfscope.domain.errors import InputError
from hfscope.domain.profile import GENERIC
from hfscope.domain.signal import Span
from hfscope.records.reading import read

WAVE = np.sin(np.arange(1000) / 9)


@pytest.mark.parametrize("name", ["a0001.hea", "a0001.dat", "a0001"])
def test_a_cinc_record_gives_its_sound_and_ecg_with_an_unknown_delay(data, name):
    (recording,) = read(data / "original" / name).recordings
    assert np.array_equal(recording.pcg.samples, soundfile.read(data / "original/a0001.wav")[0])
    assert recording.ecg.samples == pytest.approx(
        np.fromfile(data / "original/a0001.dat", "<i2") / 1000
    )
    assert (recording.ecg.unit, recording.site, recording.profile) == ("mV", None, GENERIC)


def cinc_record_with(data, folder, change, rate_hz, subtype):
    for name in ("a0001.hea", "a0001.dat"):
        shutil.copyfile(data / "original" / name, folder / name)
    samples = change(soundfile.read(data / "original/a0001.wav")[0])
    soundfile.write(folder / "a0001.wav", samples, rate_hz, subtype)
    return folder / "a0001.hea", samples


@pytest.mark.parametrize(("times", "subtype"), [(1, "PCM_24"), (1, "FLOAT"), (4, "PCM_16")])
def test_a_records_wav_may_have_been_saved_again(data, tmp_path, times, subtype):
    header, samples = cinc_record_with(
        data, tmp_path, lambda sound: sound.repeat(times), 2000 * times, subtype
    )
    (recording,) = read(header).recordings
    assert recording.pcg.rate_hz == 2000 * times
    assert np.array_equal(recording.pcg.samples, samples)


def test_a_records_wav_that_was_trimmed_no_longer_fits_its_ecg(data, tmp_path):
    header, _ = cinc_record_with(data, tmp_path, lambda sound: sound[2000:], 2000, "PCM_24")
    with pytest.raises(InputError, match="not as long as"):
        read(header)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("sound_peak", "ecg_peak"), [(0.9, 0.1), (0.1, 0.9)])
def test_a_stereo_file_of_sound_and_ecg_gives_each(data, tmp_path, order, sound_peak, ecg_peak):
    (both,) = read(data / "original/a0001.hea").recordings
    sound, ecg = (s.samples - s.samples.mean() for s in (both.pcg, both.ecg))
    sound, ecg = sound * sound_peak / np.abs(sound).max(), ecg * ecg_peak / np.abs(ecg).max()
    path = tmp_path / "both.wav"
    soundfile.write(path, np.column_stack([sound, ecg][::order]), 2000, "FLOAT")
    (recording,) = read(path, ecg=path).recordings
    assert np.array_equal(recording.pcg.samples, sound)
    assert np.array_equal(recording.ecg.samples, ecg)


def test_mit_bih_gives_lead_two_in_millivolts_and_its_patient(data):
    exam = read(data / "original" / "100.hea")
    ecg = exam.recordings[0].ecg
    assert (ecg.rate_hz, len(ecg.samples), ecg.limits) == (360, 650_000, (-5.12, 5.115))
    assert ecg.samples[0] == pytest.approx((995 - 1024) / 200)
    assert (exam.patient.age_years, exam.patient.sex) == (69, "male")


def test_a_circor_visit_is_one_exam_with_the_sites_that_its_headers_name(data):
    recordings = read(data / "original" / "13918.txt").recordings
    assert [(r.site, len(r.pcg.samples)) for r in recordings] == [
        ("aortic", 41152),
        ("pulmonic", 37568),
        ("tricuspid", 26368),
        ("mitral", 115136),
    ]


@pytest.mark.parametrize("name", ["13918_AV.tsv", "100.atr"])
def test_annotations_are_not_taken_for_an_ecg(data, name):
    with pytest.raises(InputError, match=name):
        read(data / "original" / name, ecg_rate_hz=500)


def test_a_header_without_its_signal_file_names_that_file(data, tmp_path):
    shutil.copy(data / "original" / "a0001.hea", tmp_path)
    with pytest.raises(InputError, match=r"a0001\.wav, which is missing"):
        read(tmp_path / "a0001.hea")


def write_record(folder, names, columns):
    units, formats = ["mV"] * len(names), ["16"] * len(names)
    wfdb.wrsamp(
        "r", 250, units, names, np.column_stack(columns), fmt=formats, write_dir=str(folder)
    )
    return folder / "r.hea"


def test_invalid_wfdb_samples_are_a_gap_in_the_lead_that_is_chosen(tmp_path):
    holed = np.where(np.arange(1000) // 250 == 1, np.nan, WAVE)
    ecg = (
        read(write_record(tmp_path, ["ABP", "V1", "II"], [WAVE * 3, -WAVE, holed]))
        .recordings[0]
        .ecg
    )
    assert ecg.gaps == (Span(1, 2),)
    assert ecg.samples[500:] == pytest.approx(WAVE[500:], abs=1e-4)


def test_a_heart_rate_channel_is_not_taken_for_the_ecg(tmp_path):
    header = write_record(tmp_path, ["ECG HR", "ECG lead off", "ECG"], [WAVE + 70, -WAVE, WAVE])
    assert read(header).recordings[0].ecg.samples == pytest.approx(WAVE, abs=1e-4)


def test_a_record_with_no_heart_signal_lists_what_it_has(tmp_path):
    with pytest.raises(InputError, match="EEG Fpz, Resp"):
        read(write_record(tmp_path, ["EEG Fpz", "Resp"], [WAVE, WAVE]))


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda header: os.truncate(header.with_suffix(".dat"), 501), "cut short"),
        (lambda header: header.write_text("not a header\n"), "not a valid WFDB"),
        (lambda header: header.write_text("r 1 250 999999999\nr.dat 16\n"), "limit of 48 hours"),
    ],
)
def test_a_damaged_record_is_refused(tmp_path, damage, cause):
    damage(header := write_record(tmp_path, ["ECG"], [WAVE]))
    with pytest.raises(InputError, match=cause):
        read(header)


@pytest.mark.parametrize("name", ["study.edf", "study.bdf"])
def test_an_edf_of_another_program_gives_its_heart_channels_and_patient(tmp_path, name):
    channels = [("EEG C3", 100), ("ECG II", 250), ("PCG apex", 1000), ("PCG aortic", 1000)]
    headers = [
        edflib.make_signal_header(label, "mV", rate_hz, physical_min=-2, physical_max=2)
        for label, rate_hz in channels
    ]
    header = edflib.make_header(
        patientname="Test Patient",
        patientcode="A-1",
        sex="Female",
        birthdate="02 may 1951",
        startdate=datetime(2026, 3, 4, 9, 30),
    )
    signals = [np.resize(WAVE, 4 * rate_hz) for _, rate_hz in channels]
    edflib.write_edf(str(tmp_path / name), signals, headers, header)
    exam = read(tmp_path / name)
    assert [(r.site, r.pcg.rate_hz, r.profile) for r in exam.recordings] == [
        ("mitral", 1000, GENERIC),
        ("aortic", 1000, GENERIC),
    ]
    assert exam.recordings[1].ecg.samples == pytest.approx(WAVE, abs=1e-4)
    assert exam.recordings[0].pcg.samples[:1000] == pytest.approx(WAVE / 2, abs=1e-4)
    patient = exam.patient
    assert (patient.name, patient.patient_id, patient.age_years) == ("Test Patient", "A-1", 74)
    assert not exam.recordings[0].cut_short
    os.truncate(tmp_path / name, (tmp_path / name).stat().st_size - 100)
    assert [(r.duration_s, r.cut_short) for r in read(tmp_path / name).recordings] == [
        (3, True)
    ] * 2
    os.truncate(tmp_path / name, 300)
    with pytest.raises(InputError, match="not a valid EDF"):
        read(tmp_path / name)


def test_an_ecg_in_a_sound_file_pairs_with_a_sound_or_stands_alone(tmp_path):
    soundfile.write(ecg := tmp_path / "b.wav", WAVE * 3000, 500, "FLOAT")
    soundfile.write(sound := tmp_path / "a.flac", WAVE / 2, 2000)
    (paired,) = read(sound, ecg=ecg, site="aortic").recordings
    assert (paired.pcg.rate_hz, paired.ecg.rate_hz, paired.site) == (2000, 500, "aortic")
    assert paired.ecg.samples == pytest.approx(WAVE * 3000)
    assert list(read(None, ecg=ecg).recordings[0].signals) == ["ecg"]
    with pytest.raises(InputError, match="not a single heart sound"):
        read(write_record(tmp_path, ["ECG"], [WAVE]), ecg=ecg)


@pytest.mark.parametrize("name", ["", "absent/x.hea", "x" * 300, "nul\0.csv"])
def test_a_path_that_is_no_recording_is_refused_for_either_signal(tmp_path, name):
    with pytest.raises(InputError):
        read(tmp_path / name)
    with pytest.raises(InputError):
        read(None, ecg=tmp_path / name)


@pytest.mark.parametrize(
    ("comment", "years"),
    [
        ("<age>: 51 <sex>: M", 51),
        ("Sex: M Age: 70 years", 70),
        ("Patient age: 70y", 70),
        ("age: 51 male", 51),
        ("Age: 45 days", 0),
        ("Age: 18 months", 1),
        ("Age: 30h", 0),
        ("Age: Infant", 0),
        ("Gestational age: 39 weeks", None),
        ("Maternal age: 31", None),
        ("Dosage: 40", None),
    ],
)
def test_an_age_in_a_header_is_read_with_its_unit(tmp_path, comment, years):
    write_record(tmp_path, ["II"], [WAVE * 100])
    (header,) = tmp_path.glob("*.hea")
    header.write_text(f"{header.read_text()}# {comment}\n")
    assert read(header).patient.age_years == years
