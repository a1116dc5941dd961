"""Crackles and wheeze. A finding only suggests: a person listens before it counts."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import ndimage
from scipy.special import expit, logit

from hfscope.analysis.lung_sound.frontend import FRAME_RATE_HZ, HOP, network_input
from hfscope.analysis.lung_sound.reading import LungReading
from hfscope.analysis.model_folder import Model
from hfscope.domain.labels import labels_of
from hfscope.domain.report import Finding, Vote
from hfscope.domain.signal import Samples, Signal, inside, runs_of
from hfscope.domain.text import Text

MODEL = "lung-net"
PIECE_S = 20.0
STEP_S = 4 / FRAME_RATE_HZ  # of the network's outputs
LOUDEST_SHARE = 0.2  # of the time: a sound of one phase of the breath
UNPROVEN_IN_ADULTS = "unproven_in_adults"  # the card's list of labels


def frame_log_odds(sound: Signal, model: Model) -> Samples:
    """(labels, steps of 64 ms). A gap counts as a sure no."""
    whole = len(sound.samples) // (4 * HOP)
    steps = np.array_split(
        sound.samples[: whole * 4 * HOP].reshape(whole, -1), 1 + int(sound.duration_s / PIECE_S)
    )
    log_odds = np.hstack([model.run(network_input(piece.ravel())[None])[0][0] for piece in steps])
    times_s = sound.start_s + (np.arange(log_odds.shape[1]) + 0.5) * STEP_S
    for shift_s in (-STEP_S, 0, STEP_S):
        log_odds[:, inside(times_s + shift_s, sound.gaps)] = -10
    return log_odds


def pooled(log_odds: Samples) -> Samples:
    loudest = max(round(LOUDEST_SHARE * log_odds.shape[-1]), 1)
    return np.sort(log_odds)[..., -loudest:].mean(axis=-1)


def lung_findings(
    lungs: Sequence[LungReading | None], model: Model, child: bool
) -> tuple[list[Finding], list[tuple[Vote, ...]]]:
    """The findings, which the worse side decides, and where in each recording they were heard."""
    card, threshold = model.card, model.card.threshold or 0.5
    judged = {
        place: (lung.conditioned.start_s, frame_log_odds(lung.conditioned, model))
        for place, lung in enumerate(lungs)
        if lung and lung.grade == "good"
    }
    findings = []
    votes: list[list[Vote]] = [[] for _ in lungs]
    for row, label in enumerate(labels_of("lung_sound")):
        probability, reasons = None, [Text("There is no lung sound good enough to judge.")]
        if judged and not child and label in card.settings[UNPROVEN_IN_ADULTS]:
            reasons = [Text("The model is not good enough on adults' crackles. Listen yourself.")]
        elif judged:
            slope, intercept = card.settings["calibration"][row]
            lines = {place: slope * each[row] + intercept for place, (_, each) in judged.items()}
            probability, reasons = float(expit(max(map(pooled, lines.values())))), []
            for place, line in lines.items():
                smooth = ndimage.uniform_filter1d(line, 5)
                heard = (smooth >= logit(threshold)) | (smooth == smooth.max())
                for first, end in (
                    runs_of(heard).tolist() if pooled(line) >= logit(threshold) else ()
                ):
                    start_s, end_s = (judged[place][0] + step * STEP_S for step in (first, end))
                    strength = float(expit(line[first:end].max()))
                    votes[place].append(Vote(label, start_s, end_s, strength, True))
        positive = None if probability is None else probability >= threshold
        findings.append(
            Finding(
                label,
                probability,
                positive,
                card.name,
                threshold,
                tuple(reasons),
                source="lung_sound",
            )
        )
    return findings, [tuple(cast) for cast in votes]
