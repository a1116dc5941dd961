"""The SQLite index of an archive. It is only a cache: the exam folders are the truth.

Exams lie on shelves, one folder a month and one for the bin. The index remembers when each shelf
last changed and reads again those that have, so it also finds exams copied in from a backup.
The caller holds the archive's lock.
"""

from __future__ import annotations

import json
import os
import re
import sqlite3
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, TypeVar

from hfscope.domain.errors import InputError
from hfscope.domain.json_values import decode, encode
from hfscope.records import durable
from hfscope.records.archive import exam_folder
from hfscope.records.archive.entry import Entry, read_entry
from hfscope.records.formats.tables.text import plain

FILE = "index.sqlite3"
EXAMS = "exams"
BIN = "bin"

_VERSION = 2
# Letters that are no base letter with an accent, as a plain keyboard types them.
_PLAIN_KEYS = str.maketrans(
    dict(zip("łøđðıħŧŋ", "loddihtn", strict=True))
    | {"æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("'’‘ʼʻ`")
)
_SCHEMA = f"""
    BEGIN;
    CREATE TABLE shelves (shelf TEXT PRIMARY KEY, stamp TEXT);
    CREATE TABLE exams (
        shelf TEXT, name TEXT, stamp TEXT, exam_id TEXT, moment REAL, day TEXT, words TEXT,
        id_key TEXT, name_key TEXT, retest INTEGER, urgent INTEGER, PRIMARY KEY (shelf, name));
    CREATE TABLE entries (
        shelf TEXT, name TEXT, entry TEXT, PRIMARY KEY (shelf, name)) WITHOUT ROWID;
    CREATE INDEX by_exam ON exams (exam_id);
    CREATE INDEX by_patient ON exams (id_key, name_key);
    PRAGMA user_version = {_VERSION};
    COMMIT;
"""
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年](\d\d?)(?:[-/.月](\d\d?)?日?)?|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
_MONTH_AND_DAY = re.compile(r"(\d\d?)[-/月](\d\d?)日?")

T = TypeVar("T")


def key(text: str) -> str:
    """Text as it is compared: without case, accents, apostrophes, width or spaces."""
    return "".join(plain(_storable(text)).translate(_PLAIN_KEYS).split())


def matching(text: str) -> tuple[str, list[str]]:
    """The SQL condition for exams that match every word, as a name, an ID or a date."""
    conditions, values = ["1"], []
    for word in filter(None, (key(word.strip(",，")) for word in text.split()[:20])):
        days = _day_patterns(word)
        conditions.append("(instr(words, ?)" + " OR day LIKE ?" * len(days) + ")")
        values += [word, *days]
    return " AND ".join(conditions), values


