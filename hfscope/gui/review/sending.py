"""Sending an exam to the hospital's DICOM archive, and trying the outbox again later."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import Any

from PyQt5.QtCore import QObject, Qt, QTimer, pyqtSignal
from PyQt5.QtWidgets import QDialog, QPushButton, QVBoxLayout, QWidget

from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Exam
from hfscope.domain.report import Report
from hfscope.gui.background import Worker
from hfscope.gui.dialogs.question import ask
from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.gui.review.controls import row
from hfscope.gui.review.destination_form import DestinationForm
from hfscope.records.dicom.destination import Destination, load_destination, save_destination
from hfscope.records.dicom.outbox import Delivery, Outbox
from hfscope.reporting import theme, wording
from hfscope.reporting.language import current_language, say, tr
from hfscope.reporting.plots.canvas import font

FIRST_RETRY_MS = 5_000
RETRY_MS = 60_000
WIDTH_PX = 600


def dicom_installed() -> bool:
    return all(find_spec(name) for name in ("pydicom", "pynetdicom"))


def send_exam(exam: Exam | None, report: Report | None, parent: QWidget | None = None) -> None:
    """Without an exam, the dialog serves for the destination and the outbox alone."""
    dialog = SendDialog(exam, report, parent)
    dialog.exec()
    dialog.deleteLater()


class SendDialog(QDialog):
    """Nothing is sent before Send is pressed. Closing it does not stop a sending under way."""

    def __init__(
        self, exam: Exam | None, report: Report | None, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self._parcel = (exam, report) if exam and report else None
        self._outbox = Outbox()
        self._worker = Worker(self)
        weakref.finalize(self, self._worker.close)
        self.setWindowTitle(tr("Send to a DICOM archive"))
        self.setWindowFlag(Qt.WindowType.WindowContextHelpButtonHint, False)

        self.where = plain_label(wrap=True)
        self.form = DestinationForm(load_destination())
        self.status = ToneLabel()
        self.waiting = plain_label(wrap=True)
        self.change = _push(tr("Change…"), self._edit)
        self.check = _push(tr("Save and test"), self._check)
        self.forget = _push(tr("Remove"), self._forget)
        self.retry = _push(tr("Try again"), self._retry)
        self.discard = _push(tr("Discard…"), self._discard)
        self.send = _push(tr("Send"), self._send)
        self.close_button = _push(tr("Close"), self.reject)
        self.send.setDefault(True)
        self._editing = load_destination() is None
        self._lay_out()
        self._refresh()
        if not dicom_installed():
            advice = tr(
                'Sending needs the DICOM extra. In the checkout, run: pip install ".[dicom]"'
            )
            self.status.tell(advice, theme.CAUTION)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def _lay_out(self) -> None:
        layout = QVBoxLayout(self)
        layout.setSpacing(8)
        if self._parcel:
            exam = self._parcel[0]
            who = f"{wording.whose(exam)} · {wording.moment(exam.started_at)}"
            title = plain_label(who, wrap=True)
            title.setFont(font(16, bold=True))
            layout.addWidget(title)
            what = tr("The ECG, the heart sound and the PDF report are sent, with name and ID.")
            layout.addWidget(plain_label(what, role="muted", wrap=True))
            for text, tone in _cautions(exam):
                layout.addWidget(note := ToneLabel())
                note.tell(text, tone)
        top, bottom = row(self.where, self.change), row(self.waiting, self.retry, self.discard)
        top.setStretch(0, 1)
        bottom.setStretch(0, 1)
        layout.addLayout(top)
        layout.addWidget(self.form)
        layout.addWidget(self.status)
        layout.addLayout(bottom)
        layout.addStretch()
        layout.addLayout(row(self.check, self.forget, None, self.close_button, self.send))
        self.setMinimumWidth(WIDTH_PX)

    def _refresh(self) -> None:
        destination, waiting = load_destination(), self._outbox.waiting()
        self.where.setText(_where(destination))
        self.waiting.setText(tr("Exams waiting in the outbox: {n}", n=waiting))
        shown = {
            self.form: self._editing,
            self.check: self._editing,
            self.forget: self._editing and destination is not None,
            self.change: not self._editing,
            self.waiting: waiting > 0,
            self.retry: waiting > 0 and destination is not None,
            self.discard: waiting > 0,
            self.send: self._parcel is not None,
        }
        for widget, visible in shown.items():
            widget.setVisible(visible)
            widget.setEnabled(not self.busy and dicom_installed())
        if self.isVisible():
            self._fit()

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._fit()

    def _fit(self) -> None:
        if layout := self.layout():  # Qt does not grow a window for text that wraps
            layout.activate()
            self.resize(self.width(), layout.totalHeightForWidth(self.width()))

    def _edit(self) -> None:
        self._editing = True
        self._refresh()
        self.form.host.setFocus()

    def _saved_destination(self) -> Destination | None:
        try:
            if self._editing:
                save_destination(self.form.destination())
        except HfscopeError as error:
            self._failed(error)
            return None
        return load_destination()

    def _check(self) -> None:
        if destination := self._saved_destination():
            self._start(partial(_echo, destination), self._answered, tr("Calling the archive…"))

    def _send(self) -> None:
        if self._parcel and (destination := self._saved_destination()):
            job = partial(_deliver, self._outbox, destination, *self._parcel, current_language())
            self._start(job, self._sent, tr("Sending…"))

    def _retry(self) -> None:
        if destination := self._saved_destination():
            self._start(partial(self._outbox.flush, destination), self._retried, tr("Sending…"))

    def _forget(self) -> None:
        self._start(partial(save_destination, None), self._cleared, "")

    def _discard(self) -> None:
        question = tr("Discard the exams that wait to be sent? Saved exams stay saved.")
        if ask(self, question, yes=tr("Keep them"), drop=tr("Discard")) is False:
            self._start(self._outbox.discard, self._cleared, "")

    def _start(self, job: Callable[[], Any], done: Callable[[Any], None], doing: str) -> None:
        self._worker.run(job, done, self._failed)
        self._tell(doing, theme.NOTE)

    def _answered(self, _nothing: None) -> None:
        self._editing = False
        self._tell(tr("The archive answers, and takes ECGs, sounds and reports."), theme.CLEAR)

    def _cleared(self, _nothing: None) -> None:
        self._tell("", theme.NOTE)

    def _sent(self, delivery: Delivery) -> None:
        if self._parcel and not self._outbox.holds(self._parcel[0].exam_id):
            self._editing = False
            self._tell(tr("The archive has stored this exam."), theme.CLEAR)
            self.close_button.setDefault(True)
            self.close_button.setFocus()
        else:
            self._retried(delivery)

    def _retried(self, delivery: Delivery) -> None:
        if delivery.problem:
            text = tr(
                "Not stored yet. {problem} hfscope keeps trying while it is open.",
                problem=delivery.problem,
            )
            self._tell(text, theme.CAUTION)
        else:
            self._tell(tr("Exams stored now: {n}", n=delivery.stored), theme.CLEAR)

    def _failed(self, error: Exception) -> None:
        expected = isinstance(error, HfscopeError)
        self._tell(say(error.args[0]) if expected else tr("Sending failed."), theme.ALARM)

    def _tell(self, text: str, tone: theme.Tone) -> None:
        self.status.tell(text, tone)
        self._refresh()


class OutboxRetry(QObject):
    """Tries the outbox soon after start-up, then every minute. `waiting` counts what is left."""

    waiting = pyqtSignal(int)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._worker = Worker(self)
        weakref.finalize(self, self._worker.close)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self.retry)
        self._timer.start(FIRST_RETRY_MS)

    def retry(self) -> None:
        self._timer.start(RETRY_MS)
        if not self._worker.busy:
            self._worker.run(_retry_outbox, self.waiting.emit)


def _retry_outbox() -> int:
    outbox, destination = Outbox(), load_destination()
    if destination and dicom_installed():
        outbox.flush(destination)
    return outbox.waiting()


def _echo(destination: Destination) -> None:
    from hfscope.records.dicom.link import echo

    echo(destination)


def _deliver(
    outbox: Outbox, destination: Destination, exam: Exam, report: Report, language: str
) -> Delivery:
    from hfscope.reporting.pdf.dicom_copy import queue_dicom_copy

    queue_dicom_copy(outbox, exam, report, language)
    return outbox.flush(destination)


def _push(text: str, clicked: Callable[[], None]) -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.clicked.connect(clicked)
    return made


def _where(destination: Destination | None) -> str:
    if destination is None:
        return tr("No archive is set yet. Its administrator can give you these details.")
    title, address = destination.called_ae, destination.address
    if destination.tls:
        return tr("To {title} at {address}, encrypted", title=title, address=address)
    return tr("To {title} at {address}, not encrypted", title=title, address=address)


def _cautions(exam: Exam) -> list[tuple[str, theme.Tone]]:
    cautions = []
    if exam.simulated:
        cautions.append((tr("Simulated data, not a patient."), theme.SIMULATED))
    if not exam.patient.patient_id.strip():
        text = tr("There is no patient ID, so the archive cannot file this with the patient.")
        cautions.append((text, theme.CAUTION))
    return cautions
