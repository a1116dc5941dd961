"""What the analysis found, drawn on the waveforms. Every mark has a shape or a name of its own."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from PyQt5.QtCore import QRectF, Qt
from PyQt5.QtGui import QBrush, QPainter

from hfscope.analysis.measurements.gallops import gallop_marks
from hfscope.analysis.measurements.intervals import timed_beats
from hfscope.domain.exam import Mode, Recording
from hfscope.domain.report import EcgWave, HeartSound, RecordingReport
from hfscope.domain.signal import Span
from hfscope.domain.sites import LUNG_SITES
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import (
    LEFT,
    Lane,
    colour,
    is_printing,
    line,
    pen,
    rule,
    text_width,
    triangle,
    write,
)
from hfscope.reporting.plots.votes import Cell, rows_of
from hfscope.reporting.traces import Trace, Traces

# A mark is left out at a zoom where it would run into its neighbours.
R_PEAKS_FROM_PX_PER_S = 7.0
SOUNDS_FROM_PX_PER_S = 20.0
NAMES_FROM_PX_PER_S = 60.0
BRACKET_PX = 14  # from the foot of the ECG lane
SOUND_INKS = {"S1": theme.S1, "S2": theme.S2}
INTERVAL_INKS = {"EMAT": theme.CURSOR, "LVST": theme.S1}


@dataclass(frozen=True)
class Interval:
    """`ms` is the measured value, which allows for a known delay between ECG and sound."""

    name: str
    start_s: float
    end_s: float
    ms: float


@dataclass(frozen=True)
class Marks:
    r_peaks_s: Sequence[float] = ()
    waves: Sequence[EcgWave] = ()
    sounds: Sequence[HeartSound] = ()
    intervals: Sequence[Interval] = ()
    left_out: Sequence[Span] = ()
    votes: dict[str, list[Cell]] = field(default_factory=dict)
    emat_calibrated: bool = False
    gallops: Sequence[tuple[str, float]] = ()
    episodes: Sequence[Span] = ()
    ectopic_s: Collection[float] = ()
    conduction: Sequence[Interval] = ()
    sound_name: str = ""


def marks_of(
    recording: Recording, traces: Traces | None, report: RecordingReport | None, mode: Mode
) -> Marks:
    """An interval is drawn only where the report gives it, and never for a newborn."""
    if report is None:
        return Marks()
    measured, intervals = report.measurements, []
    for beat in timed_beats(report, recording.profile) if mode == "adult" else ():
        if beat.qrs_onset_s is not None and beat.emat_ms is not None:
            intervals.append(Interval("EMAT", beat.qrs_onset_s, beat.s1_peak_s, beat.emat_ms))
        if measured.lvst_ms is not None and beat.s2_peak_s is not None and beat.lvst_ms:
            intervals.append(Interval("LVST", beat.s1_peak_s, beat.s2_peak_s, beat.lvst_ms))
    return Marks(
        report.r_peaks_s,
        report.ecg_waves,
        report.sounds,
        intervals,
        report.left_out,
        rows_of(report.votes),
        measured.emat_calibrated,
        gallop_marks(traces.sound.signal, report) if traces and traces.sound else (),
        report.episodes,
        frozenset(report.ectopic_beats_s),
        list(_conduction(report)),
        tr("Lung sound") if recording.site in LUNG_SITES else "",
    )


def _conduction(report: RecordingReport) -> Iterator[Interval]:
    for wave, after in pairwise(report.ecg_waves):
        name, end_s = {
            ("P", "QRS"): ("PR" * bool(report.measurements.pr_ms), after.onset_s),
            ("QRS", "T"): ("QT" * bool(report.measurements.qtc_ms), after.offset_s),
        }.get((wave.wave, after.wave), ("", None))
        if name and wave.onset_s is not None and end_s is not None:
            yield Interval(name, wave.onset_s, end_s, 1000 * (end_s - wave.onset_s))


def paint_conduction(painter: QPainter, lane: Lane, intervals: Sequence[Interval]) -> None:
    """PR and QT, as bars above the waves' brackets."""
    if lane.px_per_s < 2 * NAMES_FROM_PX_PER_S:
        return
    y = lane.rect.bottom() - BRACKET_PX - 5
    for interval in (each for each in intervals if lane.shows(each.start_s, each.end_s)):
        left, right = lane.x(interval.start_s), lane.x(interval.end_s)
        painter.setPen(pen(theme.ACCENT, 1.0))
        rule(painter, left + 1, y, right - 1, y)
        text = f"{interval.name} {interval.ms:.0f}"
        text = text if text_width(text, 9) < right - left else interval.name
        write(painter, text, (left + right) / 2, y - 7, theme.ACCENT, size_px=9)


