"""The ECG network, taught a ward's own heart-failure labels."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from scipy.special import expit
from torch.nn import functional

from hfscope.analysis.ecg.findings import network as findings
from hfscope.analysis.ecg.findings.frontend import RATE_HZ, at_network_rate, network_input
from hfscope.analysis.ecg.reading import read_ecg
from hfscope.analysis.model_folder import Card, read_card
from hfscope.domain.exam import ADULT_FROM_YEARS
from hfscope.domain.signal import Samples
from hfscope.training import fitting
from hfscope.training.confounds import find_confounds
from hfscope.training.ecg.lessons import ABNORMAL, NOISE, OUTPUTS
from hfscope.training.examples import Cohort, Example
from hfscope.training.export import export, load_weights
from hfscope.training.loop import Batch, Schedule, fit
from hfscope.training.networks.ecg_resnet import EcgResNet
from hfscope.training.scoring import calibrate, summarise
from hfscope.training.splits import split_subjects

WINDOW, MOST_WINDOWS, BATCH = 480, 24, 32  # the shortest that the bedside judges
COLUMN = ABNORMAL  # the nearest thing that it already knows

Trace = tuple[Example, Samples]  # its windows


def fine_tune(cohort: Cohort, start: Path, schedule: Schedule, out: Path, command: str) -> Card:
    """Its noise output is held to the starting model's, so that it still withholds on noise."""
    traces = [(one, windows) for one in cohort.examples if len(windows := _windows(one))]
    examples = [example for example, _ in traces]
    split = split_subjects(examples, schedule.seed)
    taught, held, test = (
        [trace for trace in traces if trace[0].subject in part]
        for part in (split.fit, split.calibration, split.test)
    )
    limits = [*cohort.limits, *find_confounds(examples)]
    if skipped := len(cohort.examples) - len(traces):
        limits.append(f"{skipped} ECGs were unusable or a child's, and are left out.")
    for limit in limits:
        print(f"warning: {limit}", file=sys.stderr)
    network, work = _taught(taught, start, schedule), fitting.work_folder(out)
    labels = np.array([example.positive for example, _ in held])
    weights = np.where(labels, 1 / labels.sum(), 1 / (~labels).sum())
    slope, intercept = calibrate(_log_odds(network, held), labels, weights)
    scores = summarise(
        [example.positive for example, _ in test],
        expit(slope * _log_odds(network, test) + intercept).tolist(),
        [example.subject for example, _ in test],
        fitting.THRESHOLD,
    )
    began = read_card(start)
    output = {"column": COLUMN, "slope": slope, "intercept": intercept}
    card = replace(
        began,
        name=out.resolve().name,
        label=cohort.label,
        training_data=[*cohort.credits, *began.training_data],
        command=command,
        limits=[*fitting.unless_better_than_chance(scores), *limits, *fitting.LIMITS],
        scores={fitting.BY_RECORDING: scores},
        threshold=fitting.THRESHOLD,
        taught_by=cohort.taught_by,
        settings={
            findings.OUTPUTS: {cohort.label: output | {"threshold": fitting.THRESHOLD}},
            findings.NOISE: began.settings[findings.NOISE],
        },
    )
    card = export(network, [test[0][1]], work / "model", card, {0: "batch", 1: "samples"})
    fitting.deliver(work, out)
    return card


def _windows(example: Example) -> Samples:
    """As the network takes them, from stretches in which the beats are sure."""
    ecg = example.read(with_ecg=True).ecg
    if ecg is None or (example.age_years or ADULT_FROM_YEARS) < ADULT_FROM_YEARS:
        return np.empty((0, WINDOW), np.float32)
    reading = read_ecg(ecg, delineator=None)
    slow = at_network_rate(reading.mended)
    clear = replace(slow, gaps=(*reading.unread, *reading.episodes)).valid()
    seconds = range(0, len(clear) - WINDOW + 1, round(RATE_HZ))
    starts = [s for s in seconds if clear[s : s + WINDOW].mean() >= findings.LEAST_READ]
    if not starts or reading.grade == "unusable":
        return np.empty((0, WINDOW), np.float32)
    chosen = starts[:: 1 + len(starts) // MOST_WINDOWS]
    return network_input(np.array([slow.samples[s : s + WINDOW] - slow.samples[s] for s in chosen]))


def _taught(traces: Sequence[Trace], start: Path, schedule: Schedule) -> EcgResNet:
    torch.manual_seed(schedule.seed)
    network, before = EcgResNet(len(OUTPUTS)), EcgResNet(len(OUTPUTS))
    for each in (network, before):
        load_weights(each, start)
    sides = [[windows for one, windows in traces if one.positive == side] for side in (False, True)]

    def draw(rng: np.random.Generator) -> Batch:
        labels = rng.integers(2, size=BATCH)
        rows = [rng.choice(sides[side][rng.integers(len(sides[side]))]) for side in labels]
        return np.array(rows), labels.astype(np.float32)

    def loss(network: EcgResNet, inputs: torch.Tensor, labels: torch.Tensor) -> torch.Tensor:
        network.eval()  # a ward's few ECGs must not move the statistics of thousands
        logits = network(inputs)[0].float()
        with torch.no_grad():
            noise = before.to(inputs.device)(inputs)[0][:, NOISE].float()
        missed = functional.binary_cross_entropy_with_logits(logits[:, COLUMN], labels)
        return missed + functional.mse_loss(logits[:, NOISE], noise)

    fit(network, draw, loss, schedule)
    return network


def _log_odds(network: EcgResNet, traces: Sequence[Trace]) -> Samples:
    with torch.no_grad():
        return np.array([network(torch.from_numpy(w))[0][:, COLUMN].mean() for _, w in traces])
