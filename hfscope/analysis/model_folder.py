"""A model is a folder: `model.onnx`, `card.json`, and `weights.npz` to fine-tune from.

Nothing in the folder is ever unpickled, so a model from a stranger cannot run code.
"""

from __future__ import annotations

import hashlib
import json
import os
from dataclasses import dataclass, field, fields
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hfscope.domain.errors import ModelError
from hfscope.domain.resources import MODELS_DIR
from hfscope.domain.text import Caution, Text

CARD_FORMAT = 1
CARD_FILE, ONNX_FILE, WEIGHTS_FILE = "card.json", "model.onnx", "weights.npz"
# Stored among a card's limits, and recognised there.
NO_BETTER_THAN_CHANCE = "The test does not show it to be better than chance. Do not use it."


@dataclass(frozen=True)
class Card:
    """What a model was taught, how, how well, and where it should not be trusted."""

    name: str
    label: str
    network: str
    input: dict[str, Any]
    training_data: list[str]
    command: str
    limits: list[str]
    scores: dict[str, Any] = field(default_factory=dict)
    threshold: float | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    taught_by: str = "published"
    parameters: int = 0
    onnx_sha256: str = ""
    format: int = CARD_FORMAT

    @property
    def version(self) -> str:
        return self.onnx_sha256[:12]


@dataclass(frozen=True)
class Model:
    folder: Path
    card: Card
    session: Any

    @property
    def cautions(self) -> tuple[Caution, ...]:
        unproven = Caution(
            "The model {name} was no better than chance in its test. Do not rely on it.",
            name=self.card.name,
        )
        return (unproven,) if NO_BETTER_THAN_CHANCE in self.card.limits else ()

    def run(self, *inputs: NDArray[Any]) -> list[NDArray[np.float32]]:
        """The network's outputs, for inputs in the order that it declares them."""
        feed = {
            declared.name: np.ascontiguousarray(array, dtype=np.float32)
            for declared, array in zip(self.session.get_inputs(), inputs, strict=True)
        }
        return self.session.run(None, feed)


def shipped_cards() -> list[Card]:
    return [read_card(path.parent) for path in sorted(MODELS_DIR.glob(f"*/{CARD_FILE}"))]


def find_model(name_or_folder: str | os.PathLike[str]) -> Path:
    """A bare name means the shipped model, whatever the working folder holds."""
    if isinstance(name_or_folder, str) and Path(name_or_folder).name == name_or_folder:
        shipped = MODELS_DIR / name_or_folder
        if (shipped / CARD_FILE).is_file():
            return shipped
    if Path(name_or_folder).is_dir():
        return Path(name_or_folder).resolve()
    raise ModelError(
        Text(
            "There is no model {model}. Give a folder made by hfscope train, or a shipped name.",
            model=os.fspath(name_or_folder),
        )
    )


def read_card(folder: Path) -> Card:
    try:
        stored = json.loads((folder / CARD_FILE).read_text(encoding="utf-8-sig"))
        if stored["format"] > CARD_FORMAT:
            raise ModelError(
                Text("The model {folder} needs a newer hfscope. Upgrade it.", folder=str(folder))
            )
        return Card(**{f.name: stored[f.name] for f in fields(Card) if f.name in stored})
    except (OSError, ValueError, TypeError, KeyError) as error:
        raise damaged(folder, CARD_FILE) from error


def load_model(name_or_folder: str | os.PathLike[str]) -> Model:
    folder = find_model(name_or_folder)
    try:
        stamps = tuple((folder / name).stat().st_mtime_ns for name in (CARD_FILE, ONNX_FILE))
    except OSError as error:
        raise damaged(folder, Path(error.filename).name) from error
    return _load(folder, stamps)


@lru_cache(maxsize=16)
def _load(folder: Path, _stamps: tuple[int, ...]) -> Model:
    import onnxruntime

    card = read_card(folder)
    options = onnxruntime.SessionOptions()
    # One thread: the other core keeps the live view moving, or runs the next job of a batch.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    try:
        graph = (folder / ONNX_FILE).read_bytes()
        if hashlib.sha256(graph).hexdigest() != card.onnx_sha256:
            raise ValueError("the file is not the one that the card describes")
        session = onnxruntime.InferenceSession(graph, options, providers=["CPUExecutionProvider"])
    except Exception as error:  # ONNX Runtime's errors share no narrower base
        raise damaged(folder, ONNX_FILE) from error
    return Model(folder, card, session)


def damaged(folder: Path, file: str) -> ModelError:
    return ModelError(
        Text(
            "The model {folder} is damaged: {file} is missing or unreadable. "
            "Copy the folder again, or train it again.",
            folder=str(folder),
            file=file,
        )
    )
