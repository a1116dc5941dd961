"""The form. A field reports its value as it is typed; one that cannot be read counts as blank."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, get_args

from PyQt5.QtCore import Qt, QTimer, pyqtSignal
from PyQt5.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QSizePolicy,
    QWidget,
)

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.patient import Diagnosis, Peptide, PeptideKind, PeptideUnit, Sex
from hfscope.gui.controls import Choice, row
from hfscope.gui.labels import ToneLabel, plain_label, restyle
from hfscope.records.forms import parse_number, parse_peptide
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.reporting.wording import diagnosis_name, field_name, sex_name

COMPLAIN_AFTER_MS = 800  # "3" is on its way to a weight of 3200 g
OLDEST_HOURS = 24 * 366


class PatientForm(QWidget):
    """Built for one exam. `edited` carries a key such as `patient.name`, and its value."""

    edited = pyqtSignal(str, object)
    problem_changed = pyqtSignal(str)

    def __init__(self, exam: Exam, usual_peptide: tuple[str, str] = ("BNP", "pg/mL")) -> None:
        super().__init__()
        self._exam = exam
        self._problems: dict[QLineEdit, str] = {}
        self.complaint = ToneLabel()
        self._rested = QTimer(self)
        self._rested.setSingleShot(True)
        self._rested.timeout.connect(self._complain)
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setSpacing(4)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.name = self._words("patient.name")
        self.patient_id = self._words("patient.patient_id")
        sexes = [("", None), *((sex_name(sex), sex) for sex in get_args(Sex))]
        self.sex = self._choice("patient.sex", sexes)
        self._rows.addRow(field_name("patient.name"), self.name)
        self._rows.addRow(field_name("patient.patient_id"), self.patient_id)
        if exam.mode == "newborn":
            self._newborn_rows()
        else:
            self._adult_rows(usual_peptide)

    def lock_identity(self, locked: bool) -> None:
        for field in (self.name, self.patient_id):
            if field.isReadOnly() != locked:
                field.setReadOnly(locked)
                field.setStyleSheet(f"background: {theme.BACKGROUND}" if locked else "")

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # as a wristband scanner sends
            self.focusNextChild()
        elif event.text().isalnum() and (self.name.hasFocus() or self.patient_id.hasFocus()):
            locked = tr(
                "The name is fixed. For someone else, press New patient or clear the form. "
                "To correct a saved exam, use Edit."
            )
            self.complaint.tell(locked, theme.NOTE)
        else:
            super().keyPressEvent(event)

    def _adult_rows(self, usual_peptide: tuple[str, str]) -> None:
        clinical = self._exam.clinical
        self.age = self._number("patient.age_years", 0, 130, tr("years"))
        age = row(self.sex, plain_label(tr("Age")), self.age)
        self._rows.addRow(field_name("patient.sex"), age)
        self.peptide_kind = Choice(((k, k) for k in get_args(PeptideKind)), tr("Kind of peptide"))
        self.peptide = self._line(
            "clinical.peptide", _peptide_value(clinical.peptide), self._read_peptide
        )
        self.peptide_unit = Choice(((u, u) for u in get_args(PeptideUnit)), tr("Unit"))
        given = clinical.peptide
        chosen = (given.kind, given.unit) if given else usual_peptide
        for choice, value in zip((self.peptide_kind, self.peptide_unit), chosen, strict=True):
            choice.choose(value)
            choice.currentIndexChanged.connect(partial(self._retype, self.peptide))
        self._rows.addRow(row(self.peptide_kind, self.peptide, self.peptide_unit))
        self.reason = self._words("clinical.admission_reason")
        self.reason.setPlaceholderText(field_name("clinical.admission_reason"))
        self._rows.addRow(tr("Reason"), self.reason)
        self._history_row()
        self.lvef = self._number("clinical.lvef_percent", 1, 100, "%")
        self.paced = QCheckBox(field_name("clinical.paced"))
        self.paced.setChecked(clinical.paced)
        self.paced.toggled.connect(partial(self.edited.emit, "clinical.paced"))
        self._rows.addRow("LVEF", row(self.lvef, self.paced))
        diagnoses = [(diagnosis_name(each), each) for each in (None, *get_args(Diagnosis))]
        self.diagnosis = self._choice("clinical.diagnosis", diagnoses)
        self._rows.addRow(tr("Diagnosis"), self.diagnosis)

    def _newborn_rows(self) -> None:
        self._rows.addRow(field_name("patient.sex"), self.sex)
        hours = self._exam.newborn.age_hours
        self.age = self._line("newborn.age_hours", _digits(hours), self._read_age_hours)
        self.age_unit = Choice([(tr("hours"), 1), (tr("days"), 24)], tr("Unit"))
        self.age_unit.currentIndexChanged.connect(partial(self._retype, self.age))
        self._rows.addRow(tr("Age"), row(self.age, self.age_unit))
        self.gestation = self._number("newborn.gestation_weeks", 20, 46)
        self._rows.addRow(tr("Gestation"), row(self.gestation, plain_label(tr("weeks"))))
        self.weight = self._number("newborn.weight_g", 200, 15000)
        self._rows.addRow(tr("Weight"), row(self.weight, plain_label("g")))
        self.mother_id = self._words("newborn.mother_id")
        self._rows.addRow(field_name("newborn.mother_id"), self.mother_id)
        self._history_row()

    def _history_row(self) -> None:
        self.history = QPlainTextEdit()
        self.history.setPlainText(self._exam.clinical.history)
        self.history.setTabChangesFocus(True)
        self.history.setFixedHeight(48)
        self.history.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.history.textChanged.connect(self._history_typed)
        self._rows.addRow(field_name("clinical.history"), self.history)

    def _history_typed(self) -> None:
        self.edited.emit("clinical.history", self.history.toPlainText().strip())

    def _value(self, key: str) -> Any:
        part, name = key.split(".")
        return getattr(getattr(self._exam, part), name)

    def _words(self, key: str) -> QLineEdit:
        return self._line(key, self._value(key), str.strip)

    def _number(self, key: str, low: float, high: float, unit: str = "") -> QLineEdit:
        field = self._line(
            key, _digits(self._value(key)), partial(parse_number, low=low, high=high)
        )
        field.setPlaceholderText(unit)
        field.setInputMethodHints(Qt.InputMethodHint.ImhPreferNumbers)
        return field

    def _line(self, key: str, text: str, read: Callable[[str], Any]) -> QLineEdit:
        field = QLineEdit(text)
        field.setCursorPosition(0)
        field.setMinimumWidth(48)
        field.setAccessibleName(field_name(key))
        field.textChanged.connect(partial(self._typed, field, key, read))
        return field

    def _choice(self, key: str, options: list[tuple[str, Any]]) -> Choice:
        choice = Choice(options, field_name(key))
        choice.choose(self._value(key))
        choice.currentIndexChanged.connect(lambda: self.edited.emit(key, choice.value))
        return choice

    def _retype(self, field: QLineEdit, _index: int) -> None:
        field.textChanged.emit(field.text())

    def _typed(self, field: QLineEdit, key: str, read: Callable[[str], Any], text: str) -> None:
        self._problems.pop(field, None)
        try:
            value = read(text)
        except InputError as error:
            value = None
            self._problems[field] = tr(
                "{field}: {problem}", field=field_name(key), problem=say(error.message)
            )
        if field not in self._problems:
            restyle(field, "invalid", False)
        self._rested.start(COMPLAIN_AFTER_MS if field in self._problems else 0)
        self.problem_changed.emit(next(iter(self._problems.values()), ""))
        self.edited.emit(key, value)

    def _complain(self) -> None:
        for field in self._problems:
            restyle(field, "invalid", True)
        self.complaint.tell(next(iter(self._problems.values()), ""), theme.ALARM)

    def _read_peptide(self, text: str) -> Peptide | None:
        peptide = parse_peptide(text, self.peptide_kind.value, self.peptide_unit.value)
        if peptide:  # pasted text may name its own kind and unit, and the lists must not differ
            self.peptide_kind.choose(peptide.kind)
            self.peptide_unit.choose(peptide.unit)
        return peptide

    def _read_age_hours(self, text: str) -> float | None:
        age = parse_number(text, 0, OLDEST_HOURS / self.age_unit.value)
        return None if age is None else age * self.age_unit.value


def _digits(value: float | None) -> str:
    return "" if value is None else f"{value:.10g}"


def _peptide_value(peptide: Peptide | None) -> str:
    return f"{peptide.bound}{_digits(peptide.value)}" if peptide else ""
