"""The `hfscope` command.

Each subcommand is a module here with `add_arguments(parser)` and `run(args) -> int`. Only the
chosen one is imported, so that `analyze` starts without Qt and `--help` without scipy.
"""

from __future__ import annotations

import argparse
import gc
import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence
from types import ModuleType

from hfscope.domain.errors import HfscopeError
from hfscope.domain.version import VERSION

COMMANDS = {
    "analyze": "analyse recordings and saved exams",
    "record": "record an exam without the window",
    "archive": "list and maintain saved exams",
    "export": "write exams in other formats",
    "send": "store exams in a DICOM archive",
    "serve": "start the ward server, for phones and doctors",
    "users": "manage the ward server's users, and read its audit log",
    "denoise": "clean a heart-sound file",
    "simulate": "serve the simulated glove on a port",
    "doctor": "check libraries, permissions, devices and signal",
    "calibrate": "measure the ECG-to-sound delay, or fit an equaliser",
    "train": "train a model",
    "evaluate": "score methods and models on labelled recordings",
}

EXTRAS = {
    "train": ("torch", "librosa", "onnx", "sklearn", "matplotlib"),
    "dicom": ("pynetdicom",),
    "cluster": ("distributed", "dask"),
    "server": ("fastapi", "starlette", "uvicorn", "argon2"),
    "ble": ("bleak",),
    "bench": ("neurokit2", "sleepecg"),
}


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 all read, 1 an input or a device failed, 2 usage, 130 interrupted."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows console may lack a patient's letters
            stream.reconfigure(errors="backslashreplace")
    if argv is None and arguments[:1] == ["record"]:  # until the recording takes it as Stop
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return _dispatch(arguments, own_process=argv is None)
    except HfscopeError as error:
        return _fail(str(error))
    except ModuleNotFoundError as error:
        missing = (error.name or "").partition(".")[0]
        extra = next((name for name, modules in EXTRAS.items() if missing in modules), None)
        if extra is None:
            raise
        return _fail(f'This needs {missing}. In the checkout, run: pip install ".[{extra}]"')
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130


def _dispatch(arguments: list[str], own_process: bool) -> int:
    if arguments and arguments[0] in COMMANDS:
        name = arguments.pop(0)
        parser = argparse.ArgumentParser(prog=f"hfscope {name}", description=COMMANDS[name])
    else:
        name = "window"
        listing = "\n".join(f"  {command:<10} {job}" for command, job in COMMANDS.items())
        parser = argparse.ArgumentParser(
            prog="hfscope",
            description="Without a command, open the window.",
            epilog=f"commands (hfscope COMMAND --help):\n{listing}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        parser.add_argument("--version", action="version", version=f"hfscope {VERSION}")
    load = _import_for_good if own_process else importlib.import_module
    command = load(f"hfscope.cli.{name}")
    command.add_arguments(parser)
    parser.set_defaults(usage_error=parser.error)
    return command.run(parser.parse_args(arguments))


def _import_for_good(module: str) -> ModuleType:
    """Modules are never garbage. Searching them for it, now and at exit, is a fifth of a run."""
    gc.disable()
    try:
        return importlib.import_module(module)
    finally:
        gc.freeze()
        gc.enable()


def _fail(message: str) -> int:
    print(f"hfscope: {message}", file=sys.stderr)
    return 1
