"""The fields that say which DICOM archive exams go to."""

from __future__ import annotations

from functools import partial

from PyQt5.QtWidgets import QCheckBox, QFileDialog, QFormLayout, QLineEdit, QSpinBox, QWidget

from hfscope.gui.review.controls import button, row
from hfscope.records.dicom.destination import USUAL_PORT, Destination
from hfscope.reporting.language import tr


class DestinationForm(QWidget):
    def __init__(self, known: Destination | None) -> None:
        super().__init__()
        self.host = QLineEdit(known.host if known else "")
        self.host.setPlaceholderText(tr("Host name or IP address"))
        self.port = QSpinBox()
        self.port.setRange(1, 65535)
        self.port.setValue(known.port if known else USUAL_PORT)
        self.called_ae = QLineEdit((known or Destination).called_ae)
        self.calling_ae = QLineEdit((known or Destination).calling_ae)
        self.tls = QCheckBox(tr("Encrypt with TLS"))
        self.ca_file = QLineEdit((known or Destination).ca_file)
        self.ca_file.setPlaceholderText(tr("The system's authorities"))
        self.certificate_file = QLineEdit((known or Destination).certificate_file)
        self.certificate_file.setPlaceholderText(tr("Only if the archive asks for one"))
        self.key_file = QLineEdit((known or Destination).key_file)

        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(tr("Archive's address"), self.host)
        form.addRow(tr("DICOM port"), self.port)
        form.addRow(tr("Archive's AE title"), self.called_ae)
        form.addRow(tr("This computer's AE title"), self.calling_ae)
        form.addRow("", self.tls)
        for name, field in (
            (tr("Trusted certificate"), self.ca_file),
            (tr("This computer's certificate"), self.certificate_file),
            (tr("Its private key"), self.key_file),
        ):
            browse = button("…", tr("Choose a file"))
            browse.clicked.connect(partial(_browse, field, name))
            picker = QWidget()
            picker.setLayout(row(field, browse))
            picker.setEnabled(False)
            field.setAccessibleName(name)
            self.tls.toggled.connect(picker.setEnabled)
            form.addRow(name, picker)
        self.tls.setChecked(bool(known and known.tls))

    def destination(self) -> Destination:
        """Raises InputError for a field that cannot be right."""
        tls = self.tls.isChecked()
        files = (self.ca_file, self.certificate_file, self.key_file)
        return Destination(
            self.host.text().strip(),
            self.port.value(),
            self.called_ae.text().strip(),
            self.calling_ae.text().strip(),
            tls,
            *(field.text().strip() if tls else "" for field in files),
        )


def _browse(field: QLineEdit, title: str, _checked: bool = False) -> None:
    path, _ = QFileDialog.getOpenFileName(field, title, field.text())
    if path:
        field.setText(path)
