"""The newborn instrument's Verilog, between models of its chips and the host's UDP source.

Icarus is slow, so all but one run use a 2 MHz core and a 10 Mbit/s link.
"""

import json
import socket
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from hfscope.acquisition.sources.network import NetworkSource
from hfscope.acquisition.sources.protocol import Parser, encode_subscribe
from tests.firmware.ethernet import Station, arp_reply, arp_request, datagram, on_wire
from tests.firmware.newborn_board import BOARD, nibbles, simulate
from tests.rig import wait_for

HOST = Station(bytes.fromhex("020000000009"), "169.254.255.254", 50000)
OTHER = Station(bytes.fromhex("02000000000a"), "169.254.1.1", 50001)
SOUND, LIGHT = 0, 1

_random = np.random.default_rng(0)
INPUTS = _random.integers(-32768, 32768, (800, 8))
LIGHTS = _random.integers(0, 2**18, (20, 2))


def subscribe(host=HOST, board=BOARD):
    return on_wire(datagram(host, board, encode_subscribe()))


def blocks_of(capture, stream):
    parser = Parser()
    blocks = [b for _, _, payload in capture.datagrams() for b in parser.feed(payload)]
    assert parser.skipped_bytes == 0
    return [block for block in blocks if block.stream == stream]


def assert_true_to_the_inputs(capture):
    for stream, truth in ((SOUND, INPUTS[:, :5]), (LIGHT, LIGHTS)):
        for block in blocks_of(capture, stream):
            assert (block.counts == truth[block.first_index :][: len(block.counts)]).all()


@pytest.fixture
def run(run_tool, firmware, tmp_path):
    def run(script, inputs=INPUTS, **parameters):
        return simulate(run_tool, firmware, tmp_path, inputs, LIGHTS, script, **parameters)

    return run


def test_real_sounds_and_ecg_reach_the_hosts_udp_source_unchanged(run, data):
    files = [data / "bmd" / f"001_sit_{site}.flac" for site in ("Mit", "Aor", "Pul", "Tri")]
    files.append(data / "ephnogram" / "ECGPCG0006_ecg.flac")
    inputs = INPUTS.copy()
    for column, path in enumerate(files):
        inputs[:, column] = soundfile.read(path, len(inputs), start=2000, dtype="int16")[0]

    # This socket is the cable: it takes the host's own request to the board, and the answers back.
    with socket.socket(type=socket.SOCK_DGRAM) as cable:
        cable.bind(("127.0.0.1", 0))
        cable.settimeout(60)
        source = NetworkSource("{}:{}".format(*cable.getsockname()))
        source.connect()
        try:
            assert source.read() == []
            request, (ip, port) = cable.recvfrom(100)
            host = Station(HOST.mac, ip, port)
            capture = run(
                [(11, "wire", on_wire(datagram(host, BOARD, request))), (72, "end", 0)], inputs
            )
            for _, target, payload in capture.datagrams():
                assert target == host
                cable.sendto(payload, (ip, port))
            blocks = []
            wait_for(lambda: blocks.extend(source.read()) or len(blocks) == 12)
        finally:
            source.close()

    assert [(c.role, c.site, c.rate_hz, c.unit, c.clock) for c in blocks[0].device.channels] == [
        ("pcg", "mitral", 4000, "FS", 0),
        ("pcg", "aortic", 4000, "FS", 0),
        ("pcg", "pulmonic", 4000, "FS", 0),
        ("pcg", "tricuspid", 4000, "FS", 0),
        ("ecg", None, 4000, "mV", 0),
        ("red", None, 100, "count", 1),
        ("infrared", None, 100, "count", 1),
    ]
    sound = np.concatenate([b.samples for b in blocks if b.channels == (0, 1, 2, 3, 4)])
    light = np.concatenate([b.samples for b in blocks if b.channels == (5, 6)])
    assert np.array_equal(sound[:, :4], inputs[40:280, :4] / 32768)
    assert sound[:, 4] == pytest.approx(inputs[40:280, 4] / 32768 * 5000 / 700)  # ±5 V, gain 700
    assert np.array_equal(light, LIGHTS[2:8])


def test_it_streams_at_the_shipped_25_mhz_and_100_megabits(run):
    capture = run([(1, "wire", subscribe()), (20.3, "end", 0)], CLK_HZ=25_000_000, MII_HZ=25e6)
    assert [block.first_index for block in blocks_of(capture, SOUND)] == [40]
    assert [block.first_index for block in blocks_of(capture, LIGHT)] == [1]
    assert_true_to_the_inputs(capture)


