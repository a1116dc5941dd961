"""`hfscope simulate`: the simulated glove or newborn instrument on a real port."""

from __future__ import annotations

import argparse
import math
import sys
import time

from hfscope.acquisition.devices import simulated_exam
from hfscope.acquisition.simulator.heart_model import KINDS
from hfscope.acquisition.simulator.serving import Server, SocketServer, TerminalServer, UdpServer
from hfscope.cli.device_options import between
from hfscope.domain.exam import MODES, Exam
from hfscope.records.reading import read


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "what",
        nargs="?",
        default="normal",
        metavar="KIND|PATH",
        help=f"{', '.join(KINDS)}, or any recording (default: normal)",
    )
    add("--ecg", metavar="FILE", help="an ECG that starts with the sound file")
    add("--ecg-rate", type=between(20, 20_000), metavar="HZ", help="for a table that states none")
    add("--mode", choices=MODES, default="adult", help="newborn: four sounds, ECG and light")
    add("--heart-rate", type=between(25, 250), metavar="BPM", help="of a simulated heart")
    add("--lines", action="store_true", help="send the ECG alone, one count a line, not frames")
    add("--seconds", type=between(0.1, 1e7), metavar="N", help="default: until Ctrl+C")
    add = (
        parser.add_argument_group(
            "link", "Default: a pseudo-terminal, or on Windows a socket; UDP for a newborn."
        )
        .add_mutually_exclusive_group()
        .add_argument
    )
    port = between(0, 65535, int)
    add("--socket", type=port, nargs="?", const=0, metavar="PORT", help="socket:// on loopback")
    add("--udp", type=port, nargs="?", const=0, metavar="PORT", help="UDP on loopback")


def run(args: argparse.Namespace) -> int:
    if args.lines and args.udp is not None:
        args.usage_error("UDP carries only frames; leave --lines out")
    if args.what in KINDS and args.ecg:
        args.usage_error("--ecg goes with a sound file")
    if args.what not in KINDS and args.heart_rate:
        args.usage_error("--heart-rate goes with a simulated heart, not with a recording")
    exam = simulated_exam(
        args.what,
        args.mode,
        lambda path: read(path, ecg=args.ecg, ecg_rate_hz=args.ecg_rate),
        args.heart_rate,
    )
    with _server(exam, args) as server:
        print(server.address, flush=True)
        flag = "--network" if isinstance(server, UdpServer) else "--port"
        more = " --no-audio" * args.lines + " --mode newborn" * (args.mode == "newborn")
        print(
            f"Simulating until Ctrl+C. Try: hfscope record {flag} {server.address}{more}",
            file=sys.stderr,
        )
        end_s = time.monotonic() + (args.seconds or math.inf)
        try:
            while server.serving and time.monotonic() < end_s:
                time.sleep(0.1)
        except KeyboardInterrupt:
            return 0
        return 0 if server.serving else 1


def _server(exam: Exam, args: argparse.Namespace) -> Server:
    by_default = args.mode == "newborn" and args.socket is None and not args.lines
    if args.udp is not None or by_default:
        return UdpServer(exam, args.udp or 0)
    if args.socket is not None or sys.platform == "win32":
        return SocketServer(exam, args.lines, args.socket or 0)
    return TerminalServer(exam, args.lines)
