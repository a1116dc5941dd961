"""`hfscope archive`: list saved exams, and look after them."""

from __future__ import annotations

import argparse
import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from hfscope.domain.errors import HfscopeError, InputError
from hfscope.domain.json_values import encode
from hfscope.records.archive.entry import Entry
from hfscope.records.archive.exam_folder import read_exam
from hfscope.records.archive.store import Archive


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")

    def add(name: str, job: str) -> argparse.ArgumentParser:
        action = actions.add_parser(name, help=job, description=job)
        action.add_argument("--archive", type=Path, metavar="DIR", help="default: your own archive")
        return action

    listing = add("list", "list exams, newest first, after recovering any that were interrupted")
    which = listing.add_mutually_exclusive_group()
    which.add_argument("--search", default="", metavar="TEXT", help="a name, an ID or a date")
    which.add_argument("--bin", action="store_true", help="list deleted exams instead")
    log = add("changes", "show who corrected an exam, and how")
    for action in (listing, log):
        action.add_argument("--json", action="store_true", help="one line of JSON for each")
    for action in (log, add("delete", "move an exam to the bin"), add("restore", "undo a delete")):
        action.add_argument("path", type=Path, metavar="PATH", help="as `list` prints it")
    add("reindex", "build the index again from the exam folders")


def run(args: argparse.Namespace) -> int:
    archive = Archive(args.archive)
    if args.archive is not None and archive.root.is_file():
        raise InputError(f"{args.archive} is a file. Give --archive the archive's folder.")
    if args.action == "list":
        return _list(archive, args)
    if args.action == "changes":
        for change in archive.changes(args.path):
            values = [json.dumps(v, ensure_ascii=False) for v in (change.before, change.after)]
            step = "" if change.before == change.after else " -> ".join(values)
            line = f"{change.at:%Y-%m-%d %H:%M:%S}  {change.user}  {change.field}  {step}"
            print(json.dumps(encode(change)) if args.json else line.rstrip())
    elif args.action == "reindex":
        archive.rebuild_index()
        print(f"Exams in {archive.root}: {len(archive.search(limit=None))}")
        return _report_unreadable(archive)
    else:
        print((archive.delete if args.action == "delete" else archive.restore)(args.path))
    return 0


def _list(archive: Archive, args: argparse.Namespace) -> int:
    if args.bin:
        entries = archive.binned()
    else:
        entries = _recover(archive) + archive.search(args.search, limit=None)
    for entry in entries:
        print(json.dumps(_record(entry)) if args.json else _line(entry))
    if not entries and not args.json:
        print(f"No exams were found in {archive.root}.", file=sys.stderr)
    return _report_unreadable(archive)


def _recover(archive: Archive) -> list[Entry]:
    """Returns those that could not be saved, as on a full disk. Their journals can be analysed."""
    left = []
    for entry in archive.interrupted():
        try:
            path = archive.recover(entry)
        except HfscopeError as error:
            print(f"hfscope: {error}", file=sys.stderr)
            left.append(replace(entry, recovered=True))
        else:
            if entry.mode == "newborn":
                _decide_screening(archive, path)
    return left


def _decide_screening(archive: Archive, path: Path) -> None:
    """The window will not offer this exam any more, and it may be owed a retest."""
    from hfscope.analysis.pipeline import analyze

    try:
        exam = read_exam(path)
        archive.save(exam, analyze(exam), based_on=exam)
    except HfscopeError as error:
        print(f"hfscope: {error}", file=sys.stderr)


def _report_unreadable(archive: Archive) -> int:
    faults = archive.unreadable()
    for _, message in faults:
        print(f"hfscope: {message}", file=sys.stderr)
    return 1 if faults else 0


def _record(entry: Entry) -> dict[str, Any]:
    return {
        "path": str(entry.path),
        "exam_id": entry.exam_id,
        "started_at": encode(entry.started_at),
        "patient": encode(entry.patient),
        "mode": entry.mode,
        "sites": entry.sites,
        "duration_s": round(entry.duration_s, 4),
        "triage": entry.level,
        "screening": entry.outcome,
        "cautioned": entry.cautioned,
        "retest_due_at": encode(entry.retest_due_at),
        "simulated": entry.simulated,
        "recovered": entry.recovered,
    }


def _line(entry: Entry) -> str:
    moment = f"{entry.started_at:%Y-%m-%d %H:%M}" if entry.started_at else "undated"
    typed = f"{entry.patient.name} {entry.patient.patient_id}".strip() or "(no name)"
    who = "".join(c if c.isprintable() else " " for c in typed)  # no escape codes to the terminal
    result = (entry.outcome or entry.level or "not analysed").replace("_", " ")
    marks = ["cautioned"] * entry.cautioned
    marks += ["simulated"] * entry.simulated + ["recovered"] * entry.recovered
    return f"{moment:<16}  {who:<24}  {', '.join([result, *marks]):<24}  {entry.path}"
