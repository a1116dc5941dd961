"""What lies under the marks: the ECG grid, the waveforms, the spectrogram and the time axis."""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray
from PyQt5.QtGui import QColor, QImage, QPainter

from hfscope.domain.signal import Samples
from hfscope.dsp.spectrogram import TOP_HZ, spectrogram
from hfscope.reporting import theme
from hfscope.reporting.plots.canvas import (
    RIGHT,
    Lane,
    columns_per_px,
    curve,
    pen,
    rule,
    text_width,
    write,
)
from hfscope.reporting.traces import Trace

# ECG paper has boxes of 0.2 s by 0.5 mV. Coarser boxes take over where those would crowd.
BOXES_S = (0.2, 1.0, 5.0, 30.0, 150.0, 600.0)
BOXES_MV = (0.5, 2.5, 10.0, 50.0, 250.0, 1000.0, 5000.0)
SMALLEST_BOX_PX = 12.0
SQUARES_PER_BOX = 5
SMALLEST_SQUARE_PX = 3.5
TICKS_S: tuple[float, ...] = (
    0.02,
    0.05,
    0.1,
    0.2,
    1.0,
    2.0,
    5.0,
    10.0,
    30.0,
    60.0,
    120.0,
    300.0,
    600.0,
    1800.0,
)
TICKS_S += (3600.0, 7200.0, 21600.0)
TICK_SPACING_PX = 60.0
# Dark to light, so that it reads the same without colour.
SPECTRUM_COLOURS = ("#0e161e", "#1b2f66", "#5d3a8c", "#c04b6e", "#f59a42", "#fdf3b8")


def multiples(step: float, low: float, high: float) -> Samples:
    return np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1) * step


def grid_box(lane: Lane, in_mv: bool) -> tuple[float, float | None]:
    """A large box in seconds and millivolts. An ECG of unknown scale has no millivolts."""
    box_s = next((s for s in BOXES_S if s * lane.px_per_s >= SMALLEST_BOX_PX), BOXES_S[-1])
    fitting = (mv for mv in BOXES_MV if mv * lane.px_per_unit >= SMALLEST_BOX_PX)
    return box_s, next(fitting, None) if in_mv else None


def paint_grid(painter: QPainter, lane: Lane, box_s: float, box_mv: float | None) -> None:
    """Without millivolts, the boxes are square."""
    box_height = box_mv or box_s * lane.px_per_s / lane.px_per_unit
    rect = lane.rect
    for parts, stroke in (
        (SQUARES_PER_BOX, pen(theme.GRID_MINOR, 0.6)),
        (1, pen(theme.GRID_MAJOR, 0.8)),
    ):
        painter.setPen(stroke)
        if box_s / parts * lane.px_per_s >= SMALLEST_SQUARE_PX:
            for x in lane.x(multiples(box_s / parts, lane.start_s, lane.end_s)):
                rule(painter, x, rect.top(), x, rect.bottom())
        if box_height / parts * lane.px_per_unit >= SMALLEST_SQUARE_PX:
            for y in lane.y(multiples(box_height / parts, lane.low, lane.high)):
                rule(painter, rect.left(), y, rect.right(), y)


def paint_trace(painter: QPainter, lane: Lane, trace: Trace, ink: str) -> None:
    columns = round(lane.rect.width() * columns_per_px(painter))
    times_s, values = trace.outline.line(lane.start_s, lane.end_s, columns)
    ys = np.clip(lane.y(values), lane.rect.top() - 2, lane.rect.bottom() + 2)
    painter.save()
    painter.setClipRect(lane.rect)
    curve(painter, lane.x(times_s), ys, ink)
    painter.restore()


def paint_spectrogram(painter: QPainter, lane: Lane, sound: Trace) -> None:
    columns = max(round(lane.rect.width()), 1)
    levels = spectrogram(sound.signal, lane.start_s, lane.end_s, columns, sound.peak)
    pixels = np.ascontiguousarray(_palette()[(levels[::-1] * 255).astype(np.uint8)]).tobytes()
    image = QImage(pixels, columns, len(levels), 4 * columns, QImage.Format.Format_RGB32)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(lane.rect, image)
    step_hz = 200 if lane.rect.height() >= 64 else 400
    for hz in range(step_hz, int(TOP_HZ), step_hz):
        y = lane.rect.bottom() - hz / TOP_HZ * lane.rect.height()
        write(painter, f"{hz} Hz –", lane.rect.right(), y, theme.MONITOR_TEXT, RIGHT, size_px=10)


def tick_step_s(px_per_s: float) -> float:
    return next((s for s in TICKS_S if s * px_per_s >= TICK_SPACING_PX), TICKS_S[-1])


def decimals_for(step_s: float) -> int:
    return 0 if step_s >= 1 else 1 if step_s >= 0.1 else 2


def paint_time_axis(painter: QPainter, lane: Lane, *, in_ms: bool = False) -> None:
    step_s = tick_step_s(lane.px_per_s)
    decimals = decimals_for(step_s)
    rect = lane.rect
    for time_s in multiples(step_s, lane.start_s, lane.end_s):
        x = lane.x(time_s)
        painter.setPen(pen(theme.DISABLED))
        rule(painter, x, rect.top(), x, rect.top() + 3)
        label = f"{round(1000 * time_s)} ms" if in_ms else clock(time_s, decimals, lane.end_s)
        half = text_width(label, 10) / 2 + 2
        x = min(max(x, rect.left() + half), rect.right() - half)
        write(painter, label, x, rect.top() + 10, size_px=10)


def clock(time_s: float, decimals: int = 1, longest_s: float = 0.0) -> str:
    """Seconds. With minutes once this time or `longest_s` is past two, and hours past one."""
    time_s = round(time_s, decimals) + 0.0
    if max(time_s, longest_s) < 120 or time_s < 0:
        return f"{time_s:.{decimals}f} s"
    minutes, seconds = divmod(time_s, 60)
    hours = f"{minutes // 60:.0f}:{minutes % 60:02.0f}" if longest_s >= 3600 else f"{minutes:.0f}"
    return f"{hours}:{seconds:0{2 + bool(decimals) + decimals}.{decimals}f}"


@cache
def _palette() -> NDArray[np.uint32]:
    stops = np.array([QColor(name).getRgb()[:3] for name in SPECTRUM_COLOURS])
    places = np.linspace(0, len(stops) - 1, 256)
    red, green, blue = (np.interp(places, range(len(stops)), s).astype(np.uint32) for s in stops.T)
    return (np.uint32(0xFF000000) | red << 16 | green << 8 | blue).astype(np.uint32)