def paint_episodes(painter: QPainter, lane: Lane, episodes: Sequence[Span]) -> None:
    names = {
        "fibrillation": tr("Ventricular fibrillation?"),
        "wide_tachycardia": tr("Ventricular tachycardia?"),
        "pause": tr("No heartbeat"),
    }
    for span in (each for each in episodes if lane.shows(each.start_s, each.end_s)):
        box, name = (
            lane.between(span.start_s, span.end_s),
            f"{theme.ALERT.symbol} {names[span.reason]}",
        )
        painter.fillRect(box, colour(theme.ALARM.ink, 30 if box.width() > 3 else 200))
        if text_width(name, bold=True) < box.width():
            write(painter, name, box.left() + 4, box.top() + 9, theme.ALARM.ink, LEFT, bold=True)


def paint_r_peaks(painter: QPainter, lane: Lane, ecg: Trace, marks: Marks) -> None:
    if lane.px_per_s < R_PEAKS_FROM_PX_PER_S:
        return
    named = lane.px_per_s >= NAMES_FROM_PX_PER_S
    for peak_s in (t for t in marks.r_peaks_s if lane.start_s <= t <= lane.end_s):
        around = ecg.signal.cut(peak_s - 0.03, peak_s + 0.03).samples
        x, top = lane.x(peak_s), lane.y(float(around.max(initial=0.0)))
        tip = max(top - 4, lane.rect.top() + 11)
        triangle(painter, x, tip, 6 if named else 4, theme.R_PEAK)
        if peak_s in marks.ectopic_s:
            write(painter, tr("ectopic"), x + 7, tip - 4, theme.R_PEAK, LEFT, size_px=10, bold=True)
        elif named:
            write(painter, "R", x + 10, tip - 4, theme.R_PEAK, size_px=10, bold=True)


def paint_waves(painter: QPainter, lane: Lane, waves: Sequence[EcgWave]) -> None:
    """A bracket under each wave, and a thin line up from each edge that was found."""
    if lane.px_per_s < NAMES_FROM_PX_PER_S:
        return
    floor, reach = lane.rect.bottom() - BRACKET_PX, lane.y(0.0) - 8
    for wave in (w for w in waves if lane.shows(w.peak_s - 0.3, w.peak_s + 0.3)):
        edges = [lane.x(t) for t in (wave.onset_s, wave.offset_s) if t is not None]
        ink = theme.CURSOR if wave.wave == "QRS" else theme.MUTED
        painter.setPen(pen(ink, 0.7, Qt.PenStyle.DotLine))
        for x in edges:
            rule(painter, x, floor, x, min(reach, floor - 6))
        ends = [*edges, lane.x(wave.peak_s)]
        painter.setPen(pen(ink, 1.4))
        rule(painter, min(ends), floor, max(ends), floor)
        if wave.wave == "QRS" or lane.px_per_s >= 2 * NAMES_FROM_PX_PER_S:
            write(painter, wave.wave, (min(ends) + max(ends)) / 2, floor + 7, ink, size_px=9)


def paint_sounds(painter: QPainter, lane: Lane, sounds: Sequence[HeartSound]) -> None:
    if lane.px_per_s < SOUNDS_FROM_PX_PER_S:
        return
    for sound in (s for s in sounds if lane.shows(s.start_s, s.end_s)):
        box, ink = lane.between(sound.start_s, sound.end_s), SOUND_INKS[sound.sound]
        painter.fillRect(box, colour(ink, 30))
        if lane.px_per_s >= NAMES_FROM_PX_PER_S:
            x = lane.x((sound.start_s + sound.end_s) / 2)
            write(painter, sound.sound, x, box.bottom() - 7, ink, size_px=10, bold=True)
        else:  # too narrow for a name: S1 has its bar below, S2 above
            y = box.bottom() - 3 if sound.sound == "S1" else box.top()
            painter.fillRect(QRectF(box.left(), y, box.width(), 3), colour(ink))


