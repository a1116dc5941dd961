"""Real recordings, through the real drivers and the real window, to the archive and back."""

import subprocess

import numpy as np
import pytest

import hfscope
from hfscope.acquisition.devices import DeviceChoice
from hfscope.acquisition.simulator.serving import UdpServer
from hfscope.domain.exam import Exam
from hfscope.dsp.filters import resample
from hfscope.records.archive.exam_folder import read_saved_report
from tests.bedside import click, naming, type_into, wait_until
from tests.rig import SerialBoard, SoundServer


def test_an_exam_from_port_and_sound_card_reads_like_its_files_and_replays_alike(data, launch):
    from_files = hfscope.read(data / "original" / "a0001.hea")
    expected = hfscope.analyze(from_files)
    sound = hfscope.read(data / "cinc2016" / "a0001.flac").recordings[0].pcg
    ecg = from_files.recordings[0].ecg
    wave = resample(ecg.bridged(), ecg.rate_hz, 500)
    counts = 2048 + 1200 * (wave - np.median(wave)) / np.ptp(wave)

    with SoundServer() as card, SerialBoard() as board:
        bedside = launch(DeviceChoice(port=board.port, sound_device=card.device))
        card.play(sound.samples, sound.rate_hz)
        board.play(counts, 500)
        report = bedside.record(15)
        bedside.window.connection.close()

    rate_bpm = report.recordings[0].heart_rate_bpm
    assert report.recordings[0].heart_rate_source == "ecg"
    assert rate_bpm == pytest.approx(expected.recordings[0].heart_rate_bpm, abs=3)
    finding, in_files = report.findings[0], expected.findings[0]
    assert finding.positive is in_files.positive is not None
    assert finding.probability == pytest.approx(in_files.probability, abs=0.2)
    assert f"{rate_bpm:.0f} bpm" in bedside.result
    assert not report.simulated

    type_into(bedside.form.name, "Test Patient")
    folder = bedside.save()
    assert {".wav", ".csv"} <= {path.suffix for path in folder.iterdir()}
    click(bedside.main_layout.top.new_patient)
    assert "bpm" not in bedside.result
    bedside.open_listed("Test Patient")
    assert bedside.wait_for_report() == report


def test_a_four_site_visit_over_the_network_ends_in_a_saved_referral_and_its_pdf(
    data, launch, tmp_path
):
    # A child of fold 0, which no model was trained on, with a grade III murmur.
    sites = {"AV": "aortic", "PV": "pulmonic", "TV": "tricuspid", "MV": "mitral"}
    heard = [hfscope.read(data / "circor" / f"49821_{k}.flac", site=v) for k, v in sites.items()]
    visit = Exam(tuple(exam.recordings[0] for exam in heard), mode="newborn")
    with UdpServer(visit) as instrument:
        bedside = launch(DeviceChoice(network=instrument.address), mode="newborn")
        type_into(bedside.form.name, "Test Baby")
        type_into(bedside.form.age, "30")
        wait_until(lambda: len(bedside.main_layout.signals.live.traces.lanes) == 4)
        report = bedside.record(10)

    assert {r.site for r in report.recordings} == {"aortic", "pulmonic", "tricuspid", "mitral"}
    assert "refer for echocardiography" in bedside.result
    saved = read_saved_report(bedside.save())
    assert saved["screening"]["outcome"] == "refer"
    assert [(f["label"], f["positive"]) for f in saved["findings"]] == [("murmur", True)]

    with bedside.answering(naming(tmp_path / "referral")):
        click(bedside.main_layout.outcome.pdf)
    command = ["pdftotext", tmp_path / "referral.pdf", "-"]
    printed = " ".join(subprocess.check_output(command, encoding="utf-8").split())
    assert "Test Baby" in printed
    assert "refer for echocardiography" in printed
