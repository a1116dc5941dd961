"""Two exams side by side, as before and after treatment, on the same time scale."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import (
    QDialog,
    QGridLayout,
    QHeaderView,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from hfscope.domain.exam import Exam
from hfscope.domain.report import Report
from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.gui.review.controls import fit_screen, reading_table, row
from hfscope.gui.review.view import ReviewView
from hfscope.reporting import theme, wording
from hfscope.reporting.figures import Seen, series_of, star_note, verdict
from hfscope.reporting.language import tr
from hfscope.reporting.plots.canvas import font

SIZE_PX = (1320, 690)
ROW_PX = 24


class CompareDialog(QDialog):
    """The earlier exam is on the left. Zoom and site follow; each side scrolls by itself."""

    def __init__(
        self, pair: Sequence[tuple[Exam, Report | None]], parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        first, second = pair
        dates = (first[0].started_at, second[0].started_at)
        later_first = dates[0] and dates[1] and dates[0].timestamp() > dates[1].timestamp()
        self._pair = (second, first) if later_first else (first, second)
        self.setWindowTitle(tr("Compare two exams"))
        self.views = (ReviewView(), ReviewView())
        self.table: QTableWidget = reading_table()
        self.note = plain_label(role="muted", wrap=True)
        self.warning = ToneLabel()
        close = QPushButton(tr("Close"))
        close.setAutoDefault(False)
        close.clicked.connect(self.reject)

        grid = QGridLayout(self)
        grid.setHorizontalSpacing(16)
        grid.addWidget(self.warning, 0, 0, 1, 2)
        for side, (view, (exam, report)) in enumerate(zip(self.views, self._pair, strict=True)):
            view.show_exam(exam, report)
            grid.addWidget(_header(exam, report), 1, side)
            grid.addWidget(view, 2, side)
            grid.setColumnStretch(side, 1)
        grid.addWidget(self.table, 3, 0, 1, 2)
        grid.addLayout(foot := row(self.note, close), 4, 0, 1, 2)
        foot.setStretch(0, 1)
        grid.setRowStretch(2, 1)

        self._following = False
        for side in (0, 1):
            self.views[side].time.sigXRangeChanged.connect(partial(self._zoom_alike, side))
            self.views[side].recording_changed.connect(partial(self._same_site, side))
            self.views[side].started_playing.connect(self.views[1 - side].player.stop)
        self._same_site(0)
        self._zoom_alike(0)
        self.warning.tell(self._mismatch(), theme.CAUTION)
        fit_screen(self, *SIZE_PX)
        self.views[0].setFocus()

    def _zoom_alike(self, side: int, *_range: object) -> None:
        if not self._following:  # or the shorter recording would limit the longer one's zoom
            self._following = True
            other = self.views[1 - side].time
            other.show_span(other.start_s, self.views[side].time.span_s)
            self._following = False

    def _same_site(self, side: int, _place: int = 0) -> None:
        chosen, other = self.views[side].recording, self.views[1 - side]
        sites = [recording.site for recording in self._pair[1 - side][0].recordings]
        if (
            chosen
            and chosen.site in sites
            and other.recording
            and other.recording.site != chosen.site
        ):
            other.select_recording(sites.index(chosen.site))
        self._fill_table()

    def _mismatch(self) -> str:
        one, other = (exam.patient for exam, _ in self._pair)
        ids, names = (
            {text.strip().casefold() for text in texts} - {""}
            for texts in ((one.patient_id, other.patient_id), (one.name, other.name))
        )
        differ = len(ids) > 1 or len(names) > 1
        return tr("The names or IDs differ: these may be two patients.") if differ else ""

    def _fill_table(self) -> None:
        seen: list[Seen] = [
            (exam, report, view.recording_report)
            for view, (exam, report) in zip(self.views, self._pair, strict=True)
        ]
        series, table = series_of(seen), self.table
        table.setRowCount(3)
        table.setColumnCount(len(series))
        table.setHorizontalHeaderLabels([f"{each.name}\n{each.unit}" for each in series])
        moments = [wording.moment(exam.started_at) for exam, _ in self._pair]
        table.setVerticalHeaderLabels([*moments, tr("Change")])
        for column, each in enumerate(series):
            before, after = each.figures
            texts = [figure.text if figure else wording.NOT_MEASURED for figure in each.figures]
            texts.append(before.change_to(after) if before and after else wording.NOT_MEASURED)
            for line, text in enumerate(texts):
                item = QTableWidgetItem(text)
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                item.setFont(font(bold=line == 2))
                table.setItem(line, column, item)
        across, down = table.horizontalHeader(), table.verticalHeader()
        assert across is not None and down is not None
        across.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        down.setMinimumSectionSize(ROW_PX)
        down.setDefaultSectionSize(ROW_PX)
        table.setFixedHeight(across.sizeHint().height() + 3 * ROW_PX + 2 * table.frameWidth())
        table.setVisible(bool(series))
        self.note.setText(star_note(series))


def _header(exam: Exam, report: Report | None) -> QWidget:
    who = plain_label(
        f"{wording.moment(exam.started_at)} · {wording.patient_title(exam.patient)[:80]}", wrap=True
    )
    who.setFont(font(bold=True))
    simulated, result, header = ToneLabel(wrap=False), ToneLabel(wrap=False), QWidget()
    header.setLayout(layout := row(who, simulated, result))
    layout.setStretch(0, 1)
    simulated.tell(tr("Simulated") if exam.simulated else "", theme.SIMULATED)
    result.tell(*verdict(report))
    return header
