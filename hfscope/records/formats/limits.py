"""What an input file must be before it is read: present, not empty, and not too large."""

from __future__ import annotations

import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hfscope.domain.errors import InputError
from hfscope.domain.text import Text

MEGABYTE = 10**6
MAX_FILE_BYTES = 1000 * MEGABYTE
MAX_TABLE_BYTES = 250 * MEGABYTE  # two hours at 1 kHz with clock times
MAX_STRIP_BYTES = 50 * MEGABYTE  # formats for resting ECGs
MAX_TABLE_ROWS = 45_000_000  # 48 hours at 250 Hz
MAX_HOURS, MAX_ECG_HOURS = 2, 48
FASTEST_LONG_ECG_HZ = 1024
MAX_SAMPLES = MAX_HOURS * 3600 * 48_000


@contextmanager
def opening(path: Path) -> Iterator[None]:
    """Turn the system's refusal to read into an InputError."""
    try:
        yield
    except (FileNotFoundError, NotADirectoryError) as error:
        raise InputError(
            Text("{path} does not exist. Check its name and folder.", path=str(path))
        ) from error
    except OSError as error:
        raise InputError(
            Text(
                "Cannot read {path} ({cause}). Check its permissions and its disk.",
                path=str(path),
                cause=error.strerror or str(error),
            )
        ) from error


def check_file(path: Path, max_bytes: int = MAX_FILE_BYTES) -> None:
    if "\0" in str(path):
        raise InputError(Text("{path} is not a file. Choose a recording.", path=repr(str(path))))
    with opening(path):
        status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise InputError(Text("{path} is not a file. Choose a recording.", path=str(path)))
    if status.st_size == 0:
        raise InputError(Text("{path} is empty. Record or copy it again.", path=str(path)))
    if status.st_size > max_bytes:
        raise too_large(path, max_bytes)


def too_large(path: Path, max_bytes: int) -> InputError:
    """Of a packed file, the unpacked size counts."""
    return InputError(
        Text(
            "{path} is larger than the limit of {limit} MB. Cut it into shorter parts.",
            path=str(path),
            limit=max_bytes // MEGABYTE,
        )
    )


def check_length(path: Path, count: float, rate_hz: float, sound: bool = True) -> None:
    if count <= 0:
        raise no_samples(path)
    hours = MAX_HOURS if sound or rate_hz > FASTEST_LONG_ECG_HZ else MAX_ECG_HOURS
    if count > (hours * 3600 + 1) * rate_hz:
        raise InputError(
            Text(
                "{path} is longer than the limit of {hours} hours. Cut it into shorter parts.",
                path=str(path),
                hours=hours,
            )
        )
    if count > MAX_SAMPLES:
        raise InputError(
            Text(
                "{path} holds more than the limit of {millions} million samples. "
                "Cut it into shorter parts.",
                path=str(path),
                millions=MAX_SAMPLES // 10**6,
            )
        )


def no_samples(path: Path) -> InputError:
    return InputError(Text("{path} holds no samples. Record or copy it again.", path=str(path)))
