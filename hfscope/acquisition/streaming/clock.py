"""A device's clock against the computer's, from nothing but the times at which samples arrive.

Bursts, buffers and scheduling can delay a sample but never hasten it, so the truth lies along the
lower edge of the arrival times. The line fitted here is the edge of their lower convex hull that
spans their middle: of all lines below every point, the one nearest to them.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

Point = tuple[float, float]  # the device's time of a sample, and the computer's when it arrived

BUCKET_S = 0.1  # of each such stretch only the promptest arrival is kept
MEMORY_S = 90.0  # oscillators wander with temperature
REFIT_S = 0.5
MIN_SPAN_S = 0.7  # any shorter, and a slope says more about jitter than about the rate
SLIP_AFTER_S = 2.0  # by then, samples that were only held up have caught up


@dataclass(frozen=True)
class Fit:
    """Computer time is `offset + scale * device time`.

    Device time counts only samples that were received or known to be lost. After an interruption
    of unknown length, a new offset holds from the matching entry of `starts_s` on.
    `scatter_s` is how late the median arrival is: large for a device that keeps no steady pace.
    `step_s` is the most by which arrivals fell behind for good: a drop that nobody reported.
    """

    scale: float
    starts_s: tuple[float, ...]
    offsets_s: tuple[float, ...]
    span_s: float
    scatter_s: float
    step_s: float = 0.0

    def host_s(self, device_s: float) -> float:
        stretch = max(bisect_right(self.starts_s, device_s) - 1, 0)
        return self.offsets_s[stretch] + self.scale * device_s

    def device_s(self, host_s: float) -> float:
        """The earliest device time that is not before `host_s`."""
        for offset_s, start_s, end_s in zip(
            self.offsets_s, (-float("inf"), *self.starts_s[1:]), self.starts_s[1:], strict=False
        ):
            if (found_s := (host_s - offset_s) / self.scale) < end_s:
                return max(found_s, start_s)
        found_s = (host_s - self.offsets_s[-1]) / self.scale
        return max(found_s, self.starts_s[-1]) if len(self.starts_s) > 1 else found_s

    def interruptions(self) -> list[tuple[float, float]]:
        """When each began, and how long it and all before it lasted, in device time."""
        return [
            (start_s, (offset_s - self.offsets_s[0]) / self.scale)
            for start_s, offset_s in zip(self.starts_s[1:], self.offsets_s[1:], strict=True)
        ]


class Clock:
    """`tolerance` bounds how far the scale may be from 1.

    With `slip_s`, a pause after which samples stay that late counts as an interruption: the
    device or its driver dropped some without saying so.
    """

    def __init__(
        self,
        tolerance: float | None = None,
        slip_s: float | None = None,
        memory_s: float = MEMORY_S,
    ) -> None:
        self.forgets = True
        self._tolerance, self._slip_s, self._memory_s = tolerance, slip_s, memory_s
        self._stretches: list[tuple[float, deque[Point]]] = []
        self._late: list[Point] = []
        self._last: Point | None = None
        self._late_from_s = 0.0
        self._next_start_s: float | None = 0.0
        self._fit: Fit | None = None
        self._fitted_at_s = 0.0

    def interrupt(self, device_s: float) -> None:
        """An unknown time passed between the samples before `device_s` and those from it on."""
        self._next_start_s = device_s

    def observe(self, first_s: float, last_s: float, arrived_s: float) -> None:
        """The samples from `first_s` to `last_s` had arrived by `arrived_s`."""
        point = (last_s, arrived_s)
        if self._next_start_s is not None:
            self._begin(self._next_start_s, [point])
        elif not self._is_late(point):
            self._late.clear()
            self._keep(point)
        elif not self._late:
            self._late, self._late_from_s = [point], first_s
        elif arrived_s - self._late[0][1] < SLIP_AFTER_S:
            self._late.append(point)
        else:
            self._begin(self._late_from_s, [*self._late, point])
        self._last = point

    def fit(self, fresh: bool = False) -> Fit | None:
        """None before the first sample."""
        if self._last is None:
            return None
        young = self._fit is None or self._fit.span_s < 2 * MIN_SPAN_S
        if fresh or young or self._last[1] - self._fitted_at_s > REFIT_S:
            self._fit, self._fitted_at_s = self._solve(), self._last[1]
        return self._fit

    def forget(self, older_than_s: float) -> None:
        while self._stretches[0][1][0][1] < self._stretches[-1][1][-1][1] - older_than_s:
            self._stretches[0][1].popleft()
            if not self._stretches[0][1]:
                del self._stretches[0]

    def _is_late(self, point: Point) -> bool:
        if self._slip_s is None or self._last is None:
            return False
        if not self._late and point[1] - self._last[1] < self._slip_s:
            return False
        fit = self.fit()
        if fit is None or fit.span_s < MIN_SPAN_S:
            return False
        return point[1] - fit.host_s(point[0]) > self._slip_s

    def _begin(self, start_s: float, points: Sequence[Point]) -> None:
        self._stretches.append((start_s, deque()))
        for point in points:
            self._keep(point)
        self._late, self._next_start_s, self._fit = [], None, None

    def _keep(self, point: Point) -> None:
        points = self._stretches[-1][1]
        scale = self._fit.scale if self._fit else 1.0
        if not points or point[1] // BUCKET_S != points[-1][1] // BUCKET_S:
            points.append(point)
        elif point[1] - points[-1][1] <= scale * (point[0] - points[-1][0]):
            points[-1] = point
        if self.forgets:
            self.forget(self._memory_s)

    def _solve(self) -> Fit:
        longest = max((points for _, points in self._stretches), key=len)
        span_s = longest[-1][1] - longest[0][1]
        scale = _lower_slope(sorted(longest)) if span_s >= MIN_SPAN_S else 1.0
        if self._tolerance is not None:
            scale = min(max(scale, 1 - self._tolerance), 1 + self._tolerance)
        offsets_s = (min(y - scale * x for x, y in points) for _, points in self._stretches)
        starts_s = tuple(start_s for start_s, _ in self._stretches)
        lags_s = [y - scale * x for x, y in longest]
        scatter_s = sorted(lags_s)[len(lags_s) // 2] - min(lags_s)
        return Fit(scale, starts_s, tuple(offsets_s), span_s, scatter_s, _step_s(lags_s))


def _step_s(lags_s: Sequence[float]) -> float:
    """The promptest arrival from some moment on, against the promptest just before it."""
    reach = round(SLIP_AFTER_S / BUCKET_S)
    from_here_s = list(accumulate(reversed(lags_s), min))[::-1]
    places = range(reach // 2, len(lags_s) - reach, reach // 4)
    return max((from_here_s[n] - min(lags_s[max(n - reach, 0) : n]) for n in places), default=0.0)


def _lower_slope(points: Sequence[Point]) -> float:
    hull: list[Point] = []
    for x, y in points:
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (y1 - y0) * (x - x0) < (y - y0) * (x1 - x0):
                break
            hull.pop()
        hull.append((x, y))
    middle = sum(x for x, _ in points) / len(points)
    for (x0, y0), (x1, y1) in pairwise(hull):
        if x1 >= middle and x1 > x0 and y1 > y0:
            return (y1 - y0) / (x1 - x0)
    return 1.0
