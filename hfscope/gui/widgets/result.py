"""The result: one sentence, then its evidence, then the measurements."""

from __future__ import annotations

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import (
    QFrame,
    QGridLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from hfscope.domain.report import Finding, Oximetry, RecordingReport, Report
from hfscope.gui.controls import row, scroll_by_touch
from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.reporting import theme, wording
from hfscope.reporting.language import say, tr
from hfscope.workflow.session import Session


class ResultPanel(QScrollArea):
    retry_asked = pyqtSignal()
    model_asked = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(tr("Result"))
        scroll_by_touch(self)
        self._shown: object = None
        self._column = QVBoxLayout()

    def text(self) -> str:
        """Everything that the panel says, a line to each label."""
        page = self.widget()
        return "\n".join(label.text() for label in page.findChildren(QLabel)) if page else ""

    def show_session(self, session: Session, index: int) -> None:
        """`index` is the recording whose measurements are shown."""
        blank = not (session.has_content or session.exam.clinical.peptide)
        state = (
            session.ticket,
            session.report,
            session.failure,
            session.warning,
            session.recording,
            blank,
        )
        if (*state, session.site, index) == self._shown:
            return
        self._shown = (*state, session.site, index)
        page = QWidget()
        page.setObjectName("page")
        page.setStyleSheet(f"#page {{ background: {theme.PAPER} }}")
        self._column = QVBoxLayout(page)
        self._column.setContentsMargins(10, 10, 10, 10)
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

    def _waiting(self) -> None:
        self._heading(tr("Analysing…"))
        bar = QProgressBar()
        bar.setRange(0, 0)
        self._column.addWidget(bar)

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
        decision = report.screening or report.triage
        if report.simulated:
            self._note(tr("Simulated data, not a patient."), theme.SIMULATED)
        self._decision(report)
        missing = [site for site in session.route if site not in session.recorded_sites]
        if session.site in missing and session.exam.recordings:
            done, total = len(session.route) - len(missing), len(session.route)
            self._note(tr("So far {done} of {total} sites.", done=done, total=total), theme.NOTE)
        if decision.reasons:
            self._heading(tr("Evidence"))
        for reason in decision.reasons:
            self._line(say(reason), "•")
        if not report.recordings:
            return
        shown = report.recordings[min(index, len(report.recordings) - 1)]
        self._measurements(shown, report.mode)
        self._quality(shown, said=decision.reasons)
        for finding in report.findings:
            self._finding(finding, said=(*decision.reasons, *shown.quality.reasons))

    def _decision(self, report: Report) -> None:
        title = wording.level_name(wording.level_of(report))
        summary = (report.screening or report.triage).summary
        self._verdict(title, say(summary), wording.tone_of(report))

    def _verdict(self, title: str, sentence: str, tone: theme.Tone) -> None:
        box = QFrame()
        box.setObjectName("verdict")
        box.setStyleSheet(
            f"#verdict {{ background: {tone.wash}; border-left: 5px solid {tone.ink} }}"
        )
        headline = plain_label(f"{tone.symbol} {title}", wrap=True)
        headline.setStyleSheet(f"color: {tone.ink}; font-size: 19px; font-weight: 600")
        inside = QVBoxLayout(box)
        inside.addWidget(headline)
        inside.addWidget(plain_label(sentence, wrap=True))
        self._column.addWidget(box)

    def _measurements(self, recording: RecordingReport, mode: str) -> None:
        at_site = tr("Measurements: {site}", site=wording.site_name(recording.site))
        self._heading(at_site if recording.site else tr("Measurements"))
        rows = [*wording.measurement_rows(recording, mode), *_sensor_rows(recording.oximetry)]
        self._table([(name, value, spread and f"IQR {spread}") for name, value, spread in rows])
        if any(spread for _, _, spread in rows):
            self._line(tr("IQR is the spread of the middle half of the beats."), role="muted")

    def _quality(self, recording: RecordingReport, said: tuple[str, ...]) -> None:
        self._heading(tr("Signal quality"))
        quality = recording.quality
        self._table(
            [
                (tr("Heart sound"), wording.grade_name(quality.pcg), ""),
                (tr("ECG"), wording.grade_name(quality.ecg), ""),
            ]
        )
        for reason in quality.reasons:
            if reason not in said:
                self._line(say(reason), "•")

    def _finding(self, finding: Finding, said: tuple[str, ...]) -> None:
        self._heading(wording.label_name(finding.label))
        self._line(wording.finding_answer(finding))
        if finding.murmur:
            details = wording.murmur_details(finding.murmur)
            self._table([(name, value, "") for name, value in details])
        for reason in finding.reasons:
            if reason not in said:
                self._line(say(reason), "•")
        self._line(tr("Model: {model}", model=finding.model), role="muted")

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

    def _note(self, text: str, tone: theme.Tone) -> None:
        note = ToneLabel()
        self._column.addWidget(note)
        note.tell(text, tone)

    def _line(self, text: str, bullet: str = "", role: str = "") -> None:
        line = row()
        if bullet:
            line.addWidget(plain_label(bullet, role="muted"), 0, Qt.AlignmentFlag.AlignTop)
        label = plain_label(text, role=role, wrap=True)
        label.setAlignment(Qt.AlignmentFlag.AlignTop)
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        line.addWidget(label, 1)
        self._column.addLayout(line)


def _sensor_rows(light: Oximetry | None) -> list[tuple[str, str, str]]:
    if light is None:
        return []
    rows = (
        ("SpO2" if light.calibrated else tr("SpO2, uncalibrated"), light.spo2_percent, ".0f", "%"),
        (tr("Pulse"), light.pulse_bpm, ".0f", tr("bpm")),
        (tr("Perfusion"), light.perfusion_percent, ".1f", "%"),
    )
    return [
        (name, wording.NOT_MEASURED if value is None else f"{value:{digits}} {unit}", "")
        for name, value, digits, unit in rows
    ]
