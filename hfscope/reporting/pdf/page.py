"""The report as one A4 page. Nothing in it flows, so there can be no second page."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from PyQt5.QtCore import QBuffer, QIODevice, QMarginsF, QRectF
from PyQt5.QtGui import QFontDatabase, QPagedPaintDevice, QPageSize, QPainter, QPdfWriter
from PyQt5.QtWidgets import QApplication

from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Exam
from hfscope.domain.report import Report
from hfscope.domain.text import Text
from hfscope.domain.version import VERSION
from hfscope.records import durable
from hfscope.reporting.language import speaking, tr
from hfscope.reporting.pdf import sections, strips
from hfscope.reporting.pdf.typeset import Block, stack
from hfscope.reporting.plots.canvas import Lane
from hfscope.reporting.plots.lanes import paint_time_axis
from hfscope.reporting.plots.sheet import AXIS_PX, bars_legend
from hfscope.reporting.plots.summary import paint_summary
from hfscope.reporting.summary import Summary, summary_of

DOTS_PER_INCH = 96
MARGIN_PX = 10 * strips.PX_PER_MM
WIDTH_PX = 190 * strips.PX_PER_MM
HEIGHT_PX = 277 * strips.PX_PER_MM
SUMMARY_PX = 120
STRIPS_PX = (240, 400)  # the least for one recording, and for several


class _Fit(NamedTuple):
    size_px: int
    free_lines: int
    most_reasons: int


# Tried in turn. The history gives way first, then the size of the type, and the reasons last.
FITS = (
    *(_Fit(11, lines, 99) for lines in (10, 6, 4)),
    *(_Fit(10, lines, 99) for lines in (4, 2)),
    *(_Fit(9, 2, most) for most in (99, *range(24, 0, -1))),
)


def write_pdf(path: str | Path, exam: Exam, report: Report, language: str = "en") -> None:
    """Create or replace `path` in one step."""
    content = pdf_bytes(exam, report, language)
    with durable.storing(Path(path)):
        durable.write_file(Path(path), content)


def pdf_bytes(exam: Exam, report: Report, language: str = "en") -> bytes:
    """Needs no display. Once a QApplication exists, any thread may call it."""
    if QApplication.instance() is None:
        _application()
    _check_fonts(language)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    with speaking(language):
        writer = QPdfWriter(buffer)
        writer.setTitle(sections.title(exam))
        writer.setCreator(f"hfscope {VERSION}")
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF())
        writer.setResolution(DOTS_PER_INCH)
        with QPainter(writer) as painter:
            _paint_page(painter, exam, report)
    return buffer.data().data()


def print_page(printer: QPagedPaintDevice, exam: Exam, report: Report) -> None:
    """The same page at its true size, so that a ruler still reads the ECG."""
    with QPainter(printer) as painter:
        if not painter.isActive():
            raise HfscopeError(Text("The printer did not take the page. Check it, and try again."))
        painter.scale(*[printer.logicalDpiX() / DOTS_PER_INCH] * 2)
        _paint_page(painter, exam, report)


def _paint_page(painter: QPainter, exam: Exam, report: Report) -> None:
    shown = strips.recordings_to_print(exam, report)
    foot = sections.foot(exam, report, WIDTH_PX)
    least_px = STRIPS_PX[len(shown) > 1] if shown else 0
    for fit in FITS:
        written = _written(exam, report, shown, fit)
        strips_px = HEIGHT_PX - written.height - foot.height
        if strips_px >= least_px:
            break
    written.paint(painter, MARGIN_PX, MARGIN_PX)
    room = QRectF(MARGIN_PX, MARGIN_PX + written.height, WIDTH_PX, strips_px)
    strips.paint_strips(painter, room, exam, report, shown)
    foot.paint(painter, MARGIN_PX, room.bottom())


def _written(exam: Exam, report: Report, shown: Sequence[int], fit: _Fit) -> Block:
    table_px = min(fit.size_px, 10)
    blocks = [
        sections.head(exam, report, WIDTH_PX),
        sections.patient(exam, WIDTH_PX, fit.size_px, fit.free_lines),
        sections.result(exam, report, WIDTH_PX, fit.size_px, fit.most_reasons),
        sections.oximetry(exam, WIDTH_PX, table_px),
        sections.measurements(exam, report, shown, WIDTH_PX, table_px),
    ]
    if shown and (summary := summary_of(report, shown[0])):
        blocks += [
            sections.heading(tr("Summary"), WIDTH_PX, " ".join(summary.lines)),
            _plotted(summary),
        ]
    if shown:
        timed = exam.mode == "adult" and any(
            report.recordings[place].measurements.lvst_ms for place in shown
        )
        blocks.append(sections.heading(tr("Waveforms"), WIDTH_PX, bars_legend() if timed else ""))
    return stack(blocks)


def _plotted(summary: Summary) -> Block:
    def paint(painter: QPainter, x: float, y: float) -> None:
        lane = Lane(QRectF(x, y, WIDTH_PX, SUMMARY_PX - AXIS_PX), 0, summary.duration_s)
        paint_summary(painter, lane, summary)
        paint_time_axis(painter, replace(lane, rect=lane.rect.translated(0, lane.rect.height())))

    return Block(SUMMARY_PX, paint)


@cache
def _application() -> QApplication:
    # Only on Linux does Qt need a display, and only there does its offscreen mode find fonts.
    if sys.platform != "linux":
        return QApplication(["hfscope"])
    os.environ.setdefault("QT_LOGGING_RULES", "default.warning=false")
    return QApplication(["hfscope", "-platform", "offscreen"])


def _check_fonts(language: str) -> None:
    fonts = QFontDatabase()
    if not fonts.families():
        raise HfscopeError(Text("A report needs a font. Install fonts-wqy-microhei."))
    if language == "zh_CN" and not fonts.families(QFontDatabase.WritingSystem.SimplifiedChinese):
        raise HfscopeError(
            Text("A report in Chinese needs a Chinese font. Install fonts-wqy-microhei.")
        )
