"""Saved exams as a list: whose, when, and with what result."""

from __future__ import annotations

from collections.abc import Sequence

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QAbstractItemView, QListWidget

from hfscope.gui.controls import scroll_by_touch
from hfscope.records.archive.entry import Entry
from hfscope.reporting.entries import describe


class ExamList(QListWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.entries: Sequence[Entry] = ()
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setMinimumHeight(90)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setStyleSheet("QListWidget { font-size: 13px } QListWidget::item { padding: 3px 0 }")
        scroll_by_touch(self)

    @property
    def entry(self) -> Entry | None:
        return self.entries[self.currentRow()] if self.selectedItems() else None

    def show_entries(self, entries: Sequence[Entry]) -> None:
        self.clear()
        self.entries = entries
        self.addItems(map(describe, entries))
