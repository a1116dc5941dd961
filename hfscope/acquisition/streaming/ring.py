"""A preallocated buffer of a channel's newest samples."""

from __future__ import annotations

import threading

import numpy as np

from hfscope.acquisition.sources.source import LOST
from hfscope.domain.signal import Samples


class Ring:
    """Samples are addressed by their index since the device started, and held from `first` to
    `end`. Any thread may read while one writes."""

    def __init__(self, capacity: int) -> None:
        self._samples = np.full(capacity, LOST, dtype=np.float32)
        self._lock = threading.Lock()
        self._origin: int | None = None
        self.end = 0

    @property
    def first(self) -> int:
        if self._origin is None:
            return self.end
        return max(self._origin, self.end - len(self._samples))

    def write(self, index: int, samples: Samples) -> None:
        """Indices that were skipped become LOST. Those that were written before are kept."""
        with self._lock:
            if self._origin is None:
                self._origin = self.end = index
            if index > self.end:
                skipped = min(index - self.end, len(self._samples))
                self._put(index - skipped, np.full(skipped, LOST, dtype=np.float32))
            if index + len(samples) > self.end:
                self._put(self.end, samples[self.end - index :])

    def read(self, start: int, end: int) -> Samples:
        """A copy, in which whatever the ring does not hold is LOST."""
        out = np.full(max(end - start, 0), LOST, dtype=np.float32)
        with self._lock:
            first, last = max(start, self.first), min(end, self.end)
            if first < last:
                head = self._samples[first % len(self._samples) :][: last - first]
                out[first - start :][: len(head)] = head
                wrapped = last - first - len(head)
                out[first - start + len(head) : last - start] = self._samples[:wrapped]
        return out

    def _put(self, index: int, samples: Samples) -> None:
        capacity, end = len(self._samples), index + len(samples)
        samples = samples[-capacity:]
        at = (end - len(samples)) % capacity
        head = min(len(samples), capacity - at)
        self._samples[at : at + head] = samples[:head]
        self._samples[: len(samples) - head] = samples[head:]
        self.end = end
