"""Bytes to recordings on a made-up clock, where minutes take moments and luck plays no part."""

import tracemalloc
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.clocks import CASES, simulated_drift_ms
from hfscope.acquisition.sources import protocol
from hfscope.acquisition.sources.source import Block, Channel, Device
from hfscope.acquisition.sources.wire import Wire
from hfscope.acquisition.streaming.recording_in_progress import RecordingInProgress
from hfscope.acquisition.streaming.source_thread import SourceThread
from hfscope.domain.profile import GENERIC
from hfscope.records.archive.sample_log import SampleLog, read_log

ECG = protocol.Stream(500, (protocol.Channel("ecg"),))
SOUND = protocol.Stream(2000, (protocol.Channel("pcg"),), offset_s=0.003)
LIGHT = protocol.Stream(100, (protocol.Channel("red"), protocol.Channel("infrared")), clock=1)
CARD = Device((Channel("pcg", 2000),), "sound_card")


def record(*streams, seconds, start_s=2.0, profile=GENERIC, sink=lambda chunks: None):
    threads = [SourceThread(SimpleNamespace(name="board")) for _ in streams]
    in_progress = RecordingInProgress(threads, seconds, None, profile, start_s)
    waiting = [list(blocks) for blocks in streams]
    for until_s in np.arange(start_s, start_s + seconds + 3, 0.1):
        for thread, blocks in zip(threads, waiting, strict=True):
            while blocks and blocks[0].arrived_s <= until_s:
                thread.accept(blocks.pop(0))
        sink(in_progress.collect(fresh=True))
    return in_progress.finish()[0]


def received(messages, rate_hz=None):
    wire = Wire(rate_hz)
    return [block for at_s, data in messages for block in wire.feed(data, at_s)]


def framed(streams, from_s, to_s, boot_s=0.0, skip=(), off=(), silent=()):
    """20 ms frames whose counts are the true time in ms."""
    board = protocol.Description("board", streams)
    yield from_s, protocol.encode_description(board)
    for n in range(round((from_s - boot_s) * 50), round((to_s - boot_s) * 50)):
        for number, stream in enumerate(streams):
            size = round(stream.rate_hz / 50)
            times_s = boot_s + np.arange(n * size, (n + 1) * size) / stream.rate_hz
            counts = np.round(1000 * (times_s + stream.offset_s)).repeat(len(stream.channels))
            if n not in skip and stream not in silent:
                frame = protocol.encode_samples(board, number, n * size, counts, n in off)
                yield times_s[-1], frame


def printed(*stretches):
    """(seconds, lines a second, what): counts that are the true time in ms, `!`, or nothing."""
    from_s = 0.0
    for seconds, rate_hz, what in stretches:
        for at_s in from_s + np.arange(seconds * rate_hz) / rate_hz:
            yield at_s, b"%d\n" % round(1000 * at_s) if what == "counts" else what
        from_s += seconds


def card(to_s, lost=(0, 0), held=(0, 0)):
    first = 0
    for n in range(round(to_s * 50)):
        times_s = np.arange(40 * n, 40 * n + 40) / 2000
        if not lost[0] <= times_s[0] < lost[1]:
            at_s = held[1] if held[0] <= times_s[-1] < held[1] else times_s[-1]
            yield Block(CARD, (0,), first, (1000 * times_s[:, None]).astype(np.float32), at_s)
            first += 40


def errors_ms(*signals):
    """The true time less the stated one, of each measured sample."""
    return np.concatenate([(s.samples - 1000 * s.times_s())[s.valid()] for s in signals])


def gaps(signal):
    return [(gap.reason, round(gap.start_s, 2), round(gap.end_s, 2)) for gap in signal.gaps]


@pytest.mark.parametrize("case", CASES)
def test_two_clocks_drift_by_under_2_ms_in_a_minute(case):
    assert max(simulated_drift_ms(*CASES[case], seed) for seed in range(3)) < 2


