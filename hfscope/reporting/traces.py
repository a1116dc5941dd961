"""One recording, filtered for the eye and ready to draw."""

from __future__ import annotations

from dataclasses import dataclass, replace

from hfscope.analysis.heart_sound.conditioning import condition
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.signal import Signal
from hfscope.dsp.ecg_filters import for_display
from hfscope.dsp.ecg_scale import in_millivolts
from hfscope.dsp.outline import Outline
from hfscope.reporting.language import tr
from hfscope.reporting.wording import site_name

QUICK_S = 90.0  # a longer recording is filtered off the window's thread


@dataclass(frozen=True)
class Trace:
    """`low` and `high` bound a typical beat."""

    outline: Outline
    low: float
    high: float

    @classmethod
    def of(cls, signal: Signal) -> Trace:
        outline = Outline(signal)
        return cls(outline, *outline.usual_range())

    @property
    def signal(self) -> Signal:
        return self.outline.signal

    @property
    def peak(self) -> float:
        return max(-self.low, self.high)

    @property
    def in_mv(self) -> bool:
        return self.signal.unit == "mV"


@dataclass(frozen=True)
class Traces:
    ecg: Trace | None
    sound: Trace | None


def prepare(recording: Recording) -> Traces:
    ecg = sound = None
    if recording.ecg is not None and len(recording.ecg.samples):
        scaled = in_millivolts(recording.ecg, recording.profile) or recording.ecg
        ecg = Trace.of(replace(scaled, samples=for_display(scaled.bridged(), scaled.rate_hz)))
    if recording.pcg is not None and len(recording.pcg.samples):
        sound = Trace.of(condition(recording.pcg, recording.profile))
    return Traces(ecg, sound)


def recording_names(exam: Exam) -> list[str]:
    """Each recording's site, numbered where a site was recorded more than once."""
    sites = [recording.site for recording in exam.recordings]
    return [
        tr("{site} {number}", site=site_name(site), number=sites[: place + 1].count(site))
        if sites.count(site) > 1
        else site_name(site)
        for place, site in enumerate(sites)
    ]
