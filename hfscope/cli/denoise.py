"""`hfscope denoise IN OUT`: write a cleaner copy of a heart sound."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from hfscope.analysis.heart_sound import denoising
from hfscope.domain.errors import StorageError
from hfscope.records.formats.sound_files import read_sound, write_sound
from hfscope.records.formats.truncation import is_cut_short


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="IN", help="a sound file")
    parser.add_argument("output", type=Path, metavar="OUT", help="the file to write: .wav or .flac")
    parser.add_argument(
        "--method",
        choices=denoising.METHODS,
        default=denoising.DEFAULT,
        metavar="NAME",
        help="%(choices)s (default: %(default)s)",
    )
    parser.add_argument("--overwrite", action="store_true", help="replace OUT if it exists")


def run(args: argparse.Namespace) -> int:
    pcg = read_sound(args.input)
    if args.output.exists() and args.output.samefile(args.input):
        raise StorageError(
            f"{args.output} is the recording itself, and denoising cannot be undone. "
            "Choose another name."
        )
    write_sound(args.output, denoising.clean(pcg, args.method), args.overwrite)
    if is_cut_short(args.input):
        print(f"hfscope: The end of {args.input} is missing. Copy it again.", file=sys.stderr)
    return 0
