import shutil

import numpy as np
import pytest
import soundfile
from scipy import signal

from hfscope.acquisition.calibration import delay as delay_calibration
from hfscope.acquisition.devices import DeviceChoice
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.domain.resources import MODELS_DIR
from hfscope.records.settings import load_profiles, load_settings
from tests.bedside import click, naming, pick, press, type_into, wait_until, words_of
from tests.rig import SerialBoard


def test_a_typed_port_is_used_and_remembered_but_the_simulator_is_not(launch):
    def wired(dialog):
        pick(dialog.instrument, "wired")
        dialog.port.setCurrentText(board.port)
        dialog.baud.setCurrentText("fast")
        click(dialog.use)
        assert "whole number" in words_of(dialog)
        dialog.baud.setCurrentText("57600")
        type_into(dialog.rate, "500")
        click(dialog.use)

    def simulated(dialog):
        pick(dialog.instrument, "simulated")
        click(dialog.use)

    with SerialBoard() as board:
        board.play(synthetic_exam(seconds=5).recordings[0].ecg.samples, 500)
        bedside = launch()
        for answer in (wired, simulated):
            with bedside.answering(answer):
                click(bedside.main_layout.top.devices)
        wait_until(bedside.main_layout.top.simulated.isVisible)
        bedside.abandon()

        bedside = launch(None)
        bedside.record(0.3)
        assert bedside.window.connection.in_use == DeviceChoice(board.port, 57600, 500)
        assert not bedside.session.exam.simulated


def test_the_doctor_puts_the_failed_device_first(launch, tmp_path):
    def read(dialog):
        wait_until(lambda: dialog.checks)
        assert dialog.checks[0].verdict == "failed"
        assert "ttyAbsent" in words_of(dialog).splitlines()[0]
        press(dialog, "Close")

    bedside = launch(DeviceChoice(port=str(tmp_path / "ttyAbsent")))
    wait_until(bedside.main_layout.fault.isVisible)
    with bedside.answering(read):
        click(bedside.main_layout.fault.button)


def test_a_delay_calibration_that_cannot_run_says_why_and_changes_nothing(launch, tmp_path):
    def begin(dialog):
        click(dialog.begin)
        wait_until(lambda: "ttyAbsent" in dialog.advice.text())
        press(dialog, "Close")

    bedside = launch(DeviceChoice(port=str(tmp_path / "ttyAbsent")))
    with bedside.answering(begin):
        bedside.main_layout.top.delay.trigger()
    assert "devices" not in load_settings()


def test_a_measured_delay_is_stored_and_reaches_the_next_recording(launch, monkeypatch):
    """Five openings with taps take a minute, and have their own test among the devices'."""

    def measured(_choice, profile, progress, _cancelled):
        progress(1, 5, "Tap")
        return delay_calibration.judge([30, 31, 32, 33, 34], profile)

    def begin(dialog):
        click(dialog.begin)
        wait_until(lambda: "32 ms" in dialog.advice.text().replace(".0", ""))
        press(dialog, "Close")

    monkeypatch.setattr(delay_calibration, "calibrate_delay", measured)
    with SerialBoard() as board:
        board.play(np.full(10, 2000), 500)
        bedside = launch(DeviceChoice(port=board.port, ecg_rate_hz=500))
        with bedside.answering(begin):
            bedside.main_layout.top.delay.trigger()
        bedside.record(0.3)
    assert bedside.session.exam.recordings[0].profile.sound_delay_ms == 32


def test_a_fitted_equaliser_lifts_what_the_stethoscope_muffles(launch, tmp_path):
    noise = np.random.default_rng(0).normal(0, 0.05, 24_000)
    muffled = signal.lfilter(*signal.butter(1, 300, fs=4000), noise)
    soundfile.write(tmp_path / "own.wav", muffled, 4000)
    soundfile.write(tmp_path / "reference.wav", noise, 4000)

    def fit(dialog):
        press(dialog, "This stethoscope…")
        press(dialog, "The reference…")
        type_into(dialog.name, "ward")
        click(dialog.save)

    bedside = launch()
    with bedside.answering(fit, naming(tmp_path / "own.wav"), naming(tmp_path / "reference.wav")):
        bedside.main_layout.top.equaliser.trigger()
    hz, gain_db = load_profiles()["ward"].equaliser[-1]
    assert (hz, gain_db) == (1000, pytest.approx(12.5, abs=1.5))
    assert bedside.window.connection.in_use.profile == "ward"


def test_a_model_folder_is_checked_used_and_remembered(launch, filed, tmp_path):
    folder = shutil.copytree(MODELS_DIR / "densehf-net", tmp_path / "ward")
    card = (folder / "card.json").read_text(encoding="utf-8")
    card = card.replace('"densehf-net"', '"ward-net"', 1)
    card = card.replace('"label": "abnormal_heart_sound"', '"label": "heart_failure"')
    (folder / "card.json").write_text(card, encoding="utf-8")
    (tmp_path / "empty").mkdir()

    def choose(dialog):
        click(dialog.folder)
        assert "damaged" in words_of(dialog)
        click(dialog.folder)
        assert "ward-net reports: Heart failure" in dialog.cards.toPlainText()
        click(dialog.use)

    filed("Test Alpha")
    bedside = launch()
    bedside.open_listed("Test Alpha")
    with bedside.answering(choose, naming(tmp_path / "empty"), naming(folder)):
        bedside.main_layout.top.model.trigger()
    assert "heart_failure" in {finding.label for finding in bedside.wait_for_report().findings}
    assert "ward-net" in bedside.result
    wait_until(lambda: load_settings().get("model") == str(folder))


def chosen_in_the_model_dialog(launch, filed, choose):
    def answer(dialog):
        choose(dialog)
        click(dialog.use)

    filed("Test Alpha")
    bedside = launch()
    bedside.open_listed("Test Alpha")
    with bedside.answering(answer):
        bedside.main_layout.top.model.trigger()
    return bedside.wait_for_report().findings


def test_the_murmur_detector_can_be_added_for_adults(launch, filed):
    findings = chosen_in_the_model_dialog(launch, filed, lambda dialog: click(dialog.murmurs))
    assert {finding.label for finding in findings} >= {"murmur", "abnormal_heart_sound"}


def test_a_papers_network_can_be_chosen_by_name(launch, filed):
    def choose(dialog):
        next(a for a in dialog.papers.menu().actions() if a.text() == "epcg-net").trigger()
        assert "only CinC a" in dialog.cards.toPlainText()

    findings = chosen_in_the_model_dialog(launch, filed, choose)
    assert ("epcg-net", "abnormal_heart_sound") in {(f.model, f.label) for f in findings}
