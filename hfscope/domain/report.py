"""What the pipeline found. Field names are the JSON keys, which scripts rely on.

Times are seconds on the exam's clock. What was not measured is None.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from hfscope.domain.errors import InputError
from hfscope.domain.evidence import Group
from hfscope.domain.exam import Corrections, Mode
from hfscope.domain.json_values import MALFORMED, decode, encode
from hfscope.domain.labels import Label, Source
from hfscope.domain.signal import Span
from hfscope.domain.sites import Site
from hfscope.domain.text import Text

Grade = Literal["good", "poor", "unusable"]
Level = Literal["signs_of_heart_failure", "indeterminate", "no_signs_found", "cannot_assess"]
Phase = Literal["systolic", "diastolic"]
Outcome = Literal["pass", "refer", "retest", "incomplete"]
AlertKind = Literal[
    "fibrillation", "wide_tachycardia", "pause", "fast_rate", "slow_rate",
    "low_pressure", "high_pressure", "low_saturation", "fast_breathing", "slow_breathing",
]  # fmt: skip

SCHEMA = 1
JSON_DECIMALS = 4


@dataclass(frozen=True)
class Quality:
    """A grade is None for an absent signal. Each reason comes with its advice."""

    pcg: Grade | None = None
    ecg: Grade | None = None
    reasons: tuple[str, ...] = ()


@dataclass(frozen=True)
class EcgWave:
    wave: Literal["P", "QRS", "T"]
    onset_s: float | None
    peak_s: float
    offset_s: float | None


@dataclass(frozen=True)
class HeartSound:
    """`peak_s` is the sound's first main peak, to which EMAT and LVST are measured."""

    sound: Literal["S1", "S2"]
    start_s: float
    end_s: float
    peak_s: float | None = None


@dataclass(frozen=True)
class Measurements:
    """Medians over beats. `spread` has the interquartile range of each, under the same name.

    `murmur_db` is how far `murmur_phase` is louder than the other phase, where it clearly is.
    """

    emat_ms: float | None = None
    emat_percent: float | None = None
    lvst_ms: float | None = None
    qrs_ms: float | None = None
    emat_calibrated: bool = False
    rhythm: Literal["regular", "irregular"] | None = None
    paced: bool | None = None
    s3_strength: float | None = None
    s4_strength: float | None = None
    s3_present: bool | None = None
    s4_present: bool | None = None
    spread: dict[str, float] = field(default_factory=dict)
    pr_ms: float | None = None
    qtc_ms: float | None = None
    ectopic_beats: int | None = None
    murmur_phase: Phase | None = None
    murmur_db: float | None = None


@dataclass(frozen=True)
class Vote:
    """What a model said of one cardiac cycle, or of one window when there is no ECG."""

    label: Label
    start_s: float
    end_s: float
    probability: float
    positive: bool


@dataclass(frozen=True)
class Oximetry:
    """From red and infrared light. When the values are withheld, `reasons` say why."""

    spo2_percent: float | None = None
    pulse_bpm: float | None = None
    perfusion_percent: float | None = None
    calibrated: bool = False
    reasons: tuple[str, ...] = ()


@dataclass(frozen=True)
class Stretch:
    """The heart rate over about ten seconds."""

    start_s: float
    end_s: float
    heart_rate_bpm: float


@dataclass(frozen=True)
class RecordingReport:
    """`episodes` are dangerous rhythms: `fibrillation`, `wide_tachycardia` or `pause`."""

    site: Site | None
    duration_s: float
    heart_rate_bpm: float | None = None
    quality: Quality = field(default_factory=Quality)
    r_peaks_s: tuple[float, ...] = ()
    ecg_waves: tuple[EcgWave, ...] = ()
    sounds: tuple[HeartSound, ...] = ()
    measurements: Measurements = field(default_factory=Measurements)
    heart_rate_source: Literal["ecg", "sound"] | None = None
    votes: tuple[Vote, ...] = ()
    left_out: tuple[Span, ...] = ()
    oximetry: Oximetry | None = None
    episodes: tuple[Span, ...] = ()
    rates: tuple[Stretch, ...] = ()
    ectopic_beats_s: tuple[float, ...] = ()
    ecg_votes: tuple[Vote, ...] = ()
    lead: str | None = None


