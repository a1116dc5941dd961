"""Who saw or changed which exam, and when. It names staff and exam IDs, never a patient."""

from __future__ import annotations

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from hfscope.server.database import transaction


class Event(NamedTuple):
    at: str
    user: str
    action: str
    exam_id: str


def log(archive: Path, user: str, action: str, exam_id: str = "") -> None:
    """Call before the action, so that what cannot be logged does not happen."""
    at = datetime.now().astimezone().isoformat(timespec="seconds")
    with transaction(archive) as database:
        database.execute("INSERT INTO audit VALUES (?, ?, ?, ?)", (at, user, action, exam_id))


def events(archive: Path) -> list[Event]:
    with transaction(archive) as database:
        return [Event(*row) for row in database.execute("SELECT * FROM audit ORDER BY rowid")]