def test_lost_frames_and_loose_electrodes_become_gaps_of_their_length():
    frames = framed((ECG, SOUND), 0, 9, skip=range(150, 155), off=range(250, 275))
    recording = record(received(frames), seconds=5)
    assert gaps(recording.ecg) == [("lost", 1.0, 1.1), ("leads_off", 3.0, 3.5)]
    assert gaps(recording.pcg) == [("lost", 1.0, 1.1)]
    assert np.ptp(errors_ms(recording.ecg, recording.pcg)) <= 1.01


def test_sound_and_ecg_of_one_board_need_no_calibration():
    recording = record(received(framed((ECG, SOUND), 0, 9)), seconds=5)
    assert recording.profile.sound_delay_ms == 0
    assert (recording.pcg.rate_hz, recording.ecg.rate_hz) == (2000, 500)
    assert (recording.pcg.duration_s, recording.ecg.duration_s) == (5, 5)


def test_a_board_that_restarts_goes_on_after_a_gap():
    frames = [*framed((ECG, SOUND), 0, 4), *framed((ECG, SOUND), 5.5, 12, boot_s=5.5)]
    recording = record(received(frames), seconds=8)
    assert gaps(recording.ecg) == gaps(recording.pcg) == [("lost", 2.0, 3.5)]
    assert np.ptp(errors_ms(recording.ecg, recording.pcg)) < 3


def test_an_unplugged_oximeter_leaves_the_rest_of_the_recording_whole():
    recording = record(received(framed((SOUND, LIGHT), 0, 9, silent=[LIGHT])), seconds=5)
    assert list(recording.signals) == ["pcg"]
    assert recording.duration_s == 5


@pytest.mark.parametrize("stated_hz", [None, 100, 360, 500, 2000])
def test_plain_lines_get_their_true_rate_whatever_was_stated(stated_hz):
    ecg = record(received(printed((9, 360, "counts")), stated_hz), seconds=5).ecg
    assert ecg.rate_hz == pytest.approx(360, rel=1e-4)
    assert ecg.duration_s == pytest.approx(5, abs=0.01)


@pytest.mark.parametrize("before", [(8, 320, b"!\n"), (8, 160, b"1023\n"), (8, 320, b"0\n")])
def test_a_sketch_that_ran_at_another_pace_before_the_start_does_not_bend_the_rate(before):
    lines = printed(before, (9, 192, "counts"))
    assert record(received(lines), seconds=5, start_s=9.6).ecg.rate_hz == pytest.approx(192, 1e-3)


@pytest.mark.parametrize("off_hz", [100, 192, 320])
def test_leads_off_lasts_as_long_as_it_did_however_fast_it_was_printed(off_hz):
    lines = printed((4, 192, "counts"), (6, off_hz, b"!\n"), (6, 192, "counts"))
    recording = record(received(lines), card(16), seconds=10)
    assert gaps(recording.ecg) == [("leads_off", 2.0, 8.0)]
    assert np.ptp(errors_ms(recording.ecg, recording.pcg)) < 1000 / 192


def test_electrodes_that_are_never_on_give_a_recording_that_is_all_gap():
    ecg = record(received(printed((9, 320, b"!\n"))), seconds=5).ecg
    assert not ecg.valid().any()
    assert ecg.duration_s == pytest.approx(5, abs=0.25)


def test_counts_that_never_flow_long_enough_to_be_timed_are_not_given_a_rate():
    lines = printed(*[(0.5, 100, b"!\n"), (0.6, 100, "counts")] * 9)
    assert not record(received(lines), seconds=5).ecg.valid().any()


def test_a_sound_card_that_was_named_outranks_the_boards_microphone():
    for preferred, unit in ((True, "FS"), (False, "count")):
        named = Device((Channel("pcg", 2000, "FS"),), "sound_card", preferred=preferred)
        sound = [replace(block, device=named) for block in card(5)]
        assert record(received(framed((ECG, SOUND), 0, 5)), sound, seconds=1).pcg.unit == unit


def test_a_recording_does_not_go_on_with_another_microphone():
    other = replace(CARD, name="Built-in")
    sound = [replace(block, device=other) if block.arrived_s > 4 else block for block in card(9)]
    assert record(sound, seconds=5).duration_s == pytest.approx(2, abs=0.02)


