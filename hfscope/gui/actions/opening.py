"""Choosing files to open, and what the archive has to say at start."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PyQt5.QtWidgets import QFileDialog, QInputDialog

from hfscope.gui.exam_controller import ExamController
from hfscope.records.formats.catalogue import FORMATS
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.workflow import opening, recovering

PATTERNS = " ".join(f"*{suffix}" for kind in FORMATS for suffix in kind.suffixes) + " exam.json"


class Opening:
    def __init__(self, controller: ExamController) -> None:
        self._controller, self._window = controller, controller.window
        self._folder = ""  # not in the settings: a folder may be named after a patient
        self.open_entry = partial(opening.open_entry, controller)

    def choose_files(self) -> None:
        kinds = f"{tr('Recordings and exams')} ({PATTERNS});;{tr('All files')} (*)"
        chosen = QFileDialog.getOpenFileNames(self._window, tr("Open"), self._folder, kinds)[0]
        if chosen:
            self.open_files([Path(path) for path in chosen])

    def open_files(self, paths: Sequence[Path]) -> None:
        self._folder = str(paths[0].parent)
        opening.open_files(self._controller, paths)

    def open_workbench(self) -> None:
        from hfscope.gui.workbench.window import Workbench

        workbench = Workbench(self._window)
        workbench.exec()
        workbench.deleteLater()
        self._controller.archive_changed.emit()

    def add_ecg(self) -> None:
        if chosen := QFileDialog.getOpenFileName(self._window, tr("ECG file"), self._folder)[0]:
            opening.add_ecg(self._controller, Path(chosen))

    def choose_lead(self) -> None:
        question = tr("Lead, by name or number, such as V5 or 3:")
        typed, given = QInputDialog.getText(self._window, "hfscope", question)
        if given and typed.strip():
            opening.choose_lead(self._controller, typed.strip())

    def offer_recovery(self) -> None:
        """At start. Looking does not hold up the window, and a recording is never interrupted."""
        controller = self._controller
        offer = partial(recovering.offer_recovery, controller)
        controller.look_up(controller.archive.interrupted, offer, self._window)
        controller.look_up(controller.archive.unreadable, self._report_unreadable, self._window)

    def _report_unreadable(self, faults: list[tuple[Path, str]]) -> None:
        if faults:
            notice = tr(
                "Exams that cannot be listed: {n}. {problem}", n=len(faults), problem=faults[0][1]
            )
            self._controller.notify(notice, theme.CAUTION)
