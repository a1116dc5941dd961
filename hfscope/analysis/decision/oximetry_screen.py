"""The pulse-oximetry screen of Oster et al. 2025 (Pediatrics 155:e2024069667), round by round."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from hfscope.domain.patient import OximetryRound
from hfscope.domain.report import Oximetry
from hfscope.domain.text import Text

Standing = Literal["passed", "retest", "failed", "missing"]
Verdict = Literal["pass", "borderline", "fail", "void"]

PASS_FROM_PERCENT = 95
FAIL_BELOW_PERCENT = 90
LARGEST_DIFFERENCE_PERCENT = 3
RETEST_AFTER = timedelta(hours=1)


class OximetryResult(NamedTuple):
    """`taken_at` is the time of the last round that counted. A pass must show the `cautions`."""

    standing: Standing
    reasons: tuple[str, ...]
    retest_due_at: datetime | None = None
    taken_at: datetime | None = None
    cautions: tuple[str, ...] = ()


def screen_oximetry(
    rounds: Sequence[OximetryRound],
    sensors: Sequence[Oximetry] = (),
    started_at: datetime | None = None,
) -> OximetryResult:
    """A failure is final. A round before the retest is due can fail a baby, and nothing else.

    `sensors` are readings taken during the recording. Their limb is unknown, so they cannot pass.
    A low one is answered only by a round taken after the exam's `started_at`.
    """
    standing: Standing = "missing"
    due_at = taken_at = None
    retested = False
    reasons: list[str] = []
    for taken in sorted(rounds, key=lambda taken: taken.taken_at.timestamp()):
        verdict, reason = judge_round(taken)
        reasons.append(reason)
        if standing == "passed" and verdict == "void" and taken.room_air is False:
            standing = "missing"  # the baby has needed oxygen since
        if verdict == "void" or standing == "failed":
            continue
        if verdict != "fail" and due_at and taken.taken_at.timestamp() < due_at.timestamp():
            reasons.append(Text("A round less than an hour after the first is not the retest."))
            continue
        taken_at = taken.taken_at
        retested = retested or due_at is not None
        if verdict == "pass":
            standing, due_at = "passed", None
        elif verdict == "fail":
            standing, due_at = "failed", None
        elif retested:
            standing, due_at = "failed", None
            reasons.append(Text("The one retest did not pass, which fails the screen (AAP 2025)."))
        else:
            standing = "retest" if len(_values(taken)) == 2 else "missing"
            # Times are shown and typed in whole minutes.
            due_at = taken.taken_at.replace(second=0, microsecond=0) + RETEST_AFTER
    if not rounds:
        reasons.append(Text("Enter the SpO2 of the right hand and of a foot, in room air."))
    cautions: dict[str, None] = {}  # sites recorded at once repeat one reading
    for sensor in sensors:
        if sensor.spo2_percent is None and sensor.pulse_bpm is not None:
            # A steady pulse without a value lies below the curve: it must not be the silent case.
            cautions |= dict.fromkeys(sensor.reasons)
        if sensor.spo2_percent is None or sensor.spo2_percent >= FAIL_BELOW_PERCENT:
            continue
        if sensor.calibrated:
            standing, due_at = "failed", None
        cautions[_low_sensor_reading(sensor.spo2_percent, sensor.calibrated)] = None
    stale = taken_at and started_at and taken_at.timestamp() <= started_at.timestamp()
    if standing == "passed" and cautions and stale:
        standing = "missing"
    if due_at is not None:
        reasons.append(Text("The retest is due at {time}.", time=f"{due_at:%Y-%m-%d %H:%M}"))
    return OximetryResult(standing, (*cautions, *reasons), due_at, taken_at, tuple(cautions))


def judge_round(taken: OximetryRound) -> tuple[Verdict, Text]:
    """Any low value counts against the baby. Only a full, trusted round counts for it."""
    values = _values(taken)
    shown = Text(
        "SpO2 at {time}: right hand {hand}, foot {foot}.",
        time=f"{taken.taken_at:%H:%M}",
        hand=_shown(taken.right_hand_percent, taken.right_hand_calibrated),
        foot=_shown(taken.foot_percent, taken.foot_calibrated),
    )
    verdict: Verdict = "void"
    if values and min(values) < FAIL_BELOW_PERCENT:
        verdict = "fail"
        why = Text("Under {limit}% fails at once (AAP 2025).", limit=FAIL_BELOW_PERCENT)
    elif values and min(values) < PASS_FROM_PERCENT:
        verdict = "borderline"
        why = Text("A pass needs {limit}% or more in both (AAP 2025).", limit=PASS_FROM_PERCENT)
    elif len(values) < 2:
        why = Text("A pass needs a value for both.")
    elif round(max(values) - min(values), 6) > LARGEST_DIFFERENCE_PERCENT:
        verdict = "borderline"
        why = Text(
            "A pass needs them to differ by {limit} or less (AAP 2025).",
            limit=LARGEST_DIFFERENCE_PERCENT,
        )
    elif not (taken.right_hand_calibrated and taken.foot_calibrated):
        why = Text("An uncalibrated sensor cannot pass a baby. Use the ward's oximeter.")
    elif not taken.room_air:
        why = Text("A pass needs room air. Confirm it, or repeat the round off oxygen.")
    else:
        verdict = "pass"
        why = Text(
            "Both are {limit}% or more and differ by {difference} or less: a pass (AAP 2025).",
            limit=PASS_FROM_PERCENT,
            difference=LARGEST_DIFFERENCE_PERCENT,
        )
    return verdict, Text("{values} {why}", values=shown, why=why)


def _possible(percent: float) -> bool:
    return 0 <= percent <= 100


def _values(taken: OximetryRound) -> list[float]:
    both = (taken.right_hand_percent, taken.foot_percent)
    return [percent for percent in both if percent is not None and _possible(percent)]


def _shown(percent: float | None, calibrated: bool) -> str:
    if percent is None or not _possible(percent):
        return Text("no valid value")
    return f"{percent:g}%" if calibrated else Text("{value:g}% (uncalibrated)", value=percent)


def _low_sensor_reading(percent: float, calibrated: bool) -> Text:
    if calibrated:
        return Text(
            "The sensor read {value}% during the recording. Under {limit}% fails at once.",
            value=int(percent),
            limit=FAIL_BELOW_PERCENT,
        )
    return Text(
        "The uncalibrated sensor read {value}% during the recording. Check the baby with the "
        "ward's oximeter now.",
        value=int(percent),
    )
