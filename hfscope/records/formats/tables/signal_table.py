"""A table of ECG samples, or of a pulse oximeter's red and infrared, as a Recording."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from hfscope.domain.errors import InputError, RateUnknownError
from hfscope.domain.exam import Recording
from hfscope.domain.signal import Mask, Samples, Times
from hfscope.domain.text import Text
from hfscope.records.formats import channels, limits
from hfscope.records.formats.catalogue import Choices
from hfscope.records.formats.tables import cells, dialects, headings, text, timing, whole_seconds
from hfscope.records.formats.tables.columns import Columns, find_columns
from hfscope.records.formats.tables.layout import Layout, find_layout
from hfscope.records.formats.tables.packed import Packed
from hfscope.records.formats.tables.timing import RATES_AGREE, Rows, Timing

_QUICK_CHARACTERS = 2_000_000
_ENOUGH_ROWS = 1_000_000  # to tell what a clock counts
# Narrower than the factor of 1000 between units, so at most one unit can fit.
_UNITLESS_RATES_HZ = (timing.MIN_RATE_HZ, 16_000.0)


def read_table(path: Path, choices: Choices) -> Recording:
    """The rate is that of the column of times, or else of the preamble, or else the user's."""
    _refuse_too_many_lines(path)
    content = dialects.as_plain_table(path, text.read_text(path))
    _refuse_if_too_long(path, content, choices)
    layout = find_layout(path, content)
    del content  # here and below, a long table's text is let go as soon as it has been used
    return _recording(path, layout, choices)


def parse_table(path: Path, content: str, choices: Choices) -> Recording:
    return _recording(path, find_layout(path, content), choices)


def _too_many_rows(path: Path) -> InputError:
    return InputError(
        Text(
            "{path} holds more than the limit of {millions} million samples. "
            "Cut it into shorter parts.",
            path=str(path),
            millions=limits.MAX_TABLE_ROWS // 10**6,
        )
    )


def _refuse_too_many_lines(path: Path) -> None:
    """Before anything is decoded."""
    limits.check_file(path, limits.MAX_TABLE_BYTES)
    count = 0
    with limits.opening(path), path.open("rb") as file:
        while block := file.read(limits.MEGABYTE):
            ends = np.frombuffer(block, np.uint8) == ord("\n")
            count += int(np.count_nonzero(ends[1:] > ends[:-1]) + ends[0])
    if count > limits.MAX_TABLE_ROWS:
        raise _too_many_rows(path)


