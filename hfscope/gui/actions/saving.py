"""Saving, and the question that stands between an unsaved recording and its loss."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

from PyQt5.QtWidgets import QFileDialog, QWidget

from hfscope.analysis import pipeline
from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Exam, Mode
from hfscope.gui.actions.earlier_screen import settle_with_earlier
from hfscope.gui.dialogs.question import ask, tell
from hfscope.gui.dialogs.waiting import wait_for, wait_until
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.log import describe, log
from hfscope.records.archive.store import Archive
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.reporting.wording import moment, patient_title, whose
from hfscope.workflow.session import now


class Saving:
    def __init__(self, controller: ExamController, window: QWidget) -> None:
        self._controller, self._session, self._window = controller, controller.session, window
        self._owed: tuple[Archive, int] | None = None
        controller.analysed.connect(self._store_owed_report)

    def save(self) -> bool:
        """Whether the exam is on disk afterwards."""
        controller, session = self._controller, self._session
        if controller.form_problem:
            tell(self._window, controller.form_problem)
            return False
        checks = (self._name_is_meant, self._id_is_meant, self._mother_is_meant)
        if not (all(check() for check in checks) and self._may_replace_a_copy()):
            return False
        if not settle_with_earlier(controller, self._window):
            return False
        if session.origin != "file" and session.exam.started_at is None:
            session.exam = replace(session.exam, started_at=now())
        archive: Archive | None = controller.archive
        while archive is not None:
            try:
                self._store(archive)
            except HfscopeError as error:
                log.warning(describe(error))
                archive = self._another_place(error)
            else:
                return True
        return False

    def may_leave(self) -> bool:
        """Whether the open exam may be replaced. Asks if that would lose anything."""
        session = self._session
        if session.unsaved:
            answer = ask(self._window, self._question(), yes=tr("Save"), drop=tr("Discard"))
            if answer is None or (answer and not self.save()):
                return False
        if self._owed and self._owed[1] == session.ticket:
            # The list of exams, and a pending retest, come from the report that is saved.
            wait_until(self._window, tr("Analysing…"), lambda: not session.analysing)
        return True

    def owe_report(self) -> None:
        """The open, saved exam has no report, and is to get the one that is on its way."""
        self._owed = (self._controller.archive, self._session.ticket)

    def new_patient(self) -> bool:
        if left := self.may_leave():
            self._controller.begin_blank(self._session.exam.mode)
        return left

    def switch_mode(self, mode: Mode) -> None:
        """A file is read again in the other mode. An exam of the ward's own keeps its mode."""
        controller, session = self._controller, self._session
        if mode != session.exam.mode:
            if session.origin == "file" and not session.unsaved and session.path is None:
                controller.begin(replace(session.exam, mode=mode), "file")
            elif not session.has_content:
                controller.begin(Exam((), replace(session.exam.patient, age_years=None), mode=mode))
            elif self.may_leave():
                controller.begin_blank(mode)
            controller.remember(mode=session.exam.mode)
        controller.changed.emit()

    def _question(self) -> str:
        """The name stands apart from the time: it may be the next patient's, typed too soon."""
        exam = self._session.exam
        state = tr("The exam of {time} is not saved.", time=moment(exam.started_at))
        if self._session.stored is not None:
            state = tr(
                "The exam of {time} has changes that are not saved.", time=moment(exam.started_at)
            )
        return tr(
            "{state}\n\nSave it for this patient?\n{patient}", state=state, patient=whose(exam)
        )

    def _store(self, archive: Archive) -> None:
        controller, session = self._controller, self._session
        report = session.report or session.warning
        known = session.path is not None and session.path.is_relative_to(archive.root)
        job = partial(archive.save, session.exam, report, session.stored if known else None)
        session.mark_saved(path := wait_for(self._window, tr("Saving…"), job))
        controller.drop_journal()
        log.info("An exam was saved")
        self._owed = None if report else (archive, session.ticket)
        if not session.analysing:  # it may have ended during the save
            self._store_owed_report()
        if archive is not controller.archive:
            notice = tr(
                "Saved in {path}, outside the archive. Open and save it again when there is room.",
                path=str(path),
            )
            controller.noticed.emit(notice, theme.CAUTION)
        controller.changed.emit()
        controller.archive_changed.emit()

    def _store_owed_report(self) -> None:
        """Saving never waits for the analysis, so its report may have to follow."""
        session, owed, self._owed = self._session, self._owed, None
        report, stored = session.report or session.warning, session.stored
        if owed and owed[1] == session.ticket and report and stored:
            try:
                owed[0].save(stored, pipeline.reassess(report, stored), based_on=stored)
            except HfscopeError as error:
                self._controller.warn(error)
            self._controller.archive_changed.emit()

    def _name_is_meant(self) -> bool:
        session = self._session
        if not session.renamed:
            return True
        question = tr(
            "This exam was recorded for {before}. Save it for {patient} instead?",
            before=patient_title(session.known_as),
            patient=whose(session.exam),
        )
        return bool(ask(self._window, question, yes=tr("Save"), cancel=tr("Back to the form")))

    def _id_is_meant(self) -> bool:
        patient, stored = self._session.exam.patient, self._session.stored
        if not patient.name or (stored and self._session.path and stored.patient == patient):
            return True
        try:
            names = wait_for(
                self._window, tr("Saving…"), partial(self._controller.archive.other_names, patient)
            )
        except HfscopeError:  # an archive that cannot be read must not stand in the way of saving
            return True
        if not names:
            return True
        question = tr(
            "The ID {id} belongs to {other} in the archive. Save it for {name} all the same?",
            id=patient.patient_id,
            other=names[0],
            name=patient.name,
        )
        return bool(ask(self._window, question, yes=tr("Save"), cancel=tr("Back to the form")))

    def _mother_is_meant(self) -> bool:
        """Her ID may be all that tells this baby from the next, and no lock guards it."""
        session = self._session
        before = session.stored.newborn.mother_id if session.stored and session.path else ""
        if before in ("", session.exam.newborn.mother_id):
            return True
        question = tr(
            "This exam was saved for the baby of {mother}. Change the mother's ID? For another "
            "baby, press New patient instead.",
            mother=before,
        )
        return bool(ask(self._window, question, yes=tr("Save"), cancel=tr("Back to the form")))

    def _may_replace_a_copy(self) -> bool:
        """An exam from a backup or a USB stick may be older than the archive's."""
        session, archive = self._session, self._controller.archive
        if session.origin != "file" or session.path or session.exam.started_at is None:
            return True
        try:
            entries = wait_for(self._window, tr("Saving…"), partial(archive.search, "", None))
        except HfscopeError:
            return True
        if all(entry.exam_id != session.exam.exam_id for entry in entries):
            return True
        question = tr("The archive has this exam already, perhaps with later changes. Replace it?")
        return bool(ask(self._window, question, yes=tr("Replace")))

    def _another_place(self, error: HfscopeError) -> Archive | None:
        question = tr(
            "{problem}\n\nThe exam is still here. Save it in another place, such as a USB stick?",
            problem=say(error.message),
        )
        if not ask(self._window, question, yes=tr("Choose another place…")):
            return None
        folder = QFileDialog.getExistingDirectory(self._window, tr("Another place for the exam"))
        return Archive(Path(folder) / "hfscope") if folder else None
