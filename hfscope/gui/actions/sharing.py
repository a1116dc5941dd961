"""An exam on its way out: as a PDF, as files in another format, or to a DICOM archive."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from PyQt5.QtCore import QStandardPaths
from PyQt5.QtGui import QPageSize
from PyQt5.QtWidgets import QFileDialog

from hfscope.domain.errors import InputError
from hfscope.gui.dialogs.export import ExportDialog, Scope
from hfscope.gui.dialogs.question import ask, complaining, tell
from hfscope.gui.dialogs.waiting import wait_for
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.review.sending import OutboxRetry, send_exam
from hfscope.reporting import theme
from hfscope.reporting.language import current_language, tr
from hfscope.workflow.identity import own_exams
from hfscope.workflow.saving import form_is_readable
from hfscope.workflow.session import now


class Sharing:
    def __init__(self, controller: ExamController) -> None:
        self._controller, self._session, self._window = (
            controller,
            controller.session,
            controller.window,
        )
        self.outbox = OutboxRetry(self._window)
        documents = QStandardPaths.StandardLocation.DocumentsLocation
        self._folder = Path(QStandardPaths.writableLocation(documents))

    def write_pdf(self, language: str | None = None) -> None:
        from hfscope.reporting.pdf.page import write_pdf

        exam, report = self._session.exam, self._session.report
        if report is None or not form_is_readable(self._controller):
            return
        suggested = self._folder / f"hfscope-{exam.started_at or now():%Y%m%d-%H%M%S}.pdf"
        chosen = QFileDialog.getSaveFileName(
            self._window, tr("PDF report"), str(suggested), "PDF (*.pdf)"
        )[0]
        if not chosen or (path := self._with_suffix(Path(chosen))) is None:
            return
        self._folder = path.parent
        with complaining(self._window):
            job = partial(write_pdf, path, exam, report, language or current_language())
            wait_for(self._window, tr("Saving…"), job)
            self._controller.notify(
                tr("The report is in {path}", path=str(path)), theme.CLEAR, path
            )

    def print_report(self) -> None:
        from PyQt5.QtPrintSupport import QPrintDialog, QPrinter

        from hfscope.reporting.pdf.page import print_page

        exam, report = self._session.exam, self._session.report
        if report is None or not form_is_readable(self._controller):
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        printer.setFullPage(True)
        if QPrintDialog(printer, self._window).exec():
            with complaining(self._window):
                print_page(printer, exam, report)

    def export(self) -> None:
        allowed = self._session.allowed()
        offered: dict[Scope, bool] = {
            "exam": allowed.share,
            "patient": allowed.look_back,
            "archive": True,
        }
        dialog = ExportDialog(self._window, [scope for scope in offered if offered[scope]])
        if not form_is_readable(self._controller) or not dialog.run():
            return
        scope, form, hidden = dialog.scope.value, dialog.format.value, dialog.deidentify.isChecked()
        with complaining(self._window):
            exams = self._exams(scope)
            if not exams:
                tell(self._window, tr("There is no saved exam to export."))
            elif folder := QFileDialog.getExistingDirectory(
                self._window, tr("Export"), str(self._folder)
            ):
                self._folder = Path(folder)
                self._write(exams, form, hidden)

    def _write(self, exams: list[Any], form: str, deidentify: bool) -> None:
        from hfscope.records.exporting import export

        left_out: list[InputError] = []
        analyze = self._controller.report_on
        job = partial(
            export, exams, self._folder, form, deidentify, analyze=analyze, on_error=left_out.append
        )
        files = wait_for(self._window, tr("Exporting…"), job)
        notice = tr("Files written to {path}: {n}.", path=str(self._folder), n=len(files))
        if left_out:
            notice = tr(
                "{written} Exams left out: {n}. {problem}",
                written=notice,
                n=len(left_out),
                problem=left_out[0].message,
            )
        self._controller.notify(notice, theme.CAUTION if left_out else theme.CLEAR, self._folder)

    def send(self) -> None:
        """With nothing recorded, the dialog still serves for the destination and the outbox."""
        exam = self._session.exam
        if form_is_readable(self._controller):
            send_exam(exam if exam.recordings else None, self._session.report, self._window)
            self.outbox.retry()

    def _exams(self, scope: Scope) -> list[Any]:
        exam, report, archive = self._session.exam, self._session.report, self._controller.archive
        if scope == "exam":
            return [(exam, report) if report else exam]
        if scope == "patient":
            entries = own_exams(self._controller)
        else:
            entries = wait_for(self._window, tr("Reading…"), partial(archive.search, "", None))
        return [entry.path for entry in entries]

    def _with_suffix(self, path: Path) -> Path | None:
        """The file dialog has asked about overwriting the typed name only."""
        if path.suffix.lower() == ".pdf":
            return path
        path = path.with_name(f"{path.name}.pdf")
        question = tr("{path} exists already. Replace it?", path=str(path))
        return path if not path.exists() or ask(self._window, question, yes=tr("Replace")) else None
