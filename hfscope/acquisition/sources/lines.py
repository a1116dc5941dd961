"""Plain lines: one count on each, as any AD8232 sketch prints them, and `!` for leads off."""

from __future__ import annotations

import re
from collections import Counter
from itertools import groupby

import numpy as np

from hfscope.acquisition.sources.source import LEADS_OFF, LOST, Block, Channel, Device

SIMULATED_MARK = b"# simulated"
LONGEST_LINE = 200
STEADY_LINES = 8  # boot text can hold a lone number, but not this many in a row
MEASURING_RATE_HZ = 500.0
FLICKER_LINES = 25
MOST_LABELS = 100
MARK_EVERY_S = 0.2
MARK_EARLY_S = 0.15  # so that no mark, however late it is read, stands after the next count

_BREAK = re.compile(rb"[\r\n]+")
# A label, as the Arduino plotter takes it, may come before the number.
_COUNT = re.compile(rb"(?:([A-Za-z_][\w ]*)[:=]\s*)?([-+]?\d{1,10}(?:\.\d{1,10})?)[,;]?")
_NO_SIGNAL = re.compile(rb"bpm|rate|\bhrv?\b|\bibi\b|\brr\b|thresh|spo2|time", re.IGNORECASE)
_COLUMNS = re.compile(rb"[-+]?[\d.]+(?:\s*[,;\s]\s*[-+]?[\d.]+)+[,;]?")


class LineReader:
    """Turns bytes, cut anywhere, into samples.

    Once counts flow, a line of text is a message and takes no time, but a garbled line is a lost
    sample. `columns` counts lines with several numbers, of which none is known to be the ECG.
    """

    def __init__(self) -> None:
        self.simulated = False
        self.columns = 0
        self._pending: bytes | None = None
        self._trial: list[float] | None = []
        self._labels: Counter[bytes] = Counter()
        self._label = b""

    def feed(self, data: bytes) -> list[float]:
        if self._pending is None:  # the port opened somewhere within a line
            if not (first_break := _BREAK.search(data)):
                return []
            self._pending, data = b"", data[first_break.end() :]
        *lines, rest = _BREAK.split(self._pending + data)
        self._pending = rest[: LONGEST_LINE + 1]
        samples = []
        for line in lines:
            sample = self._sample(line[: LONGEST_LINE + 1].strip())
            if self._trial is None:
                samples += [] if sample is None else [sample]
            elif sample is not None and sample is not LOST:
                self._trial.append(sample)
                if len(self._trial) == STEADY_LINES:
                    samples, self._trial = self._trial, None
            elif line.strip() and not (line.startswith(b"#") or _COUNT.fullmatch(line.strip())):
                self._trial.clear()
        return samples

    def _sample(self, line: bytes) -> float | None:
        if count := _COUNT.fullmatch(line):
            return float(count[2]) if self._is_the_signal(count[1] or b"") else None
        if line == b"!":
            return LEADS_OFF
        self.simulated |= line == SIMULATED_MARK
        self.columns += bool(_COLUMNS.fullmatch(line))
        is_message = line[:1] == b"#" or (line.isascii() and re.search(rb"[A-Za-z]{3}", line))
        return None if not line or is_message else LOST

    def _is_the_signal(self, label: bytes) -> bool:
        """`BPM:72` among the counts is a message. The signal's label is the commonest other."""
        if _NO_SIGNAL.search(label):
            return False
        if label in self._labels or len(self._labels) < MOST_LABELS:
            self._labels[label] += 1
        leader_seen = self._labels[self._label]
        if label != self._label and (leader_seen <= 1 or self._labels[label] > leader_seen):
            self._label = label
            if self._trial and leader_seen:
                self._trial.clear()
        return label == self._label or label.strip().lower() == b"ecg"


class LinePacer:
    """Numbers the samples of one connection. `rate_hz` is their rate, if the user has stated it.

    A sketch that runs as fast as its port prints the short `!` faster than it prints counts. So a
    long run of them is timed instead of counted: it becomes single marks, each in an epoch of its
    own, and says nothing about the rate.
    """

    def __init__(self, rate_hz: float | None) -> None:
        ecg = Channel("ecg", rate_hz or MEASURING_RATE_HZ)
        self._device = Device((ecg,), "lines", rate_stated=rate_hz is not None)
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
