"""Adding a round of oximetry to a newborn's exam."""

from __future__ import annotations

from dataclasses import replace

from PyQt5.QtWidgets import QWidget

from hfscope.domain.report import Oximetry
from hfscope.gui.actions.earlier_screen import find_earlier, question_about
from hfscope.gui.actions.opening import Opening
from hfscope.gui.actions.saving import Saving
from hfscope.gui.connection import Connection
from hfscope.gui.dialogs.oximetry import OximetryDialog
from hfscope.gui.dialogs.question import ask
from hfscope.gui.exam_controller import ExamController
from hfscope.reporting.language import tr


class OximetryEntry:
    def __init__(
        self,
        controller: ExamController,
        connection: Connection,
        saving: Saving,
        opening: Opening,
        window: QWidget,
    ) -> None:
        self._controller, self._session, self._connection = (
            controller,
            controller.session,
            connection,
        )
        self._saving, self._opening, self._window = saving, opening, window

    def add_round(self) -> None:
        """Saved at once, so that a retest is remembered whatever happens to this computer."""
        if not self._is_the_right_exam():
            return
        session, connection = self._session, self._connection
        simulated = session.exam.simulated or (connection.simulated and not session.has_content)
        # A simulated saturation must never find its way into a real baby's exam.
        lit = simulated or not connection.simulated
        lit &= any("infrared" in status.roles for status in connection.statuses())
        dialog = OximetryDialog(self._window, session.exam, self._reading if lit else None)
        with connection.judging():
            accepted = dialog.run()
        if accepted:
            if simulated != session.exam.simulated:
                session.exam = replace(session.exam, simulated=simulated)
                self._controller.analyse()
            self._controller.edit("newborn", oximetry=dialog.rounds)
            if session.unsaved:
                self._saving.save()

    def _reading(self) -> Oximetry | None:
        return next((s.oximetry for _, s in self._connection.judgement if s.oximetry), None)

    def _is_the_right_exam(self) -> bool:
        """In a new exam a retest would count as a first round, and a referred baby could pass."""
        session = self._session
        earlier = (
            None if session.exam.newborn.oximetry else find_earlier(self._controller, self._window)
        )
        if earlier is None:
            return True
        question = question_about(earlier)
        answer = ask(self._window, question, yes=tr("Open the exam"), drop=tr("Begin anew"))
        if answer:
            self._opening.open_entry(earlier)
            return session.path == earlier.path
        if answer is False:
            session.begun_anew = earlier.exam_id
        return answer is False
