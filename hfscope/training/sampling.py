"""Batches of windows in which the label says nothing about the source."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hfscope.analysis.classifiers.frontends import BANDS, FRAME_RATE_HZ, Frontend
from hfscope.analysis.classifiers.windows import take_frames
from hfscope.analysis.measurements.cycles import STACKED, nearest_cycles, take_cycles
from hfscope.domain.signal import Samples
from hfscope.training.augment import Augment
from hfscope.training.cache import Clip
from hfscope.training.examples import Example

MARK_JITTER_S = 0.008
UNMARKED = -100  # the class that torch's cross-entropy skips
Group = tuple[Clip, ...]  # what the network hears at once: one clip, or one for each site


@dataclass(frozen=True)
class Drawn:
    """`windows` still need their frontend's view. `frame_numbers` are the first clip's."""

    windows: Samples
    chosen: NDArray[np.intp]
    frame_numbers: NDArray[np.intp]


def group_clips(clips: Sequence[Clip], frontend: Frontend) -> list[Group]:
    """For early fusion, one group for each sitting that has the leading site."""
    if not frontend.sites:
        return [(clip,) for clip in clips]
    by_place = {(clip.example.sitting, clip.example.site): clip for clip in clips}
    return [
        tuple(by_place.get((clip.example.sitting, site), clip) for site in frontend.sites)
        for clip in clips
        if clip.example.site == frontend.sites[0]
    ]


def is_positive(group: Group) -> bool:
    return any(clip.example.positive for clip in group)


def balance(
    examples: Sequence[Example], labels: Sequence[bool], shares: Mapping[str, float]
) -> Samples:
    """Weights that sum to 1, and give both labels equal weight within each source.

    A source that `shares` does not name weighs the root of its size.
    """
    sources = Counter(example.source for example in examples)
    cells = Counter(zip((example.source for example in examples), labels, strict=True))
    weights = np.array(
        [
            shares.get(e.source, sources[e.source] ** 0.5) / cells[e.source, label]
            for e, label in zip(examples, labels, strict=True)
        ]
    )
    # A source with one label would tip the whole.
    positive = np.array(labels)
    return weights / np.where(positive, weights[positive].sum(), weights[~positive].sum()) / 2


class Sampler:
    def __init__(
        self,
        groups: Sequence[Group],
        frontend: Frontend,
        augment: Augment,
        shares: Mapping[str, float],
        noises: Sequence[Samples] = (),
    ) -> None:
        self.groups, self.frontend, self.augment, self.noises = groups, frontend, augment, noises
        labels = [is_positive(group) for group in groups]
        self.labels = np.array(labels, dtype=np.float32)
        self._cumulative = np.cumsum(balance([g[0].example for g in groups], labels, shares))

    def draw(self, size: int, rng: np.random.Generator) -> Drawn:
        chosen = np.searchsorted(self._cumulative, rng.random(size) * self._cumulative[-1])
        windows, numbers = [], []
        for index in chosen:
            cuts = [self._cut(clip, rng) for clip in self.groups[index]]
            windows.append(np.hstack([window for window, _ in cuts]))
            numbers.append(cuts[0][1])
        return Drawn(np.array(windows, dtype=np.float32), chosen, np.array(numbers))

    def _cut(self, clip: Clip, rng: np.random.Generator) -> tuple[Samples, NDArray[np.intp]]:
        count = self.frontend.window_frames
        spans = clip.windows if self.frontend.cycles else clip.stretches
        first, last = (at_s * FRAME_RATE_HZ for at_s in spans[rng.integers(len(spans))])
        if self.frontend.cycles:
            step = (last - first) / count
            if self.augment.early_s:
                early = min(rng.uniform(-0.25, 1) * self.augment.early_s * FRAME_RATE_HZ, first)
                first, last = first - early, last - early
        else:
            step = float(np.exp(rng.uniform(-self.augment.tempo, self.augment.tempo)))
            first += rng.uniform(0, max(last - first - count * step, 0))
        window = take_frames(clip.frames, first, last - first, count, step)
        if self.frontend.stacked:
            middle_s = (first + min(count * step, last - first) / 2) / FRAME_RATE_HZ
            near_s = nearest_cycles(clip.cycles_s, middle_s, int(rng.integers(2, STACKED + 5)))
            near = (near_s + rng.normal(0, MARK_JITTER_S, 5)) * FRAME_RATE_HZ
            window = np.vstack((window, take_cycles(clip.frames, near)))
        window[:, :BANDS] = self.augment.apply(window[:, :BANDS], self.noises, rng)
        if self.frontend.needs_ecg:  # swapped electrodes must not change the answer
            window[:, BANDS:] *= rng.choice((-1, 1))
        numbers = np.round(first + (np.arange(count) * step) % (last - first)).astype(np.intp)
        return window, np.minimum(numbers, len(clip.frames) - 1)
