import socket
from dataclasses import replace

import numpy as np
import pytest

from hfscope.acquisition.devices import DeviceChoice, make_recorder
from hfscope.acquisition.simulator.emulator import FramedBoard
from hfscope.acquisition.simulator.serving import SocketServer, TerminalServer, UdpServer
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.acquisition.sources import protocol
from hfscope.acquisition.sources.network import NetworkSource, split_address
from hfscope.acquisition.sources.wire import Wire
from hfscope.domain.errors import DeviceError
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.profile import GENERIC
from hfscope.domain.signal import Signal, Span
from tests.rig import wait_for


def record(choice, seconds=1):
    with make_recorder(choice) as recorder:
        recorder.wait_ready()
        recorder.start(seconds)
        wait_for(lambda: recorder.finished)
        return recorder.stop()


def place_s(part, whole):
    """Where in the looped `whole` the very samples of `part` are, less the time `part` claims."""
    at = np.tile(whole.samples, 2).tobytes().find(part.samples.tobytes())
    assert at >= 0
    return at / 4 / whole.rate_hz - part.start_s


@pytest.mark.parametrize("serve", [TerminalServer, SocketServer])
@pytest.mark.parametrize("lines", [False, True])
def test_a_served_exam_arrives_unchanged_and_marked_simulated(serve, lines):
    played = synthetic_exam()
    with serve(played, lines) as server:
        exam = record(DeviceChoice(port=server.address), 0.5)
    assert exam.simulated
    signals = exam.recordings[0].signals
    assert set(signals) == ({"ecg"} if lines else {"ecg", "pcg"})
    places_s = [place_s(s, played.recordings[0].signals[role]) for role, s in signals.items()]
    assert np.ptp(places_s) < 1e-4


def test_a_recording_of_unknown_delay_does_not_become_calibrated_by_being_served():
    played = Exam((replace(synthetic_exam().recordings[0], profile=GENERIC),))
    with SocketServer(played) as server:
        (recording,) = record(DeviceChoice(port=server.address), 0.3).recordings
    assert set(recording.signals) == {"pcg", "ecg"}
    assert recording.profile.sound_delay_ms is None


def test_the_network_instrument_gives_four_sites_with_ecg_and_light_on_one_time_axis():
    played = synthetic_exam(mode="newborn")
    with UdpServer(played) as server:
        exam = record(DeviceChoice(network=server.address))
    assert [r.site for r in exam.recordings] == ["aortic", "pulmonic", "tricuspid", "mitral"]
    places_s = [
        place_s(got.signals[role], signal)
        for got, sent in zip(exam.recordings, played.recordings, strict=True)
        for role, signal in sent.signals.items()
    ]
    assert len(places_s) == 16
    assert np.ptp(places_s) < 1e-4


def test_datagrams_from_any_other_sender_are_not_taken():
    board = protocol.Description("board", (protocol.Stream(500, (protocol.Channel("ecg"),)),))
    with (
        socket.socket(type=socket.SOCK_DGRAM) as chosen,
        socket.socket(type=socket.SOCK_DGRAM) as other,
    ):
        chosen.bind(("127.0.0.1", 0))
        source = NetworkSource(f"127.0.0.1:{chosen.getsockname()[1]}")
        source.connect()
        source.read()
        _, host = chosen.recvfrom(100)
        for index, (sender, count) in enumerate([(other, 666), (chosen, 1)]):
            sender.sendto(protocol.encode_description(board), host)
            sender.sendto(protocol.encode_samples(board, 0, index, [count]), host)
        blocks = wait_for(source.read)
        source.close()
    assert [block.samples.item() for block in blocks] == [1]


@pytest.mark.parametrize("address", ["", "127.0.0.1:port", "127.0.0.1:70000", "127.0.0.1/x"])
def test_what_is_no_address_is_refused(address):
    with pytest.raises(DeviceError, match="cannot be reached"):
        NetworkSource(address).connect()


def test_an_address_without_a_port_gets_the_instruments():
    assert split_address(" udp://10.0.0.5 ") == ("10.0.0.5", 48350)


def test_any_scale_and_any_gap_survive_the_wire():
    sound = Signal(np.random.default_rng(0).normal(0, 0.1, 44_100), 44_100)
    ecg = Signal(np.sin(np.arange(360) / 9), 360, "mV", gaps=(Span(0.35, 0.7, "leads_off"),))
    board = FramedBoard(Exam((replace(Recording(sound), ecg=ecg),)))
    blocks = Wire().feed(b"".join(board.due(1.0)), 0.0)
    pcg, lead = (np.vstack([b.samples for b in blocks if b.channels == (n,)])[:, 0] for n in (0, 1))
    np.testing.assert_allclose(pcg, sound.samples[: len(pcg)], atol=1e-6)
    np.testing.assert_allclose(lead, np.where(ecg.valid(), ecg.samples, np.inf)[:357], atol=1e-6)
