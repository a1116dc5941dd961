"""The release, its limits, where its files are, and the keys."""

from __future__ import annotations

from pathlib import Path

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QFormLayout, QLineEdit, QWidget

from hfscope.domain.version import VERSION
from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.labels import plain_label
from hfscope.gui.log import log_path
from hfscope.reporting.language import tr
from hfscope.reporting.wording import disclaimer


class AboutDialog(Dialog):
    def __init__(self, parent: QWidget, archive: Path) -> None:
        super().__init__(parent, tr("About and keys"), 560)
        self.column.addWidget(plain_label(f"hfscope {VERSION} · GPL-3.0-or-later", role="heading"))
        self.column.addWidget(plain_label(disclaimer(), wrap=True))
        form = QFormLayout()
        form.setHorizontalSpacing(24)
        form.setLabelAlignment(Qt.AlignmentFlag.AlignLeft)
        for key, effect in (
            (tr("Space or F5"), tr("Start or stop the recording")),
            ("Esc", tr("Leave the form, so that Space starts")),
            ("Ctrl+N", tr("New patient")),
            ("Ctrl+S", tr("Save")),
            ("Ctrl+O", tr("Open a file")),
            ("Ctrl+P", tr("PDF report")),
            ("Ctrl+F", tr("Search past exams")),
        ):
            form.addRow(plain_label(key, role="heading"), plain_label(effect))
        for name, path in ((tr("Archive"), archive), (tr("Log"), log_path())):
            shown = QLineEdit(str(path))
            shown.setReadOnly(True)
            form.addRow(name, shown)
        self.column.addLayout(form)
        self.add_button(tr("Close"), self.reject, default=True)
