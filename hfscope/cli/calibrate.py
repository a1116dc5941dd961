"""`hfscope calibrate`: measure what a profile holds, and save it."""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace

from hfscope.acquisition.calibration import delay as delay_calibration
from hfscope.acquisition.calibration import taps
from hfscope.acquisition.calibration.equaliser_fit import fit_equaliser
from hfscope.acquisition.devices import find_profile, own_copy
from hfscope.cli.device_options import add_device_arguments, between, chosen_devices
from hfscope.domain.profile import GENERIC, Profile
from hfscope.records.formats.sound_files import read_sound
from hfscope.records.settings import load_profiles, save_profile


def add_arguments(parser: argparse.ArgumentParser) -> None:
    jobs = parser.add_subparsers(dest="job", required=True)
    delay = jobs.add_parser("delay", help="the ECG-to-sound delay, from taps on both sensors")
    add_device_arguments(delay, simulator=False)
    delay.add_argument(
        "--low-pass",
        type=between(10, 10_000),
        default=taps.AD8232_LOW_PASS_HZ,
        metavar="HZ",
        help="the ECG amplifier's upper band edge (default: 40, the AD8232's)",
    )
    equaliser = jobs.add_parser("equaliser", help="an equaliser, from two recordings of one sound")
    equaliser.add_argument("stethoscope", help="a sound file from the stethoscope to correct")
    equaliser.add_argument("reference", help="one from the stethoscope it should sound like")
    equaliser.add_argument("--profile", metavar="NAME", help="to start from (default: generic)")
    for job in (delay, equaliser):
        job.add_argument("--save-as", metavar="NAME", help="the name of the resulting profile")


def run(args: argparse.Namespace) -> int:
    return _delay(args) if args.job == "delay" else _equaliser(args)


def _delay(args: argparse.Namespace) -> int:
    choice = chosen_devices(args)
    profile = find_profile(choice.profile, load_profiles().values())
    print(delay_calibration.preparation(), file=sys.stderr)
    result = delay_calibration.calibrate_delay(
        choice,
        profile,
        lambda step, steps, advice: print(f"{step}/{steps}  {advice}", file=sys.stderr),
        low_pass_hz=args.low_pass,
    )
    print("Delays (ms):", ", ".join(f"{delay_ms:.1f}" for delay_ms in result.delays_ms))
    print(result.summary)
    _save(result.profile, args.save_as)
    return 0 if result.agrees else 1


def _equaliser(args: argparse.Namespace) -> int:
    profile = find_profile(args.profile or GENERIC.name, load_profiles().values())
    curve = fit_equaliser(read_sound(args.stethoscope), read_sound(args.reference))
    for hz, db in curve:
        print(f"{hz:6.0f} Hz {db:+6.1f} dB")
    _save(replace(profile, equaliser=curve), args.save_as)
    return 0


def _save(profile: Profile, name: str | None) -> None:
    profile = own_copy(replace(profile, name=(name or "").strip() or profile.name))
    save_profile(profile)
    print(f"Saved as the profile {profile.name}. Use it with --profile, or in the window.")
