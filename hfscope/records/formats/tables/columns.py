"""Which of a table's columns are the clock, the signals and the leads-off flags."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Role
from hfscope.domain.signal import Times
from hfscope.domain.text import Text
from hfscope.records.formats import channels, names
from hfscope.records.formats.tables import cells, headings
from hfscope.records.formats.tables.layout import Layout

_INSPECTED_ROWS = 5000
_FLAG_LEVELS = 6  # a column with no more values than this is a flag or a label


@dataclass(frozen=True)
class Columns:
    """`clocks` are in the order to try them. `gap` is the column of a saved exam's own CSV."""

    signals: dict[Role, int]
    clocks: list[int]
    counter: int | None
    leads_off: list[int]
    gap: int | None
    lead: str = ""


def find_columns(path: Path, layout: Layout, wanted: str | None = None) -> Columns:
    named = layout.headings
    top = dict(zip(layout.numeric, layout.columns(layout.numeric, _INSPECTED_ROWS), strict=True))
    values = {place: _finite(cells.numbers(column)) for place, column in top.items()}
    clock_times = [p for p, column in top.items() if sum(map(cells.is_clock, column[:50])) > 1]
    roles = {p: names.role_of(named[p]) for p in top if p not in clock_times}
    timed = [p for p in roles if headings.is_time(named[p]) and (len(top) > 1 or _rises(values[p]))]
    # "ECG time" is a clock, but "ECG sampled every 2 ms" over a lone column is a title.
    timed = [p for p in timed if roles[p] is None or _rises(values[p])]
    rising = [p for p in roles if p not in timed and _rises(values[p])]
    # A first column that never falls is no signal even under "ECG", which may be a title's word.
    steady = [p for p in rising if p == layout.numeric[0] and (np.diff(values[p]) >= 0).all()]
    rising = [p for p in rising if p in steady or (roles[p] is None and len(top) > 1)]
    counters = [p for p in rising if headings.is_counter(named[p]) and _counts(values[p])]
    unnamed_clocks = [
        p
        for p in rising
        if p not in counters
        and (not named[p] or p == layout.numeric[0] or headings.seconds_per_unit(named[p]))
    ]
    leads_off = [p for p in roles if headings.is_leads_off(named[p])]
    clocks = timed + unnamed_clocks[:1] + clock_times
    rest = [p for p in roles if p not in (*clocks, *rising, *leads_off)]
    if len(rest) > 1 or clocks:
        rest = [p for p in rest if not names.is_derived(named[p])]
    signals = {role: place for place in reversed(rest) if (role := roles[place])}
    leads, lead = {place: named[place] for place in rest if roles[place] == "ecg"}, ""
    if wanted and not leads:  # the user names or counts the column
        leads = {place: named[place] for place in rest}
    if leads:
        signals["ecg"], lead = channels.choose_lead(path, leads, values.__getitem__, wanted)
    return Columns(
        signals or {"ecg": _only_signal(path, named, {p: values[p] for p in rest}, len(rising))},
        clocks,
        counters[0] if counters else None,
        leads_off,
        next((p for p, name in enumerate(named) if name.lower() == "gap"), None),
        lead,
    )


def _finite(values: Times) -> Times:
    return values[np.isfinite(values)]


def _rises(values: Times) -> bool:
    """Allows for jitter and a wrap-around, which no signal that goes up and down needs."""
    steps = np.diff(values)
    return bool((steps > 0).sum() >= 3 and (steps < 0).sum() <= (steps > 0).sum() / 20)


def _counts(values: Times) -> bool:
    return bool(np.array_equal(values, np.rint(values)) and np.median(np.diff(values)) == 1)


def _only_signal(path: Path, named: list[str], values: dict[int, Times], rising: int) -> int:
    varied = [place for place, column in values.items() if len(np.unique(column)) > _FLAG_LEVELS]
    labelled = [place for place in varied or values if headings.is_value(named[place])]
    if len(labelled) == 1:
        return labelled[0]
    if raw := [place for place in labelled if "raw" in names.words(named[place]).split()]:
        return raw[0]
    if len(varied) == 1:
        return varied[0]
    if len(varied) > 1:
        raise InputError(
            Text(
                "{path} has {count} columns that could be the ECG. "
                "Put the heading ecg over the right one, or give its name or number with --lead.",
                path=str(path),
                count=len(varied),
            )
        )
    # A flat ECG is a result. Start, end and label are a table of annotations.
    if len(values) == 1 and rising < 2:
        return next(iter(values))
    raise InputError(
        Text(
            "No column of {path} looks like an ECG. Put the heading ecg over the right one.",
            path=str(path),
        )
    )
