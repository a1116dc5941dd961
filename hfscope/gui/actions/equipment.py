"""Choosing, checking and calibrating the devices, and choosing the model."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from hfscope.acquisition.devices import DeviceChoice, find_profile
from hfscope.acquisition.doctor import run_checks
from hfscope.domain.profile import Profile
from hfscope.gui.connection import Connection
from hfscope.gui.dialogs.delay import DelayDialog
from hfscope.gui.dialogs.devices import DevicesDialog
from hfscope.gui.dialogs.doctor import DoctorDialog
from hfscope.gui.dialogs.equaliser import EqualiserDialog
from hfscope.gui.dialogs.model import ModelDialog
from hfscope.gui.dialogs.question import complaining
from hfscope.gui.exam_controller import ExamController
from hfscope.records.settings import load_profiles, save_profile
from hfscope.reporting import theme
from hfscope.reporting.language import tr


class Equipment:
    def __init__(self, controller: ExamController, connection: Connection) -> None:
        self._controller, self._connection, self._window = controller, connection, controller.window

    def choose_devices(self) -> None:
        connection = self._connection
        with connection.lent(self._window):
            before = connection.in_use
            if before.simulated:
                remembered = DeviceChoice.from_dict(self._controller.setting("devices"))
                before = replace(remembered, simulated=before.simulated)
            dialog = DevicesDialog(self._window, before, load_profiles())
            if dialog.run():
                self._use(dialog.choice)
                self._doubt_delay(before, dialog.choice)

    def check_devices(self) -> None:
        connection = self._connection
        job = partial(run_checks, connection.in_use, load_profiles().values(), connection.recorder)
        DoctorDialog(self._window, job).run()

    def calibrate_delay(self) -> None:
        with complaining(self._window), self._connection.lent(self._window):
            dialog = DelayDialog(self._window, self._connection.in_use, self._profile())
            dialog.run()
            if dialog.measured:
                self._adopt(dialog.measured.profile)

    def fit_equaliser(self) -> None:
        with complaining(self._window):
            dialog = EqualiserDialog(self._window, self._profile())
            if dialog.run():
                self._adopt(dialog.profile)
                self._connection.open()

    def choose_model(self) -> None:
        controller = self._controller
        dialog = ModelDialog(self._window, controller.model, controller.session.exam.mode)
        if dialog.run() and dialog.model != controller.model:
            controller.model = dialog.model
            controller.remember(model=dialog.model)
            controller.analyse()

    def _doubt_delay(self, before: DeviceChoice, after: DeviceChoice) -> None:
        if before.sound_device != after.sound_device and self._profile().sound_delay_ms:
            notice = tr("The sound input has changed. Calibrate the delay again for it.")
            self._controller.notify(notice, theme.CAUTION)

    def _profile(self) -> Profile:
        return find_profile(self._connection.in_use.profile, load_profiles().values())

    def _adopt(self, profile: Profile) -> None:
        save_profile(profile)
        self._use(replace(self._connection.in_use, profile=profile.name))
        notice = tr("The profile {name} is saved and in use.", name=profile.name)
        self._controller.notify(notice, theme.CLEAR)

    def _use(self, choice: DeviceChoice) -> None:
        self._connection.choice = self._connection.in_use = choice
        if not choice.simulated:  # the next nurse must not start on a simulator
            self._controller.remember(devices=choice.to_dict())
