"""The patient's card: the form of the open exam, and its warnings."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from PyQt5.QtCore import QTimer
from PyQt5.QtWidgets import QFrame, QVBoxLayout

from hfscope.domain.patient import Patient
from hfscope.domain.report import Report
from hfscope.gui.controls import button
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.labels import ToneLabel
from hfscope.gui.widgets.patient_form import PatientForm
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import patient_title

CHECK_ID_AFTER_MS = 400


class PatientPanel(QFrame):
    def __init__(self, controller: ExamController) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._controller = controller
        self._known: Patient | None = None
        self.id_warning = ToneLabel()
        self.use_name = button(tr("Use that name"), self._use_known)
        self._typing_rested = QTimer(self)
        self._typing_rested.setSingleShot(True)
        self._typing_rested.timeout.connect(self._check_id)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(10, 8, 10, 6)
        self._column.setSpacing(4)
        self.setAccessibleName(tr("Patient"))
        self._column.addWidget(self.id_warning)
        self._column.addWidget(self.use_name)
        self.form = self._new_form()

    def refill(self) -> None:
        """A new form, so that nothing of the last patient can stay behind in a field."""
        for widget in (self.form, self.form.complaint):
            widget.blockSignals(True)
            widget.hide()
            self._column.removeWidget(widget)
            widget.deleteLater()
        self.form = self._new_form()

    def lock_identity(self, locked: bool) -> None:
        self.form.lock_identity(locked)
        self.use_name.setVisible(self._known is not None and not locked)
        if locked and self._known:  # saving has settled the question
            self._typing_rested.start(0)

    def show_report(self, report: Report | None) -> None:
        brest = report.triage.brest if report else None
        if question := self.form.questions.get("atrial_fibrillation"):
            question.show_ecg_answer(brest.fibrillation_from_ecg if brest else None)

    def _new_form(self) -> PatientForm:
        controller = self._controller
        usual = (controller.setting("peptide_kind", ""), controller.setting("peptide_unit", ""))
        form = PatientForm(controller.session.exam, usual)
        form.edited.connect(self._edited)
        for field in (form.name, form.patient_id):
            field.editingFinished.connect(controller.session.settle_identity)
        form.problem_changed.connect(partial(setattr, controller, "form_problem"))
        controller.form_problem = ""
        self._column.insertWidget(0, form)
        self._column.insertWidget(1, form.complaint)
        self._known = None
        self.id_warning.hide()
        self.use_name.hide()
        self._typing_rested.start(0)
        return form

    def _edited(self, key: str, value: Any) -> None:
        part, name = key.split(".")
        self._controller.edit(part, **{name: value})
        if name == "peptide" and value:
            self._controller.remember(peptide_kind=value.kind, peptide_unit=value.unit)
        if part == "patient":
            self._typing_rested.start(CHECK_ID_AFTER_MS)

    def _check_id(self) -> None:
        patient = self._controller.session.exam.patient
        asked = partial(self._controller.archive.other_names, patient)
        self._controller.look_up(asked, partial(self._show_owners, patient), self)

    def _show_owners(self, patient: Patient, names: list[str]) -> None:
        if patient != self._controller.session.exam.patient:
            return
        session = self._controller.session
        self._known, warning = None, ""
        if session.renamed:
            self._known = session.known_as
            warning = tr(
                "This exam was recorded for {patient}. For someone else, press New patient.",
                patient=patient_title(session.known_as),
            )
        elif names:
            self._known = replace(patient, name=names[0])
            warning = tr("This ID belongs to {name} in the archive.", name=names[0])
        self.id_warning.tell(warning, theme.CAUTION if patient.name else theme.NOTE)
        self.use_name.setVisible(bool(warning) and not self.form.name.isReadOnly())

    def _use_known(self) -> None:
        if known := self._known:
            self._controller.session.known_as = Patient()
            self.form.name.setText(known.name)
            self.form.patient_id.setText(known.patient_id)
            self._controller.session.settle_identity()
