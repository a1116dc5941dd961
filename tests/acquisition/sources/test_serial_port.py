import os
import termios
import threading
import time

import numpy as np
import pytest
import serial

from hfscope.acquisition import doctor
from hfscope.acquisition.devices import DeviceChoice, make_recorder
from hfscope.acquisition.sources.serial_port import SerialSource, why_not_open
from hfscope.domain.errors import DeviceError, StorageError
from tests.rig import SerialBoard, wait_for

RAMP = np.arange(4000)


@pytest.fixture
def board():
    with SerialBoard() as board:
        board.play(RAMP, 500)
        yield board


@pytest.fixture
def recorder(board):
    with make_recorder(DeviceChoice(port=board.port, ecg_rate_hz=500)) as recorder:
        recorder.wait_ready()
        yield recorder


def becomes(recorder, state):
    return wait_for(lambda: next((s for s in recorder.status() if s.state == state), None))


def test_a_wrong_stated_rate_is_replaced_by_the_measured_one_and_said(board):
    with make_recorder(DeviceChoice(port=board.port, ecg_rate_hz=250)) as recorder:
        recorder.wait_ready()
        recorder.start(1.5, "aortic")
        wait_for(lambda: recorder.finished)
        exam = recorder.stop()
        wait_for(
            lambda: any(
                "500 samples a second, not the 250" in n for n in recorder.status()[0].notes
            )
        )
    (recording,) = exam.recordings
    assert recording.ecg.rate_hz == pytest.approx(500, rel=0.03)
    assert set(np.diff(recording.ecg.samples) % len(RAMP)) == {1}
    assert (recording.site, recording.pcg, exam.simulated) == ("aortic", None, False)


def test_an_unplug_keeps_what_was_recorded_and_a_replug_needs_no_restart(board, recorder):
    recorder.start(600)
    wait_for(lambda: recorder.elapsed_s > 0.5)
    board.unplug()
    wait_for(lambda: recorder.finished)
    assert "was unplugged" in recorder.fault
    assert recorder.stop().recordings[0].duration_s > 0.45
    with pytest.raises(DeviceError, match=board.port):
        recorder.start(5)

    board.plug()
    board.play(RAMP + 10_000, 250)
    becomes(recorder, "streaming")
    ecg = wait_for(lambda: recorder.latest(1))[0].ecg
    assert ecg.samples.min() >= 10_000
    assert ecg.rate_hz == pytest.approx(250, rel=0.2)


def test_a_stall_shows_before_the_board_is_given_up(board, recorder):
    board.pause()
    assert "stopped sending" in becomes(recorder, "stalled").problem
    board.play(np.full(10, np.nan), 500)
    wait_for(lambda: recorder.status()[0].leads_off)


def test_the_doctor_does_not_fail_a_board_for_a_stall_that_passes(board, recorder, monkeypatch):
    monkeypatch.setattr("hfscope.acquisition.streaming.source_thread.GIVE_UP_S", 600)
    monkeypatch.setattr(doctor, "LISTEN_S", 0)
    board.pause()
    becomes(recorder, "stalled")
    resume = threading.Timer(0.3, board.play, (RAMP, 500))
    resume.start()
    sending, *_ = doctor._check_devices(recorder)
    resume.join()
    assert (sending.verdict, sending.finding) == ("ok", "It is sending.")


def test_a_journal_that_fails_does_not_cost_the_recording(recorder):
    def full_disk(chunks):
        raise StorageError("The disk is full.")

    recorder.start(0.5, sink=full_disk)
    wait_for(lambda: recorder.finished)
    assert recorder.stop().recordings[0].duration_s == pytest.approx(0.5, abs=0.02)
    assert "The disk is full" in recorder.sink_problem


def test_a_vanished_port_is_tried_twice_a_second_not_in_a_spin(tmp_path, monkeypatch):
    tries, connect = [], SerialSource.connect
    monkeypatch.setattr(
        SerialSource, "connect", lambda s: tries.append(time.monotonic()) or connect(s)
    )
    with make_recorder(DeviceChoice(port=str(tmp_path / "ttyUSB0"))) as recorder:
        assert "There is no port" in becomes(recorder, "failed").problem
        wait_for(lambda: len(tries) >= 3)
    assert min(np.diff(tries)) > 0.4


def test_a_port_that_another_program_holds_is_busy(board):
    with serial.Serial(board.port, exclusive=True), pytest.raises(DeviceError, match="is busy"):
        SerialSource(board.port).connect()


def test_a_file_is_not_a_port(tmp_path):
    (tmp_path / "ecg.csv").write_text("1\n")
    with pytest.raises(DeviceError, match="does not open as a serial port"):
        SerialSource(str(tmp_path / "ecg.csv")).connect()


@pytest.mark.parametrize(
    ("error", "advice"),
    [
        (serial.SerialException(13, os.strerror(13)), "usermod -aG dialout"),
        (serial.SerialException("could not open port: PermissionError(13, '', None, 5)"), "busy"),
        (
            serial.SerialException("could not open port: FileNotFoundError(2, '', None, 2)"),
            "no port",
        ),
    ],
)
def test_pyserials_errors_on_linux_and_windows_get_their_remedies(error, advice):
    assert advice in why_not_open("COM7", 115200, error)


def test_garbage_makes_it_try_the_usual_baud_rates(monkeypatch):
    monkeypatch.setattr("hfscope.acquisition.sources.serial_port.GARBLED_S", 0)
    board, host = os.openpty()
    source = SerialSource(os.ttyname(host), rate_hz=500)
    source.connect()

    def sent_at_57600():
        matches = termios.tcgetattr(host)[4] == termios.B57600
        os.write(board, b"512\n" * 50 if matches else bytes(range(128, 256)))
        return source.read()

    try:
        assert set(wait_for(sent_at_57600)[-1].samples.ravel()) == {512}
    finally:
        source.close()
        os.close(board)
        os.close(host)
