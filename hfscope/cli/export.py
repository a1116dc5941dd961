"""`hfscope export`: saved exams or any readable file, in another format."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from tqdm import tqdm

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.report import Report
from hfscope.records.archive import exam_folder
from hfscope.records.archive.store import Archive
from hfscope.records.exporting import EXPORTS, Item, export
from hfscope.records.folder_search import find_inputs
from hfscope.records.manifest import ExamInput


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="saved exams, recordings or folders of them (default: every exam in the archive)",
    )
    parser.add_argument("--format", required=True, choices=list(EXPORTS))
    parser.add_argument(
        "--out", required=True, type=Path, metavar="DIR", help="nothing in it is overwritten"
    )
    parser.add_argument(
        "--deidentify", action="store_true", help="leave out names, IDs, dates and free text"
    )
    parser.add_argument("--archive", type=Path, metavar="DIR", help="default: your own archive")
    parser.add_argument("--search", metavar="TEXT", help="only exams with this name, ID or date")
    parser.add_argument(
        "--ecg-rate", type=float, metavar="HZ", help="for an ECG table that states no rate"
    )


def run(args: argparse.Namespace) -> int:
    if args.paths and args.search is not None:
        args.usage_error("--search looks through the archive, so it cannot go with PATH")
    faults = []

    def report_fault(error: InputError) -> None:
        faults.append(error)
        tqdm.write(f"hfscope: {error}", file=sys.stderr)

    def items(paths: list[Path]) -> Iterator[Item]:
        for path in tqdm(paths, unit="exam", leave=False, disable=None):
            try:
                inputs = _inputs(path)
            except InputError as error:
                report_fault(error)
                continue
            for each in inputs:
                try:
                    yield each if isinstance(each, Path) else each.read(args.ecg_rate)
                except InputError as error:
                    report_fault(error)

    paths = args.paths
    if not paths:
        archive = Archive(args.archive)
        paths = [entry.path for entry in reversed(archive.search(args.search or "", limit=None))]
        for _, message in archive.unreadable():
            report_fault(InputError(message))
        if not paths:
            raise InputError(
                f"No exams were found in {archive.root}. Check --archive and --search."
            )
    written = export(
        items(paths),
        args.out,
        args.format,
        args.deidentify,
        analyze=_analyze,
        on_error=report_fault,
    )
    for path in written:
        print(path)
    return 1 if faults else 0


def _inputs(path: Path) -> list[Path | ExamInput]:
    """A saved exam stays a path, so that its saved report is used."""
    if exam_folder.is_exam_folder(path):
        return [path]
    if not os.path.isdir(path):  # noqa: PTH112 (Path's raises on a name that is too long)
        return [ExamInput.from_path(path)]
    return [
        Path(each.name) if exam_folder.is_exam_folder(Path(each.name)) else each
        for each in find_inputs(path)
    ]


def _analyze(exam: Exam) -> Report:
    from hfscope.analysis.pipeline import analyze

    return analyze(exam)
