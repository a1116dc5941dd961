"""A trained network to a model folder, and its weights back."""

from __future__ import annotations

import hashlib
import io
import json
import warnings
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray

from hfscope.analysis.model_folder import (
    CARD_FILE,
    ONNX_FILE,
    WEIGHTS_FILE,
    Card,
    damaged,
    load_model,
)
from hfscope.domain.errors import ModelError

AGREEMENT = 2e-3  # in logits


def export(
    network: torch.nn.Module,
    example: Sequence[NDArray[np.float32]],
    folder: Path,
    card: Card,
    free_axes: Mapping[int, str] | None = None,
) -> Card:
    """Write the folder, and check that ONNX Runtime gives PyTorch's outputs on `example`.

    `free_axes` names the axes of each input whose size may vary; by default, the batch.
    """
    network.eval()
    folder.mkdir(parents=True, exist_ok=True)
    tensors = tuple(torch.from_numpy(np.ascontiguousarray(part)) for part in example)
    names = [f"input{i}" for i in range(len(tensors))]
    graph = io.BytesIO()
    with warnings.catch_warnings():
        # The tracing exporter is deprecated, but its successor writes source paths into the file.
        warnings.simplefilter("ignore")
        torch.onnx.export(
            network,
            tensors,
            graph,
            input_names=names,
            dynamic_axes={name: dict(free_axes or {0: "batch"}) for name in names},
            opset_version=17,
            dynamo=False,
        )
    (folder / ONNX_FILE).write_bytes(graph.getvalue())
    save_weights(network, folder)
    card = replace(
        card,
        parameters=sum(p.numel() for p in network.parameters()),
        onnx_sha256=hashlib.sha256(graph.getvalue()).hexdigest(),
    )
    write_card(folder, card)
    with torch.no_grad():
        expected = network(*tensors)
    outputs = expected if isinstance(expected, tuple) else (expected,)
    for ours, theirs in zip(outputs, load_model(folder).run(*example), strict=True):
        if not np.allclose(ours.numpy(), theirs, atol=AGREEMENT, rtol=AGREEMENT):
            raise ModelError(f"The ONNX file in {folder} disagrees with PyTorch. Do not use it.")
    return card


def write_card(folder: Path, card: Card) -> None:
    text = json.dumps(asdict(card), indent=2, ensure_ascii=False, allow_nan=False)
    (folder / CARD_FILE).write_text(text + "\n", encoding="utf-8")


def save_weights(network: torch.nn.Module, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    weights: dict[str, Any] = {k: v.numpy() for k, v in network.state_dict().items()}
    np.savez_compressed(folder / WEIGHTS_FILE, **weights)


def load_weights(network: torch.nn.Module, folder: Path) -> None:
    try:
        with np.load(folder / WEIGHTS_FILE, allow_pickle=False) as stored:
            network.load_state_dict({name: torch.from_numpy(stored[name]) for name in stored})
    except (OSError, ValueError, EOFError, RuntimeError, TypeError, zipfile.BadZipFile) as error:
        raise damaged(folder, WEIGHTS_FILE) from error
    network.eval()
