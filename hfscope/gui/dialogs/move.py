"""Correct whose a saved exam is: mend the name or the ID, or pick another patient."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PyQt5.QtWidgets import QFormLayout, QLineEdit, QListWidget, QWidget

from hfscope.domain.patient import Patient
from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.labels import plain_label
from hfscope.records.archive.entry import Entry
from hfscope.reporting.language import tr
from hfscope.reporting.wording import field_name, patient_title


class MoveDialog(Dialog):
    def __init__(self, parent: QWidget, controller: ExamController) -> None:
        super().__init__(parent, tr("Correct or move"))
        self._controller = controller
        self._base = patient = controller.session.exam.patient
        self._listed: list[Patient] = []
        self.name, self.patient_id = QLineEdit(patient.name), QLineEdit(patient.patient_id)
        self.search = QLineEdit()
        self.search.setPlaceholderText(tr("Name or ID"))
        self.patients = QListWidget()
        self.patients.setStyleSheet("QListWidget::item { height: 32px }")
        form = QFormLayout()
        form.addRow(field_name("patient.name"), self.name)
        form.addRow(field_name("patient.patient_id"), self.patient_id)
        now = tr(
            "This exam is filed under {patient}. The change is logged. BNP and the rest of the "
            "form stay with the exam: check them afterwards.",
            patient=patient_title(patient),
        )
        self.column.addWidget(plain_label(now, wrap=True))
        self.column.addLayout(form)
        self.column.addWidget(plain_label(tr("Or pick a patient of the archive"), role="heading"))
        self.column.addWidget(self.search)
        self.column.addWidget(self.patients)
        self.add_button(tr("Cancel"), self.reject)
        self.save = self.add_button(tr("Save the change"), self.accept, default=True)
        self.search.textChanged.connect(self._look)
        self.patients.itemSelectionChanged.connect(self._picked)
        self._look("")

    @property
    def patient(self) -> Patient:
        name, patient_id = self.name.text().strip(), self.patient_id.text().strip()
        return replace(self._base, name=name, patient_id=patient_id)

    def _look(self, text: str) -> None:
        self._controller.look_up(partial(self._controller.archive.search, text), self._found, self)

    def _found(self, entries: list[Entry]) -> None:
        latest = {(e.patient.name, e.patient.patient_id): e.patient for e in reversed(entries)}
        latest.pop(("", ""), None)
        self.patients.clear()
        self._listed = sorted(latest.values(), key=patient_title)
        self.patients.addItems([patient_title(patient) for patient in self._listed])

    def _picked(self) -> None:
        """The other patient's sex and age come along, since the triage depends on the age."""
        if self.patients.selectedItems():
            self._base = self._listed[self.patients.currentRow()]
            self.name.setText(self._base.name)
            self.patient_id.setText(self._base.patient_id)
