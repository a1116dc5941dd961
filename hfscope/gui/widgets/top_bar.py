"""The row along the top: mode, next patient, files, and the settings that stay out of the way."""

from __future__ import annotations

from functools import partial

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import QMenu, QWidget

from hfscope.domain.exam import MODES
from hfscope.gui.actions.all import Actions
from hfscope.gui.controls import button, menu_item, row
from hfscope.gui.dialogs.about import AboutDialog
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.labels import ToneLabel
from hfscope.reporting import theme
from hfscope.reporting.language import LANGUAGES, current_language, tr
from hfscope.reporting.wording import mode_name
from hfscope.workflow.session import Allowed, Session


class TopBar(QWidget):
    language_chosen = pyqtSignal(str)

    def __init__(self, controller: ExamController, user_actions: Actions) -> None:
        super().__init__()
        self.modes = {mode: button("", partial(user_actions.switch_mode, mode)) for mode in MODES}
        for choice in self.modes.values():
            choice.setCheckable(True)
        self.new_patient = button(tr("New patient"), user_actions.new_patient, "Ctrl+N")
        self.open = button(tr("Open…"), user_actions.opening.choose_files, "Ctrl+O")
        self.workbench = button(
            tr("Workbench…"),
            user_actions.opening.open_workbench,
            tr("For research: a folder of recordings, stage by stage"),
        )
        self.simulated = ToneLabel(wrap=False)
        self.devices = button(tr("Devices…"), user_actions.equipment.choose_devices)
        # In its own words, for whoever cannot read the present language.
        other = next(code for code in LANGUAGES if code != current_language())
        self.language = button(LANGUAGES[other], partial(self.language_chosen.emit, other))
        self.more = button(tr("More") + " ▾")
        menu = QMenu(self.more)
        self.more.setMenu(menu)
        equipment, sharing = user_actions.equipment, user_actions.sharing
        self.doctor = menu_item(menu, tr("Check the devices…"), equipment.check_devices)
        self.delay = menu_item(menu, tr("Calibrate the delay…"), equipment.calibrate_delay)
        self.equaliser = menu_item(menu, tr("Fit an equaliser…"), equipment.fit_equaliser)
        self.model = menu_item(menu, tr("Model…"), equipment.choose_model)
        menu.addSeparator()
        self.lead = menu_item(
            menu, tr("Choose another ECG lead…"), user_actions.opening.choose_lead
        )
        self.add_ecg = menu_item(
            menu, tr("Add an ECG file to this sound…"), user_actions.opening.add_ecg
        )
        in_other = tr("PDF report in {language}…", language=LANGUAGES[other])
        self.other_pdf = menu_item(menu, in_other, partial(sharing.write_pdf, other))
        menu.addSeparator()
        self.about = menu_item(
            menu, tr("About and keys"), lambda: AboutDialog(self, controller.archive.root).run()
        )
        layout = row(self.new_patient, self.open)
        layout.addSpacing(18)
        for choice in self.modes.values():
            layout.addWidget(choice)
        layout.addStretch()
        layout.addWidget(self.simulated, 0, Qt.AlignmentFlag.AlignVCenter)
        layout.addStretch()
        for each in (self.workbench, self.devices, self.language, self.more):
            layout.addWidget(each)
        self.setLayout(layout)

    def show_session(self, session: Session, allowed: Allowed) -> None:
        for mode, choice in self.modes.items():
            choice.setChecked(mode == session.exam.mode)
            choice.setText(f"{'●' if choice.isChecked() else '○'} {mode_name(mode)}")
        fixed = (
            self.new_patient,
            self.open,
            self.workbench,
            self.devices,
            self.language,
            self.more,
        )
        for control in (*self.modes.values(), *fixed):
            control.setEnabled(allowed.leave)
        self.add_ecg.setEnabled(allowed.add_ecg)
        self.lead.setEnabled(allowed.choose_lead)
        self.other_pdf.setEnabled(allowed.print)

    def mark_simulated(self, simulated: bool) -> None:
        text = tr("Simulated data, not a patient.") if simulated else ""
        self.simulated.tell(text, theme.SIMULATED)
