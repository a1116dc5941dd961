"""Millions of lines or cells in the memory of their text. A list of them takes six times that."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

BLOCK_CHARACTERS = 200_000


class Packed(Sequence[str]):
    """Strings without a newline, joined into `blocks`. Going through them in order is quick."""

    def __init__(self, items: Sequence[str] = ()) -> None:
        self.blocks: list[str] = []
        self._ends = [0]
        self._open: tuple[int, list[str]] = (0, [])
        self.extend(items)

    def extend(self, items: Sequence[str]) -> None:
        if items:
            self.add_block("\n".join(items))

    def add_block(self, block: str) -> None:
        self.blocks.append(block)
        self._ends.append(self._ends[-1] + block.count("\n") + 1)

    def __len__(self) -> int:
        return self._ends[-1]

    def __iter__(self) -> Iterator[str]:
        for block in self.blocks:
            yield from block.split("\n")

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            places = range(len(self))[place]
            return [self[n] for n in places] if places.start else list(islice(self, places.stop))
        place = range(len(self))[place]
        if self._open[0] != (number := bisect_right(self._ends, place)):
            self._open = number, self.blocks[number - 1].split("\n")
        return self._open[1][place - self._ends[number - 1]]


def blocks_of(content: str) -> Iterator[tuple[int, str]]:
    """Whole lines, with the number of each block's first."""
    start, number = 0, 1
    while start < len(content):
        end = content.find("\n", start + BLOCK_CHARACTERS)
        block = content[start : len(content) - content.endswith("\n") if end < 0 else end]
        yield number, block
        start, number = start + len(block) + 1, number + block.count("\n") + 1
