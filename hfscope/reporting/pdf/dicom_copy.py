"""An exam and its printed report, put into the outbox for the DICOM archive."""

from __future__ import annotations

from hfscope.domain.exam import Exam
from hfscope.domain.report import Report
from hfscope.records.dicom.outbox import Outbox
from hfscope.reporting.pdf.page import pdf_bytes


def queue_dicom_copy(outbox: Outbox, exam: Exam, report: Report, language: str) -> None:
    """Once this returns, the exam is on disk and survives a restart."""
    from hfscope.records.dicom.objects import exam_objects

    pdf = pdf_bytes(exam, report, language)
    outbox.add(exam.exam_id, exam_objects(exam, report, pdf, language))
