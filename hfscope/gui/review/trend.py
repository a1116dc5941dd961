"""A patient's exams over time: a table whose rows are also line charts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from PyQt5.QtCore import QModelIndex, QObject, QPointF, QRectF, Qt
from PyQt5.QtGui import QColor, QPainter
from PyQt5.QtWidgets import (
    QDialog,
    QHeaderView,
    QPushButton,
    QStyledItemDelegate,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.gui.review.controls import fit_screen, reading_table, row
from hfscope.records.archive.entry import Entry
from hfscope.records.archive.store import Archive
from hfscope.reporting import theme, wording
from hfscope.reporting.figures import Seen, Series, read_seen, series_of, star_note, verdict
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import font, line, pen, write

COLUMN_PX = 132
MOST_COLUMNS = 6  # more scroll
CHART_PX = 54
RESULT_PX = 44
NAMES_PX = 200
FRAME_PX = 170  # the title, the dates and the foot


class TrendDialog(QDialog):
    """It shows the reports as they were saved. One entry stands for all of its patient's exams."""

    def __init__(
        self, archive: Archive, entries: Sequence[Entry], parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Trend"))
        if len(entries) == 1:
            entries = archive.exams_of(entries[0]) or entries
        entries = sorted(entries, key=lambda e: e.started_at.timestamp() if e.started_at else 0)
        seen, faults = read_seen(entries)
        self.series = series_of(seen)
        self.table = reading_table()
        self.problem = ToneLabel()
        self._fill(seen)

        title = plain_label(
            wording.patient_title(entries[-1].patient) if entries else "", wrap=True
        )
        title.setFont(font(16, bold=True))
        notes = [tr("As saved with each exam. Exams are spaced evenly, not by date.")]
        if len(seen) < 2:
            notes = [tr("A trend needs two saved exams with the same patient ID.")]
        self.note = plain_label(" ".join([*notes, star_note(self.series)]), role="muted", wrap=True)
        close = QPushButton(tr("Close"))
        close.clicked.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (title, self.problem, self.table):
            layout.addWidget(widget)
        layout.addLayout(foot := row(self.note, close))
        foot.setStretch(0, 1)
        self.problem.tell("\n".join(faults[:3]), theme.CAUTION)
        width_px = NAMES_PX + COLUMN_PX * min(max(len(seen), 4), MOST_COLUMNS) + 40
        fit_screen(self, width_px, FRAME_PX + RESULT_PX + CHART_PX * len(self.series))

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self.table.setCurrentCell(0, self.table.columnCount() - 1)  # the latest comes on view

    def _fill(self, seen: list[Seen]) -> None:
        table = self.table
        table.setRowCount(1 + len(self.series))
        table.setColumnCount(len(seen))
        table.setHorizontalHeaderLabels([_column_name(each) for each in seen])
        names = [f"{each.name}\n{each.unit}" for each in self.series]
        table.setVerticalHeaderLabels([tr("Result"), *names])
        for column, (_, report, _) in enumerate(seen):
            name, tone = verdict(report)
            item = QTableWidgetItem(f"{tone.symbol} {name}")
            item.setFont(font(12, bold=True))
            item.setForeground(QColor(tone.ink))
            item.setBackground(QColor(tone.wash))
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            table.setItem(0, column, item)
        table.setRowHeight(0, RESULT_PX)
        for place, each in enumerate(self.series, 1):
            for column, figure in enumerate(each.figures):
                text = figure.text if figure else wording.NOT_MEASURED
                table.setItem(place, column, QTableWidgetItem(text))
            table.setItemDelegateForRow(place, _Chart(each, table))
            table.setRowHeight(place, CHART_PX)
        if across := table.horizontalHeader():
            across.setDefaultSectionSize(COLUMN_PX)
            if len(seen) <= MOST_COLUMNS:
                across.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
                table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)


class _Chart(QStyledItemDelegate):
    """Each cell paints its point and its part of the line, which skips what is uncalibrated."""

    def __init__(self, series: Series, parent: QObject) -> None:
        super().__init__(parent)
        self._figures = series.figures
        values = [figure.value for figure in series.figures if figure]
        self._middle = (min(values) + max(values)) / 2
        self._range = max(max(values) - min(values), series.least_range)
        self._joined = [n for n, f in enumerate(series.figures) if f and f.mark != "*"]

    def paint(self, painter: QPainter | None, option: Any, index: QModelIndex) -> None:
        assert painter is not None
        cell, column = QRectF(option.rect), index.column()
        band = cell.adjusted(0, 21, 0, -7)

        def point(place: int) -> QPointF:
            figure = self._figures[place]
            rise = (figure.value - self._middle) / self._range if figure else 0.0
            return band.center() + QPointF((place - column) * cell.width(), -rise * band.height())

        painter.save()
        painter.setClipRect(cell)
        painter.setPen(pen(theme.BACKGROUND))
        line(painter, cell.left(), cell.top(), cell.right(), cell.top())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for earlier, later in zip(self._joined, self._joined[1:], strict=False):
            if earlier <= column <= later:
                style = Qt.PenStyle.SolidLine if later == earlier + 1 else Qt.PenStyle.DotLine
                painter.setPen(pen(theme.ACCENT, 1.5, style))
                painter.drawLine(point(earlier), point(later))
        if figure := self._figures[column]:
            here = point(column)
            painter.setPen(pen(theme.ACCENT, 1.5))
            painter.setBrush(QColor(theme.PAPER if figure.mark else theme.ACCENT))
            painter.drawEllipse(here, 3.5, 3.5)
            write(painter, figure.text, here.x(), here.y() - 12, theme.INK, size_px=13, bold=True)
        else:
            write(painter, wording.NOT_MEASURED, cell.center().x(), cell.top() + 12, theme.DISABLED)
        painter.restore()


def _column_name(seen: Seen) -> str:
    exam, _, heard = seen
    parts = [wording.site_name(heard.site)] if heard else []
    if exam.simulated:
        parts.append(tr("Simulated"))
    return "\n".join([wording.moment(exam.started_at), " · ".join(parts)])
