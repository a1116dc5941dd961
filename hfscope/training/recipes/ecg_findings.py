"""The network that reads one ECG lead, from PTB-XL, CinC 2017 and MIT-BIH."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch.nn import functional

from hfscope.analysis.ecg.findings.frontend import FRONTEND, network_input
from hfscope.analysis.ecg.findings.network import MODEL
from hfscope.analysis.model_folder import Card
from hfscope.training.ecg import labelled, strips
from hfscope.training.ecg.lessons import MAIN, NOISE, OUTPUTS, Lessons, clinical_source
from hfscope.training.export import export
from hfscope.training.loop import Schedule, fit
from hfscope.training.networks.ecg_resnet import EcgResNet
from hfscope.training.scoring import calibrate

STEPS = 11000
# Chosen on PTB-XL's fold 8, CinC 2017's fold 4 and five MIT-BIH records.
THRESHOLDS = {"atrial_fibrillation": 0.8, "left_bundle_branch_block": 0.7, "abnormal_ecg": 0.5}
NOISE_FROM, ECTOPIC_FROM = -1.5, [-1.0, -3.0]  # logits
MAIN_WEIGHTS, OTHER_WEIGHT = (2.0, 1.5, 1.5, 0.3), 0.15


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    steps = steps or STEPS
    lessons = Lessons(data, ["training"], seed)
    torch.manual_seed(seed)
    network = EcgResNet(len(OUTPUTS))
    schedule = Schedule(steps, learning_rate=4e-3, weight_decay=0.1, seed=seed)
    fit(network, lessons.draw, _loss, schedule, out.with_name(f"{out.name}.checkpoint"))
    card = Card(
        name=MODEL,
        label="abnormal_ecg",
        network=MODEL,
        input={
            "frontend": FRONTEND,
            "signal": "5 s or more of any one ECG lead, any gain and polarity",
        },
        training_data=[strips.PTBXL_CREDIT, strips.HAND_HELD_CREDIT, labelled.MITDB_CREDIT],
        command=f"hfscope train --recipe {MODEL} --data DIR --out DIR --seed {seed}",
        limits=[
            "An abnormal ECG is not heart failure: it means not NORM in PTB-XL, which has no "
            "heart-failure label. Most old or very ill people have one.",
            "Twelve leads made the labels, so one lead cannot show them all.",
            "Taught on adults. It gives no finding for a child, or on noise.",
        ],
        settings={"steps": steps, **_settings(network, data)},
    )
    example = lessons.draw(np.random.default_rng(seed))[0][:2]
    export(network, [example], out, card, {0: "batch", 1: "samples"})


def _settings(network: torch.nn.Module, data: Path) -> dict[str, Any]:
    """Each output is calibrated on PTB-XL's fold 8, as if both answers were equally common."""
    chosen = [clinical_source(strip) for strip in strips.ptbxl(data, ["choosing"])]
    leads = np.concatenate([source.leads[:, :992] for source in chosen])
    wanted = np.repeat([source.statements for source in chosen], len(strips.LEADS), axis=0)
    with torch.no_grad():
        batches = np.array_split(network_input(leads), 1 + len(leads) // 64)
        logits = np.concatenate([network(torch.from_numpy(batch))[0] for batch in batches])
    outputs = {}
    for column, (label, threshold) in enumerate(THRESHOLDS.items()):
        known = ~np.isnan(wanted[:, column])
        truth = wanted[known, column] == 1
        weights = np.where(truth, 1 / truth.mean(), 1 / (1 - truth.mean()))
        slope, intercept = calibrate(logits[known, column], truth, weights)
        outputs[label] = {
            "column": column,
            "slope": slope,
            "intercept": intercept,
            "threshold": threshold,
        }
    return {"outputs": outputs, "noise": [NOISE, NOISE_FROM], "ectopic_from": ECTOPIC_FROM}


def _loss(
    network: torch.nn.Module,
    inputs: torch.Tensor,
    statements: torch.Tensor,
    anywhere: torch.Tensor,
    frames: torch.Tensor,
) -> torch.Tensor:
    whole, ectopy = (output.float() for output in network(inputs))
    weights = whole.new_tensor([*MAIN_WEIGHTS, *[OTHER_WEIGHT] * (len(OUTPUTS) - len(MAIN))])
    return (
        (_where_known(whole, statements) * weights).sum(dim=1).mean()
        + 0.6 * _where_known(ectopy.amax(dim=2), anywhere).mean()
        + 15 * _where_known(ectopy, frames).mean()
    )


def _where_known(logits: torch.Tensor, wanted: torch.Tensor) -> torch.Tensor:
    losses = functional.binary_cross_entropy_with_logits(
        logits, wanted.nan_to_num(), reduction="none"
    )
    return losses * ~wanted.isnan()
