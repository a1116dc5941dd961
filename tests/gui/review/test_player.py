"""Listening through PortAudio, with the sound server's monitor as the ear."""

import subprocess

import numpy as np
import pytest
from PyQt5.QtCore import QPoint, Qt
from scipy import signal

from hfscope.acquisition.simulator.synthetic import synthetic_heart
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.signal import Signal
from hfscope.gui.review import player
from hfscope.gui.review.view import ReviewView
from tests.marked import marked_exam
from tests.rig import SoundServer, wait_for

RATE_HZ = 22050
LONG_MS = 60_000


@pytest.fixture
def server():
    with SoundServer(RATE_HZ) as server:
        yield server


@pytest.fixture
def view(qtbot, server):
    qtbot.addWidget(view := ReviewView())
    view.resize(700, 480)
    view.show()
    yield view
    view.player.stop()


def two_tones(seconds):
    times_s = np.arange(round(4000 * seconds)) / 4000
    tones = np.sin(2 * np.pi * 60 * times_s) + np.sin(2 * np.pi * 600 * times_s)
    return Exam((Recording(pcg=Signal(tones / 100, 4000)),))


def test_the_loudspeaker_gets_the_bell_at_half_speed_and_the_cursor_follows(
    view, qtbot, tmp_path, monkeypatch
):
    monkeypatch.setattr(player, "PASSAGE_S", 0.4)
    view.show_exam(two_tones(0.8))
    qtbot.keyClicks(view.strip, "fh")
    cursor_s = []
    view.time.cursor_moved.connect(lambda: cursor_s.append(view.time.cursor_s))
    ear = tmp_path / "ear.raw"
    listen = ["parec", "-d", "mic.monitor", "--format=float32le", "--channels=1"]
    with ear.open("wb") as file:
        parec = subprocess.Popen([*listen, f"--rate={RATE_HZ}", "--latency-msec=50"], stdout=file)
    try:
        wait_for(lambda: ear.stat().st_size)
        with qtbot.waitSignal(view.player.stopped, timeout=LONG_MS):
            qtbot.keyClick(view.strip, "p")
        enough = ear.stat().st_size + RATE_HZ
        wait_for(lambda: ear.stat().st_size > enough)
    finally:
        parec.kill()
        parec.wait()
    sound = np.fromfile(ear, "<f4")
    bins_hz, power = signal.welch(sound, RATE_HZ, nperseg=8192)
    assert bins_hz[power.argmax()] == pytest.approx(60, abs=3)
    assert power[np.abs(bins_hz - 600) < 10].max() < power.max() / 1000
    # A sine is above half of its peak for two thirds of the time.
    loud_s = 1.5 * (np.abs(sound) > np.percentile(np.abs(sound), 99) / 2).sum() / RATE_HZ
    assert loud_s == pytest.approx(1.6, abs=0.25)
    assert cursor_s == sorted(cursor_s)
    assert (cursor_s[0], cursor_s[-1]) == pytest.approx((0, 0.8))


def test_evidence_is_played_strongest_first_at_its_own_site(view, qtbot):
    flagged = {(0, 1), (1, 7), (1, 8)}
    view.show_exam(*marked_exam(sites=("mitral", "aortic"), flagged=flagged))
    r_peaks_s = synthetic_heart(seconds=10).r_peaks_s
    view.listening.denoised.click()
    view.listening.flagged.click()
    assert (view.recording.site, view.time.cursor_s) == ("aortic", r_peaks_s[7])
    assert view.time.shows(r_peaks_s[7]) and view.time.shows(r_peaks_s[9])
    qtbot.waitUntil(lambda: not view.player.playing, timeout=LONG_MS)
    assert view.time.cursor_s == pytest.approx(r_peaks_s[9])
    view.listening.flagged.click()
    assert (view.recording.site, view.time.cursor_s) == ("mitral", r_peaks_s[1])


def test_a_tap_on_a_vote_plays_its_cycle_and_a_new_patient_ends_it(view, qtbot):
    view.show_exam(*marked_exam())
    (lane,) = view.strip.sheet().votes.values()
    r_peaks_s = synthetic_heart(seconds=10).r_peaks_s
    tap = QPoint(round(lane.x(r_peaks_s[2] + 0.3)), round(lane.rect.center().y()))
    view.grab()
    qtbot.mouseClick(view.strip.viewport(), Qt.LeftButton, pos=tap)
    assert (view.player.playing, view.time.cursor_s) == (True, r_peaks_s[2])
    view.clear()
    assert not view.player.playing


def test_a_lost_output_ends_the_playing_with_a_sentence(view, qtbot, server, monkeypatch):
    view.show_exam(two_tones(60))
    view.listening.play.click()
    qtbot.waitUntil(lambda: view.time.cursor_s > 0, timeout=LONG_MS)
    monkeypatch.setattr(player, "STALLED_S", 0.5)
    server.unplug()
    qtbot.waitUntil(lambda: not view.player.playing, timeout=LONG_MS)
    assert "sound output stopped" in view.problem.text()
    view.listening.play.click()
    assert not view.player.playing
    assert "no sound output" in view.problem.text()
