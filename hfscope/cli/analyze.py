"""`hfscope analyze`: files, folders and manifests in, one report per exam out."""

from __future__ import annotations

import argparse
import hashlib
import json
import math
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import asdict, replace
from pathlib import Path

from hfscope.analysis.methods import CHOICES, Methods
from hfscope.analysis.model_folder import load_model, shipped_cards
from hfscope.analysis.pipeline import load_choice
from hfscope.analysis.progress import watched
from hfscope.cli.batch.progress import Progress
from hfscope.cli.batch.table import Table
from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import MODES
from hfscope.domain.profile import Profile
from hfscope.domain.report import Report
from hfscope.domain.sites import SITES
from hfscope.domain.version import VERSION
from hfscope.records.folder_search import find_inputs
from hfscope.records.formats.catalogue import NAMES
from hfscope.records.manifest import ExamInput, read_manifest
from hfscope.reporting.terminal import report_text
from hfscope.workflow.batch import runner
from hfscope.workflow.batch.runner import Options, Reports, Task


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help=f"a saved exam, a folder, or a file: {NAMES}")
    add("--ecg", metavar="FILE", help="an ECG that starts with the one sound file, or stands alone")
    add("--ecg-rate", type=_rate, metavar="HZ", help="for an ECG table that states no rate")
    add("--lead", metavar="NAME", help="of an ECG with several (default: II, or else the clearest)")
    add("--manifest", metavar="CSV", help="columns pcg and/or ecg, and perhaps site and exam")
    add("--site", choices=SITES, help="where the stethoscope was")
    add("--mode", choices=MODES, help="default: as the exam was saved, or else adult")
    add("--model", metavar="NAME|DIR", help="a shipped model, or a folder from hfscope train")
    add("--profile", metavar="NAME", help="the device profile that the files were recorded with")
    add("--sound-delay", type=_finite, metavar="MS", help="the sound's known lag behind the ECG")
    add("--json", action="store_true", help="print one line of JSON per exam")

    add = parser.add_argument_group("batches").add_argument
    add("--jobs", type=_count, metavar="N", help="exams at a time, one thread each (default: 1)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add("--csv", type=Path, metavar="FILE", help="write a table, one row per recording")
    add("--resume", action="store_true", help="skip the exams that the table already holds")
    add("--overwrite", action="store_true", help="replace a table that exists")

    add = parser.add_argument_group("methods").add_argument
    add("--thesis", action="store_true", help="the chain of Qiu 2024; the flags below override it")
    for step, default in asdict(Methods()).items():
        add(f"--{step.replace('_', '-')}", choices=list(CHOICES[step]), help=f"default: {default}")


def run(args: argparse.Namespace) -> int:
    _check_usage(args)
    options, tasks = _options(args), _tasks(args)
    names = [runner.name_of(task) for task in tasks]
    table = None
    if args.csv is not None:
        table = Table(args.csv, _settings(options), resume=args.resume, overwrite=args.overwrite)
        tasks = [tasks[index] for index in table.still_to_do(names)]
    failed = 0
    with (
        closing(Progress(len(names), done=len(names) - len(tasks))) as progress,
        watched(progress.within_exam),
        closing(_reports(tasks, options, args)) as reports,
    ):
        for report in reports:
            if table is not None:
                table.add(report)
            failed += report.error is not None
            with progress.step():
                _print(report, args, several=len(names) > 1)
    if table is not None:
        table.put_in_order(names)
    if len(names) > 1 or table is not None:
        earlier = f", {len(names) - len(tasks)} done before" if args.resume else ""
        print(f"hfscope: {len(tasks) - failed} read, {failed} failed{earlier}.", file=sys.stderr)
    return 1 if failed else 0


def _check_usage(args: argparse.Namespace) -> None:
    if not args.paths and args.ecg is None and args.manifest is None:
        args.usage_error("name a recording, a folder, --ecg FILE or --manifest CSV")
    if args.ecg is not None and (len(args.paths) > 1 or args.manifest is not None):
        args.usage_error("--ecg pairs with one sound file; list several pairs in a --manifest")
    if "" in (*args.paths, args.ecg, args.manifest, args.model):
        args.usage_error("a file name is empty")
    if (args.resume or args.overwrite) and args.csv is None:
        args.usage_error("--resume and --overwrite need --csv FILE, the table that they act on")
    if args.resume and args.overwrite:
        args.usage_error("give --resume or --overwrite, not both")
    if args.scheduler is not None and args.jobs is not None:
        args.usage_error("give --jobs or --scheduler, not both: a cluster has its own size")
    inputs = filter(None, (*args.paths, args.ecg, args.manifest))
    if args.csv is not None and os.path.realpath(args.csv) in map(os.path.realpath, inputs):
        args.usage_error("--csv names one of the inputs; give the table another name")


def _options(args: argparse.Namespace) -> Options:
    chosen = {step: name for step in CHOICES if (name := getattr(args, step)) is not None}
    return Options(
        methods=replace(Methods.thesis() if args.thesis else Methods(), **chosen),
        model=None if args.model is None else load_choice(args.model).folder,
        ecg_rate_hz=args.ecg_rate,
        site=args.site,
        mode=args.mode,
        profile=None if args.profile is None else _profile(args.profile),
        sound_delay_ms=args.sound_delay,
        lead=args.lead,
    )


def _profile(name: str) -> Profile:
    from hfscope.acquisition.devices import find_profile
    from hfscope.records.settings import load_profiles

    return find_profile(name, load_profiles().values())


def _tasks(args: argparse.Namespace) -> list[Task]:
    if args.ecg is not None:
        return [ExamInput.from_path(args.paths[0] if args.paths else None, args.ecg)]
    tasks: list[Task] = []
    for path in args.paths:
        folder = os.path.isdir(path)  # noqa: PTH112 (Path's raises on a name that is too long)
        tasks += _listed(_in_folder, path, args) if folder else [ExamInput.from_path(path)]
    if args.manifest is not None:
        tasks += _listed(read_manifest, args.manifest, args)
    return tasks


def _in_folder(folder: str) -> list[ExamInput]:
    inputs = find_inputs(folder)
    if [Path(each.name) for each in inputs] == [Path(folder)]:  # a saved exam, named as typed
        return [replace(inputs[0], name=folder)]
    return inputs


def _listed(
    find: Callable[[str], list[ExamInput]], path: str, args: argparse.Namespace
) -> Sequence[Task]:
    """What a folder or manifest holds, but for this run's own table. A bad one is a bad input."""
    try:
        inputs = find(path)
    except HfscopeError as error:
        return [runner.failure(path, error, args.mode)]
    table = args.csv and args.csv.absolute()
    return [each for each in inputs if table is None or each.parts[0].path != table]


def _settings(options: Options) -> str:
    """All that decides a result besides the exam, so that a table never mixes two of them."""
    models = [card.version for card in shipped_cards()]
    given = {**asdict(options.methods), **vars(options), "methods": None}
    given["model"] = options.model and load_model(options.model).card.version
    given["profile"] = options.profile and f"{options.profile.name}/{_digest(options.profile)}"
    pairs = {"hfscope": VERSION, "shipped_models": _digest(models), **given}
    return " ".join(f"{key}={value}" for key, value in pairs.items() if value is not None)


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:8]


def _reports(tasks: Sequence[Task], options: Options, args: argparse.Namespace) -> Reports:
    if args.scheduler is None:
        return runner.run_here(tasks, options, args.jobs or 1)
    from hfscope.workflow.batch.cluster import run_on_cluster

    return run_on_cluster(tasks, options, args.scheduler)


def _print(report: Report, args: argparse.Namespace, several: bool) -> None:
    if report.error is not None:
        print(f"hfscope: {report.error}", file=sys.stderr)
    if args.json:
        print(json.dumps(report.to_dict(), allow_nan=False), flush=True)
    elif report.error is None and args.csv is None:
        print(report_text(report), end="\n\n" if several else "\n", flush=True)


def _finite(text: str) -> float:
    return _number(text, float, math.isfinite, "a number")


def _rate(text: str) -> float:
    return _number(text, float, lambda value: 0 < value < math.inf, "a rate above 0")


def _count(text: str) -> float:
    return _number(text, int, lambda value: value >= 1, "a whole number of 1 or more")


def _number(text: str, kind: type[float], valid: Callable[[float], bool], wanted: str) -> float:
    with suppress(ValueError):
        if valid(value := kind(text)):
            return value
    raise argparse.ArgumentTypeError(f"{text!r} is not {wanted}")