class Index:
    def __init__(self, root: Path) -> None:
        self._root = root
        self._in_memory: sqlite3.Connection | None = None

    def select(
        self,
        where: str,
        values: Sequence[Any] = (),
        limit: int | None = None,
        offset: int = 0,
        urgent_first: bool = False,
    ) -> list[Entry]:
        """Newest first. `where` is SQL of our own; what users typed goes in `values`."""
        order = "urgent DESC, " * urgent_first + "moment DESC, name DESC"
        query = f"""
            SELECT shelf, name, entry FROM (
                SELECT shelf, name, moment, urgent FROM exams WHERE exam_id IS NOT NULL AND {where}
                ORDER BY {order} LIMIT ? OFFSET ?)
            JOIN entries USING (shelf, name) ORDER BY {order}"""
        rows = self._rows(query, [*values, -1 if limit is None else limit, offset])
        return [
            decode(Entry, json.loads(entry), path=self._root / shelf / name)
            for shelf, name, entry in rows
        ]

    def stamp(self) -> str:
        return _stamp(str(self._root / FILE))

    def unreadable(self) -> list[Path]:
        rows = self._rows("SELECT shelf, name FROM exams WHERE exam_id IS NULL ORDER BY 1, 2", [])
        return [self._root / shelf / name for shelf, name in rows]

    def expect_change(self, folder: Path) -> None:
        """Call before writing to an exam, so that a crash cannot leave the index wrong about it."""
        shelf = folder.parent.relative_to(self._root).as_posix()

        def forget(database: sqlite3.Connection) -> None:
            database.execute("UPDATE shelves SET stamp = NULL WHERE shelf = ?", [shelf])
            database.execute(
                "UPDATE exams SET stamp = NULL WHERE shelf = ? AND name = ?", [shelf, folder.name]
            )

        self._transact(forget)

    def rebuild(self) -> None:
        self._in_memory = None
        for ending in ("", "-journal"):
            with suppress(OSError):
                (self._root / f"{FILE}{ending}").unlink()

    def _rows(self, query: str, values: list[Any]) -> list[Any]:
        def run(database: sqlite3.Connection) -> list[Any]:
            self._refresh(database)
            return database.execute(query, values).fetchall()

        return self._transact(run)

    def _transact(self, work: Callable[[sqlite3.Connection], T]) -> T:
        """On the file; on a new file if that is damaged; in memory if the disk is unwritable."""
        in_memory = self._in_memory
        for _ in range(2):
            try:
                with closing(self._connect()) as database, database:
                    return work(database)
            except (sqlite3.Error, OSError):
                self.rebuild()
        if in_memory is None:
            in_memory = sqlite3.connect(":memory:", check_same_thread=False)
            in_memory.executescript(_SCHEMA)
        self._in_memory = in_memory
        with in_memory:
            return work(in_memory)

    def _connect(self) -> sqlite3.Connection:
        path = self._root / FILE
        if not path.exists():  # SQLite itself would create it readable by all
            os.close(durable.open_private(str(path), os.O_CREAT | os.O_WRONLY))
        database = sqlite3.connect(path)
        try:
            if database.execute("PRAGMA user_version").fetchone()[0] != _VERSION:
                database.executescript(_SCHEMA)
        except sqlite3.Error:
            database.close()
            raise
        return database

    def _refresh(self, database: sqlite3.Connection) -> None:
        shelves = [f"{EXAMS}/{name}" for name in _folders_in(self._root / EXAMS)] + [BIN]
        stamps = {shelf: _stamp(f"{self._root}/{shelf}") for shelf in shelves}
        known = dict(database.execute("SELECT shelf, stamp FROM shelves"))
        for shelf in stamps.keys() | known.keys():
            stamp = stamps.get(shelf, "")
            if known.get(shelf) != stamp:
                # An unreadable exam may be one that is still being copied: look again next time.
                settled = self._read_shelf(database, shelf)
                if settled or shelf not in known:
                    database.execute(
                        "REPLACE INTO shelves VALUES (?, ?)", [shelf, stamp if settled else None]
                    )

    def _read_shelf(self, database: sqlite3.Connection, shelf: str) -> bool:
        place = self._root / shelf
        known = dict(database.execute("SELECT name, stamp FROM exams WHERE shelf = ?", [shelf]))
        for name in _folders_in(place):
            stamp = _stamp(f"{place}/{name}/{exam_folder.DOCUMENT}")
            if known.pop(name, None) != stamp:
                _store(database, shelf, place / name, stamp)
        for table in ("exams", "entries"):
            gone = [(shelf, name) for name in known]
            database.executemany(f"DELETE FROM {table} WHERE shelf = ? AND name = ?", gone)
        query = "SELECT 1 FROM exams WHERE shelf = ? AND exam_id IS NULL"
        return database.execute(query, [shelf]).fetchone() is None


def _store(database: sqlite3.Connection, shelf: str, folder: Path, stamp: str) -> None:
    place = (shelf, folder.name)
    try:
        entry = read_entry(folder)
    except InputError:
        database.execute(
            "REPLACE INTO exams (shelf, name, stamp) VALUES (?, ?, ?)", (*place, stamp)
        )
        return
    patient, started_at = entry.patient, entry.started_at
    moment = None
    with suppress(ValueError, OverflowError, OSError):
        # An imported file has no time of its own, and is listed where it was saved.
        moment = started_at.timestamp() if started_at else folder.stat().st_mtime
    database.execute(
        "REPLACE INTO exams VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (
            *place,
            stamp,
            entry.exam_id,
            moment,
            started_at.date().isoformat() if started_at else _day_in(folder.name),
            " ".join(
                map(key, (patient.name, patient.patient_id, entry.mother_id, entry.source_name))
            ),
            key(patient.patient_id),
            key(patient.name),
            entry.retest_due_at is not None,
            bool(entry.alerts and not entry.signed),
        ),
    )
    stored = {name: value for name, value in encode(entry).items() if name != "path"}
    database.execute("REPLACE INTO entries VALUES (?, ?, ?)", (*place, json.dumps(stored)))


def _day_in(folder_name: str) -> str:
    return f"{folder_name[:4]}-{folder_name[4:6]}-{folder_name[6:8]}"


def _day_patterns(word: str) -> list[str]:
    """LIKE patterns. 01/02/2026 finds both of the days that it can mean."""
    if match := _YEAR_FIRST.fullmatch(word):
        return ["-".join(part.zfill(2) for part in match.groups() if part) + "%"]
    if match := _YEAR_LAST.fullmatch(word) or _MONTH_AND_DAY.fullmatch(word):
        first, second, year = (*match.groups(), "%")[:3]
        return [f"{year}-{a:0>2}-{b:0>2}" for a, b in ((first, second), (second, first))]
    return [f"{word[:4]}-%"] if re.fullmatch(r"(19|20)\d\d[-/.年]?", word) else []


def _folders_in(folder: Path) -> list[str]:
    try:
        with os.scandir(folder) as found:
            return [f.name for f in found if f.is_dir() and not f.name.startswith(".")]
    except OSError:
        return []


def _stamp(path: str) -> str:
    try:
        status = os.stat(path)  # noqa: PTH116 (thousands of calls; a Path doubles the time)
    except OSError:
        return ""
    return f"{status.st_mtime_ns} {status.st_size} {status.st_nlink}"


def _storable(text: str) -> str:
    return text.encode("utf-8", "replace").decode().replace("\0", "")
