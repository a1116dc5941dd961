"""The report's waveforms, at a paper speed and a gain that a ruler can check."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from PyQt5.QtCore import QRectF
from PyQt5.QtGui import QPainter

from hfscope.domain.exam import Exam, Recording
from hfscope.domain.report import Report
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots import lanes, sheet
from hfscope.reporting.plots.beat import beat_drawing, beat_title, paint_beat
from hfscope.reporting.plots.canvas import LEFT, Lane, write
from hfscope.reporting.plots.marks import Marks, marks_of
from hfscope.reporting.plots.votes import paint_votes
from hfscope.reporting.stretches import found_stretches
from hfscope.reporting.traces import Trace, Traces, prepare, recording_names
from hfscope.reporting.wording import label_name

PX_PER_MM = 96 / 25.4
SPEED_MM_PER_S = 25.0  # doubled for a newborn's fast beats, where the strip is wide
GAINS_MM_PER_MV = (20.0, 10.0, 5.0, 2.5, 1.0)
MOST_RECORDINGS = 4
VOTES_PX = 12
GAP_PX = 12
TALLEST_SHARE_PX = 110  # of one sound lane
BEAT_PX = (170, 300)
LEAD_IN_S = 0.3


@dataclass(frozen=True)
class _Strip:
    place: int
    name: str
    recording: Recording
    traces: Traces
    marks: Marks


def recordings_to_print(exam: Exam, report: Report) -> list[int]:
    """All of up to four. Of more: the strongest evidence, then new sites, then good sound."""
    if len(report.recordings) != len(exam.recordings):
        return []
    strongest = [stretch.recording for stretch in found_stretches(report)[:1]]
    ranked = sorted(
        range(len(exam.recordings)),
        key=lambda place: (place not in strongest, report.recordings[place].quality.pcg != "good"),
    )
    sites = [exam.recordings[place].site for place in ranked]
    by_novelty = sorted(range(len(ranked)), key=lambda rank: sites[:rank].count(sites[rank]))
    return sorted(ranked[rank] for rank in by_novelty[:MOST_RECORDINGS])


def paint_strips(
    painter: QPainter, rect: QRectF, exam: Exam, report: Report, shown: Sequence[int]
) -> None:
    """Sites that were recorded at once stand under their one ECG. Spare room goes to the beat."""
    names, strips = recording_names(exam), []
    for place in shown:
        recording = exam.recordings[place]
        traces = prepare(recording)
        marks = marks_of(recording, traces, report.recordings[place], exam.mode)
        if traces.ecg or traces.sound:
            strips.append(_Strip(place, names[place], recording, traces, marks))
    panels = [
        list(together)
        for _, together in groupby(strips, lambda strip: strip.recording.ecg or strip.place)
    ]
    if not panels:
        return
    cells, beat_cell = _cells(rect, panels)
    for cell, panel in zip(cells, panels, strict=False):
        fast = exam.mode == "newborn" and cell.width() > 0.9 * rect.width()
        span_s = cell.width() / (SPEED_MM_PER_S * (2 if fast else 1) * PX_PER_MM)
        start_s = _start_s(panel, report, span_s)
        _paint_panel(painter, Lane(cell, start_s, start_s + span_s), panel)
    if beat_cell:
        strip = next((strip for strip in strips if strip.recording.site == "mitral"), strips[0])
        _paint_beat(painter, beat_cell, strip, report, exam.mode == "adult")


def _cells(rect: QRectF, panels: list[list[_Strip]]) -> tuple[list[QRectF], QRectF | None]:
    across = 2 if len(panels) > 2 and any(panel[0].traces.ecg for panel in panels) else 1
    down = -(-len(panels) // across)
    width, height = (rect.width() + GAP_PX) / across, (rect.height() + GAP_PX) / down
    cells = [
        QRectF(rect.left() + n % across * width, rect.top() + n // across * height, width, height)
        for n in range(across * down)
    ]
    cells = [cell.adjusted(0, 0, -GAP_PX, -GAP_PX) for cell in cells]
    if len(panels) == 1 and len(panels[0]) == 1 and rect.height() >= 2.3 * BEAT_PX[0]:
        beat_px = min(rect.height() / 2.3, BEAT_PX[1])
        strip_px = min(rect.height() - beat_px - GAP_PX, _tallest_px(panels[0]))
        cells = [
            QRectF(rect.left(), rect.top(), rect.width(), strip_px),
            QRectF(rect.left(), rect.top() + strip_px + GAP_PX, rect.width(), beat_px),
        ]
    return cells, cells[-1] if len(cells) > len(panels) else None


def _start_s(panel: list[_Strip], report: Report, span_s: float) -> float:
    """At the strongest evidence of a finding, or else at the first stretch that is undisturbed."""
    signals = [t.signal for strip in panel for t in (strip.traces.ecg, strip.traces.sound) if t]
    first_s = min(signal.start_s for signal in signals)
    latest_s = max(max(signal.end_s for signal in signals) - span_s, first_s)
    for stretch in found_stretches(report):
        if any(strip.place == stretch.recording for strip in panel):
            return min(max(stretch.start_s - LEAD_IN_S, first_s), latest_s)
    spoilt = [gap for signal in signals for gap in signal.gaps]
    spoilt += [span for strip in panel for span in strip.marks.left_out]
    start_s = first_s
    for span in sorted(spoilt, key=lambda span: span.start_s):
        if span.start_s < start_s + span_s:
            start_s = max(start_s, span.end_s)
    return start_s if start_s <= latest_s else first_s


def _shares(panel: list[_Strip]) -> tuple[float, float]:
    """The pixels of fixed lanes, and the shares of the rest: one to a sound, more to the ECG."""
    fixed = sheet.CAPTION_PX + sheet.AXIS_PX + sum(VOTES_PX * len(t.marks.votes) for t in panel)
    fixed += sheet.INTERVALS_PX if _timed(panel) else 0
    return fixed, _ecg_share(panel) + sum(bool(strip.traces.sound) for strip in panel)


def _ecg_share(panel: list[_Strip]) -> float:
    return 1.4 if panel[0].traces.ecg else 0.0


def _timed(panel: list[_Strip]) -> bool:
    return bool(panel[0].marks.intervals and panel[0].traces.sound)


def _tallest_px(panel: list[_Strip]) -> float:
    fixed, shares = _shares(panel)
    return fixed + shares * TALLEST_SHARE_PX


def _paint_panel(painter: QPainter, whole: Lane, panel: list[_Strip]) -> None:
    rect, first = whole.rect, panel[0]
    fixed, shares = _shares(panel)
    share_px = min(max(rect.height() - fixed, shares) / shares, TALLEST_SHARE_PX)
    top = rect.top() + sheet.CAPTION_PX

    def take_lane(height: float, low: float = -1.0, high: float = 1.0) -> Lane:
        nonlocal top
        top += height
        box = QRectF(rect.left(), top - height, rect.width(), height)
        return replace(whole, rect=box, low=low, high=high)

    scale = [first.name] if len(panel) == 1 else []
    scale.append(f"{whole.px_per_s / PX_PER_MM:.0f} mm/s")
    if ecg := first.traces.ecg:
        height = _ecg_share(panel) * share_px
        low, high, gain = _ecg_scale(ecg, height)
        lane = take_lane(height, low, high)
        sheet.paint_ecg(painter, lane, ecg, first.marks, millimetre_px=PX_PER_MM)
        lanes.paint_trace(painter, lane, ecg, theme.ECG)
        scale.append(f"ECG {gain:g} mm/mV" if gain else tr("ECG height not calibrated"))
    between = take_lane(sheet.INTERVALS_PX) if _timed(panel) else None
    for strip in panel:
        if sound := strip.traces.sound:
            lane = take_lane(share_px, *sheet.sound_range(sound))
            sheet.paint_sound(painter, lane, sound, strip.marks, strip.name if panel[1:] else "")
            lanes.paint_trace(painter, lane, sound, theme.SOUND)
            if between and strip is first:
                sheet.paint_between(painter, between, lane, strip.marks)
        for cells in strip.marks.votes.values():
            paint_votes(painter, take_lane(VOTES_PX), cells)
    lanes.paint_time_axis(painter, take_lane(sheet.AXIS_PX))
    labels = " / ".join(dict.fromkeys(label_name(x) for strip in panel for x in strip.marks.votes))
    legend = tr("Votes on {finding}: ▲ for, ○ against", finding=labels) if labels else ""
    short = tr("▲ for, ○ against") if labels else ""
    under_caption = replace(whole, rect=rect.adjusted(-4, sheet.CAPTION_PX, 4, 0))
    sheet.caption(painter, under_caption, " · ".join(scale), legend, short)


def _ecg_scale(ecg: Trace, height_px: float) -> tuple[float, float, float | None]:
    """The usual 10 mm/mV where the beats fit, else the next standard gain."""
    low, high = sheet.ecg_range(ecg)
    fitting = [g for g in GAINS_MM_PER_MV if 0.9 * (high - low) * g * PX_PER_MM <= height_px]
    if not (ecg.in_mv and fitting):
        return low, high, None
    gain = 10.0 if 10.0 in fitting and ecg.high - ecg.low > 0.5 else fitting[0]
    half = height_px / (gain * PX_PER_MM) / 2
    return (low + high) / 2 - half, (low + high) / 2 + half, gain


def _paint_beat(
    painter: QPainter, rect: QRectF, strip: _Strip, report: Report, adult: bool
) -> None:
    drawing = beat_drawing(strip.recording, report.recordings[strip.place], intervals=adult)
    if drawing is not None:
        title = f"{strip.name} · {beat_title(drawing)}"
        write(painter, title, rect.left(), rect.top() + sheet.CAPTION_PX / 2, theme.MUTED, LEFT)
        paint_beat(painter, rect.adjusted(0, sheet.CAPTION_PX, 0, 0), drawing)
