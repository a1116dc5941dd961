"""A study's results, a row for each exam. A click on a heading sorts by it."""

from __future__ import annotations

import html
from collections.abc import Sequence
from pathlib import Path

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QTableWidget, QTableWidgetItem

from hfscope.domain.labels import labels_of
from hfscope.domain.measurements import MEASURES, value_of
from hfscope.domain.report import Report
from hfscope.reporting.figures import verdict
from hfscope.reporting.language import say, tr
from hfscope.reporting.wording import label_name

Cells = dict[str, str | float | None]


def cells_of(report: Report, default: Report | None) -> Cells:
    """With `default`, the default's result and probability stand beside this one's."""
    cells: Cells = {}
    for suffix, each in (("", report), (f" ({tr('default')})", default)):
        if each:
            sounds = (f.probability for f in each.findings if f.source == "heart_sound")
            cells[tr("Result") + suffix] = verdict(each)[0]
            cells[tr("Sound") + suffix] = _rounded(next(sounds, None), 2)
    for key, measure in MEASURES.items():
        value = value_of(report.recordings[0], key) if report.recordings else None
        cells[say(measure.name)] = (
            value if isinstance(value, str) else _rounded(value, measure.digits)
        )
    others = (f for f in report.findings if f.label not in labels_of("heart_sound"))
    return cells | {label_name(f.label): _rounded(f.probability, 2) for f in others}


def _rounded(value: float | None, digits: int) -> float | None:
    return None if value is None else round(value, digits)


class ResultsTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self._names: list[QTableWidgetItem] = []
        self._headings: list[str] = []
        self.setAccessibleName(tr("Results"))
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setTextElideMode(Qt.TextElideMode.ElideLeft)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)

    @property
    def place(self) -> int | None:
        """The chosen exam's place in the study, however the rows are sorted."""
        item = self.item(self.currentRow(), 0)
        return item.data(Qt.ItemDataRole.UserRole) if item else None

    def list_exams(self, names: Sequence[str]) -> None:
        self.setSortingEnabled(False)
        self.setRowCount(0)
        self.setColumnCount(0)
        self._names, self._headings = [], []
        self.setRowCount(len(names))
        self._column(tr("Exam"))
        for place, name in enumerate(names):
            self._names.append(item := QTableWidgetItem(Path(name).name))
            item.setToolTip(html.escape(name))
            item.setData(Qt.ItemDataRole.UserRole, place)
            self.setItem(place, 0, item)
        self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)

    def show_cells(self, place: int, cells: Cells) -> None:
        self.setSortingEnabled(False)
        for heading in dict.fromkeys([*self._headings[1:], *cells]):
            item = QTableWidgetItem()
            item.setData(Qt.ItemDataRole.DisplayRole, cells.get(heading))
            self.setItem(self._names[place].row(), self._column(heading), item)
        self.setSortingEnabled(True)

    def step(self, by: int) -> None:
        self.selectRow(min(max(self.currentRow() + by, 0), self.rowCount() - 1))

    def _column(self, heading: str) -> int:
        if heading not in self._headings:
            self._headings.append(heading)
            self.setColumnCount(len(self._headings))
            self.setHorizontalHeaderLabels(self._headings)
            wide = len(self._headings) == 1 or heading.startswith(tr("Result"))
            self.setColumnWidth(
                len(self._headings) - 1, 150 if wide else 12 + 8 * max(len(heading), 8)
            )
        return self._headings.index(heading)
