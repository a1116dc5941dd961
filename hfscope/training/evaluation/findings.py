"""A classifier's finding for each file of fold 0, from sound alone, through the whole pipeline."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import Any

from tqdm import tqdm

from hfscope.analysis.classifiers.classifier import classify, load_classifier
from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.classifiers.votes import RULES
from hfscope.analysis.readings import read_recording
from hfscope.dsp.denoising import METHODS as DENOISERS
from hfscope.training.card_scores import add_model_arguments, update_card
from hfscope.training.cohorts import public
from hfscope.training.examples import Example
from hfscope.training.scoring import summarise
from hfscope.training.splits import TEST_FOLD

SOURCES = (*public.CINC, "bmd", "circor")
ROWS = {
    "CinC 2016": public.CINC,
    "CinC a": ("cinc2016-a",),
    "CinC b": ("cinc2016-b",),
    "CinC e": ("cinc2016-e",),
    "BMD": ("bmd",),
    "CirCor": ("circor",),
    "Heart failure and healthy (ahf)": ("ahf",),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser, "densehf-net")
    parser.add_argument("--sources", nargs="+", choices=(*SOURCES, "ahf"), default=SOURCES)
    parser.add_argument("--beside", nargs="+", default=(), metavar="NAME", help="they vote too")
    parser.add_argument("--vote", choices=RULES)
    parser.add_argument("--denoiser", choices=("none", *DENOISERS), default="none")


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    examples = public.public_examples(args.data, args.sources)
    examples = [e for e in examples if e.fold == TEST_FOLD or e.source == "ahf"]  # never taught
    threshold = load_classifier(args.model).threshold
    voters = args.model, args.vote, args.beside
    answers = [
        (example, classify(hear([example], args.denoiser), *voters)[0].probability)
        for example in tqdm(examples, mininterval=2)
    ]
    parts = {name: [a for a in answers if a[0].source in among] for name, among in ROWS.items()}
    parts["CinC 2016, good quality"] = [a for a in answers if a[0].columns["quality"] == "good"]
    rows = [
        {
            "data": name,
            **summarise(
                [example.positive for example, _ in part],
                [probability for _, probability in part],
                [example.subject for example, _ in part],
                threshold,
            ),
        }
        for name, part in parts.items()
        if part
    ]
    options = "" if args.sources == SOURCES else f" --sources {' '.join(args.sources)}"
    options += "" if args.denoiser == "none" else f" --denoiser {args.denoiser}"
    options += f" --vote {args.vote}" if args.vote else ""
    options += f" --beside {' '.join(args.beside)}" if args.beside else ""
    update_card(args, f"hfscope evaluate findings{options}", rows)
    return rows


def hear(examples: Sequence[Example], denoiser: str = "none") -> list[ClassifierInput]:
    heard = (read_recording(example.read()).classifier_input(denoiser) for example in examples)
    return [one for one in heard if one is not None]
