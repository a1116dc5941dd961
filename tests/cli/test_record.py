import json
import os
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager

import numpy as np
import pytest

from hfscope.acquisition.devices import DeviceChoice
from hfscope.acquisition.simulator.serving import SocketServer, UdpServer
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.cli.main import main
from hfscope.domain.errors import StorageError
from hfscope.domain.profile import ETZ1_GLOVE
from hfscope.records.archive.store import Archive
from hfscope.records.reading import read
from hfscope.records.settings import save_settings
from tests.rig import SerialBoard, SoundServer, wait_for

HEART = synthetic_exam(seconds=40, heart_rate_bpm=66).recordings[0]


def record(capsys, *arguments):
    status = main(["record", "--json", *arguments])
    out, err = capsys.readouterr()
    return status, json.loads(out), err


@contextmanager
def hfscope(*arguments, **environment):
    with subprocess.Popen(
        [sys.executable, "-m", "hfscope", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | environment,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until_journalled(size):
    logs = "recording/[!.]*/[!.]*/samples.log"  # hidden folders are renamed under a search
    wait_for(lambda: any(log.stat().st_size > size for log in Archive().root.glob(logs)))


def test_the_glove_gives_a_saved_exam_whose_replay_is_the_same_report(capsys):
    with SoundServer() as server, SerialBoard() as board:
        board.play(HEART.ecg.samples, 500)
        server.play(HEART.pcg.samples, HEART.pcg.rate_hz)
        flags = ["--port", board.port, "--ecg-rate", "250", "--audio-device", server.device]
        status, report, err = record(capsys, *flags, "--seconds", "5", "--site", "mitral")
    assert (status, report["error"], report["simulated"]) == (0, None, False)
    assert report["recordings"][0]["heart_rate_bpm"] == pytest.approx(66, abs=3)
    assert "not the 250 that were set" in err
    (recording,) = read(report["input"]).recordings
    assert (recording.site, recording.pcg.rate_hz, recording.pcg.duration_s) == ("mitral", 22050, 5)
    assert recording.profile.equaliser == ()
    assert main(["analyze", "--json", report["input"]]) == 0
    assert json.loads(capsys.readouterr().out) == report
    assert Archive().interrupted() == []


def test_a_sound_card_alone_is_an_exam_under_the_profile_asked_for(capsys):
    with SoundServer() as server:
        flags = ["--audio-device", server.device, "--profile", "ETZ-1"]
        status, report, _ = record(capsys, *flags, "--seconds", "0.3")
    assert (status, report["triage"]["level"]) == (0, "cannot_assess")
    (recording,) = read(report["input"]).recordings
    assert (recording.ecg, recording.profile) == (None, ETZ1_GLOVE)


def test_an_unplug_saves_what_there_is_and_exits_1():
    with SerialBoard() as board:
        board.play(HEART.ecg.samples, 500)
        flags = ["--port", board.port, "--no-audio", "--seconds", "600", "--json"]
        with hfscope("record", *flags) as process:
            wait_until_journalled(5000)
            board.unplug()
            out, err = process.communicate()
    assert process.returncode == 1
    assert "was unplugged" in json.loads(out)["error"]
    assert "Traceback" not in err
    (entry,) = Archive().search()
    saved = read(entry.path).recordings[0].ecg.samples
    assert len(saved) > 100
    assert saved.tobytes() in np.tile(HEART.ecg.samples, 2).tobytes()


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_neither_ctrl_c_nor_a_kill_loses_the_recording(how):
    with hfscope("record", "--demo", "--seconds", "600") as process:
        wait_until_journalled(20_000)
        process.send_signal(how)
        process.communicate()
    (entry,) = Archive().search() if how == signal.SIGINT else Archive().interrupted()
    assert entry.simulated
    assert read(entry.path).recordings[0].pcg.duration_s > 0.5


def test_simulate_serves_a_port_that_record_reads_with_no_sound_card(capsys):
    with hfscope("simulate", "murmur") as process:
        port = process.stdout.readline().strip()
        status, report, _ = record(capsys, "--port", port, "--seconds", "0.5")
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0
    assert (status, report["simulated"]) == (0, True)
    assert set(read(report["input"]).recordings[0].signals) == {"pcg", "ecg"}


def test_the_newborn_instrument_gives_a_four_site_screening(capsys):
    with UdpServer(synthetic_exam(mode="newborn")) as server:
        flags = ["--network", server.address, "--mode", "newborn"]
        status, report, _ = record(capsys, *flags, "--seconds", "0.5")
    assert (status, len(report["recordings"])) == (0, 4)
    assert report["screening"]["outcome"] == "incomplete"


def test_without_flags_the_windows_devices_are_used(capsys):
    with SocketServer(synthetic_exam()) as server:
        save_settings(devices=DeviceChoice(port=server.address, profile="etz-1").to_dict())
        status, report, _ = record(capsys, "--seconds", "0.2")
    assert (status, read(report["input"]).recordings[0].profile.name) == (0, "etz-1")


def test_an_exam_that_the_archive_refuses_is_saved_elsewhere(capsys, monkeypatch, tmp_path):
    def full(*_):
        raise StorageError("The disk is full.")

    monkeypatch.setattr(Archive, "save", full)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    status, report, _ = record(capsys, "--demo", "--seconds", "0.2")
    (rescued,) = tmp_path.glob("hfscope-*/exam")
    assert (status, read(rescued).recordings[0].duration_s) == (1, 0.2)
    assert str(rescued) in report["error"]


def test_no_sound_card_is_one_line_that_offers_the_ecg_alone(tmp_path):
    (tmp_path / "alsa.conf").write_text("pcm.absent { type hw card 99 }\n")
    with SocketServer(synthetic_exam(), lines=True) as server:
        alsa = {"ALSA_CONFIG_PATH": str(tmp_path / "alsa.conf")}
        with hfscope("record", "--port", server.address, **alsa) as process:
            out, err = process.communicate()
    assert (process.returncode, out, err.count("\n")) == (1, "", 1)
    assert "no sound input" in err
    assert "--no-audio" in err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--port", "no-such-port", "--no-audio"], "There is no port no-such-port"),
        (["--demo", "murmer"], "neither a recording nor a simulated heart"),
        (["--demo", "--profile", "littmann"], "There is no profile littmann"),
        (["--demo", "--archive", f"{__file__}/archive"], "another place"),
    ],
)
def test_what_cannot_start_gets_one_line_and_leaves_no_exam(capsys, flags, cause):
    status, report, err = record(capsys, *flags)
    assert (status, err.count("\n")) == (1, 1)
    assert cause in report["error"]
    assert Archive().search() == Archive().interrupted() == []


@pytest.mark.parametrize(
    "flags",
    [
        ["--seconds", "0"],
        ["--seconds", "nan"],
        ["--ecg-rate", "-1"],
        ["--no-audio", "--audio-device", "x"],
        ["--demo", "--port", "COM3"],
        ["--port", ""],
    ],
)
def test_flags_that_make_no_sense_exit_2(flags):
    with pytest.raises(SystemExit, match="2"):
        main(["record", *flags])
