import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hfscope.acquisition.sources.lines import LineReader
from hfscope.acquisition.sources.wire import Wire

STEADY = b"\n" + b"500\n" * 8


@given(
    st.lists(st.none() | st.integers(-(2**23), 2**23), min_size=8),
    st.sampled_from([b"\n", b"\r\n", b"\r"]),
    st.integers(1, 30),
)
def test_lines_cut_anywhere_give_the_counts_that_were_printed(counts, ending, size):
    sent = b"23" + ending + b"".join((b"!" if c is None else b"%d" % c) + ending for c in counts)
    reader = LineReader()
    got = [s for at in range(0, len(sent), size) for s in reader.feed(sent[at : at + size])]
    assert got == [np.inf if count is None else count for count in counts]


@given(st.lists(st.binary(max_size=300)))
def test_counts_are_read_again_after_any_garbage(pieces):
    reader = LineReader()
    for piece in pieces:
        reader.feed(piece)
    assert reader.feed(STEADY + b"7\n")[-9:] == [500] * 8 + [7]


def test_boot_text_gives_no_samples_even_where_it_holds_a_number():
    boot = b"\xff\x00ets Jun  8 2016\r\nrst:0x1 (POWERON_RESET)\r\n115200\r\nload:0x3fff,len:4\r\n"
    assert LineReader().feed(boot + STEADY) == [500] * 8


@pytest.mark.parametrize(
    ("line", "samples"),
    [
        (b"ECG:512", [512]),
        (b" 512.50, ", [512.5]),
        (b"Battery low", []),
        (b"# a comment", []),
        (b"5\xf32", [np.nan]),
        (b"1e999", [np.nan]),
        (b"9" * 400, [np.nan]),
    ],
)
def test_a_message_takes_no_time_but_a_garbled_count_keeps_its_place(line, samples):
    np.testing.assert_array_equal(LineReader().feed(STEADY + line + b"\n")[8:], samples)


@pytest.mark.parametrize(
    ("sent", "advice"),
    [(b"1,350\n" * 20, "only the ECG's count"), (bytes(range(128, 160)) * 9, "baud rate")],
)
def test_bytes_that_hold_no_samples_are_explained(sent, advice):
    wire = Wire()
    assert wire.feed(sent, 0.0) == []
    assert advice in wire.misunderstanding("The board")


@pytest.mark.parametrize("label", [b"", b"Signal=", b"ECG:"])
@pytest.mark.parametrize(
    ("other", "every"), [(b"BPM", 1), (b"ECG rate", 3), (b"Threshold", 1), (b"battery", 20)]
)
def test_a_number_under_another_label_is_no_sample(label, other, every):
    lines = [
        b"%s:72\n" % other * (i % every == 0) + b"%s%d\n" % (label, i) for i in range(100, 160)
    ]
    assert LineReader().feed(b"\n" + b"".join(lines)) == list(range(100, 160))


def test_of_two_signals_on_alternate_lines_one_is_taken():
    lines = b"".join(b"ecg_raw:%d\necg_filtered:%d\n" % (i, -i) for i in range(1, 60))
    assert LineReader().feed(b"\n" + lines) == list(range(2, 60))