def test_a_stall_shows_within_a_second(monkeypatch):
    thread, states = SourceThread(SimpleNamespace(name="card")), []
    monkeypatch.setattr("hfscope.acquisition.streaming.source_thread.now_s", lambda: 0.0)
    thread.accept(next(card(1)))
    for later_s in (0.5, 0.95):
        monkeypatch.setattr(
            "hfscope.acquisition.streaming.source_thread.now_s", lambda at_s=later_s: at_s
        )
        states.append(thread.status().state)
    assert states == ["streaming", "stalled"]


def test_lines_that_pause_leave_a_gap():
    lines = printed((4, 500, "counts"), (1.5, 500, b""), (8, 500, "counts"))
    ecg = record(received(lines, 500), seconds=8).ecg
    assert gaps(ecg) == [("lost", 2.0, 3.5)]
    assert np.ptp(errors_ms(ecg)) < 1


def test_sound_dropped_without_a_word_is_a_gap_and_voids_the_calibration():
    calibrated = replace(GENERIC, sound_delay_ms=20.0)
    board = received(framed((ECG,), 0, 12))
    recording = record(board, card(12, lost=(4, 4.1)), seconds=8, profile=calibrated)
    assert gaps(recording.pcg) == [("lost", 2.0, 2.1)]
    assert np.ptp(errors_ms(recording.ecg, recording.pcg)) < 1
    assert recording.profile.sound_delay_ms is None


def test_sound_that_was_only_held_up_leaves_no_gap():
    calibrated = replace(GENERIC, sound_delay_ms=20.0)
    board = received(framed((ECG,), 0, 12))
    recording = record(board, card(12, held=(4, 5.5)), seconds=8, profile=calibrated)
    assert recording.pcg.gaps == ()
    assert np.ptp(errors_ms(recording.ecg, recording.pcg)) < 1
    assert recording.profile == calibrated


def test_the_journal_holds_the_same_samples_on_the_same_clock(tmp_path):
    log = SampleLog(tmp_path / "log")
    frames = [*framed((ECG,), 0, 4, skip=[150]), *framed((ECG,), 5, 12, boot_s=5)]
    recording = record(received(frames), card(12), seconds=6, sink=log.append)
    log.close()
    (recovered,) = read_log(tmp_path / "log")
    assert gaps(recovered.ecg) == [("lost", 1.0, 1.02), ("lost", 2.0, 3.0)]
    for role, signal in recording.signals.items():
        kept = recovered.signals[role].cut(0, 6)
        np.testing.assert_array_equal(kept.samples[kept.valid()], signal.samples[signal.valid()])
    assert np.ptp(errors_ms(recovered.ecg, recovered.pcg)) < 2.1


def test_an_hour_of_streaming_loses_no_sample_and_holds_memory_flat():
    board = protocol.Description("patch", (ECG, SOUND))
    wire, thread, sizes = Wire(), SourceThread(SimpleNamespace(name="patch")), {}
    wire.feed(protocol.encode_description(board), 0.0)
    for quarter in range(4 * 3600):
        for number, size in enumerate((125, 500)):
            counts = np.arange(quarter * size, (quarter + 1) * size) % 30_011
            frame = protocol.encode_samples(board, number, quarter * size, counts)
            for block in wire.feed(frame, (quarter + 1) / 4 * 1.0002):
                thread.accept(block)
        if quarter % 80 == 79:
            assert thread.tracks[0].timeline.fit().scale == pytest.approx(1.0002, abs=1e-6)
            for track in thread.tracks:
                end, size = track.ring.end, round(20 * track.channel.rate_hz)
                assert end == (quarter + 1) * size // 80
                assert (
                    track.ring.read(end - size, end) == np.arange(end - size, end) % 30_011
                ).all()
        if quarter == 4 * 3200:
            tracemalloc.start()
        if quarter in (4 * 3320, 4 * 3600 - 80):
            sizes[quarter] = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    earlier, later = sizes.values()
    assert later - earlier < 20_000  # bytes; the samples in between take 2.6 MB
