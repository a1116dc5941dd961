"""The averaged beat with the report's marks on it, to be checked by eye."""

from __future__ import annotations

from dataclasses import dataclass

from PyQt5.QtCore import QRectF
from PyQt5.QtGui import QPainter

from hfscope.analysis.measurements.averaged_beat import RATE_HZ, AveragedBeat, averaged_beat
from hfscope.domain.exam import Recording
from hfscope.domain.report import RecordingReport
from hfscope.domain.signal import Signal
from hfscope.dsp.ecg_scale import in_millivolts
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import Lane, curve
from hfscope.reporting.plots.lanes import paint_time_axis, paint_trace
from hfscope.reporting.plots.marks import Interval, Marks
from hfscope.reporting.plots.sheet import clipped, curves_of, lay_out, paint_sheet
from hfscope.reporting.traces import Trace, Traces


@dataclass(frozen=True)
class BeatDrawing:
    beat: AveragedBeat
    traces: Traces
    marks: Marks


def beat_drawing(
    recording: Recording, report: RecordingReport, *, intervals: bool = True
) -> BeatDrawing | None:
    beat = averaged_beat(recording, report)
    if beat is None:
        return None
    start_s = float(beat.times_s[0])
    ecg = sound = None
    if beat.ecg is not None and recording.ecg is not None:
        signal = Signal(beat.ecg, RATE_HZ, recording.ecg.unit, start_s)
        ecg = Trace.of(in_millivolts(signal, recording.profile) or signal)
    if beat.sound is not None:
        sound = Trace.of(Signal(beat.sound, RATE_HZ, "FS", start_s))
    marks = Marks(
        r_peaks_s=(0.0,) if ecg else (),
        waves=beat.waves,
        sounds=beat.sounds,
        intervals=_intervals(beat, report) if intervals else (),
        emat_calibrated=report.measurements.emat_calibrated,
        gallops=[
            (n, at_s) for n, at_s in (("S3", beat.s3_s), ("S4", beat.s4_s)) if at_s is not None
        ],
    )
    return BeatDrawing(beat, Traces(ecg, sound), marks)


def _intervals(beat: AveragedBeat, report: RecordingReport) -> list[Interval]:
    peaks_s = {sound.sound: sound.peak_s for sound in beat.sounds}
    onset_s = next((wave.onset_s for wave in beat.waves if wave.wave == "QRS"), None)
    measured = report.measurements
    return [
        Interval(name, start_s, end_s, ms)
        for name, start_s, end_s, ms in (
            ("EMAT", onset_s, peaks_s.get("S1"), measured.emat_ms),
            ("LVST", peaks_s.get("S1"), peaks_s.get("S2"), measured.lvst_ms),
        )
        if start_s is not None and end_s is not None and ms is not None
    ]


def paint_beat(painter: QPainter, rect: QRectF, drawing: BeatDrawing) -> None:
    beat = drawing.beat
    whole = Lane(rect, float(beat.times_s[0]), float(beat.times_s[-1]))
    sheet = lay_out(whole, drawing.traces, drawing.marks)
    paint_sheet(painter, sheet, drawing.traces, drawing.marks)
    for each in curves_of(sheet, drawing.traces):
        paint_trace(painter, *each)
    paint_time_axis(painter, sheet.axis, in_ms=True)
    if sheet.sound is None or beat.envelope is None:
        return
    lane = sheet.sound
    with clipped(painter, lane):
        curve(painter, lane.x(beat.times_s), lane.y(beat.envelope), theme.INK)


def beat_title(drawing: BeatDrawing) -> str:
    if drawing.traces.ecg:
        return tr("Median of {n} beats, aligned on R", n=drawing.beat.beats)
    return tr("Median of {n} beats, aligned on S1", n=drawing.beat.beats)
