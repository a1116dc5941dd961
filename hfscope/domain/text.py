"""Sentences for people that the window can still translate."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any


class Text(str):
    """An English sentence that remembers its template and values.

    It is a plain string to scripts and to JSON. The window translates `template` and fills the
    values in again, so the template must be a literal: `Text("Under {n} s.", n=3)`. A value may
    be a Text itself.
    """

    template: str
    values: dict[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> Text:
        text = super().__new__(cls, template.format(**values))
        text.template = template
        text.values = values
        return text

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.values


class Caution(Text):
    """A reason that keeps "no signs found" and "pass" from standing alone."""


def sentences(parts: Iterable[str]) -> str:
    """One text of those that are not empty, each once."""
    first, *others = dict.fromkeys(filter(None, parts))
    for other in others:
        first = Text("{result} {caution}", result=first, caution=other)
    return first
