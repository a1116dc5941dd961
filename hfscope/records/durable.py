"""Writes that a kill or a power cut leaves either undone or whole, private to the OS user."""

from __future__ import annotations

import errno
import os
import shutil
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from hfscope.domain.errors import StorageError
from hfscope.domain.text import Text

PARTIAL_PREFIX = ".partial-"
_SHARING_RETRIES = 20
# On Windows 0o700 would replace the access that a ward's shared folder passes on to its contents.
_FOLDER_MODE = 0o777 if os.name == "nt" else 0o700


@contextmanager
def storing(place: Path) -> Iterator[None]:
    """Turn the system's refusal to write into a StorageError."""
    try:
        yield
    except OSError as error:
        raise storage_error(place, error) from error


def storage_error(place: Path, error: OSError) -> StorageError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        message = Text(
            "The disk that holds {path} is full. Free some space or choose another place.",
            path=str(place),
        )
    elif error.errno in (errno.EROFS, errno.EACCES, errno.EPERM):
        message = Text(
            "{path} is read-only or not yours to write to. Choose another place.", path=str(place)
        )
    else:
        message = Text(
            "Cannot write to {path} ({cause}). Check the disk or choose another place.",
            path=str(place),
            cause=error.strerror or str(error),
        )
    return StorageError(message)


def make_folder(folder: Path) -> None:
    """Like `mkdir -p`, but every level that it makes is private and on disk."""
    if not folder.is_dir():
        if folder.parent != folder:
            make_folder(folder.parent)
        folder.mkdir(mode=_FOLDER_MODE, exist_ok=True)
        sync_folder(folder.parent)


def open_private(path: str, flags: int) -> int:
    """An `opener` for `open`."""
    return os.open(path, flags, 0o600)


def write_file(path: Path, content: bytes) -> None:
    """Create or replace a file in one step."""
    partial = _partial_beside(path)
    try:
        with open(partial, "xb", opener=open_private) as file:
            file.write(content)
            file.flush()
            sync(file.fileno())
        move(partial, path)
    finally:
        with suppress(OSError):
            partial.unlink()


@contextmanager
def new_folder(folder: Path) -> Iterator[Path]:
    """Yield a hidden folder to fill. It takes the name `folder` once it is complete."""
    partial = _partial_beside(folder)
    try:
        make_folder(partial)
        yield partial
        move(partial, folder)
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def move(source: Path, target: Path) -> None:
    # Windows refuses for as long as a reader or a virus scanner has the file open.
    for tries_left in reversed(range(_SHARING_RETRIES if os.name == "nt" else 1)):
        try:
            source.replace(target)
            break
        except PermissionError:
            if not tries_left:
                raise
            time.sleep(0.05)
    for parent in {source.parent, target.parent}:
        sync_folder(parent)


def sync(descriptor: int) -> None:
    if sys.platform == "darwin":  # its fsync leaves the data in the drive's own cache
        import fcntl

        with suppress(OSError):  # which some file systems cannot empty
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def sync_folder(folder: Path) -> None:
    # Windows and some network file systems cannot sync a folder.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            sync(descriptor)
        finally:
            os.close(descriptor)


def _partial_beside(path: Path) -> Path:
    return path.parent / f"{PARTIAL_PREFIX}{uuid.uuid4().hex[:12]}"