def paint_gallops(
    painter: QPainter, lane: Lane, sound: Trace, gallops: Sequence[tuple[str, float]]
) -> None:
    if lane.px_per_s < NAMES_FROM_PX_PER_S:
        return
    for name, at_s in (each for each in gallops if lane.start_s <= each[1] <= lane.end_s):
        around = sound.signal.cut(at_s - 0.02, at_s + 0.02).samples
        x, top = lane.x(at_s), lane.y(float(abs(around).max(initial=0.0)))
        tip = max(top - 4, lane.rect.top() + 20)
        triangle(painter, x, tip, 6, theme.ALARM.ink)
        write(painter, name, x, tip - 13, theme.ALARM.ink, size_px=10, bold=True)


def paint_intervals(
    painter: QPainter, lane: Lane, marks: Marks, reach: tuple[float, float]
) -> None:
    """Bars between the lanes, with lines up to the QRS onset and down to the sounds' peaks."""
    if lane.px_per_s < NAMES_FROM_PX_PER_S:
        return
    bar_y = lane.rect.bottom() - 4
    shown = [each for each in marks.intervals if lane.shows(each.start_s, each.end_s)]
    # Both names of a beat stand beside its S1, so each has half a cycle of room.
    s1_s = sorted({each.end_s if each.name == "EMAT" else each.start_s for each in shown})
    room = lane.px_per_s * min((b - a for a, b in pairwise(s1_s)), default=9.0) / 2 - 5
    forms = ("{name} {value} ms", "{name} {value}")
    form = next((f for f in forms if text_width(f.format(name="EMAT", value=888), 10) <= room), "")
    for interval in shown:
        left, right = lane.x(interval.start_s), lane.x(interval.end_s)
        ink, is_emat = INTERVAL_INKS[interval.name], interval.name == "EMAT"
        painter.setPen(pen(ink, 0.7, Qt.PenStyle.DotLine))
        rule(painter, left, bar_y, left, reach[0] if is_emat else reach[1])
        rule(painter, right, bar_y, right, reach[1])
        painter.setPen(pen(ink, 4 if is_emat else 1.5))
        rule(painter, left, bar_y, right, bar_y)
        # A bare figure would read as the QRS's, so crowded beats take turns to be named.
        beat = s1_s.index(interval.end_s if is_emat else interval.start_s)
        own = form or forms[1] * (beat % 2 == 0 and 2 * room > text_width("LVST 888", 10))
        star = "*" if own and is_emat and not marks.emat_calibrated else ""
        text = own.format(name=interval.name, value=round(interval.ms)) + star
        half, middle = text_width(text, 10) / 2, (left + right) / 2
        x = min(middle, right - half - 2) if is_emat else max(middle, left + half + 3)
        if lane.rect.left() + half <= x <= lane.rect.right() - half:
            write(painter, text, x, bar_y - 9, ink, size_px=10, backed=is_emat and bool(text))


def paint_spans(painter: QPainter, lane: Lane, spans: Sequence[Span], named: bool = True) -> None:
    """Gaps and what was left out of the finding: hatched, and named where there is room."""
    names = {
        "lost": tr("Signal lost"),
        "leads_off": tr("Leads off"),
        "crying": tr("Crying, left out"),
        "noise": tr("Noise, left out"),
    }
    for span in (s for s in spans if lane.shows(s.start_s, s.end_s)):
        box = lane.between(span.start_s, span.end_s)
        ink = theme.GAP if span.reason in ("lost", "leads_off") else theme.CAUTION.ink
        painter.fillRect(box, colour(ink, 36 if box.width() > 3 else 160))
        _hatch(painter, box, ink)
        name = names.get(span.reason, tr("Left out"))
        if named and text_width(name) + 8 <= box.width():
            y = box.top() + min(26, box.height() / 2)
            write(painter, name, box.center().x(), y, theme.INK, backed=True)


def _hatch(painter: QPainter, box: QRectF, ink: str) -> None:
    if not is_printing(painter):
        painter.fillRect(box, QBrush(colour(ink, 110), Qt.BrushStyle.BDiagPattern))
        return
    painter.save()  # PDF readers draw Qt's pattern brushes each in their own way
    painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
    painter.setPen(pen(ink, 0.3))
    for x in range(round(box.left() - box.height()), round(box.right()), 8):
        line(painter, x, box.bottom(), x + box.height(), box.top())
    painter.restore()
