"""An exam's log of corrections: when, by which account, and from what to what."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from PyQt5.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.labels import plain_label
from hfscope.records.archive.changes import Change
from hfscope.reporting import wording
from hfscope.reporting.language import tr


class ChangesDialog(Dialog):
    def __init__(self, parent: QWidget, changes: Sequence[Change]) -> None:
        super().__init__(parent, tr("Change log"), 760 if changes else 420)
        headings = [tr("When"), tr("Account"), tr("What"), tr("Before"), tr("After")]
        self.table = QTableWidget(len(changes), len(headings))
        self.table.setHorizontalHeaderLabels(headings)
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.setMinimumHeight(280)
        for row, change in enumerate(changes):
            for column, cell in enumerate(_cells(change)):
                self.table.setItem(row, column, QTableWidgetItem(cell))
        across, down = self.table.horizontalHeader(), self.table.verticalHeader()
        if across and down:
            across.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
            for column in (3, 4):
                across.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
            down.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
            down.hide()
        unchanged = tr("This exam has not been changed since it was saved.")
        self.column.addWidget(self.table if changes else plain_label(unchanged, wrap=True))
        self.add_button(tr("Close"), self.reject, default=True)


def _cells(change: Change) -> tuple[str, ...]:
    what = {
        "deleted": tr("Deleted"),
        "restored": tr("Restored"),
        "recovered": tr("Recovered"),
        "recordings": tr("Recordings"),
        "started_at": tr("Start of the exam"),
    }.get(change.field, wording.field_name(change.field))
    values = (_value(change.field, value) for value in (change.before, change.after))
    return wording.moment(change.at), change.user, what, *values


def _value(field: str, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, list):
        return "\n".join(_value(field, item) for item in value)
    if isinstance(value, float):
        return f"{value:.10g}"
    match field:
        case "patient.sex":
            return wording.sex_name(value)
        case "clinical.diagnosis":
            return wording.diagnosis_name(value)
        case "clinical.peptide":
            return "{kind} {bound}{value:.10g} {unit}".format(**value)
        case "recordings":
            return wording.site_name(value["site"])
        case "newborn.oximetry":
            return wording.saturations(value["right_hand_percent"], value["foot_percent"])
    return str(value)
