"""The flags by which `record`, `doctor` and `calibrate` choose devices."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from dataclasses import replace

from hfscope.acquisition.devices import DEFAULT_SOUND, DeviceChoice, guess_choice
from hfscope.acquisition.simulator.heart_model import KINDS
from hfscope.acquisition.simulator.synthetic import FOUR_SITES
from hfscope.acquisition.sources.serial_port import DEFAULT_BAUD
from hfscope.records.settings import load_settings


def add_device_arguments(parser: argparse.ArgumentParser, simulator: bool = True) -> None:
    group = parser.add_argument_group("devices", "Default: the window's, or those plugged in.")
    add = group.add_mutually_exclusive_group().add_argument
    add("--port", type=_named, help="the board's serial port: COM3, /dev/ttyUSB0, socket://…")
    add("--ble", type=_named, metavar="ADDRESS", help="the patch's Bluetooth address or name")
    add("--network", type=_named, metavar="HOST[:PORT]", help="the newborn instrument's address")
    parser.set_defaults(demo=None)
    if simulator:
        add(
            "--demo",
            type=_named,
            nargs="?",
            const="normal",
            metavar="KIND|PATH",
            help=f"the simulator: {', '.join(KINDS)}, or a recording",
        )
    add = group.add_argument
    add("--baud", type=between(50, 12_000_000, int), metavar="N", help=f"default: {DEFAULT_BAUD}")
    add("--ecg-rate", type=between(20, 20_000), metavar="HZ", help="of a plain-line board")
    add("--profile", metavar="NAME", help="etz-1, or one that you calibrated (default: generic)")
    add(
        "--audio-channels",
        type=between(1, len(FOUR_SITES), int),
        metavar="N",
        help=f"stethoscopes on the sound card, in the order {', '.join(FOUR_SITES)}",
    )
    add = group.add_mutually_exclusive_group().add_argument
    add("--audio-device", type=_named, metavar="NAME", help="a sound input, or part of its name")
    add("--no-audio", action="store_true", help="use no sound card")


def chosen_devices(args: argparse.Namespace) -> DeviceChoice:
    """A serial board goes with the default sound input; the other instruments have their own."""
    if args.demo and (args.audio_device or args.no_audio):
        args.usage_error("--demo stands in for every device; leave the audio flags out")
    if args.demo or args.port or args.ble or args.network or args.audio_device:
        choice = DeviceChoice(
            port=args.port,
            sound_device=args.audio_device or (DEFAULT_SOUND if args.port else None),
            network=args.network,
            ble=args.ble,
            simulated=args.demo,
        )
    else:
        choice = DeviceChoice.from_dict(load_settings().get("devices"))
        if choice == DeviceChoice() or choice.simulated:  # made-up data only when it is asked for
            choice = guess_choice()
    return replace(
        choice,
        baud=args.baud or choice.baud,
        ecg_rate_hz=args.ecg_rate or choice.ecg_rate_hz,
        sound_device=None if args.no_audio else choice.sound_device,
        sound_channels=args.audio_channels or choice.sound_channels,
        profile=args.profile or choice.profile,
    )


def between(low: float, high: float, kind: type[float] = float) -> Callable[[str], float]:
    """An argparse type."""

    def number(text: str) -> float:
        if not low <= (value := kind(text)) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not from {low} to {high}")
        return value

    return number


def _named(text: str) -> str:
    if not text.strip():
        raise argparse.ArgumentTypeError("the name is empty")
    return text
