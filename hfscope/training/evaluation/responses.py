"""The adults of fold 0 as stethoscopes with other frequency responses would have heard them."""

from __future__ import annotations

import argparse
from dataclasses import replace
from typing import Any

from tqdm import tqdm

from hfscope.analysis.classifiers.classifier import classify, load_classifier
from hfscope.analysis.readings import read_recording
from hfscope.training.card_scores import add_model_arguments, update_card
from hfscope.training.cohorts import public
from hfscope.training.examples import Example
from hfscope.training.scoring import summarise
from hfscope.training.splits import TEST_FOLD

Curve = tuple[tuple[float, float], ...]  # Hz and dB

RESPONSES: dict[str, Curve] = {
    "as recorded": (),
    "bright: +20 dB from 200 Hz to 1 kHz": ((200, 0), (1000, 20)),
    "dull: -20 dB from 200 Hz to 1 kHz": ((200, 0), (1000, -20)),
    "thin: -12 dB from 100 to 20 Hz": ((20, -12), (100, 0)),
    "resonant: +10 dB at 150 Hz": ((80, 0), (150, 10), (280, 0)),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser, "densehf-net")


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    adults = public.public_examples(args.data, (*public.CINC, "bmd"))
    adults = [example for example in adults if example.fold == TEST_FOLD]
    labels, people = [e.positive for e in adults], [e.subject for e in adults]
    threshold, rows = load_classifier(args.model).threshold, []
    for name, curve in tqdm(RESPONSES.items()):
        probabilities = [_probability(example, curve, args.model) for example in adults]
        rows.append({"response": name, **summarise(labels, probabilities, people, threshold)})
    update_card(args, "hfscope evaluate responses", rows)
    return rows


def _probability(example: Example, curve: Curve, model: str) -> float | None:
    recording = example.read()
    coloured = replace(recording, profile=replace(recording.profile, equaliser=curve))
    heard = read_recording(coloured).classifier_input()
    return classify([heard] if heard else [], model)[0].probability
