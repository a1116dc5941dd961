"""`hfscope send`: store exams in a DICOM archive, through the outbox."""

from __future__ import annotations

import argparse
import hashlib
import json
import sys
from dataclasses import asdict, replace
from pathlib import Path

from hfscope.domain.errors import HfscopeError, InputError
from hfscope.domain.exam import Exam
from hfscope.domain.report import Report
from hfscope.records.dicom.destination import (
    Destination,
    load_destination,
    save_destination,
    split_address,
)
from hfscope.records.dicom.outbox import Delivery, Outbox


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Without an EXAM, whatever waits in the outbox is tried again."
    parser.add_argument("exams", nargs="*", metavar="EXAM", help="a saved exam, or a recording")
    parser.add_argument("--language", choices=("en", "zh_CN"), default="en", help="of the report")
    parser.add_argument("--model", metavar="NAME|DIR", help="as for analyze")
    parser.add_argument("--json", action="store_true", help="print the outcome as one JSON line")
    where = parser.add_argument_group("destination (remembered, and shared with the window)")
    where.add_argument("--to", metavar="HOST[:PORT]", help="replace the destination (port 4242)")
    where.add_argument("--called-ae", metavar="TITLE", help="the archive's AE title (ORTHANC)")
    where.add_argument("--calling-ae", metavar="TITLE", help="this computer's AE title (HFSCOPE)")
    where.add_argument("--tls", action="store_true", help="encrypt, and check the archive")
    where.add_argument("--ca", metavar="PEM", help="the certificate to trust; implies --tls")
    where.add_argument("--cert", metavar="PEM", help="this computer's certificate; implies --tls")
    where.add_argument("--key", metavar="PEM", help="its private key")
    other = parser.add_argument_group("instead of sending").add_mutually_exclusive_group()
    other.add_argument("--status", action="store_true", help="show the destination and outbox")
    other.add_argument("--discard", action="store_true", help="empty the outbox")
    other.add_argument("--forget", action="store_true", help="remove the destination")


def run(args: argparse.Namespace) -> int:
    details = (args.called_ae, args.calling_ae, args.tls, args.ca, args.cert, args.key)
    if any(details) and args.to is None:
        args.usage_error("the destination's options go with --to")
    outbox = Outbox()
    if args.status or args.discard or args.forget:
        if args.exams or args.to is not None:
            args.usage_error("--status, --discard and --forget take no EXAM and no --to")
        if args.discard:
            outbox.discard()
        if args.forget:
            save_destination(None)
        _print(load_destination(), Delivery(waiting=outbox.waiting()), [], args.json)
        return 0

    if args.to is not None:
        save_destination(_destination(args))
    destination = load_destination()
    if destination is None:
        raise InputError("No DICOM archive is set, so nothing was sent. Give --to HOST:PORT.")
    from hfscope.records.dicom.link import echo

    errors = [error for path in args.exams if (error := _queue(outbox, path, args))]
    if not args.exams and args.to is not None and not outbox.waiting():
        try:
            echo(destination)
        except HfscopeError as error:
            errors.append(error.message)
    delivery = outbox.flush(destination)
    errors += [delivery.problem] if delivery.problem else []
    _print(destination, delivery, errors, args.json)
    return 1 if errors else 0


def _destination(args: argparse.Namespace) -> Destination:
    return Destination(
        *split_address(args.to),
        called_ae=args.called_ae or Destination.called_ae,
        calling_ae=args.calling_ae or Destination.calling_ae,
        tls=bool(args.tls or args.ca or args.cert),
        ca_file=args.ca or "",
        certificate_file=args.cert or "",
        key_file=args.key or "",
    )


def _queue(outbox: Outbox, path: str, args: argparse.Namespace) -> str | None:
    """What went wrong, if anything. One bad input does not stop the others."""
    from hfscope.analysis.pipeline import analyze
    from hfscope.records.archive.exam_folder import DOCUMENT, is_exam_folder
    from hfscope.records.reading import read
    from hfscope.reporting.pdf.dicom_copy import queue_dicom_copy

    try:
        exam = read(path)
        report = analyze(exam, model=args.model)
        folder = Path(path).parent if Path(path).name == DOCUMENT else Path(path)
        if is_exam_folder(folder):
            _compare_with_saved(folder, report)
        else:
            exam = replace(exam, exam_id=_id_from_samples(exam))
        queue_dicom_copy(outbox, exam, report, args.language)
    except HfscopeError as error:
        return error.message if path in error.message else f"{path}: {error.message}"
    return None


def _compare_with_saved(folder: Path, report: Report) -> None:
    """The doctor must not read another result than the ward saw, without anyone knowing."""
    from hfscope.records.archive.entry import read_entry
    from hfscope.records.archive.exam_folder import read_saved_report
    from hfscope.reporting.wording import level_of

    entry = read_entry(folder)
    was = entry.outcome or entry.level
    now = level_of(report)
    if was in (None, now):
        return
    labels = {finding.label for finding in report.findings}
    for finding in (read_saved_report(folder) or {}).get("findings", ()):
        if finding["label"] not in labels:
            raise InputError(
                f"{folder} was saved as {was} with the model {finding['model']}, and is {now} "
                "without it. Give that model's folder with --model."
            )
    print(f"hfscope: {folder} was saved as {was}, and is sent as {now}.", file=sys.stderr)


def _id_from_samples(exam: Exam) -> str:
    """A loose file gets a new exam ID at each reading, which would make a new study each time."""
    digest = hashlib.sha256()
    for recording in exam.recordings:
        for signal in recording.signals.values():
            digest.update(signal.samples.tobytes())
    return digest.hexdigest()[:32]


def _print(
    destination: Destination | None, delivery: Delivery, errors: list[str], as_json: bool
) -> None:
    for error in errors:
        print(f"hfscope: {error}", file=sys.stderr)
    if as_json:
        where = asdict(destination) if destination else None
        counts = {"stored": delivery.stored, "waiting": delivery.waiting}
        print(json.dumps({"destination": where, **counts, "errors": errors}))
        return
    if destination is None:
        print("Destination: none")
    else:
        secrecy = "TLS" if destination.tls else "not encrypted"
        print(f"Destination: {destination.called_ae} at {destination.address} ({secrecy})")
    print(f"Exams stored now: {delivery.stored}. Waiting in the outbox: {delivery.waiting}.")
