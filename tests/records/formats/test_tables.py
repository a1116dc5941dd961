"""ECG tables as people save them give the samples and the rate of the clean table."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hfscope.domain.errors import InputError, RateUnknownError
from hfscope.domain.signal import Span
from hfscope.records.formats.tables import signal_table
from hfscope.records.reading import read

RATE_HZ = 250
COUNTS = (900 + 400 * np.sin(np.arange(750) / 7) + np.arange(750) * 31 % 17).astype(int)
MILLIVOLTS = np.round((COUNTS - 900) / 400, 3)
ROWS = list(enumerate(COUNTS))


@pytest.fixture
def ecg_of(tmp_path):
    def read_lines(lines, rate_hz=None, encoding="utf-8", newline="\n"):
        path = tmp_path / "log.csv"
        path.write_bytes((newline.join(map(str, lines)) + newline).encode(encoding))
        return read(None, ecg=path, ecg_rate_hz=rate_hz).recordings[0].ecg

    return read_lines


def clock(i, start_s=36_000):
    seconds = (start_s + i / RATE_HZ) % 86_400
    return f"{seconds // 3600:02.0f}:{seconds // 60 % 60:02.0f}:{seconds % 60:06.3f}"


STAMPS = {
    "Time (s)": lambda i: f"{i / RATE_HZ:.3f}",
    "time": lambda i: f"{12 + i / RATE_HZ:.3f}",
    "tempo_arduino_ms": lambda i: 4 * i,
    "t": lambda i: 5000 + 4 * i,
    "Zeit [µs]": lambda i: 4000 * i,
    "micros": lambda i: (2**32 - 10**6 + 4000 * i) % 2**32,
    "timestamp": lambda i: f"{1.7e9 + i / RATE_HZ:.3f}",
    "epoch": lambda i: 1_700_000_000_000 + 4 * i,
    "unix": lambda i: 1_700_000_000 * 10**9 + 4_000_000 * i,
    "时间": clock,
    "clock": lambda i: clock(i, 86_399),
    "excel_time": lambda i: clock(i, 3599)[3:],
    "datetime": lambda i: f"2026-03-04 {clock(i)}",
    "date": lambda i: f"2026-03-04T{clock(i)}+08:00",
}


@given(
    heading=st.sampled_from(list(STAMPS)),
    named=st.booleans(),
    delimiter=st.sampled_from([",", ", ", ";", "\t", " ", "   "]),
    comma=st.booleans(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "gb18030"]),
    newline=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    above=st.sampled_from([[], ["心电记录 2026", ""], ["Device: AD8232", "Baud rate: 115200"]]),
    below=st.sampled_from([[], ["", ",,"], ["End of log"]]),
    blank_at=st.integers(0, 749),
)
def test_any_way_of_saving_gives_the_clean_result(
    ecg_of, heading, named, delimiter, comma, encoding, newline, above, below, blank_at
):
    rows = [f"{STAMPS[heading](i)}{delimiter}{value}" for i, value in enumerate(MILLIVOLTS)]
    if comma and "," not in delimiter:
        rows = [row.replace(".", ",") for row in rows]
    rows.insert(blank_at, "")
    names = [f"{heading}{delimiter}ECG (mV)"] * named
    ecg = ecg_of(above + names + rows + below, None, encoding, newline)
    assert (ecg.rate_hz, ecg.gaps, ecg.unit) == (RATE_HZ, (), "mV" if named else "count")
    assert np.array_equal(ecg.samples, MILLIVOLTS.astype(np.float32))


@pytest.mark.parametrize("heading", STAMPS)
def test_every_kind_of_time_gives_the_rate(ecg_of, heading):
    encoding = "gbk" if heading == "时间" else "cp1252"
    ecg = ecg_of(
        [f"{heading},value", *(f"{STAMPS[heading](i)},{v}" for i, v in ROWS)], None, encoding
    )
    assert (ecg.rate_hz, ecg.samples.tolist()) == (RATE_HZ, COUNTS.tolist())


LAYOUTS = {
    "one column": COUNTS,
    "one line": [" ".join(map(str, COUNTS))],
    "one line of commas": ["AD8232", ",".join(map(str, COUNTS)) + ","],
    "row numbers": [f"{i},{v}" for i, v in ROWS],
    "a counter": ["Sample,Value", *(f"{i + 1},{v}" for i, v in ROWS)],
    "trailing separators": [f"{v};" for v in COUNTS],
    "quoted": ['"ecg"', *(f'"{v}"' for v in COUNTS)],
    "thousands": ["ecg", *(f'"{v:,}"' for v in COUNTS)],
    "plotter labels": [f"ECG:{v}" for v in COUNTS],
    "serial monitor": [f"{clock(i - i % 8)} -> {v}" for i, v in ROWS],
    "flags beside": [f"{v},0,{i % 2}" for i, v in ROWS],
    "heart rate beside": ["signal,bpm", *(f"{v},{60 + i % 20}" for i, v in ROWS)],
    "several leads": ["I,II,V1", *(f"{v // 2},{v},{-v}" for v in COUNTS)],
    "a row of units": ["t,ecg", "ms,counts", *(f"{4 * i},{v}" for i, v in ROWS)],
    "a title for headings": ["ECG log", *(f"{4 * i} {v}" for i, v in ROWS)],
    "newest first": ["t,ecg", *(f"{4 * i},{v}" for i, v in ROWS[::-1])],
    "a total": ["t,ecg", *(f"{4 * i},{v}" for i, v in ROWS), f"Total,{COUNTS.sum()}"],
    "a heading again": ["ecg", *COUNTS[:300], "ecg", "# restarted", *COUNTS[300:]],
    "a last line cut off": [*(f"{9000 + 4 * i},{v}" for i, v in ROWS), "12"],
    "a heart rate between": [f"{v}\nBPM: 72" if i % 200 == 99 else v for i, v in ROWS],
    "a title that names the sound too": ["Heart sound and ECG", *COUNTS],
    "a preamble that names the sound": ["Device: digital stethoscope", *COUNTS],
    "a record's number beside": ["ecg_id,ecg", *(f"7,{v}" for v in COUNTS)],
    "one date for all rows": ["date,ecg", *(f"2026-03-04 10:00:00,{v}" for v in COUNTS)],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_samples(ecg_of, layout):
    ecg = ecg_of(LAYOUTS[layout], RATE_HZ)
    assert (ecg.rate_hz, ecg.samples.tolist(), ecg.gaps) == (RATE_HZ, COUNTS.tolist(), ())


@pytest.mark.parametrize("heading", [[], ["ecg"], ["Sample rate,250", "Unit,mV"]])
@pytest.mark.parametrize("values", [MILLIVOLTS, MILLIVOLTS * 100 + 0.05, MILLIVOLTS + 2])
def test_one_column_with_decimal_commas_is_not_two_columns(ecg_of, heading, values):
    ecg = ecg_of(heading + [f"{value:.3f}".replace(".", ",") for value in values], RATE_HZ)
    assert ecg.samples == pytest.approx(values, abs=1e-3)


@pytest.mark.parametrize(
    "line",
    [
        "Sample rate: 250 Hz",
        "# fs=250",
        "Sampling Frequency (Hz);250,0",
        "sample_rate_hz: 250",
        '"Sample Rate","250 hertz"',
        "采样率：250Hz",
        "Rate: 0.25 kHz",
        "Sampling interval: 4 ms",
        "AD8232, sampled at 250 Hz",
        "ECG log, 250 samples/s",
        "rate=250",
        "Sampling rate: 4000 µs",
        "Rate: 100 Hz\nSample rate: 250 Hz",
        "Audio sample rate: 4000 Hz\nECG sample rate: 250 Hz",
        "PCG fs=4000, ECG fs=250",
    ],
)
def test_a_preamble_may_state_the_rate(ecg_of, line):
    assert (
        ecg_of(["Heart rate: 72", "Mains frequency: 50 Hz", line, "", *COUNTS]).rate_hz == RATE_HZ
    )


@pytest.mark.parametrize(
    "lines",
    [
        COUNTS,
        ["Baud rate: 115200", "Heart rate: 120", "Notch 50 Hz", "Low-pass frequency: 150", *COUNTS],
        [f"{i},{v}" for i, v in ROWS],
        ["time,ecg", *(f"{i},{v}" for i, v in ROWS)],
        ["time_s,ecg", *(f"{4 * i},{v}" for i, v in ROWS)],
        ["packet,ecg", *(f"{i // 50},{v}" for i, v in ROWS)],
        [f"{i // 50},{v}" for i, v in ROWS],
        *([line, *COUNTS] for line in ("Rate: 72", "Rate: 9600", "Frequency: 50 Hz")),
        ["fs: 250", "Sample rate: 500", *COUNTS],
    ],
    ids=lambda lines: str(lines[0]),
)
def test_with_no_believable_rate_none_is_assumed(ecg_of, lines):
    with pytest.raises(RateUnknownError, match=r"log\.csv.*--ecg-rate"):
        ecg_of(lines)
    assert ecg_of(lines, 360).rate_hz == 360


TIMED = [f"{4 * i},{v}" for i, v in ROWS]


@pytest.mark.parametrize(
    ("lines", "rate_hz", "cause"),
    [
        (TIMED, 500, "gives 250 Hz, but 500 Hz"),
        (["fs: 500", *TIMED], None, "states 500 Hz, but its times give 250 Hz"),
        (TIMED + TIMED, None, "backwards at line 751"),
        ([f"{v},{2000 - v}" for v in COUNTS], 250, "2 columns that could be the ECG"),
        ([v if (i + 1) % 10 else "oops" for i, v in ROWS], 250, "Line 10 .* “oops”"),
        (["time,ecg"], 250, "no column of numbers"),
        (["t,ecg", *TIMED[:-1], "900000000,5"], None, "limit of 48 hours"),
        (["PK\3\4 a workbook"], 250, "damaged|CSV"),
    ],
)
def test_an_ambiguous_table_is_refused_with_its_cause(ecg_of, lines, rate_hz, cause):
    with pytest.raises(InputError, match=cause):
        ecg_of(lines, rate_hz)


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        (lambda i, v, out: "!" if out else v, "leads_off"),
        (lambda i, v, out: "NaN" if out else v, "lost"),
        (lambda i, v, out: "!" if out else f"{4 * i},{v}", "leads_off"),
        (lambda i, v, out: f"{4 * i},{'!' if out else v}", "leads_off"),
        (lambda i, v, out: f"{4 * i},{'' if out else v}", "lost"),
        (lambda i, v, out: "" if out else f"{4 * i},{v}", "lost"),
        (lambda i, v, out: "" if out else f"{i},{v}", "lost"),
        (lambda i, v, out: f"{v},{int(out)}" if i else f"ecg,LO+\n{v},0", "leads_off"),
    ],
)
@pytest.mark.parametrize("last", [251, 600])
def test_a_lost_stretch_stays_a_gap_and_what_follows_keeps_its_time(ecg_of, row, reason, last):
    ecg = ecg_of([row(i, v, 250 <= i < last) for i, v in ROWS], RATE_HZ)
    assert ecg.gaps == (Span(1.0, last / RATE_HZ, reason),)
    assert ecg.samples[last:].tolist() == COUNTS[last:].tolist()


def test_leads_off_at_either_end_or_throughout_hold_their_place(ecg_of):
    ecg = ecg_of(["ecg", *["!"] * 250, *COUNTS, *["!"] * 250], RATE_HZ)
    assert ecg.gaps == (Span(0, 1, "leads_off"), Span(4, 5, "leads_off"))
    assert ecg_of(["!"] * 750, RATE_HZ).gaps == (Span(0, 3, "leads_off"),)


@pytest.mark.parametrize(
    ("lines", "limit"),
    [(["pcg\n" + "1\n2\n" * 1_100_000], "2 hours"), (["1 2 " * 4_100_000], "8 million")],
)
def test_an_oversized_table_is_refused_without_being_parsed(ecg_of, monkeypatch, lines, limit):
    monkeypatch.setattr("hfscope.records.formats.limits.MAX_TABLE_ROWS", 8_000_000)
    parsed = []
    find_layout = signal_table.find_layout
    monkeypatch.setattr(
        signal_table,
        "find_layout",
        lambda p, text: parsed.append(len(text)) or find_layout(p, text),
    )
    with pytest.raises(InputError, match=f"limit of {limit}"):
        ecg_of(lines, RATE_HZ)
    assert sum(parsed) < 100_000


def test_a_flat_ecg_is_read_so_that_it_can_be_called_unusable(ecg_of):
    assert ecg_of(["time_ms,ecg", *(f"{4 * i},0" for i in range(750))]).duration_s == 3


@given(st.lists(st.text('0123456789.,;:-!"\t e#\n', max_size=12), max_size=30))
def test_no_text_crashes_the_reader(ecg_of, lines):
    try:
        assert ecg_of(lines, RATE_HZ).duration_s > 0
    except InputError as error:
        assert "log.csv" in error.message


@pytest.mark.parametrize(
    ("name", "rows", "seconds"),  # from each file's first and last line
    [
        ("ad8232_portuguese_header.csv", 14999, 15.357),
        ("ad8232_uneven_seconds.csv", 5999, 5.119),
        ("ad8232_with_dropouts.csv", 5999, 59.970),
    ],
)
def test_hobbyists_logs_keep_every_row_and_their_length(data, name, rows, seconds):
    ecg = read(data / "user-logs" / name).recordings[0].ecg
    assert (len(ecg.samples), ecg.gaps) == (rows, ())
    assert ecg.duration_s == pytest.approx(seconds, abs=0.03)


def test_a_log_on_one_line_needs_its_rate(data):
    path = data / "user-logs" / "ad8232_one_line_no_rate.TXT"
    with pytest.raises(RateUnknownError):
        read(path)
    samples = read(path, ecg_rate_hz=100).recordings[0].ecg.samples
    assert samples.tolist() == [int(word) for word in path.read_text().split()]


def test_an_oximeters_log_is_not_taken_for_an_ecg(data):
    (recording,) = read(data / "user-logs" / "max30102_good.csv", ecg_rate_hz=25).recordings
    assert recording.ecg is None
    assert (recording.red.samples[0], recording.infrared.samples[0]) == (118545, 131500)


@pytest.mark.parametrize("line", ["Age: 71", "Gain=1100", "年龄：71", "fs=250"])
@pytest.mark.parametrize("sample", ["{}", "ecg:{}"])
def test_a_key_with_a_number_around_one_column_is_not_a_sample(ecg_of, line, sample):
    rows = [sample.format(count) for count in COUNTS]
    ecg = ecg_of([line, "Sample rate: 250 Hz", "ECG (mV)", *rows, "Samples: 750"])
    assert (ecg.samples.tolist(), ecg.rate_hz, ecg.unit) == (COUNTS.tolist(), 250, "mV")


@pytest.mark.parametrize("rate_hz", [None, RATE_HZ])
@pytest.mark.parametrize(
    ("lost", "filler", "gap"),
    [
        (range(800, 900), "", Span(3, 4)),
        (range(1200, 1450), "", Span(4, 6)),
        (range(800, 900), "!", Span(3, 4, "leads_off")),
        (range(2050, 2150), "", Span(8, 9)),
    ],
)
def test_a_second_that_lost_rows_is_a_gap_when_stamps_are_whole_seconds(
    ecg_of, rate_hz, lost, filler, gap
):
    counts = np.resize(COUNTS, 2600)
    rows = [filler if i in lost else f"{clock(i)[:8]},{count}" for i, count in enumerate(counts)]
    ecg = ecg_of(rows, rate_hz)
    assert (ecg.rate_hz, ecg.gaps) == (RATE_HZ, (gap,))
    assert np.array_equal(ecg.samples[ecg.valid()], counts[ecg.valid()])


def with_damaged_seconds(losses):
    """Counts, and rows stamped in whole seconds, of which second n has lost `losses[n]`."""
    counts = np.resize(COUNTS, RATE_HZ * len(losses))
    kept = [i for i in range(len(counts)) if i % RATE_HZ >= losses[i // RATE_HZ]]
    return counts, [f"{clock(i)[:8]},{counts[i]}" for i in kept]


@pytest.mark.parametrize(
    ("losses", "rate_hz"),
    [
        ([0, 0, 15, 0, 20, 90, 0, 200, 40, 0, 23, 0, 0], None),
        ([0, 100] * 5 + [0, 0], RATE_HZ),
        ([0, 250] * 5 + [0, 0], RATE_HZ),
        ([0, 100, 100, 100, 100, 0, 0], RATE_HZ),
    ],
)
def test_half_of_the_seconds_may_be_damaged(ecg_of, losses, rate_hz):
    counts, rows = with_damaged_seconds(losses)
    ecg = ecg_of(rows, rate_hz)
    assert ecg.rate_hz == RATE_HZ
    assert np.array_equal(ecg.valid(), np.repeat(np.array(losses) == 0, RATE_HZ))
    assert np.array_equal(ecg.samples[ecg.valid()], counts[ecg.valid()])


@pytest.mark.parametrize(
    "losses",
    [[0, 100] * 6, [0, 100, 100, 100, 100, 0, 0], [0, 0, 100, 0], [0, 0, 22, 18, 30, 0, 0]],
)
def test_seconds_that_could_be_losses_or_bursts_give_no_rate(ecg_of, losses):
    with pytest.raises(RateUnknownError, match=r"different numbers of rows.*--ecg-rate"):
        ecg_of(with_damaged_seconds(losses)[1])


def test_rows_that_arrive_every_second_and_a_half_give_no_rate(ecg_of):
    rows = [f"{clock(i - i % 375)[:8]},{v}" for i, v in enumerate(np.resize(COUNTS, 7500))]
    with pytest.raises(RateUnknownError):
        ecg_of(rows)


def test_a_clock_with_a_comma_before_its_milliseconds_gives_the_rate(ecg_of):
    counts = np.resize(COUNTS, 1500)
    ecg = ecg_of(f"2026-03-04 {clock(i).replace('.', ',')},{v}" for i, v in enumerate(counts))
    assert (ecg.rate_hz, ecg.samples.tolist()) == (RATE_HZ, counts.tolist())


def test_dates_that_excel_cut_to_the_minute_are_not_taken_for_seconds(ecg_of):
    rows = [f"2026/3/4 10:{i // 1500 + 10},{v}" for i, v in enumerate(np.resize(COUNTS, 7500))]
    with pytest.raises(RateUnknownError):
        ecg_of(rows)
    assert ecg_of(rows, 25).duration_s == 300


@given(
    size=st.integers(300, 3000),
    odd=st.dictionaries(st.integers(20, 700), st.sampled_from(["!", "", "# a remark"]), max_size=9),
    timed=st.booleans(),
)
def test_a_table_does_not_depend_on_where_its_blocks_fall(tmp_path_factory, size, odd, timed):
    rows = [odd.get(n, f"{4 * n},{value}" if timed else str(value)) for n, value in ROWS]
    path = tmp_path_factory.mktemp("blocks") / "ecg.csv"
    path.write_text("\n".join(["A title", "time_ms,ecg" if timed else "ecg", *rows, "Total: 5"]))
    whole = read(path, ecg_rate_hz=250).recordings
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("hfscope.records.formats.tables.packed.BLOCK_CHARACTERS", size)
        assert read(path, ecg_rate_hz=250).recordings == whole
