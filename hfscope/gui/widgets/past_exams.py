"""Search the archive, and open an exam with one click."""

from __future__ import annotations

from functools import partial

from PyQt5.QtCore import QSize, QTimer, pyqtSignal
from PyQt5.QtWidgets import QFrame, QLineEdit, QVBoxLayout

from hfscope.gui.controls import button, row
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.labels import plain_label
from hfscope.gui.widgets.exam_list import ExamList
from hfscope.records.archive.entry import Entry
from hfscope.reporting.language import tr
from hfscope.workflow.session import Allowed

MOST_LISTED = 200
LOOK_EVERY_MS = 2000


class _YieldingList(ExamList):
    """Asks for its least height, so that the column scrolls only when even that does not fit."""

    def sizeHint(self) -> QSize:
        return self.minimumSize()


class PastExams(QFrame):
    chosen = pyqtSignal(object)

    def __init__(self, controller: ExamController) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._controller = controller
        self.search = QLineEdit()
        self.search.setPlaceholderText(tr("Name, ID or date"))
        self.search.setAccessibleName(tr("Search past exams"))
        self.search.setClearButtonEnabled(True)
        self.list = _YieldingList(tr("Past exams"))
        self.remark = plain_label(role="muted", wrap=True)
        self.compare = button(tr("Compare"), tip=tr("Beside another exam of this patient"))
        self.trend = button(tr("Trend"), tip=tr("This patient's exams over time"))
        self.more = button(tr("Edit") + " ▾")
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 8, 10, 8)
        column.setSpacing(5)
        column.addLayout(row(plain_label(tr("Past exams"), role="heading"), self.search))
        column.addWidget(self.list, 1)
        column.addWidget(self.remark)
        column.addLayout(row(self.compare, self.trend, self.more))
        self.search.textChanged.connect(self.refresh)
        self.search.returnPressed.connect(self.list.setFocus)
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)
        self._stamp = ""
        watch = QTimer(self)
        watch.timeout.connect(self._refresh_if_changed)
        watch.start(LOOK_EVERY_MS)
        self.refresh()

    def _refresh_if_changed(self) -> None:
        """The server, or another window, may share the archive."""
        if self._controller.archive.stamp() != self._stamp:
            self.refresh()

    def refresh(self) -> None:
        self._stamp = self._controller.archive.stamp()
        text = self.search.text()
        asked = partial(self._controller.archive.search, text, MOST_LISTED)
        self._controller.look_up(asked, partial(self._found, text), self)

    def show_allowed(self, allowed: Allowed) -> None:
        self.list.setEnabled(allowed.leave)
        self.compare.setEnabled(allowed.look_back and allowed.share and allowed.print)
        self.trend.setEnabled(allowed.look_back)
        self.more.setEnabled(allowed.leave)
        self._mark_open_exam()

    def _found(self, text: str, entries: list[Entry]) -> None:
        if text != self.search.text():
            return
        self.list.show_entries(entries)
        self._mark_open_exam()
        remark = ""
        if not entries:
            remark = tr("No exam matches.") if text.strip() else tr("Saved exams appear here.")
        elif len(entries) == MOST_LISTED:
            remark = tr("The latest {n}. Search for older ones.", n=MOST_LISTED)
        self.remark.setText(remark)
        self.remark.setVisible(bool(remark))

    def _choose(self) -> None:
        if entry := self.list.entry:
            self.chosen.emit(entry)
        self._mark_open_exam()

    def _mark_open_exam(self) -> None:
        """The highlight is on the exam that the window shows, also after a cancelled choice."""
        paths = [entry.path for entry in self.list.entries]
        path = self._controller.session.path
        self.list.setCurrentRow(paths.index(path) if path in paths else -1)
