"""DICOM files that wait on disk until the archive has confirmed each of them.

A file is named after its exam and its UID, and leaves only after the confirmation. A crash between
the two, or two programs sending at once, sends the same UID again, which an archive keeps once.
So the outbox needs no lock.
"""

from __future__ import annotations

import hashlib
import io
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from hfscope.domain.errors import HfscopeError, InputError
from hfscope.domain.text import Text
from hfscope.records import durable, places
from hfscope.records.dicom.destination import Destination

if TYPE_CHECKING:
    from pydicom.dataset import Dataset


@dataclass(frozen=True)
class Delivery:
    """`stored` and `waiting` count whole exams. `problem` says why any are still waiting."""

    stored: int = 0
    waiting: int = 0
    problem: str | None = None


class Outbox:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or places.home() / "outbox"

    def add(self, exam_id: str, objects: Sequence[Dataset]) -> None:
        """What still waits of an earlier state of this exam, a wrong name perhaps, is dropped."""
        paths = [self.folder / f"{_key(exam_id)}-{each.SOPInstanceUID}.dcm" for each in objects]
        with durable.storing(self.folder):
            durable.make_folder(self.folder)
            for path, dataset in zip(paths, objects, strict=True):
                content = io.BytesIO()
                dataset.save_as(content, enforce_file_format=True)
                durable.write_file(path, _sealed(content.getvalue()))
            for stale in set(self._files(_key(exam_id))) - set(paths):
                stale.unlink(missing_ok=True)

    def waiting(self) -> int:
        return len(self._exams())

    def holds(self, exam_id: str) -> bool:
        return _key(exam_id) in self._exams()

    def discard(self) -> None:
        with durable.storing(self.folder):
            for path in self._files():
                path.unlink(missing_ok=True)

    def flush(self, destination: Destination) -> Delivery:
        """Send everything. An object that is refused or damaged holds up no other."""
        before = self._exams()
        if not before:
            return Delivery()
        from hfscope.records.dicom.link import RefusedError, connected, store

        problem = None
        try:
            with connected(destination) as link, durable.storing(self.folder):
                for path in self._files():
                    try:
                        with suppress(FileNotFoundError):  # another program has just sent it
                            store(link, destination, _read(path))
                            path.unlink()
                    except (RefusedError, InputError) as error:
                        problem = error.message
        except HfscopeError as error:
            problem = error.message
        after = self._exams()
        return Delivery(len(before - after), len(after), problem)

    def _files(self, key: str = "*") -> list[Path]:
        return sorted(self.folder.glob(f"{key}-*.dcm"))

    def _exams(self) -> set[str]:
        return {path.name.partition("-")[0] for path in self._files()}


def _key(exam_id: str) -> str:
    return hashlib.sha256(exam_id.encode()).hexdigest()[:16]


# A DICOM file begins with 128 free bytes. Ours hold a checksum of the rest, because a file that
# was cut short still parses, and would be stored as a shorter recording.
_PREAMBLE = 128


def _sealed(content: bytes) -> bytes:
    body = content[_PREAMBLE:]
    return hashlib.sha256(body).hexdigest().encode().ljust(_PREAMBLE, b"\0") + body


def _read(path: Path) -> Dataset:
    from pydicom import dcmread

    content = path.read_bytes()
    if content != _sealed(content):
        raise InputError(
            Text("{path} is damaged. Delete it, and send its exam again.", path=str(path))
        )
    return dcmread(io.BytesIO(content))
