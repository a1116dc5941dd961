"""Plain lines, as any AD8232 sketch prints them: a count or a few, and `!` for leads off."""

from __future__ import annotations

import re
from collections import Counter, deque
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import numpy as np

from hfscope.acquisition.sources.source import LEADS_OFF, LOST, Block, Channel, Device
from hfscope.domain.errors import InputError
from hfscope.records.formats import names
from hfscope.records.formats.tables import cells
from hfscope.records.formats.tables.columns import Columns, find_columns
from hfscope.records.formats.tables.dialects import without_teleplot
from hfscope.records.formats.tables.layout import Layout, find_layout
from hfscope.records.formats.tables.packed import Packed

SIMULATED_MARK = b"# simulated"
LONGEST_LINE = 200
STEADY_LINES = 8  # boot text can hold a lone number, but not this many in a row
MEASURING_RATE_HZ = 500.0
FLICKER_LINES = 25
MOST_LABELS = 100
MARK_EVERY_S = 0.2
MARK_EARLY_S = 0.15  # so that no mark, however late it is read, stands after the next count
COLUMN_TRIAL_LINES = 40

_BREAK = re.compile(rb"[\r\n]+")
# A label, as the Arduino plotter takes it, may come before the number.
_COUNT = re.compile(r"(?:([A-Za-z_][\w ]*)[:=]\s*)?([-+]?\d{1,10}(?:\.\d{1,10})?)[,;]?", re.ASCII)
_NO_SIGNAL = re.compile(r"\bhrv\b|thresh|time", re.IGNORECASE)
_TWO_NUMBERS = re.compile(r"\d.*[,;|\s].*\d")
_PORT = Path("the port")


class LineReader:
    """Turns bytes, cut anywhere, into samples.

    Once counts flow, a line of text is a message and takes no time, unless it is printed over and
    over in the place of samples. A garbled line is a lost sample. Lines of several numbers are
    read as a table in a file is. `columns` counts those of which none is known to be the ECG.
    """

    def __init__(self) -> None:
        self.simulated = False
        self.columns = 0
        self._pending: bytes | None = None
        self._trial: list[float] | None = []
        self._labels: Counter[str] = Counter()
        self._label = self._last_line = ""
        self._gap_words = ""
        self._rows: deque[str] = deque(maxlen=COLUMN_TRIAL_LINES)
        self._table: tuple[Layout, Columns] | None = None

    def feed(self, data: bytes) -> list[float]:
        if self._pending is None:  # the port opened somewhere within a line
            if not (first_break := _BREAK.search(data)):
                return []
            self._pending, data = b"", data[first_break.end() :]
        *lines, rest = _BREAK.split(self._pending + data)
        self._pending = rest[: LONGEST_LINE + 1]
        samples: list[float] = []
        for raw in lines:
            line = without_teleplot(raw[: LONGEST_LINE + 1].decode("utf-8", "replace").strip())
            found = self._samples(line) if line else []
            self._last_line = line or self._last_line
            if self._trial is None:
                samples += found
            elif found and LOST not in found:
                self._trial += found
                if len(self._trial) >= STEADY_LINES:
                    samples, self._trial = self._trial, None
            elif line and not (line.startswith("#") or _COUNT.fullmatch(line)):
                self._trial.clear()
        return samples

    def _samples(self, line: str) -> list[float]:
        self.simulated |= line == SIMULATED_MARK.decode()
        if line.startswith("#"):
            return []
        if cells.LEADS_OFF.fullmatch(line) or line == self._gap_words:
            return [LEADS_OFF]
        readable = line.isprintable() or "\t" in line
        if readable and "\ufffd" not in line and cells.stands_for_samples(self._last_line, line):
            self._gap_words = line
            return [LEADS_OFF] * 2
        if self._table is None and (count := _COUNT.fullmatch(line)):
            self._rows.clear()
            return [float(count[2])] if self._is_the_signal(count[1] or "") else []
        if _TWO_NUMBERS.search(line) and (found := self._from_columns(line)):
            return found
        is_message = "\ufffd" not in line and re.search(r"[^\W\d]{3}", line)
        return [] if is_message else [LOST]

    def _from_columns(self, line: str) -> list[float]:
        rows = [line]
        if self._table is None:
            self.columns += 1
            self._rows.append(line)
            if len(self._rows) < COLUMN_TRIAL_LINES or self.columns % STEADY_LINES:
                return []
            try:
                layout = find_layout(_PORT, "\n".join(self._rows))
                self._table, rows = (layout, find_columns(_PORT, layout)), list(layout.rows)
            except InputError:
                return []
        layout, columns = self._table
        if "ecg" not in columns.signals:
            return []
        places = [columns.signals["ecg"], *columns.leads_off]
        values, *flags = map(cells.numbers, replace(layout, rows=Packed(rows)).columns(places))
        values[np.any([flag > 0 for flag in flags], axis=0) | np.zeros(len(values), bool)] = (
            LEADS_OFF
        )
        return [] if np.isnan(values).all() else values.tolist()

    def _is_the_signal(self, label: str) -> bool:
        """`BPM:72` among the counts is a message. The signal's label is the commonest other."""
        if label and (names.is_derived(label) or _NO_SIGNAL.search(label)):
            return False
        if label in self._labels or len(self._labels) < MOST_LABELS:
            self._labels[label] += 1
        leader_seen = self._labels[self._label]
        if label != self._label and (leader_seen <= 1 or self._labels[label] > leader_seen):
            self._label = label
            if self._trial and leader_seen:
                self._trial.clear()
        return label == self._label or label.strip().lower() == "ecg"


class LinePacer:
    """Numbers the samples of one connection. `rate_hz` is their rate, if the user has stated it.

    A sketch that runs as fast as its port prints the short `!` faster than it prints counts. So a
    long run of them is timed instead of counted: it becomes single marks, each in an epoch of its
    own, and says nothing about the rate.
    """

    def __init__(self, rate_hz: float | None, name: str = "") -> None:
        ecg = Channel("ecg", rate_hz or MEASURING_RATE_HZ)
        self._device = Device((ecg,), "lines", rate_stated=rate_hz is not None, name=name)
        self._count = self._epoch = self._off_run = 0
        self._mark_at_s = 0.0

    def blocks(self, samples: list[float], arrived_s: float) -> list[Block]:
        blocks = []
        for off, group in groupby(samples, lambda sample: sample == LEADS_OFF):
            run = list(group)
            if off:
                self._off_run += len(run)
                if self._off_run > FLICKER_LINES and arrived_s >= self._mark_at_s:
                    self._mark_at_s, self._epoch = arrived_s + MARK_EVERY_S, self._epoch + 1
                    blocks.append(self._block([LEADS_OFF], arrived_s - MARK_EARLY_S))
                continue
            if self._off_run > FLICKER_LINES:
                self._epoch += 1
            else:
                run = [LEADS_OFF] * self._off_run + run
            self._off_run, self._mark_at_s = 0, 0.0
            blocks.append(self._block(run, arrived_s))
        return blocks

    def _block(self, samples: list[float], arrived_s: float) -> Block:
        first, self._count = self._count, self._count + len(samples)
        column = np.array(samples, dtype=np.float32)[:, None]
        return Block(self._device, (0,), first, column, arrived_s, self._epoch)
