"""A long recording in a few figures, and the episodes that stand out in it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hfscope.domain.report import Report
from hfscope.domain.signal import Span, Times
from hfscope.reporting.language import say, tr
from hfscope.reporting.wording import length_text

LONG_FROM_S = 120.0
JOINED_WITHIN_S = 30.0
SHORTEST_FIBRILLATION_S = 25.0  # three windows: the usual definition asks for half a minute


@dataclass(frozen=True)
class Summary:
    """`rates_bpm` is NaN where nothing could be read. An episode's `reason` is its text."""

    times_s: Times
    rates_bpm: Times
    alerts: list[Span]
    fibrillation: list[Span]
    ectopic_s: Times
    duration_s: float
    lines: list[str]

    @property
    def episodes(self) -> list[Span]:
        return sorted([*self.alerts, *self.fibrillation], key=lambda span: span.start_s)


def summary_of(report: Report, place: int) -> Summary | None:
    """None for a recording that is short enough to be looked through."""
    recording = report.recordings[place]
    if recording.duration_s < LONG_FROM_S:
        return None
    points, until_s = [], 0.0
    for stretch in recording.rates:
        points += [(until_s, np.nan)] * (stretch.start_s - until_s > JOINED_WITHIN_S)
        points.append(((stretch.start_s + stretch.end_s) / 2, stretch.heart_rate_bpm))
        until_s = stretch.end_s
    times_s, rates_bpm = np.reshape(points, (-1, 2)).T
    votes = [vote for vote in recording.ecg_votes if vote.label == "atrial_fibrillation"]
    fibrillation: list[Span] = []
    for vote in (vote for vote in votes if vote.positive):
        joins = fibrillation and vote.start_s - fibrillation[-1].end_s <= JOINED_WITHIN_S / 2
        start_s = fibrillation.pop().start_s if joins else vote.start_s
        fibrillation.append(Span(start_s, vote.end_s, tr("Atrial fibrillation")))
    fibrillation = [s for s in fibrillation if s.end_s - s.start_s >= SHORTEST_FIBRILLATION_S]
    alerts = [
        Span(alert.start_s, alert.end_s, say(alert.text))
        for alert in report.alerts
        if alert.recording == place and alert.start_s is not None and alert.end_s is not None
    ]
    read_s = sum(stretch.end_s - stretch.start_s for stretch in recording.rates)
    length, share = length_text(recording.duration_s), 100 * read_s / recording.duration_s
    lines = [tr("{length}, of which {share:.0f}% could be read.", length=length, share=share)]
    if recording.rates:
        low, middle, high = np.nanpercentile(rates_bpm, (0, 50, 100))
        lines.append(
            tr(
                "Rate {low:.0f} to {high:.0f}, median {middle:.0f}.",
                low=low,
                middle=middle,
                high=high,
            )
        )
    if votes:
        judged_s = sum(vote.end_s - vote.start_s for vote in votes)
        share = min(100 * sum(span.end_s - span.start_s for span in fibrillation) / judged_s, 100)
        lines.append(tr("Atrial fibrillation: {share:.1f}% of the time.", share=share))
        lines.append(tr("Ectopic beats: {n}.", n=len(recording.ectopic_beats_s)))
    ectopic_s = np.array(recording.ectopic_beats_s)
    return Summary(times_s, rates_bpm, alerts, fibrillation, ectopic_s, recording.duration_s, lines)