def test_it_answers_arp_for_its_address_and_nothing_that_is_damaged_or_for_others(run):
    bad_fcs = subscribe()[:-1] + bytes([subscribe()[-1] ^ 1])
    phy_error = nibbles(subscribe())
    phy_error[60] |= 16
    ignored = [
        on_wire(arp_request(HOST, OTHER.ip)),
        on_wire(arp_reply(HOST, BOARD)),
        bad_fcs,
        phy_error,
        subscribe()[:40],
        subscribe(board=replace(BOARD, port=48351)),
        subscribe(board=replace(BOARD, ip=OTHER.ip)),
        subscribe(board=replace(BOARD, mac=OTHER.mac)),
        on_wire(datagram(HOST, BOARD, b"0123456789")),
        on_wire(datagram(HOST, BOARD, encode_subscribe() + bytes(1400))),
    ]
    wires = [*ignored, on_wire(arp_request(OTHER, BOARD.ip))]
    capture = run([*((1, "wire", wire) for wire in wires), (22, "end", 0)])
    assert [packet for _, packet in capture.packets] == [arp_reply(BOARD, OTHER).ljust(60, b"\0")]


def test_the_stream_goes_to_one_host_until_its_lease_ends(run):
    reopened = replace(HOST, port=50002)
    capture = run(
        [
            (1, "wire", subscribe(HOST)),
            (12, "wire", subscribe(OTHER)),
            (22, "wire", subscribe(reopened)),
            (30.1, "wire", on_wire(arp_request(HOST, BOARD.ip))),  # while a frame is being built
            (65, "wire", subscribe(OTHER)),
            (72, "end", 0),
        ],
        LEASE_MS=25,
        DESCRIBE_MS=15,
    )
    tens_of_ms = {}
    for time_s, target, _ in capture.datagrams():
        tens_of_ms.setdefault(target, set()).add(int(time_s * 100))
    assert tens_of_ms == {HOST: {0, 1, 2}, reopened: {2, 3, 4}, OTHER: {6, 7}}
    described_ms = [round(t * 1000) for t, _, payload in capture.datagrams() if payload[2] == 1]
    assert described_ms == [1, 16, 22, 37, 65]
    assert arp_reply(BOARD, HOST) in [packet[:42] for _, packet in capture.packets]
    assert [block.first_index for block in blocks_of(capture, SOUND)] == [40, 80, 120, 240]
    assert_true_to_the_inputs(capture)


def test_a_sensor_that_is_lost_leaves_a_gap_of_the_right_length_and_comes_back(run):
    capture = run(
        [
            (1, "wire", subscribe()),
            (23, "leads_off", 2),
            (24, "leads_off", 0),
            (30.45, "oximeter", 0),  # in the middle of a sample's six bytes
            (33, "converter", 0),
            (44, "converter", 1),
            (52, "oximeter", 1),
            (72, "end", 0),
        ]
    )
    sound = [(b.first_index, b.lost, b.leads_off) for b in blocks_of(capture, SOUND)]
    assert sound == [(40, 0, 0), (80, 0, 2), (200, 80, 0), (240, 0, 0)]
    assert [block.first_index for block in blocks_of(capture, LIGHT)] == [1, 2, 6, 7]
    assert_true_to_the_inputs(capture)


def test_an_oximeter_that_loses_power_between_two_polls_is_set_up_again(run):
    script = [(12.6, "oximeter", 0), (12.7, "oximeter", 1), (72, "end", 0)]
    capture = run([(1, "wire", subscribe()), *script])
    assert [block.first_index for block in blocks_of(capture, LIGHT)] == [1, 6, 7]
    assert_true_to_the_inputs(capture)


def test_yosys_maps_it_to_the_arty_a7_with_no_latch_and_a_pin_for_every_port(
    run_tool, firmware, tmp_path
):
    run_tool("make", "-C", firmware, f"BUILD={tmp_path}", "newborn", needs="yosys")
    top = json.loads((tmp_path / "newborn.json").read_text())["modules"]["arty_a7"]
    kinds = [cell["type"] for cell in top["cells"].values()]
    assert not [kind for kind in kinds if kind.startswith(("LD", "$"))]
    assert 500 < sum(kind.startswith("LUT") for kind in kinds) < 20_800  # what an A7-35 has

    lines = (firmware / "newborn" / "arty_a7.xdc").read_text().splitlines()
    pins = {w[4][:-1].strip("{}"): w[2] for w in map(str.split, lines) if "PACKAGE_PIN" in w}
    ports = [
        name if len(port["bits"]) == 1 else f"{name}[{bit}]"
        for name, port in top["ports"].items()
        for bit in range(len(port["bits"]))
    ]
    assert sorted(pins) == sorted(ports)
    assert len(set(pins.values())) == len(pins)
