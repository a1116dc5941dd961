"""What the window shows while the sensor is being placed."""

from __future__ import annotations

from dataclasses import dataclass

from hfscope.analysis.decision.alerts import limits_at, signal_alerts
from hfscope.analysis.ecg.reading import read_ecg
from hfscope.analysis.heart_sound.reading import read_sound
from hfscope.analysis.measurements.intervals import find_beats, heart_rate, rates_of
from hfscope.analysis.readings import oximetry_of
from hfscope.domain.exam import Recording
from hfscope.domain.report import Alert, Grade, Oximetry
from hfscope.domain.signal import Signal
from hfscope.domain.sites import LUNG_SITES
from hfscope.domain.text import Text

SETTLING_S = 3.2  # the quality gates call anything under 3 s too short
LEADS_OFF_WITHIN_S = 0.5


@dataclass(frozen=True)
class LiveStatus:
    """A grade is None for a signal that is absent, or that has only just begun."""

    heart_rate_bpm: float | None = None
    pcg: Grade | None = None
    ecg: Grade | None = None
    advice: tuple[str, ...] = ()
    oximetry: Oximetry | None = None
    alerts: tuple[Alert, ...] = ()


def live_status(recording: Recording, age_years: float | None = None) -> LiveStatus:
    """Judge the last few seconds by the gates that will judge the exam. Give it 6 to 8 s."""
    ecg = sound = None
    off = recording.ecg is not None and _leads_are_off(recording.ecg)
    if recording.ecg is not None and recording.ecg.duration_s >= SETTLING_S and not off:
        ecg = read_ecg(recording.ecg, delineator=None)
    at_heart = recording.site not in LUNG_SITES
    if recording.pcg is not None and recording.pcg.duration_s >= SETTLING_S and at_heart:
        sound = read_sound(recording.pcg, recording.profile, ecg)
    advice = [*(ecg.reasons if ecg else ()), *(sound.reasons if sound else ())]
    if off:
        advice.insert(0, Text("The ECG leads are off. Press the electrodes onto the skin."))
    beats = find_beats(ecg, sound)
    alerts = signal_alerts(ecg.episodes if ecg else (), rates_of(ecg, beats), limits_at(age_years))
    return LiveStatus(
        alerts=tuple(alerts),
        heart_rate_bpm=heart_rate(ecg, beats)[0],
        pcg=sound.grade if sound else None,
        ecg="unusable" if off else ecg.grade if ecg else None,
        advice=tuple(advice),
        oximetry=oximetry_of(recording) if recording.duration_s >= SETTLING_S else None,
    )


def _leads_are_off(ecg: Signal) -> bool:
    """Now, whatever the seconds before held: a stale heart rate must not stay on the screen."""
    return any(
        gap.reason == "leads_off" and gap.end_s >= ecg.end_s - LEADS_OFF_WITHIN_S
        for gap in ecg.gaps
    )