MARK_NAMES = {"r_peaks_s": "R", "s1_s": "S1", "s2_s": "S2"}


def marks_in(recording: RecordingReport) -> Corrections:
    """The marks that a person can correct, as they stand in a report."""
    s1_s, s2_s = (
        tuple(
            one.peak_s for one in recording.sounds if one.sound == name and one.peak_s is not None
        )
        for name in ("S1", "S2")
    )
    return Corrections(recording.r_peaks_s, s1_s, s2_s)


@dataclass(frozen=True)
class Murmur:
    """Where a murmur is loudest, when in the cycle it falls, and how loud it is."""

    loudest_site: Site | None = None
    timing: Literal["early-systolic", "mid-systolic", "holosystolic"] | None = None
    loudness: Literal["soft", "loud"] | None = None
    phase: Phase | None = None


@dataclass(frozen=True)
class Finding:
    """A model's answer for the whole exam. Withheld, it has no probability and gives `reasons`.

    `taught_by` is where the model's labels came from: `published`, `diagnosis`, `lvef` or `bnp`.
    """

    label: Label
    probability: float | None
    positive: bool | None
    model: str
    threshold: float | None = None
    reasons: tuple[str, ...] = ()
    taught_by: str = "published"
    murmur: Murmur | None = None
    source: Source = "heart_sound"


@dataclass(frozen=True)
class Alert:
    """Something that needs a clinician now. A value from the form has no times.

    `recording` is a place in the report's recordings.
    """

    kind: AlertKind
    text: str
    start_s: float | None = None
    end_s: float | None = None
    recording: int | None = None


@dataclass(frozen=True)
class Brest:
    """The scores that the unanswered items allow. `band` is None while they could change it.

    `ask_next` is the form's field that would settle most. `fibrillation_from_ecg` is the answer
    that the ECG gave for that item, where no person did.
    """

    lowest: int
    highest: int
    band: Literal["low", "intermediate", "high"] | None
    ask_next: str | None = None
    fibrillation_from_ecg: bool | None = None


@dataclass(frozen=True)
class Triage:
    """`summary` is the result as one sentence; `reasons` are its evidence.

    `cautioned` means that the summary adds a caution to a level that gives no alarm.
    `reason_groups` has for each reason `for`, `against`, `unassessed` or `background`.
    """

    level: Level
    reasons: tuple[str, ...] = ()
    summary: str = ""
    cautioned: bool = False
    next_step: str = ""
    brest: Brest | None = None
    reason_groups: tuple[Group, ...] = ()


@dataclass(frozen=True)
class Screening:
    """The newborn decision. `cautioned` means that the summary adds a caution to a pass."""

    outcome: Outcome
    reasons: tuple[str, ...] = ()
    summary: str = ""
    retest_due_at: datetime | None = None
    cautioned: bool = False
    next_step: str = ""


@dataclass(frozen=True)
class Report:
    """`versions` names the release and each model that made the report, `methods` each step's."""

    schema: int = SCHEMA
    input: str | None = field(default=None, compare=False)
    error: str | None = None
    recordings: tuple[RecordingReport, ...] = ()
    findings: tuple[Finding, ...] = ()
    triage: Triage = Triage("cannot_assess")
    screening: Screening | None = None
    mode: Mode = "adult"
    simulated: bool = False
    versions: dict[str, str] = field(default_factory=dict)
    methods: dict[str, str] = field(default_factory=dict)
    alerts: tuple[Alert, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The report as `--json` prints it, with numbers rounded to four decimals.

        >>> Report().to_dict()["triage"]["level"]
        'cannot_assess'
        """
        return encode(self, JSON_DECIMALS)

    @classmethod
    def from_dict(cls, values: dict[str, Any]) -> Report:
        """The report that `to_dict`, `--json` or any earlier release wrote.

        Raises InputError for anything else.

        >>> Report.from_dict(Report(mode="newborn").to_dict()).mode
        'newborn'
        """
        try:
            if values["schema"] <= SCHEMA:
                return decode(cls, values)
        except MALFORMED as error:
            raise InputError(Text("This is not an hfscope report, or it is damaged.")) from error
        raise InputError(Text("This report was made by a newer hfscope. Update hfscope."))
