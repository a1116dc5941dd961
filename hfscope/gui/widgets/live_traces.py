"""The moving traces: ECG, each heart sound and the pulse wave, on one time axis."""

from __future__ import annotations

import pyqtgraph as pg
from PyQt5.QtCore import Qt

from hfscope.gui.plots.lane_stack import TimeAxis
from hfscope.gui.widgets.live_lanes import Lane
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import font

SPAN_S = 6.0
LAG_S = 0.25  # lanes are renewed ten times a second, and the right-hand edge must not flutter


class LiveTraces(pg.PlotWidget):
    """The axis stands still, counting back from now. A frame only slides the curves along it."""

    def __init__(self) -> None:
        axis = TimeAxis(theme.MONITOR_TEXT)
        super().__init__(background=theme.MONITOR, axisItems={"bottom": axis}, enableMenu=False)
        self.setMinimumHeight(160)
        self.setAccessibleName(tr("Live signals"))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.lanes: list[Lane] = []
        self._rows: list[_Row] = []
        plot, self._view = self.getPlotItem(), self.getPlotItem().getViewBox()
        plot.hideAxis("left")
        plot.hideButtons()
        plot.layout.setContentsMargins(0, 0, 0, 0)
        self._view.setLimits(xMin=-SPAN_S, xMax=0, minXRange=0.3)
        for ago_s in range(1, int(SPAN_S)):
            self._view.addItem(pg.InfiniteLine(-ago_s, pen=theme.MONITOR_GRID))
        self._sliding = pg.ItemGroup()
        self._recorded = pg.LinearRegionItem(movable=False, brush=theme.ALARM.ink, span=(0, 0.025))
        self._nothing = pg.TextItem(tr("No signal"), theme.MONITOR_TEXT, anchor=(0.5, 0.5))
        self._nothing.setFont(font(18))
        self._nothing.setPos(-SPAN_S / 2, -0.5)
        for item in (self._sliding, self._recorded, self._nothing):
            self._view.addItem(item, ignoreBounds=True)
        self.hold(False)
        self.show_lanes([])

    def hold(self, held: bool) -> None:
        """A frozen picture can be zoomed and dragged."""
        self._view.setMouseEnabled(x=held, y=False)
        self._view.setXRange(-SPAN_S, 0, padding=0)

    def show_lanes(self, lanes: list[Lane]) -> None:
        self.lanes = lanes
        self._nothing.setVisible(not lanes)
        self._view.setYRange(-max(len(lanes), 1), 0, padding=0)
        while len(self._rows) < len(lanes):
            self._rows.append(_Row(self._view, self._sliding, -len(self._rows)))
        for place, row in enumerate(self._rows):
            row.show_lane(lanes[place] if place < len(lanes) else None)

    def scroll_to(self, now_s: float, recorded_s: float | None) -> None:
        """`recorded_s` is how much of the right-hand end belongs to a running recording."""
        self._sliding.setX(LAG_S - now_s)
        self._recorded.setVisible(recorded_s is not None)
        self._recorded.setRegion((LAG_S - (recorded_s or 0), 1))


class _Row:
    def __init__(self, view: pg.ViewBox, sliding: pg.ItemGroup, top: float) -> None:
        self._top = top
        self._curve, self._gaps = pg.PlotCurveItem(), pg.BarGraphItem(x0=[], x1=[], y0=0, height=0)
        self._name = pg.TextItem(fill=theme.MONITOR)
        self._name.setFont(font(12))
        self._name.setPos(-SPAN_S, top)
        self._named: tuple[str, str] | None = None
        for item in (self._gaps, self._curve):
            sliding.addItem(item)
        view.addItem(self._name, ignoreBounds=True)

    def show_lane(self, lane: Lane | None) -> None:
        for item in (self._curve, self._name):
            item.setVisible(lane is not None)
        self._gaps.setVisible(bool(lane and lane.gaps))
        if lane is None:
            return
        smooth = lane.colour != theme.MONITOR_SOUND
        heights = self._top - 0.92 + 0.8 * lane.heights
        self._curve.setData(
            lane.times_s, heights, pen=lane.colour, connect="finite", antialias=smooth
        )
        name = lane.name
        if lane.gaps:
            starts_s, ends_s = zip(*((gap.start_s, gap.end_s) for gap in lane.gaps), strict=True)
            grey = theme.MONITOR_GRID
            self._gaps.setOpts(
                x0=starts_s, x1=ends_s, y0=self._top - 1, height=1, brush=grey, pen=grey
            )
            off = any(gap.reason == "leads_off" for gap in lane.gaps)
            name += f" · {tr('Leads off') if off else tr('No signal')}"
        if (name, lane.colour) != self._named:
            self._named = (name, lane.colour)
            self._name.setText(name, lane.colour)
