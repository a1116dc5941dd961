"""The server's own SQLite file in the archive. Unlike the index, it cannot be rebuilt."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from hfscope.domain.errors import StorageError
from hfscope.domain.text import Text
from hfscope.records import durable

FILE = "server.sqlite3"
BUSY_S = 30

_SCHEMA = """
    CREATE TABLE IF NOT EXISTS users (
        name TEXT PRIMARY KEY COLLATE NOCASE, role TEXT, password_hash TEXT);
    CREATE TABLE IF NOT EXISTS logins (
        token_hash TEXT PRIMARY KEY, name TEXT COLLATE NOCASE, expires REAL);
    CREATE TABLE IF NOT EXISTS audit (at TEXT, user TEXT, action TEXT, exam_id TEXT);
"""


@contextmanager
def transaction(archive: Path) -> Iterator[sqlite3.Connection]:
    path = archive / FILE
    if not path.exists():  # SQLite itself would create it readable by all
        with durable.storing(archive):
            durable.make_folder(archive)
            os.close(durable.open_private(str(path), os.O_CREAT | os.O_WRONLY))
    try:
        with closing(sqlite3.connect(path, timeout=BUSY_S)) as database, database:
            database.executescript(_SCHEMA)
            yield database
    except sqlite3.Error as error:
        raise StorageError(
            Text(
                "Cannot write to {path} ({cause}). Check the disk or choose another place.",
                path=str(path),
                cause=str(error),
            )
        ) from error
