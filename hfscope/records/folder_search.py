"""Finds the exams in a folder tree. A file that is part of another exam is not one by itself."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from hfscope.domain.errors import InputError
from hfscope.domain.text import Text
from hfscope.records.archive import exam_folder, index
from hfscope.records.archive.store import JOURNALS
from hfscope.records.formats import limits, names, thesis_files, wfdb_records
from hfscope.records.formats.catalogue import SOUND, TABLE, Choices, format_of, load
from hfscope.records.formats.manifest_rows import is_manifest
from hfscope.records.formats.tables import columns, dialects, headings, layout, text
from hfscope.records.manifest import ExamInput, read_manifest

_TABLE_ROWS = 100


def find_inputs(folder: str | Path) -> list[ExamInput]:
    """Every exam in a folder tree, in the order of their paths, each once."""
    with limits.opening(folder := Path(folder)):
        os.scandir(folder).close()
    found = sorted(_walk(folder), key=lambda exam: Path(exam.name).parts)
    if not found:
        raise InputError(
            Text("There are no recordings in {path}. Choose another folder.", path=str(folder))
        )
    return found


def _walk(folder: Path) -> Iterator[ExamInput]:
    unreadable: list[OSError] = []
    seen = set()
    listed: set[Path] = set()
    for parent, folders, files in os.walk(folder, onerror=unreadable.append, followlinks=True):
        here = Path(parent)
        if (real := here.resolve()) in seen:
            folders.clear()
            continue
        seen.add(real)
        if exam_folder.DOCUMENT in files or exam_folder.has_remains(here):
            folders.clear()
            if not listed & {here.absolute(), here.absolute() / exam_folder.DOCUMENT}:
                yield ExamInput.from_path(here)
            continue
        passed = {"__MACOSX"}
        if index.EXAMS in folders and (index.FILE in files or "archive.lock" in files):
            passed |= {index.BIN, JOURNALS}
        folders[:] = sorted(n for n in folders if n not in passed and not n.startswith("."))
        paths = [here / name for name in sorted(files) if not name.startswith(".")]
        for table in paths:
            yield from _joined_by(table, listed)
        unlisted = _unlisted([path for path in paths if path.absolute() not in listed])
        yield from (ExamInput.from_path(*pair) for pair in unlisted)
    # Reading these fails with its reason, which is better than passing them over in silence.
    yield from (ExamInput.from_path(error.filename) for error in unreadable)


def _joined_by(table: Path, listed: set[Path]) -> Iterator[ExamInput]:
    """A manifest's exams of several files under its folder, which are added to `listed`.

    A site taken by itself could hide a murmur.
    """
    exams = []
    with suppress(InputError):
        if table.suffix.lower() in TABLE.suffixes and is_manifest(text.read_head(table)):
            exams = read_manifest(table)
    folder = table.absolute().parent
    for exam in exams:
        paths = [path for part in exam.parts for path in (part.path, part.ecg) if path]
        inside = all(
            p.is_relative_to(folder) and ".." not in p.parts[len(folder.parts) :] for p in paths
        )
        if (
            len(paths) > 1
            and inside
            and not listed & set(paths)
            and all(map(os.path.exists, paths))
        ):
            listed.update(own for path in paths for own in (path, *(_parts(path) or ())))
            yield replace(exam, name=str(table.parent / exam.name))


def _unlisted(files: list[Path]) -> Iterator[tuple[Path | None, Path | None]]:
    """Each exam's path, and the ECG that is paired with it."""
    free = dict.fromkeys(files)
    wholes = [path for path in files if path.suffix.lower() in TABLE.suffixes]
    wholes += [path for path in files if path.suffix.lower() == ".hea"]
    for path in wholes:
        if path in free and (parts := _parts(path)) is not None:
            for part in (path, *parts):
                free.pop(part, None)
            yield path, None
    sounds = [path for path in free if path.suffix.lower() in SOUND.suffixes]
    tables = [path for path in free if path.suffix.lower() in TABLE.suffixes]
    ecgs = {
        names.stem_of(path, "ecg"): path
        for path in sounds + tables
        if names.stem_of(path, "ecg") is not None
    }
    paired = set()
    for path in sounds:
        if names.stem_of(path, "ecg") is None:
            ecg = ecgs.get(names.stem_of(path, "pcg") or path.stem.lower())
            paired.add(ecg)
            yield path, ecg
    yield from (
        (None, p) for p in sounds if names.stem_of(p, "ecg") is not None and p not in paired
    )
    yield from ((p, None) for p in tables if p not in paired and _holds_samples(p))
    yield from ((p, None) for p in free if _is_another_recording(p))


def _is_another_recording(path: Path) -> bool:
    """Most XML files and workbooks that lie beside recordings are none themselves."""
    if not ((format := format_of(path.suffix)) and format.reader):
        return False
    if path.suffix.lower() in (".xml", ".xlsx", ".xlsm"):
        try:
            return load(format.reader)(path, Choices()).recordings[0].duration_s >= 3
        except InputError:
            return False
    return True


def _parts(path: Path) -> list[Path] | None:
    """The other files of the exam that this file describes, or None if it describes none."""
    is_header = path.suffix.lower() == ".hea"
    with suppress(InputError):
        head = text.read_head(path)
        if is_header:
            return wfdb_records.signal_files(path, head)
        if headers := wfdb_records.visit_headers(path, head):
            return headers + [part for header in headers for part in _parts(header) or ()]
        if thesis_files.is_thesis_table(head):
            return thesis_files.files_of(path)
    return [] if is_header else None


def _holds_samples(path: Path) -> bool:
    """Tells a log of samples from the notes, labels and results that lie beside recordings."""
    try:
        if dialects.is_a_dialect(head := text.read_head(path)):
            return True
        table = layout.find_layout(path, head)
        found = columns.find_columns(path, table)
    except InputError:
        return False
    named = [table.headings[place] for place in found.signals.values()]
    wordy = len(table.numeric) < sum(map(bool, table.headings)) - (found.gap is not None)
    meant = any(headings.is_value(name) or names.role_of(name) for name in named)
    return len(table.rows) >= _TABLE_ROWS and (meant or not wordy)
