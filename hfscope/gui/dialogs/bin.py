"""Deleted exams, any of which can be put back."""

from __future__ import annotations

from functools import partial

from PyQt5.QtWidgets import QWidget

from hfscope.domain.errors import HfscopeError
from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.dialogs.question import complain
from hfscope.gui.dialogs.waiting import wait_for
from hfscope.gui.labels import plain_label
from hfscope.gui.widgets.exam_list import ExamList
from hfscope.records.archive.store import Archive
from hfscope.reporting.language import tr


class BinDialog(Dialog):
    def __init__(self, parent: QWidget, archive: Archive) -> None:
        super().__init__(parent, tr("Bin"))
        self._archive = archive
        self.remark = plain_label(wrap=True)
        self.list = ExamList(tr("Bin"))
        self.list.setMinimumHeight(280)
        self.column.addWidget(self.remark)
        self.column.addWidget(self.list)
        self.add_button(tr("Close"), self.reject)
        self.restore = self.add_button(tr("Restore"), self._restore, default=True)
        self._refresh()

    def _refresh(self) -> None:
        entries = wait_for(self, tr("Reading…"), self._archive.binned)
        self.list.show_entries(entries)
        self.list.setCurrentRow(0)
        self.restore.setEnabled(bool(entries))
        kept = tr("Deleted exams stay here until they are restored.")
        self.remark.setText(kept if entries else tr("The bin is empty."))

    def _restore(self) -> None:
        if entry := self.list.entry:
            try:
                wait_for(self, tr("Saving…"), partial(self._archive.restore, entry.path))
            except HfscopeError as error:
                complain(self, error)
            self._refresh()
