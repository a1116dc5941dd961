"""A question that is answered yes or no with one tap. A second tap takes the answer back."""

from __future__ import annotations

from functools import partial

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import QWidget

from hfscope.domain.form_fields import Field
from hfscope.gui.controls import button, row
from hfscope.gui.labels import plain_label
from hfscope.reporting.language import say, tr


class YesNo(QWidget):
    answered = pyqtSignal(object)

    def __init__(self, fact: Field, value: bool | None) -> None:
        super().__init__()
        self.value, self._name = value, say(fact.name)
        self.label = plain_label(self._name)
        self.label.setMinimumWidth(1)
        self.buttons = {
            answer: button("", partial(self._tapped, answer)) for answer in (True, False)
        }
        for answer, each in self.buttons.items():
            each.setCheckable(True)
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            each.setStyleSheet("min-height: 25px; min-width: 50px; max-width: 50px; padding: 0")
            each.setAccessibleName(f"{say(fact.hint)} {_word(answer)}")
        self.setToolTip(say(fact.hint))
        self.setLayout(line := row(self.label, *self.buttons.values()))
        line.setSpacing(3)
        line.setStretch(0, 1)
        self._show()

    def show_ecg_answer(self, answer: bool | None) -> None:
        by_ecg = tr("AF, by the ECG: {answer}", answer=_word(bool(answer)))
        self.label.setText(self._name if answer is None else by_ecg)

    def _tapped(self, answer: bool) -> None:
        self.value = None if self.value == answer else answer
        self._show()
        self.answered.emit(self.value)

    def _show(self) -> None:
        for answer, each in self.buttons.items():
            each.setChecked(answer == self.value)
            each.setText("✓" * each.isChecked() + _word(answer))


def _word(answer: bool) -> str:
    return tr("yes") if answer else tr("no")
