"""The murmur finding for each visit of fold 0, with its site, timing and loudness."""

from __future__ import annotations

import argparse
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from tqdm import tqdm

from hfscope.analysis.classifiers.classifier import classify
from hfscope.domain.report import Finding
from hfscope.training.card_scores import add_model_arguments, update_card
from hfscope.training.cohorts import public
from hfscope.training.evaluation.findings import hear
from hfscope.training.examples import Example
from hfscope.training.murmur_labels import VISIT_WEIGHTS, is_loud, timing_of
from hfscope.training.scoring import summarise
from hfscope.training.splits import TEST_FOLD

Visit = tuple[list[Example], Finding]
ANSWERS = {True: "present", None: "unknown", False: "absent"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser, "murmur-net")


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    sittings = defaultdict(list)
    for example in public.public_examples(args.data, ("circor", "bmd")):
        if example.fold == TEST_FOLD:
            sittings[example.sitting].append(example)
    visits = [
        (examples, classify(hear(examples), args.model)[0])
        for examples in tqdm(sittings.values(), mininterval=2)
    ]
    children = [visit for visit in visits if visit[0][0].source == "circor"]
    parts = {
        "CirCor": children,
        "CirCor infants": [v for v in children if v[0][0].columns["age"] in ("Infant", "Neonate")],
        "BMD adults, valve disease": [v for v in visits if v[0][0].source == "bmd"],
    }
    rows = [{"visits": name, **_detection(part)} for name, part in parts.items() if part]
    rows += _descriptions([v for v in children if _truth(v[0]) == "present"])
    update_card(args, "hfscope evaluate murmurs", rows)
    return rows


def weighted_accuracy(truths: Sequence[str], answers: Sequence[str]) -> float:
    right = sum(VISIT_WEIGHTS[t] for t, answer in zip(truths, answers, strict=True) if t == answer)
    return right / sum(VISIT_WEIGHTS[truth] for truth in truths)


def _truth(examples: Sequence[Example]) -> str:
    return examples[0].columns["murmur"] or ANSWERS[examples[0].positive]


def _detection(visits: Sequence[Visit]) -> dict[str, Any]:
    truths = [_truth(examples) for examples, _ in visits]
    judged = [visit for visit, truth in zip(visits, truths, strict=True) if truth != "unknown"]
    scores = summarise(
        [_truth(examples) == "present" for examples, _ in judged],
        [finding.probability for _, finding in judged],
        [examples[0].subject for examples, _ in judged],
        visits[0][1].threshold or 0.5,
    )
    answers = [ANSWERS[finding.positive] for _, finding in visits]
    return {
        **{truth: truths.count(truth) for truth in VISIT_WEIGHTS},
        "weighted_accuracy": round(weighted_accuracy(truths, answers), 3),
        "withheld": answers.count("unknown"),
        **{key: scores[key] for key in ("auc", "auc_95", "sensitivity", "specificity")},
    }


def _descriptions(present: Sequence[Visit]) -> list[dict[str, Any]]:
    """Of the murmurs that were found, beside the best answer that does not listen."""
    found = [(examples, finding.murmur) for examples, finding in present if finding.murmur]
    audible = [({e.site for e in examples if e.positive}, m.loudest_site) for examples, m in found]
    questions: dict[str, list[tuple[set[Any], Any]]] = {
        "loudest site is one where it is audible": [pair for pair in audible if pair[1]],
        "timing": [({timing_of(examples[0])}, murmur.timing) for examples, murmur in found],
        "soft or loud": [({is_loud(examples[0])}, m.loudness == "loud") for examples, m in found],
    }
    return [
        {
            "description": name,
            "murmurs": len(pairs),
            "right": sum(answer in truth for truth, answer in pairs),
            "right_by_commonest_answer": max(Counter(t for ts, _ in pairs for t in ts).values()),
        }
        for name, pairs in questions.items()
        if pairs
    ]
