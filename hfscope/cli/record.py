"""`hfscope record`: one exam from the devices into the archive, and its report.

The analysis is imported only after the recording, which should not have to wait for it.
"""

from __future__ import annotations

import argparse
import json
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from hfscope.acquisition.devices import DeviceChoice, make_recorder, make_sources
from hfscope.acquisition.recorder import Recorder
from hfscope.cli.device_options import add_device_arguments, between, chosen_devices
from hfscope.domain.errors import DeviceError, HfscopeError, StorageError
from hfscope.domain.exam import MODES, Mode
from hfscope.domain.report import Report
from hfscope.domain.sites import SITES
from hfscope.records.archive.exam_folder import write_exam
from hfscope.records.archive.store import Archive
from hfscope.records.durable import storing
from hfscope.records.reading import read
from hfscope.records.settings import load_profiles
from hfscope.reporting.terminal import report_text
from hfscope.workflow.recording import RunningRecording
from hfscope.workflow.saving import save
from hfscope.workflow.workflow import Workflow

DEFAULT_S = 15.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--seconds",
        type=between(0.1, 3600),
        default=DEFAULT_S,
        metavar="N",
        help="how long; Ctrl+C stops sooner, and saves (default: 15)",
    )
    add("--site", choices=SITES, help="where the stethoscope is")
    add("--mode", choices=MODES, default="adult", help="default: adult")
    add("--archive", type=Path, metavar="DIR", help="where to save the exam")
    add("--json", action="store_true", help="print the report as one line of JSON")
    add_device_arguments(parser)


def run(args: argparse.Namespace) -> int:
    interrupted = threading.Event()
    try:
        with _stopping_on_signals(interrupted):
            report = _examine(chosen_devices(args), args, interrupted)
    except HfscopeError as error:
        report = _failure("", error, args.mode)
    if args.json:
        print(json.dumps(report.to_dict(), allow_nan=False), flush=True)
    elif report.recordings:
        print(report_text(report), flush=True)
    if report.error is not None:
        _say(report.error)
        return 1
    return 130 if interrupted.is_set() else 0


class _TerminalWorkflow(Workflow):
    def ask_another_place(self, error: HfscopeError) -> Archive | None:
        """An exam that the archive refuses exists only in memory, so any other place will do."""
        with storing(self.archive.root):
            rescued = Path(tempfile.mkdtemp(prefix="hfscope-")) / "exam"
        write_exam(rescued, self.session.exam)
        raise StorageError(f"{error} The exam was saved as {rescued} instead.") from error


def _examine(choice: DeviceChoice, args: argparse.Namespace, stop: threading.Event) -> Report:
    flow = _TerminalWorkflow(Archive(args.archive))
    session = flow.session
    flow.begin_blank(args.mode)
    session.site = args.site
    with closing(_connected(choice, args)) as recorder, closing(flow):
        if stop.is_set():  # while connecting, so there is nothing to save
            raise KeyboardInterrupt
        running = RunningRecording(flow, recorder, args.seconds)
        if running.journal.error:  # better to learn it now than after the patient has gone
            flow.drop_journal()
            raise running.journal.error
        _say(f"Recording for {args.seconds:g} s. Ctrl+C stops sooner, and saves.")
        _watch(recorder, stop)
        in_device_order = running.stop().recordings
        session.exam = replace(session.exam, recordings=in_device_order)
        save(flow)  # before it is analysed, so that no fault in the analysis can cost the samples
    _say(f"Saved {in_device_order[0].duration_s:.1f} s as {session.path}")
    problem = recorder.fault
    try:
        flow.finish_analysis()
    except StorageError as error:
        problem = error.message
    if session.report is None:
        return _failure(str(session.path), HfscopeError(session.failure), args.mode)
    return replace(session.report, input=str(session.path), error=problem)


def _failure(name: str, error: HfscopeError, mode: Mode) -> Report:
    from hfscope.workflow.batch.runner import failure

    return failure(name, error, mode)


def _connected(choice: DeviceChoice, args: argparse.Namespace) -> Recorder:
    """The board comes first: one that has a microphone needs no sound card that nobody named."""
    unasked = bool(choice.port and choice.sound_device and not args.audio_device)
    first = replace(choice, sound_device=None) if unasked else choice
    recorder = make_recorder(first, load_profiles().values(), args.mode, read)
    recorder.open()
    try:
        if not recorder.status():
            raise DeviceError(
                "No ECG board or sound input was found. Plug one in, name it with --port or "
                "--audio-device, or try --demo."
            )
        recorder.wait_ready()
        if unasked and "pcg" not in recorder.status()[0].roles:
            _add_sound_card(recorder, choice)
    except BaseException:
        recorder.close()
        raise
    return recorder


def _add_sound_card(recorder: Recorder, choice: DeviceChoice) -> None:
    recorder.add(*make_sources(replace(choice, port=None)))
    try:
        recorder.wait_ready()
    except DeviceError as error:
        if recorder.status()[0].state != "streaming":
            raise
        raise DeviceError(f"{error} For the ECG alone, add --no-audio.") from error


def _watch(recorder: Recorder, stop: threading.Event) -> None:
    said: set[str] = set()
    while not (recorder.finished or recorder.fault or stop.is_set()):
        time.sleep(0.05)
        for status in recorder.status():
            news = [*status.notes, *[f"{status.name}: an electrode is off."] * status.leads_off]
            if status.state == "stalled":
                news.append(f"{status.name} is silent. Waiting for it.")
            for new in (message for message in news if message not in said):
                said.add(new)
                _say(new)


@contextmanager
def _stopping_on_signals(stop: threading.Event) -> Iterator[None]:
    """Ctrl+C and a polite kill act as the Stop button, until the exam is safe."""
    in_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if in_main else ()
    before = {number: signal.signal(number, lambda *_: stop.set()) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _say(message: str) -> None:
    print(f"hfscope: {message}", file=sys.stderr, flush=True)
