"""`hfscope train`: a model from labelled recordings, or a shipped model made again."""

from __future__ import annotations

import argparse
import importlib
import pkgutil
import sys
from dataclasses import replace
from pathlib import Path

from hfscope.domain.errors import InputError, ModelError, StorageError
from hfscope.domain.labels import labels_of
from hfscope.domain.resources import MODELS_DIR
from hfscope.training import recipes
from hfscope.training.cohorts.labels import REDUCED_LVEF_PERCENT, LabelRule

SHIPPED, ECG_NETWORK = "densehf-net", "ecg-findings"
STEPS_PER_RECORDING, FEWEST_STEPS = 2, 300
FRESH_RATE, FINE_TUNING_RATE = 2e-3, 3e-4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--data",
        "--archive",
        "--manifest",
        type=Path,
        metavar="PATH",
        help="an archive, a manifest, the thesis's folders, CinC 2016, CirCor or the Wuhan layout "
        "(default: your archive)",
    )
    add("--out", type=Path, required=True, metavar="DIR", help="the model folder to write")
    add("--label-by", choices=("diagnosis", "lvef", "bnp"), help="what marks heart failure")
    add(
        "--lvef-at-most",
        type=float,
        default=REDUCED_LVEF_PERCENT,
        metavar="PERCENT",
        help="default: %(default)g",
    )
    add(
        "--label",
        choices=labels_of("heart_sound"),
        help="what the labels stand for, if they do not say",
    )
    add("--network", default=SHIPPED, metavar="NAME", help=f"{SHIPPED} (default), or {ECG_NETWORK}")
    start = parser.add_mutually_exclusive_group().add_argument
    start("--from", dest="start", metavar="NAME|DIR", help="fine-tune it (default: the shipped)")
    start("--from-scratch", action="store_true", help="start from random weights")
    add("--steps", type=_count, metavar="N", help="batches (default: 2 a recording, at least 300)")
    add("--seed", type=_whole, default=0, metavar="N")
    add("--threads", type=_count, default=1, metavar="N")
    add("--overwrite", action="store_true", help="replace the model in DIR")
    names = [module.name.replace("_", "-") for module in pkgutil.iter_modules(recipes.__path__)]
    add("--recipe", choices=names, help="make this shipped model again, from the public recordings")
    parser.epilog = "A run that was stopped resumes when the same command is given again."


def run(args: argparse.Namespace) -> int:
    out: Path = args.out
    if out.is_file() or (out.is_dir() and any(out.iterdir()) and not args.overwrite):
        raise InputError(f"{out} is taken. Choose another --out, or add --overwrite.")
    if args.recipe and args.data is None:
        args.usage_error("--recipe needs --data, the folder of public recordings")
    try:
        if args.recipe:
            recipe = importlib.import_module(f"{recipes.__name__}.{args.recipe.replace('-', '_')}")
            recipe.train(args.data.absolute(), out, steps=args.steps, seed=args.seed)
        else:
            _train(args)
    except OSError as error:
        raise StorageError(
            f"{error.filename or out}: {error.strerror}. Check the path and the free space, "
            "then give the same command to resume."
        ) from error
    print(f"Wrote {out}", file=sys.stderr)
    return 0


def _train(args: argparse.Namespace) -> None:
    from hfscope.records.places import default_archive
    from hfscope.training.augment import RECOLOURED, Augment
    from hfscope.training.cohorts.layouts import read_cohort
    from hfscope.training.ecg.fine_tuning import fine_tune
    from hfscope.training.fitting import Plan, train_classifier
    from hfscope.training.loop import Schedule
    from hfscope.training.networks.catalogue import NETWORKS

    on_ecg = args.network == ECG_NETWORK
    if not (on_ecg or args.network in NETWORKS):
        args.usage_error(f"--network is one of: {', '.join([*NETWORKS, ECG_NETWORK])}")
    if on_ecg and (args.from_scratch or args.label not in (None, "heart_failure")):
        args.usage_error(f"{ECG_NETWORK} is only fine-tuned, and only for heart_failure")
    label = "heart_failure" if on_ecg else args.label
    rule = LabelRule(args.label_by, args.lvef_at_most, label, "ecg" if on_ecg else "pcg")
    cohort = read_cohort(args.data or default_archive(), rule)
    start = _starting_model(args)
    if start is not None and start.parent != MODELS_DIR:
        limit = (
            f"It starts from {start.name}. If that model heard people who are now in the test, "
            "the scores flatter: train from the shipped model for a fair test."
        )
        cohort = replace(cohort, limits=(*cohort.limits, limit))
    steps = args.steps or max(STEPS_PER_RECORDING * len(cohort.examples), FEWEST_STEPS)
    rate = FINE_TUNING_RATE if start else FRESH_RATE
    schedule = Schedule(steps, rate, seed=args.seed, threads=args.threads)
    # No path goes on the card: it may name a person, and the folder will be passed around.
    words = ["hfscope train --data DATA --out OUT --network", args.network, "--label", cohort.label]
    words += ["--from", start.name] if start else ["--from-scratch"]
    words += ["--label-by", cohort.taught_by] if cohort.taught_by != "published" else []
    words += ["--lvef-at-most", f"{args.lvef_at_most:g}"] if cohort.taught_by == "lvef" else []
    command = " ".join([*words, "--steps", str(steps), "--seed", str(args.seed)])
    plan = Plan(
        args.network, schedule, augment=Augment(recoloured=RECOLOURED), start_from=start, gate=True
    )
    if on_ecg and start:
        card = fine_tune(cohort, start, schedule, args.out, command)
    else:
        card = train_classifier(cohort, plan, args.out, command)
    for part, scores in card.scores.items():
        print(f"{card.label}, {part}: " + ", ".join(f"{k} {v}" for k, v in scores.items()))


def _starting_model(args: argparse.Namespace) -> Path | None:
    from hfscope.analysis.model_folder import find_model, read_card

    if args.from_scratch or (args.start is None and args.network not in (SHIPPED, ECG_NETWORK)):
        return None
    folder = find_model(args.start or args.network)
    if (network := read_card(folder).network) != args.network:
        raise ModelError(
            f"{folder} holds a {network}, not a {args.network}. Change --from or --network."
        )
    return folder


def _whole(text: str) -> int:
    if not text.isdecimal() or int(text) > 10**10:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number up to {10**10}")
    return int(text)


def _count(text: str) -> int:
    if _whole(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)
