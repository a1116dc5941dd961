from types import SimpleNamespace

import numpy as np
import pytest
from scipy import signal

from hfscope.acquisition.devices import DeviceChoice, make_recorder
from hfscope.acquisition.monitor import Monitor
from hfscope.acquisition.recorder import Recorder
from hfscope.acquisition.simulator.playback import Player
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.acquisition.sources import portaudio
from hfscope.acquisition.sources.portaudio import SoundDevice
from hfscope.acquisition.sources.sound_card import SoundCardSource, find_input
from hfscope.domain.errors import DeviceError
from tests.rig import SoundServer, wait_for


def tones(*frequencies_hz, rate_hz=22050):
    return 0.3 * np.sin(2 * np.pi * np.outer(np.arange(40 * rate_hz) / rate_hz, frequencies_hz))


def pitch_hz(pcg):
    return np.argmax(np.abs(np.fft.rfft(pcg.samples * pcg.valid()))) / pcg.duration_s


def hears(recorder):
    return any(np.ptp(r.pcg.samples) > 0.1 for r in recorder.latest(0.3))


def record(recorder, seconds):
    wait_for(lambda: hears(recorder))
    recorder.start(seconds)
    wait_for(lambda: recorder.finished)
    return recorder.stop()


@pytest.fixture
def server():
    with SoundServer() as server:
        yield server


def test_four_inputs_become_the_four_sites():
    with SoundServer(channels=4) as server:
        server.play(tones(40, 60, 80, 100), 22050)
        with make_recorder(DeviceChoice(sound_device=server.device, sound_channels=4)) as recorder:
            exam = record(recorder, 1)
    pitches = {recording.site: pitch_hz(recording.pcg) for recording in exam.recordings}
    expected = {"aortic": 40, "pulmonic": 60, "tricuspid": 80, "mitral": 100}
    assert pitches == pytest.approx(expected, abs=3)


def test_an_unplugged_card_keeps_its_recording_and_is_found_again(server):
    server.play(tones(50), 22050)
    with make_recorder(DeviceChoice(sound_device=server.device)) as recorder:
        wait_for(lambda: hears(recorder))
        recorder.start(600)
        wait_for(lambda: recorder.elapsed_s > 0.5)
        server.unplug()
        wait_for(lambda: recorder.finished)
        assert "“pulse”" in recorder.fault
        assert pitch_hz(recorder.stop().recordings[0].pcg) == pytest.approx(50, abs=3)

        server.plug()
        server.play(tones(90), 22050)
        wait_for(lambda: recorder.status()[0].state == "streaming")
        assert pitch_hz(record(recorder, 0.5).recordings[0].pcg) == pytest.approx(90, abs=3)


def test_a_frozen_card_shows_as_stalled_and_does_not_hang_the_close(server):
    with make_recorder(DeviceChoice(sound_device=server.device)) as recorder:
        recorder.wait_ready()
        server.freeze()
        wait_for(lambda: recorder.status()[0].state == "stalled")
    assert recorder.status() == ()
    server.thaw()
    wait_for(lambda: not portaudio._open_streams)


def test_a_card_that_refuses_22_khz_is_recorded_at_its_own_rate(server, monkeypatch):
    sd = portaudio.library()
    real = sd.InputStream

    def fixed_rate(rate_hz, *args, **kwargs):
        if rate_hz != 44100:
            raise sd.PortAudioError("Invalid sample rate")
        return real(rate_hz, *args, **kwargs)

    monkeypatch.setattr(sd, "InputStream", fixed_rate)
    server.play(tones(70), 22050)
    with make_recorder(DeviceChoice(sound_device=server.device)) as recorder:
        pcg = record(recorder, 0.5).recordings[0].pcg
    assert pcg.rate_hz == 44100
    assert pitch_hz(pcg) == pytest.approx(70, abs=3)


def test_an_overflow_starts_a_new_epoch(server, monkeypatch):
    sd = portaudio.library()
    real, calls = sd.InputStream, []

    def overflowing_once(*args, callback):
        def arrive(samples, frames, stamps, _status):
            calls.append(frames)
            callback(samples, frames, stamps, SimpleNamespace(input_overflow=len(calls) == 3))

        return real(*args, callback=arrive)

    monkeypatch.setattr(sd, "InputStream", overflowing_once)
    source, blocks = SoundCardSource(server.device), []
    source.connect()
    wait_for(lambda: blocks.extend(source.read()) or len(blocks) >= 4)
    source.close()
    assert [block.epoch for block in blocks[:4]] == [0, 0, 1, 1]


def test_voice_processing_is_noticed_while_the_sensor_is_placed(server):
    hiss = np.random.default_rng(0).normal(0, 0.1, 40 * 22050)
    server.play(signal.sosfilt(signal.butter(4, 120, "high", fs=22050, output="sos"), hiss), 22050)
    with make_recorder(DeviceChoice(sound_device=server.device)) as recorder:
        assert "audio enhancements" in wait_for(lambda: recorder.status()[0].notes)[0]


def test_listening_plays_the_heart_below_the_limit(server):
    choice = DeviceChoice(sound_device=server.device)
    with Recorder([Player(synthetic_exam)]) as heart, make_recorder(choice) as ear:
        ear.wait_ready()
        monitor = Monitor(heart, volume=1)
        monitor.start()
        played = record(ear, 1.5).recordings[0].pcg
        assert monitor.listening
        monitor.stop()
    assert not monitor.listening
    assert 0.05 < np.abs(played.samples).max() < 0.26
    assert 20 < pitch_hz(played) < 120


@pytest.mark.parametrize(
    ("remembered", "now"),
    [
        ("USB PnP Sound Device: Audio (hw:1,0)", "USB PnP Sound Device: Audio (hw:2,0)"),
        ("Microphone (USB Audio Device)", "Microphone (2- USB Audio Device)"),
        ("pnp", "USB PnP Sound Device: Audio (hw:2,0)"),
    ],
)
def test_a_replugged_card_is_found_by_its_name(remembered, now):
    inputs = [SoundDevice("Built-in", 0, 2, 48000, True), SoundDevice(now, 7, 1, 48000, False)]
    assert find_input(remembered, inputs).index == 7


@pytest.mark.parametrize(
    ("wanted", "cause"), [("USB", "could be any of"), ("ETZ", "no sound input")]
)
def test_another_input_is_never_taken_for_the_one_asked_for(wanted, cause):
    inputs = [SoundDevice(name, n, 1, 48000, n == 0) for n, name in enumerate(("USB A", "USB B"))]
    with pytest.raises(DeviceError, match=f"{cause}.*“USB A”, “USB B”"):
        find_input(wanted, inputs)
