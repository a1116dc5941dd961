import re
import struct
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hfscope.acquisition.sources.protocol import (
    Channel,
    Description,
    Parser,
    Stream,
    encode_description,
    encode_samples,
    encode_subscribe,
)
from tests.frames import descriptions, tables

ECG = Description("board", (Stream(500, (Channel("ecg"),)),))
HELLO = encode_description(ECG)


def ten(first_index, description=ECG):
    return encode_samples(description, 0, first_index, np.arange(10))


def sealed(kind, payload):
    """A frame made from the specification, without the encoder."""
    length = struct.pack("<H", len(payload))
    body = b"\xa5\x5a" + bytes([kind, *length, 0xFF ^ kind ^ length[0] ^ length[1]]) + payload
    return body + struct.pack("<I", zlib.crc32(body))


def test_the_examples_of_the_specification_are_what_is_sent_and_read():
    page = (Path(__file__).parents[3] / "docs" / "protocol.md").read_text(encoding="utf-8")
    subscribe, samples = (bytes.fromhex(h) for h in re.findall(r"`(A5 5A [0-9A-F ]+)`", page))
    assert encode_subscribe() == subscribe
    assert encode_samples(ECG, 0, 500, [2048, -2], leads_off=2) == samples
    [block] = Parser().feed(HELLO + samples)
    assert (block.first_index, block.leads_off, block.counts.tolist()) == (500, 2, [[2048], [-2]])


@given(descriptions, st.data())
def test_any_device_and_its_samples_survive_being_cut_anywhere(description, data):
    sent = [data.draw(tables(stream)) for stream in description.streams]
    wire = encode_description(description) + b"".join(
        encode_samples(description, n, 7, table) for n, table in enumerate(sent)
    )
    cuts = sorted(data.draw(st.lists(st.integers(0, len(wire)))))
    parser = Parser()
    pieces = [wire[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    blocks = [block for piece in pieces for block in parser.feed(piece)]
    assert parser.description == description
    assert [block.counts.tolist() for block in blocks] == sent
    assert parser.skipped_bytes == 0


# Noise alone hardly ever holds a sync, so false starts and stumps of frames are mixed in.
garbage = st.lists(
    st.binary(max_size=30)
    | st.sampled_from([b"\xa5", b"\xa5\x5a", sealed(2, bytes(1400))[:6]])
    | st.integers(1, 30).map(lambda n: ten(9999)[:n]),
    max_size=4,
).map(b"".join)


@given(st.lists(garbage, min_size=1, max_size=6), st.integers(1, 50))
def test_garbage_between_frames_costs_no_frame(junk, step):
    wire = HELLO + b"".join(piece + ten(10 * n) for n, piece in enumerate(junk)) + bytes(1410)
    parser = Parser()
    blocks = [b for at in range(0, len(wire), step) for b in parser.feed(wire[at : at + step])]
    assert [block.first_index for block in blocks] == [10 * n for n in range(len(junk))]
    assert parser.skipped_bytes == sum(map(len, junk)) + 1410


def test_any_flipped_bit_makes_a_gap_of_that_frame_at_once():
    for bit in range(8 * len(ten(10))):
        damaged = bytearray(ten(10))
        damaged[bit // 8] ^= 1 << bit % 8
        blocks = Parser().feed(HELLO + ten(0) + damaged + ten(20))
        assert [(b.first_index, b.lost) for b in blocks] == [(0, 0), (20, 10)]


@given(st.lists(st.tuples(st.integers(0, 4), st.binary(max_size=80))))
def test_nonsense_under_a_good_crc_does_not_stop_the_parser(frames):
    parser = Parser()
    parser.feed(HELLO + b"".join(sealed(kind, payload) for kind, payload in frames))
    assert parser.frames == 1 + len(frames)
    assert parser.feed(HELLO + ten(2**20))[-1].counts.ravel().tolist() == list(range(10))
    assert parser.problem is None


@given(st.integers(0, len(HELLO) - 11), st.integers(0, 255))
def test_a_wrong_description_is_refused_or_gives_finite_values(position, value):
    payload = bytearray(HELLO[6:-4])
    payload[position] = value
    parser = Parser()
    blocks = parser.feed(sealed(1, payload) + ten(0))
    assert (parser.description is None) == (parser.problem is not None)
    for block in blocks:
        channel = block.description.streams[0].channels[0]
        assert np.isfinite([*channel.values(block.counts.ravel()), *channel.limits]).all()


def test_endless_noise_is_not_hoarded_or_taken_for_frames():
    parser, noise = Parser(), np.random.default_rng(0).bytes(1 << 20)
    parser.feed(noise)
    assert parser.frames == 0
    assert parser.skipped_bytes >= len(noise) - 1410


def test_plain_lines_are_not_frames():
    parser = Parser()
    assert parser.feed(b"boot v1\r\n2048\r\n!\r\n" * 50) == []
    assert parser.frames == 0


def test_a_host_that_joins_late_starts_at_the_next_description():
    [block] = Parser().feed(ten(0)[5:] + ten(10) + HELLO + ten(20))
    assert (block.first_index, block.lost, block.restarted) == (20, 0, False)


def test_the_index_goes_on_when_the_counter_wraps():
    blocks = Parser().feed(HELLO + ten(2**32 - 15) + ten(2**32 - 5) + ten(15))
    assert [(b.first_index - 2**32, b.lost) for b in blocks] == [(-15, 0), (-5, 0), (15, 10)]
    assert not any(block.restarted for block in blocks)


def test_repeated_and_late_packets_are_dropped():
    blocks = Parser().feed(HELLO + ten(0) + ten(0) + ten(20) + ten(10) + ten(30))
    assert [(b.first_index, b.lost) for b in blocks] == [(0, 0), (20, 10), (30, 0)]


def test_a_counter_that_starts_over_is_a_restart():
    blocks = Parser().feed(HELLO + ten(5000) + HELLO + ten(0) + ten(10))
    assert [(b.first_index, b.restarted) for b in blocks] == [(5000, False), (0, True), (10, False)]


def test_another_board_on_the_same_link_is_a_restart():
    other = replace(ECG, name="other")
    blocks = Parser().feed(HELLO + ten(0) + encode_description(other) + ten(10, other))
    assert [(b.description.name, b.restarted) for b in blocks] == [
        ("board", False),
        ("other", True),
    ]


def test_a_newer_version_is_refused_with_its_remedy():
    parser = Parser()
    assert parser.feed(sealed(1, b"\x02" + HELLO[7:-4]) + ten(0)) == []
    assert "version 2" in parser.problem and "Update" in parser.problem


def test_later_additions_to_version_1_are_skipped():
    parser = Parser()
    assert len(parser.feed(sealed(1, HELLO[6:-4] + b"more") + sealed(9, b"new") + ten(0))) == 1
    assert parser.description == ECG


def test_counts_become_values_in_the_channels_unit():
    channel = Channel("ecg", unit="mV", scale=-0.5, zero=100, lowest=0, highest=400)
    assert channel.values([100, 104]).tolist() == [0, -2]
    assert channel.limits == (-150, 50)


@pytest.mark.parametrize("counts", [[32768], [-32769], [0] * 698])
def test_the_encoder_refuses_what_a_frame_cannot_hold(counts):
    with pytest.raises(ValueError, match="bytes"):
        encode_samples(ECG, 0, 0, counts)
