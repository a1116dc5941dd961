"""An exam in the window's words, as JSON for the pages. Only the pages rely on these shapes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from hfscope.domain.exam import Exam
from hfscope.domain.form_fields import value_in
from hfscope.domain.json_values import encode
from hfscope.domain.report import RecordingReport, Report, marks_in
from hfscope.records.archive.entry import Entry
from hfscope.reporting import figures, theme, wording
from hfscope.reporting.entries import result_of
from hfscope.reporting.language import say, tr
from hfscope.reporting.stretches import found_stretches
from hfscope.reporting.summary import summary_of
from hfscope.reporting.tiles import tiles_of
from hfscope.reporting.traces import Trace, Traces, recording_names
from hfscope.server.intake import TYPED

COLUMNS = 2000
MOST_MARKS = 200  # more would hide the trace

Json = dict[str, Any]


def row(entry: Entry) -> Json:
    level = entry.outcome or entry.level
    tone = wording.level_tone(level, entry.cautioned) if level else theme.NEUTRAL
    return {
        "id": entry.exam_id,
        "patient": encode(entry.patient),
        "started_at": encode(entry.started_at),
        "level": level,
        "alerts": entry.alerts,
        "signed": entry.signed,
        "simulated": entry.simulated,
        "shown": {
            "title": wording.patient_title(entry.patient, entry.mother_id, entry.source_name),
            "moment": wording.moment(entry.started_at),
            "result": result_of(entry),
            "tone": asdict(theme.ALERT if entry.alerts else tone),
        },
    }


def result(exam: Exam, report: Report, entry: Entry, other_names: Sequence[str]) -> Json:
    level, saved_level = wording.level_of(report), entry.outcome or entry.level
    cautions = [tr("Simulated data, not a patient.")] if exam.simulated else []
    if exam.patient.name and other_names:
        cautions.append(
            tr("This ID is also saved under the name {other}. Check it.", other=other_names[0])
        )
    if saved_level not in (None, level):
        was = wording.level_name(saved_level or "")
        cautions.append(tr("This exam was saved as “{level}”.", level=was))
    summary = say((report.screening or report.triage).summary)
    if report.error not in (None, summary):
        cautions.append(say(report.error))
    alerts = wording.alert_lines(report) or [tr("ALERT")] * bool(entry.alerts and report.error)
    return {
        "title": wording.whose(exam),
        "moment": wording.moment(exam.started_at),
        "alerts": alerts,
        "cautions": cautions,
        "verdict": wording.level_name(level),
        "tone": asdict(wording.tone_of(report)),
        "summary": summary,
        "next_step": wording.next_step(report),
        "tiles": [
            tile._asdict() | {"value": tile.marked_value, "tone": encode(tile.tone)}
            for tile in tiles_of(exam, report)
        ],
        "folds": [[name, lines] for name, lines in _folds(exam, report).items() if lines],
        "reviews": [wording.review_text(review) for review in exam.reviews],
        "recordings": [
            {"name": name, "duration_s": recording.duration_s, "sound": recording.pcg is not None}
            for name, recording in zip(recording_names(exam), exam.recordings, strict=True)
        ],
        "stretches": encode(found_stretches(report)[:MOST_MARKS]),
    }


def traces(both: Traces, marked: RecordingReport | None, start_s: float, end_s: float) -> Json:
    marks = marks_in(marked or RecordingReport(None, 0))
    shown = {
        name: [time_s for time_s in times_s or () if start_s <= time_s <= end_s]
        for name, times_s in (("R", marks.r_peaks_s), ("S1", marks.s1_s), ("S2", marks.s2_s))
    }
    return {
        "ecg": both.ecg and _line(both.ecg, start_s, end_s),
        "sound": both.sound and _line(both.sound, start_s, end_s),
        "marks": {name: encode(at, 3) for name, at in shown.items() if len(at) <= MOST_MARKS},
    }


def trend(entries: Sequence[Entry]) -> Json:
    seen, faults = figures.read_seen(entries)
    series = figures.series_of(seen)
    return {
        "moments": [wording.moment(exam.started_at) for exam, _, _ in seen],
        "results": [figures.verdict(report)[0] for _, report, _ in seen],
        "series": [
            {
                "name": f"{each.name} ({each.unit})",
                "least_range": each.least_range,
                "values": [figure and figure.value for figure in each.figures],
                "texts": [figure.text if figure else "" for figure in each.figures],
            }
            for each in series
        ],
        "note": " ".join([*faults[:3], figures.star_note(series)]),
    }


def _line(trace: Trace, start_s: float, end_s: float) -> Json:
    times_s, values = trace.outline.line(start_s, end_s, COLUMNS)
    return {
        "times_s": encode(times_s.tolist(), 4),
        "values": encode(values.tolist(), 6),
        "range": [trace.low, trace.high],
        "unit": "mV" if trace.in_mv else "",
    }


def _folds(exam: Exam, report: Report) -> dict[str, list[str]]:
    def pair(name: str, value: str) -> str:
        return tr("{name}: {value}", name=name, value=value)

    measured = []
    for place, recording in enumerate(report.recordings):
        measured.append(wording.recording_line(recording))
        measured += summary.lines if (summary := summary_of(report, place)) else ()
        measured += (pair(*row[:2]) for row in wording.detail_rows(recording, report.mode))
    entered = (
        (wording.field_name(key), wording.field_text(key, value_in(exam, key))) for key in TYPED
    )
    return wording.grouped_reasons(report) | {
        tr("Measurements"): [*measured, *map(wording.finding_line, report.findings)],
        tr("Form"): [pair(name, text) for name, text in entered if text],
    }
