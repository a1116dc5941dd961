"""The flows of one window, together."""

from __future__ import annotations

from PyQt5.QtWidgets import QWidget

from hfscope.gui.actions.archive_actions import ArchiveActions
from hfscope.gui.actions.capture import Capture
from hfscope.gui.actions.equipment import Equipment
from hfscope.gui.actions.opening import Opening
from hfscope.gui.actions.oximetry import OximetryEntry
from hfscope.gui.actions.saving import Saving
from hfscope.gui.actions.sharing import Sharing
from hfscope.gui.connection import Connection
from hfscope.gui.exam_controller import ExamController


class Actions:
    def __init__(self, controller: ExamController, connection: Connection, window: QWidget) -> None:
        self.saving = Saving(controller, window)
        self.capture = Capture(controller, connection, self.saving, window)
        self.opening = Opening(controller, self.saving, window)
        self.oximetry = OximetryEntry(controller, connection, self.saving, self.opening, window)
        self.archive_actions = ArchiveActions(controller, self.saving, window)
        self.sharing = Sharing(controller, window)
        self.equipment = Equipment(controller, connection, window)
        self.capture.devices_wanted.connect(self.equipment.choose_devices)
