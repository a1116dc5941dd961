"""The result: alerts, verdict, next step and tiles, with the evidence folded below them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import (
    QFrame,
    QGridLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from hfscope.domain.report import RecordingReport, Report
from hfscope.gui.controls import row, scroll_by_touch
from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.gui.widgets.tiles import Tiles
from hfscope.reporting import theme, wording
from hfscope.reporting.language import say, tr
from hfscope.reporting.plots.canvas import font
from hfscope.reporting.tiles import tiles_of
from hfscope.workflow.session import Session


class ResultPanel(QScrollArea):
    """The first four parts fit without scrolling. An open fold scrolls by itself, below them."""

    retry_asked = pyqtSignal()
    cancel_asked = pyqtSignal()
    model_asked = pyqtSignal()
    tile_tapped = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        _scroll_downwards(self)
        self.setAccessibleName(tr("Result"))
        self.tiles: Tiles | None = None
        self.folds: dict[str, QPushButton] = {}
        self._unfolded: set[str] = set()
        self._shown: object = None
        self._progress: tuple[QLabel, QProgressBar, QPushButton] | None = None
        self._column = QVBoxLayout()

    def text(self) -> str:
        """Everything that the panel says, folded or not, a line to each label."""
        page = self.widget()
        return "\n".join(label.text() for label in page.findChildren(QLabel)) if page else ""

    def show_session(self, session: Session, index: int) -> None:
        """`index` is the recording whose measurements are shown."""
        report = session.report or session.warning
        blank = not (session.has_content or session.exam.clinical.peptide or _says_much(report))
        state = (session.ticket, session.report, session.failure, session.warning, blank)
        shown = (*state, session.recording, session.site, index, session.exam.clinical.crackles)
        if shown == self._shown:
            return
        self._shown, self.tiles, self.folds, self._progress = shown, None, {}, None
        page = self._page()
        self._column.setContentsMargins(8, 8, 8, 4)
        for alert in wording.alert_lines(report) if report else ():
            self._note(alert, theme.ALERT).setFont(font(15, bold=True))
        if session.recording:
            self._heading(tr("Recording"))
            self._line(tr("Hold the stethoscope still, and keep the room quiet."))
        elif blank:
            self._first_steps(session)
        elif session.failure:
            self._failure(session.failure, session.warning)
        elif session.report is None:
            self._waiting()
        else:
            self._report(session, session.report, index)
        if not self.folds:
            self._column.addStretch()
        if old := self.takeWidget():
            old.deleteLater()  # its button may be what caused this call
        self.setWidget(page)

    def _first_steps(self, session: Session) -> None:
        self._heading(tr("No result yet"))
        self._line(tr("Attach the ECG electrodes and place the stethoscope."), "1.")
        self._line(tr("Wait until the signals are good."), "2.")
        self._line(tr("Press Start acquisition, or the space bar."), "3.")
        if session.exam.mode == "newborn":
            self._line(tr("Add the oximetry of the right hand and of a foot."), "4.")
        self._line(tr("The form can be filled in afterwards."), role="muted")

    def show_progress(self, stage: str, share: float) -> None:
        if self._progress:
            line, bar, cancel = self._progress
            line.setText(say(stage))
            bar.setRange(0, 100)
            bar.setValue(round(100 * share))
            cancel.show()

    def _waiting(self) -> None:
        self._heading(tr("Analysing…"))
        self._progress = _, bar, cancel = plain_label(), QProgressBar(), QPushButton(tr("Cancel"))
        for widget in self._progress:
            self._column.addWidget(widget)
        bar.setRange(0, 0)
        cancel.hide()  # until it proves to be long
        cancel.clicked.connect(self.cancel_asked)

    def _failure(self, message: str, warning: Report | None) -> None:
        if warning:
            self._decision(warning)
        self._verdict(tr("The analysis failed"), say(message), theme.NEUTRAL)
        self._line(tr("The recording is kept, and can be saved."), role="muted")
        again = QPushButton(tr("Analyse again"))
        again.clicked.connect(self.retry_asked)
        model = QPushButton(tr("Model…"))
        model.clicked.connect(self.model_asked)
        self._column.addLayout(row(again, model))

    def _report(self, session: Session, report: Report, index: int) -> None:
        self._decision(report)
        self.tiles = Tiles(tiles_of(session.exam, report))
        self.tiles.tapped.connect(self.tile_tapped)
        self._column.addWidget(self.tiles)
        notes = [tr("Simulated data, not a patient.")] if report.simulated else []
        # Sites that were recorded at once share an ECG, and count once.
        takes = {one.r_peaks_s or n: one.duration_s for n, one in enumerate(report.recordings)}
        if seconds := sum(takes.values()):
            notes.append(tr("{length} recorded.", length=wording.length_text(seconds)))
        missing = [site for site in session.route if site not in session.recorded_sites]
        if session.site in missing and session.exam.recordings:
            done, total = len(session.route) - len(missing), len(session.route)
            notes.append(tr("So far {done} of {total} sites.", done=done, total=total))
        self._line(" ".join(notes), role="muted")
        self._column.addWidget(below := QScrollArea(), 1)
        _scroll_downwards(below)
        below.setFrameShape(QFrame.Shape.NoFrame)
        below.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        below.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        below.setMinimumHeight(84)
        page = self._page()
        for review in reversed(session.exam.reviews):
            self._note(wording.review_text(review), theme.NOTE)
        for group, reasons in wording.grouped_reasons(report).items():
            with self._fold(group, len(reasons)):
                for reason in reasons:
                    self._line(reason, "•")
        if report.recordings:
            with self._fold(tr("Measurements")):
                self._measurements(
                    report, report.recordings[min(index, len(report.recordings) - 1)]
                )
        with self._fold(tr("Sources")):
            for name, version in report.versions.items():
                self._line(f"{name} {version}", "•")
        self._column.addStretch()
        below.setWidget(page)

    def _page(self) -> QWidget:
        """What is added from now on goes into it."""
        page = QWidget()
        page.setObjectName("page")
        page.setStyleSheet(f"#page {{ background: {theme.PAPER} }}")
        self._column = QVBoxLayout(page)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(4)
        return page

    @contextmanager
    def _fold(self, name: str, count: int = 0) -> Iterator[None]:
        outer, title = self._column, f"{name} ({count})" if count else name
        head = self.folds[name] = QPushButton()
        head.setFlat(True)
        head.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        head.setStyleSheet("text-align: left; border: none; min-height: 24px; padding: 0")
        outer.addWidget(head)
        outer.addWidget(body := self._page())

        def show(turn: bool) -> None:
            self._unfolded ^= {name} if turn else set()
            body.setVisible(name in self._unfolded)
            head.setText(f"{'▾' if name in self._unfolded else '▸'} {title}")

        head.clicked.connect(lambda: show(True))
        yield
        show(False)
        self._column = outer

    def _decision(self, report: Report) -> None:
        title = wording.level_name(wording.level_of(report))
        summary = (report.screening or report.triage).summary
        self._verdict(title, say(summary), wording.tone_of(report), wording.next_step(report))

    def _verdict(self, title: str, sentence: str, tone: theme.Tone, next_step: str = "") -> None:
        box = QFrame()
        box.setObjectName("verdict")
        box.setStyleSheet(
            f"#verdict {{ background: {tone.wash}; border-left: 5px solid {tone.ink} }}"
        )
        headline = plain_label(f"{tone.symbol} {title}", wrap=True)
        headline.setStyleSheet(f"color: {tone.ink}; font-size: 19px; font-weight: 600")
        inside = QVBoxLayout(box)
        inside.setContentsMargins(10, 5, 6, 6)
        inside.setSpacing(3)
        inside.addWidget(headline)
        inside.addWidget(plain_label(sentence, wrap=True))
        if next_step:
            inside.addWidget(step := plain_label(next_step, wrap=True))
            step.setStyleSheet("font-weight: 600")
        self._column.addWidget(box)

    def _measurements(self, report: Report, recording: RecordingReport) -> None:
        self._line(wording.recording_line(recording))
        rows = wording.detail_rows(recording, report.mode)
        self._table(rows)
        if any(spread for _, _, spread in rows):
            self._line(tr("IQR is the spread of the middle half of the beats."), role="muted")
        for finding in report.findings:
            self._line(wording.finding_line(finding), "•")

    def _table(self, rows: list[tuple[str, str, str]]) -> None:
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        for line, (name, value, remark) in enumerate(rows):
            figure = plain_label(value)
            figure.setStyleSheet("font-weight: 600")
            grid.addWidget(plain_label(name, wrap=True), line, 0)
            grid.addWidget(figure, line, 1, Qt.AlignmentFlag.AlignRight)
            if remark:
                grid.addWidget(plain_label(remark, role="muted"), line, 2)
        self._column.addLayout(grid)

    def _heading(self, text: str) -> None:
        if self._column.count():
            self._column.addSpacing(4)
        self._column.addWidget(plain_label(text, role="heading", wrap=True))

    def _note(self, text: str, tone: theme.Tone) -> ToneLabel:
        note = ToneLabel()
        self._column.addWidget(note)
        note.tell(text, tone)
        return note

    def _line(self, text: str, bullet: str = "", role: str = "") -> None:
        line = row()
        if bullet:
            line.addWidget(plain_label(bullet, role="muted"), 0, Qt.AlignmentFlag.AlignTop)
        label = plain_label(text, role=role, wrap=True)
        label.setAlignment(Qt.AlignmentFlag.AlignTop)
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        line.addWidget(label, 1)
        self._column.addLayout(line)


def _says_much(report: Report | None) -> bool:
    """Whether the form alone has given a result that must not wait for a recording."""
    return report is not None and not report.screening and report.triage.level != "cannot_assess"


def _scroll_downwards(area: QScrollArea) -> None:
    area.setWidgetResizable(True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    scroll_by_touch(area)
