"""The actions of one window, together."""

from __future__ import annotations

from functools import partial

from hfscope.domain.exam import Mode
from hfscope.domain.report import Oximetry
from hfscope.gui.actions.archive_actions import ArchiveActions
from hfscope.gui.actions.capture import Capture
from hfscope.gui.actions.equipment import Equipment
from hfscope.gui.actions.opening import Opening
from hfscope.gui.actions.sharing import Sharing
from hfscope.gui.connection import Connection
from hfscope.gui.dialogs.oximetry import OximetryDialog
from hfscope.gui.exam_controller import ExamController
from hfscope.workflow import correcting, saving


class Actions:
    def __init__(self, controller: ExamController, connection: Connection) -> None:
        self._controller, self._connection = controller, connection
        self.save = partial(saving.save, controller)
        self.new_patient = partial(saving.new_patient, controller)
        self.equipment = Equipment(controller, connection)
        self.capture = Capture(controller, connection, self.equipment.choose_devices)
        self.opening = Opening(controller)
        self.archive = ArchiveActions(controller)
        self.sharing = Sharing(controller)

    def switch_mode(self, mode: Mode) -> None:
        controller = self._controller
        if mode != controller.session.exam.mode:
            saving.switch_mode(controller, mode)
            controller.remember(mode=controller.session.exam.mode)
        controller.changed.emit()

    def enter_oximetry(self) -> None:
        controller, connection = self._controller, self._connection
        if not correcting.make_room_for_oximetry(controller):
            return
        session = controller.session
        simulated = session.exam.simulated or (connection.simulated and not session.has_content)
        # A simulated saturation must never find its way into a real baby's exam.
        lit = simulated or not connection.simulated
        lit &= any("infrared" in status.roles for status in connection.statuses())
        dialog = OximetryDialog(controller.window, session.exam, self._oximetry if lit else None)
        with connection.judging():
            accepted = dialog.run()
        if accepted:
            correcting.set_oximetry(controller, dialog.rounds, simulated)

    def _oximetry(self) -> Oximetry | None:
        return next((s.oximetry for _, s in self._connection.judgement if s.oximetry), None)
