"""Where on the trace each alert and each positive item can be seen and heard."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hfscope.analysis.measurements.murmur_phase import has_diastolic_murmur
from hfscope.domain.measurements import MEASURES, value_of
from hfscope.domain.report import RecordingReport, Report, Vote

JOINED_WITHIN_S = 0.25
LONGEST_STRETCH_S = 10.0
A_FEW_BEATS_S = 4.0
FIRST_ALERTS, THEN_GALLOPS = 3.0, 2.0  # ranks above any probability


@dataclass(frozen=True)
class Flagged:
    """`key` is `alert`, a label or a measurement. `recording` is a place in the exam."""

    key: str
    recording: int
    start_s: float
    end_s: float
    rank: float


def found_stretches(report: Report) -> list[Flagged]:
    """Alerts first, then gallops, then the strongest votes for each positive finding."""
    found = {finding.label for finding in report.findings if finding.positive}
    stretches = [
        Flagged("alert", alert.recording, alert.start_s, alert.end_s, FIRST_ALERTS)
        for alert in report.alerts
        if alert.recording is not None and alert.start_s is not None and alert.end_s is not None
    ]
    for place, recording in enumerate(report.recordings):
        stretches += _gallops(place, recording)
        votes = (*recording.votes, *recording.ecg_votes)
        for label in found:
            stretches += _runs(place, [vote for vote in votes if vote.label == label])
    return sorted(
        stretches, key=lambda stretch: (-stretch.rank, stretch.recording, stretch.start_s)
    )


def flagged_stretches(report: Report) -> list[Flagged]:
    """With nothing found, the cycles that voted for a finding all the same."""
    outvoted = (run for n, one in enumerate(report.recordings) for run in _runs(n, one.votes))
    return found_stretches(report) or sorted(outvoted, key=lambda stretch: -stretch.rank)


def _gallops(place: int, recording: RecordingReport) -> Iterator[Flagged]:
    heard = {key: one.flag and value_of(recording, one.flag) for key, one in MEASURES.items()}
    for key, present in (
        heard | {"murmur_db": has_diastolic_murmur(recording.measurements)}
    ).items():
        if present and recording.sounds:
            start_s = recording.sounds[0].start_s
            for span in recording.left_out:
                start_s = span.end_s if span.start_s < start_s + A_FEW_BEATS_S else start_s
            start_s = max(min(start_s, recording.sounds[-1].end_s - A_FEW_BEATS_S), 0)
            yield Flagged(key, place, start_s, start_s + A_FEW_BEATS_S, THEN_GALLOPS)


def _runs(place: int, votes: Sequence[Vote]) -> Iterator[Flagged]:
    runs: list[list[Vote]] = []
    for vote in sorted((vote for vote in votes if vote.positive), key=lambda vote: vote.start_s):
        if (
            runs
            and vote.start_s <= max(v.end_s for v in runs[-1]) + JOINED_WITHIN_S
            and vote.end_s <= runs[-1][0].start_s + LONGEST_STRETCH_S
        ):
            runs[-1].append(vote)
        else:
            runs.append([vote])
    for run in runs:
        end_s, strongest = max(v.end_s for v in run), max(v.probability for v in run)
        yield Flagged(run[0].label, place, run[0].start_s, end_s, strongest)
