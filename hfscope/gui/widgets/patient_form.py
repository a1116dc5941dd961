"""The form. A field reports its value as it is typed; one that cannot be read counts as blank."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any, get_args

from PyQt5.QtCore import Qt, QTimer, pyqtSignal
from PyQt5.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QSizePolicy,
    QTabWidget,
    QWidget,
)

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.form_fields import BREST_ITEMS, FIELDS, value_in
from hfscope.domain.patient import Diagnosis, Peptide, PeptideKind, PeptideUnit, Sex
from hfscope.gui.controls import Choice, row
from hfscope.gui.labels import ToneLabel, plain_label, restyle
from hfscope.gui.widgets.yes_no import YesNo
from hfscope.records.forms import parse_field, parse_moment, parse_number, parse_peptide
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.reporting.wording import diagnosis_name, field_name, moment, sex_name

COMPLAIN_AFTER_MS = 800  # "3" is on its way to a weight of 3200 g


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
        self._rows = _form_layout(self)
        self.questions: dict[str, YesNo] = {}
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
        self.age = self._number("patient.age_years")
        age = row(self.sex, plain_label(tr("Age")), self.age)
        self._rows.addRow(field_name("patient.sex"), age)
        self.pages = QTabWidget()
        self.pages.setDocumentMode(True)
        self.pages.setStyleSheet("QTabBar::tab { padding: 6px 6px }")
        self.pages.setUsesScrollButtons(False)
        self._rows.addRow(self.pages)
        self._question_rows(self._page(tr("Breathless")))
        vitals = self._page(tr("Vitals, BNP"))
        self._vital_rows(vitals)
        self._peptide_rows(vitals, usual_peptide)
        self._background_rows(self._page(tr("History")))

    def _page(self, title: str) -> QFormLayout:
        self.pages.addTab(page := QWidget(), title)
        rows = _form_layout(page)
        rows.setContentsMargins(0, 4, 0, 0)
        return rows

    def _question_rows(self, rows: QFormLayout) -> None:
        rows.setSpacing(1)
        for name, fact in BREST_ITEMS.items():
            question = self.questions[name] = YesNo(fact, getattr(self._exam.clinical, name))
            question.answered.connect(partial(self.edited.emit, f"clinical.{name}"))
            rows.addRow(question)

    def _vital_rows(self, rows: QFormLayout) -> None:
        self.vitals = {key: self._number(key) for key, fact in FIELDS.items() if fact.vital}
        for key, field in self.vitals.items():
            rows.addRow(field_name(key), field)

    def _peptide_rows(self, rows: QFormLayout, usual_peptide: tuple[str, str]) -> None:
        clinical = self._exam.clinical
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
        rows.addRow(row(self.peptide_kind, self.peptide, self.peptide_unit))
        taken = moment(clinical.peptide_at) if clinical.peptide_at else ""
        self.peptide_at = self._line("clinical.peptide_at", taken, self._read_moment)
        self.peptide_at.setPlaceholderText(tr("at this exam"))
        self.peptide.textEdited.connect(self._forget_carried_time)
        rows.addRow(field_name("clinical.peptide_at"), self.peptide_at)

    def _forget_carried_time(self) -> None:
        """A new value is not the sample that came along from the last exam."""
        if not self.peptide_at.isModified():
            self.peptide_at.clear()

    def _background_rows(self, rows: QFormLayout) -> None:
        self.reason = self._words("clinical.admission_reason")
        self.reason.setPlaceholderText(field_name("clinical.admission_reason"))
        rows.addRow(tr("Reason"), self.reason)
        self.history = self._paragraph(rows, "clinical.history")
        self.lvef = self._number("clinical.lvef_percent")
        self.paced = QCheckBox(field_name("clinical.paced"))
        self.paced.setChecked(self._exam.clinical.paced)
        self.paced.toggled.connect(partial(self.edited.emit, "clinical.paced"))
        rows.addRow("LVEF", row(self.lvef, self.paced))
        diagnoses = [(diagnosis_name(each), each) for each in (None, *get_args(Diagnosis))]
        self.diagnosis = self._choice("clinical.diagnosis", diagnoses)
        rows.addRow(tr("Diagnosis"), self.diagnosis)
        self.note = self._paragraph(rows, "clinical.note")

    def _newborn_rows(self) -> None:
        self._rows.addRow(field_name("patient.sex"), self.sex)
        hours = self._exam.newborn.age_hours
        self.age = self._line("newborn.age_hours", _digits(hours), self._read_age_hours)
        self.age_unit = Choice([(tr("hours"), 1), (tr("days"), 24)], tr("Unit"))
        self.age_unit.currentIndexChanged.connect(partial(self._retype, self.age))
        self._rows.addRow(tr("Age"), row(self.age, self.age_unit))
        self.gestation = self._number("newborn.gestation_weeks")
        self._rows.addRow(tr("Gestation"), row(self.gestation, plain_label(tr("weeks"))))
        self.weight = self._number("newborn.weight_g")
        self._rows.addRow(tr("Weight"), row(self.weight, plain_label("g")))
        self.mother_id = self._words("newborn.mother_id")
        self._rows.addRow(field_name("newborn.mother_id"), self.mother_id)
        self.history = self._paragraph(self._rows, "clinical.history")
        self.note = self._paragraph(self._rows, "clinical.note")

    def _paragraph(self, rows: QFormLayout, key: str) -> QPlainTextEdit:
        box = QPlainTextEdit()
        box.setPlainText(value_in(self._exam, key))
        box.setAccessibleName(field_name(key))
        box.setTabChangesFocus(True)
        box.setFixedHeight(56)
        box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        box.textChanged.connect(lambda: self.edited.emit(key, box.toPlainText().strip()))
        rows.addRow(field_name(key), box)
        return box

    def _words(self, key: str) -> QLineEdit:
        return self._line(key, value_in(self._exam, key), str.strip)

    def _number(self, key: str) -> QLineEdit:
        fact = FIELDS[key]
        field = self._line(key, _digits(value_in(self._exam, key)), partial(parse_field, fact))
        field.setPlaceholderText(say(fact.unit))
        field.setToolTip(say(fact.hint))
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
        choice.choose(value_in(self._exam, key))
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

    def _read_moment(self, text: str) -> datetime | None:
        return parse_moment(text, datetime.now().astimezone())

    def _read_age_hours(self, text: str) -> float | None:
        age = parse_number(text, 0, FIELDS["newborn.age_hours"].limits[1] / self.age_unit.value)
        return None if age is None else age * self.age_unit.value


def _form_layout(parent: QWidget) -> QFormLayout:
    rows = QFormLayout(parent)
    rows.setContentsMargins(0, 0, 0, 0)
    rows.setSpacing(4)
    rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return rows


def _digits(value: float | None) -> str:
    return "" if value is None else f"{value:.10g}"


def _peptide_value(peptide: Peptide | None) -> str:
    return f"{peptide.bound}{_digits(peptide.value)}" if peptide else ""
