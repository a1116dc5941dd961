"""What to export, in which format, and whether without the patient's identity."""

from __future__ import annotations

from typing import Literal

from PyQt5.QtWidgets import QCheckBox, QFormLayout, QWidget

from hfscope.gui.controls import Choice
from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.labels import plain_label
from hfscope.records.formats.catalogue import EXPORTS
from hfscope.reporting.language import current_language, say, tr

Scope = Literal["exam", "patient", "archive"]


class ExportDialog(Dialog):
    def __init__(self, parent: QWidget, scopes: list[Scope]) -> None:
        super().__init__(parent, tr("Export"))
        captions = {
            "exam": tr("This exam"),
            "patient": tr("All saved exams of this patient"),
            "archive": tr("The whole archive"),
        }
        self.scope = Choice((captions[scope], scope) for scope in scopes)
        self.format = Choice((say(kind.caption), key) for key, kind in EXPORTS.items())
        self.format.choose("excel" if current_language() == "en" else "thesis")
        self.deidentify = QCheckBox(tr("De-identify: no names, IDs, dates or free text"))
        form = QFormLayout()
        form.addRow(tr("Exams"), self.scope)
        form.addRow(tr("Format"), self.format)
        self.column.addLayout(form)
        self.column.addWidget(self.deidentify)
        self.column.addWidget(plain_label(tr("No file is overwritten."), role="muted"))
        self.add_button(tr("Cancel"), self.reject)
        self.go = self.add_button(tr("Choose a folder…"), self.accept, default=True)
