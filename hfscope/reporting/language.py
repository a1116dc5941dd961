"""English and Simplified Chinese, from catalogues in Qt Linguist's format.

A template is translated whole and filled in afterwards, so that a language may reorder its values.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from hfscope.domain.text import Text

LANGUAGES = {"en": "English", "zh_CN": "简体中文"}
TRANSLATIONS_DIR = Path(__file__).parent / "translations"

_chosen = "en"
_borrowed: ContextVar[str | None] = ContextVar("language", default=None)


def tr(template: str, /, **values: Any) -> str:
    """The template, which must be a literal, in the current language with its values filled in."""
    return _fill(template, values)


def say(text: str) -> str:
    """A Text in the current language. Any other string, such as a name, is left as it is."""
    return _fill(text.template, text.values) if isinstance(text, Text) else text


def current_language() -> str:
    return _borrowed.get() or _chosen


def set_language(code: str) -> None:
    """Switch the whole program. An unknown code means English."""
    global _chosen
    _chosen = code if code in LANGUAGES else "en"


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Another language for this thread alone, as for a printed report. The window keeps its own."""
    token = _borrowed.set(code if code in LANGUAGES else "en")
    try:
        yield
    finally:
        _borrowed.reset(token)


def _fill(template: str, values: dict[str, Any]) -> str:
    said = {
        name: say(value) if isinstance(value, Text) else value for name, value in values.items()
    }
    return catalogue(current_language()).get(template, template).format(**said)


def catalogue_path(language: str) -> Path:
    return TRANSLATIONS_DIR / f"hfscope_{language}.ts"


@cache
def catalogue(language: str) -> dict[str, str]:
    """The finished translations, by their English template."""
    if not (path := catalogue_path(language)).exists():
        return {}
    return {
        message.findtext("source", ""): translation
        for message in ElementTree.parse(path).iter("message")
        if (translation := message.findtext("translation"))
        and message.find("translation[@type]") is None
    }
