"""Collect every Text(...) and tr(...) template into the .ts file.

    python -m hfscope.reporting.translations.update

Qt's own extractor cannot see Text, which lives outside Qt. Translate the new entries in Qt
Linguist or in an editor.
"""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from xml.etree import ElementTree

from hfscope.reporting.language import LANGUAGES, TRANSLATIONS_DIR, catalogue, catalogue_path

PACKAGE_DIR = TRANSLATIONS_DIR.parents[1]
MARKERS = ("Text", "Caution", "tr")
NEVER_IN_THE_WINDOW = ("cli", "training")


def marked_calls(package: Path = PACKAGE_DIR) -> Iterator[tuple[Path, ast.Call]]:
    for path in sorted(package.rglob("*.py")):
        if path.relative_to(package).parts[0] in NEVER_IN_THE_WINDOW:
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in MARKERS:
                yield path, node


def template_of(call: ast.Call) -> str | None:
    """None where the template is computed, which no catalogue could hold."""
    first = call.args[0] if call.args else None
    return first.value if isinstance(first, ast.Constant) and isinstance(first.value, str) else None


def templates(package: Path = PACKAGE_DIR) -> list[str]:
    return sorted(
        {template for _, call in marked_calls(package) if (template := template_of(call))}
    )


def write_catalogue(path: Path, language: str, messages: Mapping[str, str]) -> None:
    root = ElementTree.Element("TS", version="2.1", language=language, sourcelanguage="en")
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "hfscope"
    for source, translated in messages.items():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = source
        state = {} if translated else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", state).text = translated
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode")
    head = '<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n'
    path.write_text(f"{head}{body}\n", encoding="utf-8", newline="\n")


def main() -> int:
    """Exit status 1 while anything is left to translate."""
    left = 0
    for language in LANGUAGES.keys() - {"en"}:
        path = catalogue_path(language)
        known = catalogue(language)
        messages = {template: known.get(template, "") for template in templates()}
        write_catalogue(path, language, messages)
        untranslated = sum(not translated for translated in messages.values())
        print(f"{path.name}: {len(messages)} messages, {untranslated} to translate")
        left += untranslated
    return int(left > 0)


if __name__ == "__main__":
    sys.exit(main())
