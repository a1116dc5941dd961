"""Each example's frames, computed once and read from disk as they are needed."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from tqdm import tqdm

from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.classifiers.frontends import Frontend
from hfscope.analysis.classifiers.windows import clear_stretches
from hfscope.analysis.heart_sound.conditioning import condition
from hfscope.analysis.measurements.cycles import marked_cycles
from hfscope.analysis.readings import read_recording
from hfscope.domain.errors import InputError
from hfscope.domain.signal import Samples, Times
from hfscope.domain.version import VERSION
from hfscope.records.corrections_file import beside
from hfscope.training.examples import Example

Spans = list[tuple[float, float]]  # seconds from the first frame


@dataclass(frozen=True)
class Clip:
    """An example with its frames.

    `stretches` are where training may cut a window; `windows` are the ones the bedside would cut.
    """

    example: Example
    frames: Samples
    stretches: Spans
    windows: Spans
    cycles_s: Times


def cache_clips(
    examples: Sequence[Example],
    frontend: Frontend,
    folder: Path,
    gate: bool = False,
    denoiser: str = "none",
) -> list[Clip]:
    """Clips backed by one file in `folder`. An example with no window to offer is left out.

    With `gate`, so is one that the bedside would refuse to judge.
    """
    stem = folder / _fingerprint(examples, frontend, (gate, denoiser))
    index_path, frames_path = stem.with_suffix(".json"), stem.with_suffix(".frames")
    if not index_path.exists():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        partial = stem.with_suffix(".partial")
        partial.write_text(json.dumps(_fill(frames_path, examples, frontend, gate, denoiser)))
        partial.replace(index_path)
    index = json.loads(index_path.read_text())
    if not index:
        return []
    stored = np.memmap(frames_path, np.float16, "r").view(np.ndarray)
    return [
        Clip(
            examples[i],
            stored[at : at + count * rows].reshape(count, rows),
            stretches,
            windows,
            np.array(cycles),
        )
        for i, at, (count, rows), stretches, windows, cycles in index
    ]


def _fill(
    path: Path, examples: Sequence[Example], frontend: Frontend, gate: bool, denoiser: str
) -> list[object]:
    index: list[object] = []
    at = 0
    with path.open("wb") as file:
        for i, example in enumerate(tqdm(examples, "Reading", unit=" recordings", mininterval=2)):
            heard = _hear(example, frontend, gate)
            if heard is None or not (plan := frontend.plan(heard)):
                continue
            frames = frontend.frames(heard.denoised(denoiser))
            file.write(frames.astype(np.float16).tobytes())
            start_s = heard.sound.start_s
            windows = (np.array([window.heard_s for window in plan]) - start_s).tolist()
            stretches = (np.array(clear_stretches(heard)) - start_s).tolist()
            cycles_s = marked_cycles(heard).round(4).tolist()
            index.append((i, at, frames.shape, stretches, windows, cycles_s))
            at += frames.size
    return index


def _hear(example: Example, frontend: Frontend, gate: bool) -> ClassifierInput | None:
    recording = example.read(frontend.needs_ecg)
    if recording.pcg is None or (frontend.needs_ecg and recording.ecg is None):
        return None
    if not (gate or frontend.cycles or frontend.stacked):
        return ClassifierInput(condition(recording.pcg, recording.profile), ecg=recording.ecg)
    given = read_recording(replace(recording, ecg=None)).classifier_input()
    if given is None or (gate and not given.usable):
        return None
    return replace(given, ecg=recording.ecg)


def _fingerprint(examples: Sequence[Example], frontend: Frontend, options: object) -> str:
    cutting = (frontend.window_frames, frontend.cycles, frontend.stacked)
    how = (VERSION, frontend.frames.__name__, cutting, options)
    digest = hashlib.sha256(repr(how).encode())
    for example in examples:
        try:
            stat = example.path.stat()
        except OSError as error:
            raise InputError(
                f"{example.path} cannot be read: {error.strerror}. Restore it, or remove its row."
            ) from error
        file = (example.path, example.ecg, example.take, stat.st_size, stat.st_mtime_ns)
        for marks in (beside(example.path), example.path / "exam.json"):
            digest.update(marks.read_bytes() if marks.is_file() else b"")
        digest.update(repr(file).encode(errors="replace"))
    return digest.hexdigest()[:16]
