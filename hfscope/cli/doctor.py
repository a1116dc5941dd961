"""`hfscope doctor`: what stands between this computer and a good exam."""

from __future__ import annotations

import argparse
import json
import os
import textwrap
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from hfscope.acquisition.doctor import Check, Verdict, run_checks
from hfscope.cli.device_options import add_device_arguments, chosen_devices
from hfscope.domain.errors import HfscopeError, StorageError
from hfscope.gui.preflight import check_desktop
from hfscope.records import durable, places
from hfscope.records.settings import load_profiles


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--archive", type=Path, metavar="DIR", help="the archive to check")
    parser.add_argument("--json", action="store_true", help="print one line of JSON per check")
    add_device_arguments(parser, simulator=False)


def run(args: argparse.Namespace) -> int:
    choice = chosen_devices(args)
    checks = [
        _attempt("Models", "failed", _load_models),
        _attempt("Archive", "failed", lambda: _write_in(args.archive or places.default_archive())),
        _attempt("Window", "warning", _open_window),
        *run_checks(choice, load_profiles().values()),
    ]
    for check in checks:
        if args.json:
            print(json.dumps(asdict(check)))
        else:
            line = f"{check.verdict:<8} {check.name}: {check.finding}"
            print(textwrap.fill(line, 100, subsequent_indent=" " * 9, break_on_hyphens=False))
    return 1 if any(check.verdict == "failed" for check in checks) else 0


def _attempt(name: str, otherwise: Verdict, attempt: Callable[[], str]) -> Check:
    try:
        return Check(name, "ok", attempt())
    except HfscopeError as error:
        return Check(name, otherwise, error.message)
    except ImportError as error:
        return Check(name, otherwise, f"{error.name} does not load. Install hfscope again.")


def _load_models() -> str:
    from hfscope.analysis.pipeline import warm_up

    warm_up()
    return "They load."


def _write_in(archive: Path) -> str:
    nearest = next(folder for folder in (archive, *archive.absolute().parents) if folder.exists())
    if places.is_redirected(archive):
        raise StorageError(
            f"{archive} lies inside the Microsoft Store's Python, and goes when that is removed. "
            f"Move {places.home()} to {Path.home() / 'hfscope-data'}."
        )
    # Not tempfile, which on Windows tries for ever in a folder that it may not write.
    probe = nearest / f"{durable.PARTIAL_PREFIX}doctor-{os.getpid()}"
    with durable.storing(archive):
        durable.write_file(probe, bytes(1 << 20))
        probe.unlink()
    return f"{archive} can be written."


def _open_window() -> str:
    check_desktop()
    return "Its libraries and a display are there."
