"""What needs a clinician now: a dangerous rhythm, or a rate or vital sign past its limit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hfscope.domain.exam import Exam, age_years
from hfscope.domain.report import Alert, AlertKind, RecordingReport, Stretch
from hfscope.domain.signal import Span
from hfscope.domain.text import Text

GET_HELP = Text("Get a clinician to the patient now.")
LOW_SATURATION_PERCENT = 91
NEWBORN_LOW_SATURATION_PERCENT = 89  # where the screen fails at once
SAME_EPISODE_S = 30.0


class Limits(NamedTuple):
    """Each pair is the value at or below which, and the one at or above which, it alerts."""

    from_years: float
    pulse_bpm: tuple[int, int]
    breaths_per_min: tuple[int, int]
    systolic_mmhg: tuple[int, int]


# The adults' are the values that score 3 in NEWS2. The children's are our own: see docs/triage.md.
LIMITS = (
    Limits(16, (40, 131), (8, 25), (90, 220)),
    Limits(12, (40, 131), (8, 30), (89, 170)),
    Limits(5, (49, 151), (12, 40), (79, 150)),
    Limits(1, (59, 171), (15, 50), (71, 140)),
    Limits(28 / 365, (79, 191), (19, 61), (69, 130)),
    Limits(0, (79, 206), (24, 70), (49, 110)),
)


def limits_at(age: float | None) -> Limits:
    """An unknown age gets the adults'."""
    return next((row for row in LIMITS if age is None or age >= row.from_years), LIMITS[-1])


def find_alerts(exam: Exam, recordings: Sequence[RecordingReport]) -> tuple[Alert, ...]:
    """Rhythms first, then rates, then the form. Sites that share an ECG raise its alert once."""
    limits = limits_at(age_years(exam))
    found: dict[tuple[object, ...], Alert] = {}
    for place, recording in enumerate(recordings):
        for alert in signal_alerts(recording.episodes, _rates(recording), limits, place):
            found.setdefault((alert.kind, alert.start_s, alert.end_s), alert)
    ranked = sorted(found.values(), key=lambda alert: alert.kind.endswith("_rate"))
    return (*ranked, *_form_alerts(exam, limits))


def signal_alerts(
    episodes: Sequence[Span], rates: Sequence[Stretch], limits: Limits, place: int | None = None
) -> Iterator[Alert]:
    for episode in episodes:
        yield Alert(*_rhythm(episode), episode.start_s, episode.end_s, place)
    slowest, fastest = limits.pulse_bpm
    kinds: tuple[tuple[AlertKind, int, int], ...] = (
        ("fast_rate", 1, fastest),
        ("slow_rate", -1, slowest),
    )
    for kind, sign, limit in kinds:
        runs: list[list[Stretch]] = []
        for stretch in rates:
            if sign * (round(stretch.heart_rate_bpm) - limit) >= 0:
                if not runs or stretch.start_s - runs[-1][-1].end_s > SAME_EPISODE_S:
                    runs.append([])
                runs[-1].append(stretch)
        for run in runs:
            extreme = sign * max(sign * stretch.heart_rate_bpm for stretch in run)
            text = Text("Heart rate {value:.0f} a minute. Get help now.", value=extreme)
            yield Alert(kind, text, run[0].start_s, run[-1].end_s, place)


def _rates(recording: RecordingReport) -> Sequence[Stretch]:
    """With too few beats for a stretch, a good signal's overall rate stands in."""
    quality, rate_bpm = recording.quality, recording.heart_rate_bpm
    grade = quality.ecg if recording.heart_rate_source == "ecg" else quality.pcg
    if recording.rates or rate_bpm is None or grade != "good":
        return recording.rates
    return [Stretch(0.0, recording.duration_s, rate_bpm)]


def _rhythm(episode: Span) -> tuple[AlertKind, Text]:
    seconds = episode.end_s - episode.start_s
    match episode.reason:
        case "fibrillation":
            text = Text(
                "The ECG looks like ventricular fibrillation. Check the pulse. Get help now."
            )
            return "fibrillation", text
        case "wide_tachycardia":
            text = Text(
                "The ECG looks like ventricular tachycardia. Check the pulse. Get help now."
            )
            return "wide_tachycardia", text
    return "pause", Text(
        "The ECG shows no heartbeat for {seconds:.1f} s. Check the patient, then the leads.",
        seconds=seconds,
    )


def _form_alerts(exam: Exam, limits: Limits) -> Iterator[Alert]:
    form = exam.clinical
    if (pressure := form.systolic_mmhg) is not None and (
        side := _side(pressure, limits.systolic_mmhg)
    ):
        text = Text("Systolic pressure {value:g} mmHg. Get help now.", value=pressure)
        yield Alert("low_pressure" if side < 0 else "high_pressure", text)
    saturations = [(form.spo2_percent, LOW_SATURATION_PERCENT)]
    for last in sorted(exam.newborn.oximetry, key=lambda one: one.taken_at.timestamp())[-1:]:
        limbs = (last.right_hand_percent, last.foot_percent)
        saturations += [(percent, NEWBORN_LOW_SATURATION_PERCENT) for percent in limbs]
    if low := [value for value, limit in saturations if value is not None and value < limit + 1]:
        yield Alert("low_saturation", Text("SpO2 {value:g}%. Get help now.", value=min(low)))
    if (breaths := form.breaths_per_min) is not None and (
        side := _side(breaths, limits.breaths_per_min)
    ):
        text = Text("{value:g} breaths a minute. Get help now.", value=breaths)
        yield Alert("slow_breathing" if side < 0 else "fast_breathing", text)


def _side(value: float, limits: tuple[int, int]) -> int:
    return -1 if round(value) <= limits[0] else int(round(value) >= limits[1])
