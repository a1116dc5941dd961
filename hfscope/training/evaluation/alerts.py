"""Rhythm and rate alerts on 10 s strips: dangerous ones, ordinary ones and noisy ones."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from typing import Any

import numpy as np

from hfscope.analysis.decision.alerts import limits_at, signal_alerts
from hfscope.analysis.ecg.reading import read_ecg
from hfscope.domain.signal import Signal
from hfscope.training.ecg import strips

VENTRICULAR = {"fibrillation", "wide_tachycardia"}
RHYTHM = {*VENTRICULAR, "pause"}
# The alerts that count as having found each kind of strip, or as false on it.
COUNTED = {
    "vf": VENTRICULAR,
    "vt": VENTRICULAR,
    "asystole": {"pause"},
    "fast": {"fast_rate"},
    "slow": {"slow_rate"},
    "other": RHYTHM,
    "noise": RHYTHM,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--folds",
        type=int,
        nargs="+",
        default=range(5),
        help="of the rhythm strips; the shipped network has learnt from them all",
    )


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    monitored = strips.rhythms(args.data, args.folds)
    hand_held = strips.hand_held(args.data, ["held-out"])
    clinical = strips.ptbxl(args.data, ["held-out"])
    return [
        *(
            _row(kind, (s.ecg() for s in monitored if s.says(kind)), COUNTED[kind])
            for kind in COUNTED
        ),
        _row("PTB-XL, fold 9", (s.ecg(n % 3) for n, s in enumerate(clinical)), RHYTHM),
        _row("hand-held", (s.ecg().cut(5, 15) for s in hand_held if not s.says("noisy")), RHYTHM),
        _row(
            "hand-held, noisy", (s.ecg().cut(5, 15) for s in hand_held if s.says("noisy")), RHYTHM
        ),
    ]


def _row(name: str, ecgs: Iterable[Signal], counted: set[str]) -> dict[str, Any]:
    readings = (read_ecg(ecg, delineator=None) for ecg in ecgs)
    raised = [
        {a.kind for a in signal_alerts(r.episodes, r.rates, limits_at(None))} for r in readings
    ]
    return {
        "strips": name,
        "count": len(raised),
        "counted": " ".join(sorted(counted)),
        "share": float(np.mean([bool(kinds & counted) for kinds in raised])) if raised else None,
        "any_alert": float(np.mean([bool(kinds) for kinds in raised])) if raised else None,
    }
