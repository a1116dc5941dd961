"""Slows the guessing of passwords. Each miss past the free ones doubles the wait."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

LONGEST_WAIT_S = 300  # anyone can cause it, so it must not keep a doctor out for long
FORGOTTEN_AFTER_S = 3600


class Throttle:
    """A try counts as a miss until it is forgiven, so that guesses sent at once gain nothing."""

    def __init__(self, free_tries: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._free, self._clock = free_tries, clock
        self._misses: dict[str, tuple[int, float]] = {}

    def wait_s(self, who: str) -> int:
        count, last_s = self._misses.get(who, (0, 0.0))
        if count < self._free:
            return 0
        wait_s = min(2 ** min(count - self._free + 1, 16), LONGEST_WAIT_S)
        return max(math.ceil(last_s + wait_s - self._clock()), 0)

    def count(self, who: str) -> None:
        now_s = self._clock()
        self._misses = {k: v for k, v in self._misses.items() if v[1] > now_s - FORGOTTEN_AFTER_S}
        self._misses[who] = (self._misses.get(who, (0, 0.0))[0] + 1, now_s)

    def forgive(self, who: str, tries: int) -> None:
        count, last_s = self._misses.get(who, (0, 0.0))
        self._misses[who] = (max(count - tries, 0), last_s)
