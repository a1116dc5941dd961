"""The right-hand column: where to listen, whose result this is, the result, and what to do next."""

from __future__ import annotations

from pathlib import Path

from PyQt5.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from hfscope.gui.actions.all import Actions
from hfscope.gui.controls import button, row
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.labels import plain_label, restyle
from hfscope.gui.widgets.result import ResultPanel
from hfscope.gui.widgets.site_guide import SiteGuide
from hfscope.reporting.language import tr
from hfscope.reporting.wording import moment, whose
from hfscope.workflow.session import Allowed, Session


class OutcomeColumn(QWidget):
    def __init__(self, controller: ExamController, user_actions: Actions) -> None:
        super().__init__()
        self.guide = SiteGuide()
        self.guide.site_chosen.connect(user_actions.capture.choose_site)
        self.whose, self.when = plain_label(role="heading"), plain_label(role="muted")
        self.whose.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.result = ResultPanel()
        self.result.retry_asked.connect(controller.analyse)
        self.result.cancel_asked.connect(controller.cancel_analysis)
        controller.progressed.connect(self.result.show_progress)
        self.result.model_asked.connect(user_actions.equipment.choose_model)
        self.retake = button(tr("Retake a site…"))
        self.save = button("", user_actions.save, "Ctrl+S")
        self.pdf = button("PDF", user_actions.sharing.write_pdf, "Ctrl+P")
        self.print = button(tr("Print"), user_actions.sharing.print_report)
        self.export = button(tr("Export"), user_actions.sharing.export)
        self.send = button(
            tr("Send"), user_actions.sharing.send, tr("To the hospital's DICOM archive")
        )
        title = row(self.whose, self.when)
        title.setStretch(0, 1)
        actions = row(self.save, self.pdf, self.print, self.export, self.send)
        actions.setStretch(0, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.guide)
        column.addLayout(title)
        column.addWidget(self.result, 1)
        column.addWidget(self.retake)
        column.addLayout(actions)

    def show_session(
        self, session: Session, allowed: Allowed, index: int, *, live: bool, all_at_once: bool
    ) -> None:
        exam = session.exam
        # An alert keeps the room: the Start button names the next site too.
        alerted = bool(session.report and session.report.alerts)
        self.guide.setVisible(live and session.takes_more_sites and not alerted)
        self.guide.show_session(session, allowed, all_at_once)
        self.retake.setVisible(not live and allowed.choose_site and len(session.route) > 1)
        unnamed = not (exam.patient.name or exam.patient.patient_id)
        from_file = session.origin == "file" and exam.source
        title = Path(str(exam.source)).name if unnamed and from_file else whose(exam)
        self.whose.setText(" ".join(title.split()))
        self.when.setText(moment(exam.started_at) if exam.started_at else "")
        self.result.show_session(session, index)
        saved = session.saved and not session.recording
        self.save.setText(f"✓ {tr('Saved')}" if saved else tr("Save"))
        restyle(self.save, "role", "primary" if session.unsaved else "")
        self.save.setEnabled(allowed.save)
        self.pdf.setEnabled(allowed.print)
        self.print.setEnabled(allowed.print)
        self.export.setEnabled(allowed.leave)
        self.send.setEnabled(allowed.print if allowed.share else allowed.leave)
