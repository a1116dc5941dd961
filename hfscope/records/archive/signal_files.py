"""One signal inside an exam folder: a WAV for sound, a CSV for the others."""

from __future__ import annotations

import hashlib
import io
import re
import warnings
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Role
from hfscope.domain.json_values import decode, encode
from hfscope.domain.signal import Samples, Signal
from hfscope.domain.sites import Site
from hfscope.domain.text import Text
from hfscope.records.formats import limits, sound_files

_DESCRIBED = [field.name for field in fields(Signal) if field.name != "samples"]
_ROWS_PER_BLOCK = 50_000


def describe(signal: Signal, role: Role, site: Site | None) -> dict[str, Any]:
    """The signal's entry in exam.json. Signals with equal samples share a file."""
    digest = _digest(signal.samples)
    name = f"{role}-{digest[:12]}.csv"
    if role == "pcg":
        name = f"pcg-{site}-{digest[:12]}.wav" if site else f"pcg-{digest[:12]}.wav"
    described = {key: encode(getattr(signal, key)) for key in _DESCRIBED}
    return {"file": name, "count": len(signal.samples), "sha256": digest, **described}


def to_bytes(signal: Signal, role: Role) -> bytes:
    if role == "pcg":
        return sound_files.wav_bytes(signal)
    reasons = np.full(len(signal.samples), "", dtype=object)
    for gap in signal.gaps:
        reason = "leads_off" if gap.reason == "leads_off" else "lost"
        reasons[signal.index(gap.start_s) : signal.index(gap.end_s)] = reason
    unit = f"_{signal.unit}" if re.fullmatch("[A-Za-z]+", signal.unit) else ""
    content = io.BytesIO()
    content.write(f"time_s,{role}{unit},gap\n".encode())
    times_s = signal.times_s()
    for first in range(0, len(times_s), _ROWS_PER_BLOCK):
        part = slice(first, first + _ROWS_PER_BLOCK)
        rows = zip(times_s[part].tolist(), spell(signal.samples[part]), reasons[part], strict=True)
        content.write("".join(f"{t:.6f},{value},{gap}\n" for t, value, gap in rows).encode())
    return content.getvalue()


def spell(samples: Samples) -> list[str]:
    """Each sample in the fewest digits that read back exactly."""
    if np.array_equal(samples, np.rint(samples)) and np.abs(samples).max(initial=0) < 2**31:
        return [str(value) for value in samples.astype(np.int64).tolist()]
    return samples.astype(str).tolist()


def member(folder: Path, name: str) -> Path:
    """A file that exam.json names, which may only be in the exam's own folder."""
    if not re.fullmatch(r"\w[\w.-]*", name):
        raise ValueError("not a plain file name")
    return folder / name


class SignalReader:
    """Reads the signals of one folder, and a file that several sites share only once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._samples: dict[str, Samples] = {}

    def read(self, entry: dict[str, Any]) -> Signal:
        path = member(self._folder, entry["file"])
        if path.name not in self._samples:
            self._samples[path.name] = _checked_samples(path, entry["count"], entry["sha256"])
        return decode(Signal, entry, samples=self._samples[path.name])


def _checked_samples(path: Path, count: int, digest: str) -> Samples:
    if count == 0:
        return np.empty(0, np.float32)
    # No limit of size or length here: what was saved must open again.
    with limits.opening(path):
        content = path.read_bytes()
    samples = sound_files.wav_samples(content) if path.suffix == ".wav" else _column(content)
    if samples is None or _digest(samples) != digest:
        raise InputError(
            Text(
                "{path} was changed or damaged after the exam was saved. "
                "Restore it from a backup, or open that file by itself.",
                path=str(path),
            )
        )
    return samples


def _column(content: bytes) -> Samples | None:
    if b";" in content[:80]:  # saved again by a spreadsheet that writes decimal commas
        content = content.replace(b",", b".").replace(b";", b",")
    try:
        with warnings.catch_warnings(action="ignore"):
            lines = io.BytesIO(content)
            return np.loadtxt(lines, np.float32, delimiter=",", skiprows=1, usecols=1, ndmin=1)
    except ValueError:
        return None


def _digest(samples: Samples) -> str:
    # Adding zero turns -0.0, which integers cannot hold, into 0.0.
    return hashlib.sha256((samples + np.float32(0)).astype("<f4", copy=False).data).hexdigest()
