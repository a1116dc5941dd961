"""What is measured on a recording. The window, the terminal, the PDF and the tables follow it."""

from __future__ import annotations

from typing import Any, NamedTuple

from hfscope.domain.report import RecordingReport
from hfscope.domain.text import Text

EMAT_SIGN_FROM_PERCENT = 15
WIDE_QRS_FROM_MS = 120
TACHYCARDIA_FROM_BPM = 100  # where an ordinary EMAT of 90 ms reaches 15%
BRADYCARDIA_BELOW_BPM = 50


class Measure(NamedTuple):
    """`usual` is the adult range: from the first value, and under the second.

    `flag` is the field that says whether the thing is present, and `calibrated` the one that says
    whether it may be trusted. A Trend chart spans `chart_span` at least, so that noise looks
    flat; with none, it is not followed.
    """

    name: str
    meaning: str
    unit: str = ""
    digits: int = 0
    usual: tuple[float | None, float] | None = None
    adults_only: bool = True
    chart_span: float = 0
    flag: str = ""
    calibrated: str = ""
    loinc: str = ""

    def shown(self, value: float) -> float:
        """Rounding never carries a value over its limit: 14.96 must not read as 15.0."""
        if self.usual and value < self.usual[1]:
            return min(value, self.usual[1] - 10**-self.digits)
        return value


MEASURES: dict[str, Measure] = {
    "heart_rate_bpm": Measure(
        Text("Heart rate"),
        Text("Heartbeats a minute, from the ECG, or from the sound if that is clearer."),
        Text("bpm"),
        usual=(BRADYCARDIA_BELOW_BPM, TACHYCARDIA_FROM_BPM),
        adults_only=False,
        chart_span=30,
        loinc="8867-4",
    ),
    "rhythm": Measure(
        Text("Rhythm"), Text("Whether the beats are evenly spaced."), adults_only=False
    ),
    "qrs_ms": Measure(
        Text("QRS width"),
        Text("How long the ventricles take to be activated, on the ECG."),
        "ms",
        usual=(None, WIDE_QRS_FROM_MS),
        adults_only=False,
        chart_span=40,
        loinc="8633-0",
    ),
    "emat_ms": Measure(
        "EMAT",
        Text("Electromechanical activation time: from the start of QRS to the first heart sound."),
        "ms",
        chart_span=40,
        calibrated="emat_calibrated",
    ),
    "emat_percent": Measure(
        "%EMAT",
        Text(
            "Electromechanical activation time as a share of the beat. A weak ventricle takes "
            "longer from the start of QRS to the first heart sound."
        ),
        "%",
        1,
        (None, EMAT_SIGN_FROM_PERCENT),
        chart_span=6,
        calibrated="emat_calibrated",
    ),
    "lvst_ms": Measure(
        "LVST",
        Text("Left-ventricular systolic time: from the first heart sound to the second."),
        "ms",
        chart_span=80,
    ),
    "s3_strength": Measure(
        "S3",
        Text("The third heart sound, or gallop. From 40 years it is a sign of heart failure."),
        digits=1,
        chart_span=5,
        flag="s3_present",
    ),
    "s4_strength": Measure(
        "S4",
        Text("The fourth heart sound, just before the first. It tells of a stiff ventricle."),
        digits=1,
        flag="s4_present",
    ),
    "pr_ms": Measure(
        "PR",
        Text("From the start of the P wave to the start of QRS."),
        "ms",
        usual=(120, 200),
        loinc="8625-6",
    ),
    "qtc_ms": Measure(
        "QTc",
        Text("From the start of QRS to the end of the T wave, corrected for rate (Fridericia)."),
        "ms",
        usual=(None, 460),
        loinc="8636-3",
    ),
    "ectopic_beats": Measure(
        Text("Ectopic beats"), Text("Early beats that did not start in the heart's own pacemaker.")
    ),
}
# Every key that a table of results has a column for.
COLUMNS = tuple(
    dict.fromkeys(k for key, m in MEASURES.items() for k in (key, m.calibrated, m.flag) if k)
)


def value_of(recording: RecordingReport, key: str) -> Any:
    return getattr(recording if key == "heart_rate_bpm" else recording.measurements, key)


def is_uncalibrated(recording: RecordingReport, key: str) -> bool:
    calibrated = MEASURES[key].calibrated
    measured = value_of(recording, key) is not None
    return bool(calibrated and measured and not value_of(recording, calibrated))
