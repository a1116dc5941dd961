"""The boards' portable C, compiled for this computer, against the host's parser."""

import ctypes
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hfscope.acquisition.sources.protocol import Parser, encode_description, encode_samples
from tests.frames import descriptions, tables

U8, I32, U32, SIZE = ctypes.c_uint8, ctypes.c_int32, ctypes.c_uint32, ctypes.c_size_t
# The codes of docs/protocol.md
ROLES = ["pcg", "ecg", "red", "infrared"]
SITES = [None, "mitral", "aortic", "pulmonic", "tricuspid", "other"]
SITES += ["lung_left_base", "lung_right_base", "lung"]
UNITS = ["count", "mV", "FS"]


def structure(*kinds):
    fields = [(f"field{n}", kind) for n, kind in enumerate(kinds)]
    return type("Structure", (ctypes.Structure,), {"_fields_": fields})


CChannel = structure(U8, U8, U8, ctypes.c_float, I32, I32, I32)
CStream = structure(U32, I32, U8, U8, U8, ctypes.POINTER(CChannel))
CDevice = structure(ctypes.c_char * 16, U8, ctypes.POINTER(CStream))


def c_device(description):
    def channel(c):
        codes = ROLES.index(c.role), SITES.index(c.site), UNITS.index(c.unit)
        return CChannel(*codes, c.scale, c.zero, c.lowest, c.highest)

    def stream(s):
        channels = (CChannel * len(s.channels))(*map(channel, s.channels))
        timing = round(s.rate_hz * 1e3), round(s.offset_s * 1e6), s.clock
        return CStream(*timing, s.width, len(channels), channels)

    streams = (CStream * len(description.streams))(*map(stream, description.streams))
    return ctypes.pointer(CDevice(description.name.encode(), len(streams), streams))


@pytest.fixture(scope="module")
def c(firmware, run_tool, tmp_path_factory):
    path = tmp_path_factory.mktemp("native") / "common.so"
    sources = [firmware / "common" / name for name in ("frame.c", "batch.c")]
    run_tool("cc", "-std=c11", "-Wall", "-Werror", "-shared", "-fPIC", *sources, "-o", path)
    library = ctypes.CDLL(str(path))
    library.frame_description.restype = library.frame_samples.restype = SIZE
    library.batcher_take.restype = ctypes.POINTER(structure(U32, U8, I32 * 80))
    return library


@given(descriptions, st.integers(0, 2**32 - 1), st.integers(0, 7), st.data())
def test_the_c_encoder_and_the_host_agree_to_the_byte(c, description, index, leads_off, data):
    description = replace(description, simulated=False)
    number = data.draw(st.integers(0, len(description.streams) - 1))
    table = data.draw(tables(description.streams[number]))
    flat = [count for row in table for count in row]
    device, out = c_device(description), ctypes.create_string_buffer(1500)

    length = c.frame_description(out, SIZE(1500), device)
    hello = out.raw[:length]
    counts = (I32 * len(flat))(*flat), SIZE(len(flat))
    length = c.frame_samples(out, SIZE(1500), device, number, U32(index), leads_off, *counts)
    samples = out.raw[:length]

    [block] = Parser().feed(hello + samples)
    assert (block.description, block.stream, block.first_index) == (description, number, index)
    assert (block.counts.tolist(), block.leads_off) == (table, leads_off)
    assert hello == encode_description(description)
    assert samples == encode_samples(description, number, index, table, leads_off)


@given(descriptions, st.data())
def test_the_c_encoder_never_writes_past_its_room(c, description, data):
    room = data.draw(st.integers(0, len(encode_description(description)) - 1))
    out = ctypes.create_string_buffer(b"?" * 500, 500)
    assert c.frame_description(out, SIZE(room), c_device(description)) == 0
    assert out.raw[room:] == b"?" * (500 - room)


def test_a_batch_that_the_main_loop_has_no_time_for_is_dropped_but_counted(c):
    batcher = (U32 * 256)(3)  # `length` is the first field
    for count in range(7):
        c.batcher_add(batcher, count, 0)
    held = c.batcher_take(batcher).contents
    assert (held.field0, held.field2[:3]) == (0, [0, 1, 2])
    c.batcher_release(batcher)
    assert not c.batcher_take(batcher)
    for count in range(7, 9):
        c.batcher_add(batcher, count, 0)
    held = c.batcher_take(batcher).contents
    assert (held.field0, held.field2[:3]) == (6, [6, 7, 8])


@pytest.mark.parametrize(("total", "mean"), [(14, 1), (15, 2), (-14, -1), (-15, -2), (0, 0)])
def test_the_mean_rounds_alike_on_both_sides_of_zero(c, total, mean):
    assert c.rounded_mean(total, 10) == mean