def _refuse_if_too_long(path: Path, content: str, choices: Choices) -> None:
    """Judged from the number of lines and the first of them, as parsing all could take a minute."""
    if len(content) < _QUICK_CHARACTERS:
        return
    rows = content.count("\n") - content.count("\n\n")
    on_one_line = "\n" not in content[len(content) // 2 :].rstrip()
    if on_one_line and max(map(content.count, " ,;\t")) > limits.MAX_TABLE_ROWS:
        raise _too_many_rows(path)
    head = content[: text.HEAD_BYTES].rpartition("\n")[0]
    try:
        start = parse_table(path, head, choices)
    except InputError:
        return  # the whole table may yet make sense
    signal = next(iter(start.signals.values()))
    if not on_one_line:
        limits.check_length(path, rows / 1.1, signal.rate_hz, start.pcg is not None)


def _recording(path: Path, layout: Layout, choices: Choices) -> Recording:
    columns = find_columns(path, layout, choices.lead)
    flags = [*columns.leads_off, *([] if columns.gap is None else [columns.gap])]
    counter = [] if columns.counter is None else [columns.counter]
    wanted = [*columns.signals.values(), *columns.clocks, *counter, *flags]
    table = dict(zip(wanted, layout.columns(wanted), strict=True))
    layout.rows.blocks.clear()
    read = {r: _samples(path, table[p], layout) for r, p in columns.signals.items()}
    rows, clock = _clock(path, layout, columns, table, choices.ecg_rate_hz)
    limits.check_length(path, clock.places[-1] + 1, clock.rate_hz, "pcg" in read)
    signals = {}
    for role, (values, leads_off) in read.items():
        for place in columns.leads_off if role == "ecg" else ():
            leads_off |= (cells.numbers(table[place]) > 0) | _says(table[place], "true")
        if columns.gap is not None:
            leads_off |= _says(table[columns.gap], "leads_off")
            values[_says(table[columns.gap], "lost")] = np.nan
        values, leads_off = _placed(values, leads_off, rows, clock)
        unit = headings.unit(layout.headings[columns.signals[role]], layout.preamble)
        signals[role] = channels.signal_with_gaps(
            path, values, clock.rate_hz, unit, None, leads_off
        )
    if "pcg" in signals:
        signals["pcg"] = channels.full_scale(signals["pcg"])
    return channels.recording_of(signals, lead=columns.lead)


def _samples(path: Path, column: Packed, layout: Layout) -> tuple[Samples, Mask]:
    values, leads_off = cells.samples(path, column, layout.lines)
    with np.errstate(over="ignore"):
        return values.astype(np.float32), leads_off


def _says(column: Packed, word: str) -> Mask:
    return np.fromiter((cell.lower() == word for cell in column), bool, len(column))


def _clock(
    path: Path,
    layout: Layout,
    columns: Columns,
    table: dict[int, Packed],
    given_hz: float | None,
) -> tuple[Rows, Timing]:
    """The rows that have a place in time, and those places."""
    stated_hz = headings.stated_rate_hz(layout.preamble)
    timing.check_agreement(path, stated_hz, given_hz)
    nominal_hz = stated_hz or given_hz
    counter = columns.counter
    doubt, backwards = False, None
    for place in columns.clocks:
        rows, times, unit_s = _stamps(table[place], layout.headings[place])
        if len(rows) < max(4, len(table[place]) / 10):
            continue
        if unit_s is None and _may_be_count(times, layout.headings[place], nominal_hz):
            counter, doubt = place, True
            continue
        unit_s = unit_s or _only_plausible_unit_s(times)
        times -= times[0]
        times *= unit_s
        try:
            times_s = timing.rising(path, times, layout.lines[rows])
        except InputError as error:  # it may be the milliseconds of another column's clock
            backwards = backwards or error
            continue
        clock = None
        del times
        if not whole_seconds.are_whole(times_s):
            clock = timing.fit(times_s)
        elif placed := whole_seconds.fit(path, times_s, nominal_hz):
            rows, clock = rows[placed[0]], placed[1]
        if clock is not None and timing.MIN_RATE_HZ <= clock.rate_hz <= timing.MAX_RATE_HZ:
            timing.check_agreement(path, clock.rate_hz, given_hz)
            _check_preamble(path, clock.rate_hz, stated_hz)
            return rows, clock
        doubt = True
    if backwards:
        raise backwards
    if nominal_hz is None and doubt:
        raise RateUnknownError(
            Text(
                "The times in {path} give no believable sample rate. Put their unit in the "
                "heading, as in time_ms, or give the rate in Hz with --ecg-rate.",
                path=str(path),
            )
        )
    rate_hz = timing.required_rate(path, nominal_hz)
    if counter is not None and (counted := _counted(table[counter], rate_hz)):
        return counted
    rows = np.arange(len(layout.rows), dtype=np.int32)
    return rows, Timing(rate_hz, rows, rows[:0])


def _stamps(column: Packed, heading: str) -> tuple[Rows, Times, float | None]:
    """The rows that have a time, oldest first; their times; and its unit in seconds, if known."""
    unit_s: float | None = 1.0
    if any(map(cells.is_clock, column[:50] + column[-50:])):
        stamps = (np.nan if (at_s := cells.clock_s(cell)) is None else at_s for cell in column)
        times = np.fromiter(stamps, float, len(column))
    else:
        times, unit_s = cells.numbers(column), headings.seconds_per_unit(heading)
    rows = np.arange(len(times), dtype=np.int32)
    if not (timed := np.isfinite(times)).all():
        rows, times = rows[timed], times[timed]
    kept: slice | Mask = slice(None)
    if (times[1:] <= times[:-1]).all() and (times[1:] < times[:-1]).any():
        kept = slice(None, None, -1)
    elif len(rows) > 4 and (garbled := _garbled(times)).any():
        kept = ~garbled
    return rows[kept], times[kept], unit_s


def _garbled(times: Times) -> Mask:
    """Single stamps that lost or gained digits on the line, or where the log began in mid-line."""
    steps = np.diff(times)
    usual = 100 * np.percentile(np.abs(steps[:: 1 + 2 * (len(steps) // _ENOUGH_ROWS)]), 90) + 1e-9
    far = (steps > usual) | (steps < -usual)
    leaps = np.flatnonzero(far[:-1] & far[1:])
    garbled = np.zeros(len(times), bool)
    garbled[leaps + 1] = np.abs(steps[leaps] + steps[leaps + 1]) < usual
    garbled[0] = steps[0] > usual
    return garbled


def _may_be_count(times: Times, heading: str, nominal_hz: float | None) -> bool:
    """0, 1, 2 may be milliseconds, or the number of the row or of its packet."""
    steps = np.diff(times := times[:_ENOUGH_ROWS])
    if times[0] >= 1e9 or not np.array_equal(times, np.rint(times)) or not steps.any():
        return False
    if nominal_hz and abs(nominal_hz / 1000 - 1) < RATES_AGREE and (steps > 0).all():
        return bool((steps == 1).all())
    if headings.is_time(heading):
        return bool((steps == 1).mean() > 0.99)
    return bool(np.median(steps[steps != 0]) == 1)


def _only_plausible_unit_s(times: Times) -> float:
    steps = np.sort(np.abs(np.diff(times[:_ENOUGH_ROWS])))
    typical = steps[: len(steps) - min(5, len(steps) // 1000 + 1)].mean()  # not a hole or a wrap
    low, high = _UNITLESS_RATES_HZ
    units_s = (1.0, 1e-3, 1e-6, 1e-9)
    return next((unit for unit in units_s if 1 / high <= typical * unit <= 1 / low), 1.0)


def _counted(column: Packed, rate_hz: float) -> tuple[Rows, Timing] | None:
    """Rows numbered by the logger: a skipped number is a lost sample."""
    numbers = cells.numbers(column)
    rows = np.flatnonzero(np.isfinite(numbers))
    steps = np.diff(numbers[rows])
    # A counter that wraps says nothing sure, and one that waits during `!` lines undercounts.
    if len(rows) < 2 or (steps < np.diff(rows)).any():
        return None
    return rows, Timing(rate_hz, numbers[rows] - numbers[rows[0]], np.flatnonzero(steps > 1))


def _check_preamble(path: Path, timed_hz: float, stated_hz: float | None) -> None:
    if stated_hz and abs(timed_hz / stated_hz - 1) > RATES_AGREE:
        raise InputError(
            Text(
                "{path} states {stated:.4g} Hz, but its times give {timed:.4g} Hz. "
                "Delete whichever is wrong.",
                path=str(path),
                stated=stated_hz,
                timed=timed_hz,
            )
        )


def _placed(values: Samples, leads_off: Mask, rows: Rows, clock: Timing) -> tuple[Samples, Mask]:
    """The rows on an even grid, with NaN in the holes."""
    grid = np.arange(round(clock.places[-1]) + 1, dtype=np.int32)
    if len(grid) == len(rows) and np.array_equal(grid, clock.places):
        return values[rows], leads_off[rows]
    placed = np.interp(grid, clock.places, values[rows])
    off = np.interp(grid, clock.places, leads_off[rows]) > 0
    for hole in clock.holes:
        inside = slice(int(clock.places[hole]) + 1, int(np.ceil(clock.places[hole + 1])))
        first, last = sorted(rows[hole : hole + 2])
        placed[inside] = np.nan
        off[inside] = leads_off[first : last + 1].any()  # `!` lines have no time of their own
    return placed, off
