"""Two legs on the time axis, and what lies between them."""

from __future__ import annotations

import pyqtgraph as pg

from hfscope.gui.plots.time_view import TimeView
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import colour, font
from hfscope.reporting.traces import Trace

BEAT_RANGE_S = (0.25, 2.4)  # 240 to 25 bpm: only such a distance is also read as a rate
GRIP_PX = 14


class Calipers(pg.LinearRegionItem):
    """Drag a leg, or both by the space between. `active` is the leg that the arrow keys move."""

    def __init__(self, legs_s: list[float], view: TimeView, ecg: Trace | None) -> None:
        wash = colour(theme.ACCENT, 18)
        bounds = (view.first_s, view.last_s)
        super().__init__(legs_s, brush=wash, hoverBrush=wash, pen=theme.ACCENT, bounds=bounds)
        self.active, self._ecg = 1, ecg
        for leg in self.lines:
            leg.addMarker("o", 0.88, GRIP_PX)
        self._label = pg.TextItem(
            color=theme.ACCENT, anchor=(0.5, 0), fill=colour(theme.PAPER, 225)
        )
        self._label.setFont(font(13, bold=True))
        self._label.setParentItem(self)
        self.sigRegionChanged.connect(self._read_out)
        self._read_out()

    @property
    def legs_s(self) -> list[float]:
        return list(self.getRegion())

    def nudge(self, by_s: float) -> None:
        self.lines[self.active].setValue(self.lines[self.active].value() + by_s)

    def reading(self) -> str:
        """The time, the rate it would mean, and how far the ECG rises from left leg to right."""
        left_s, right_s = self.legs_s
        width_s = right_s - left_s
        parts = [f"{1000 * width_s:.0f} ms" if width_s < 10 else f"{width_s:.2f} s"]
        if BEAT_RANGE_S[0] <= width_s <= BEAT_RANGE_S[1]:
            parts.append(tr("{rate:.0f} bpm", rate=60 / width_s))
        if self._ecg and self._ecg.in_mv:
            left, right = map(self._ecg.outline.value_at, self.legs_s)
            if left is not None and right is not None:
                parts.append(f"{round(right - left, 2) + 0.0:+.2f} mV")
        return " · ".join(parts)

    def _read_out(self) -> None:
        self._label.setText(self.reading())
        self._label.setPos(sum(self.legs_s) / 2, 0.97)
