"""The one large button, with the length and the kind of exam beside it."""

from __future__ import annotations

import math

from PyQt5.QtWidgets import QGridLayout, QProgressBar, QSizePolicy, QWidget

from hfscope.gui.controls import Choice, button
from hfscope.gui.labels import restyle
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import site_name
from hfscope.workflow.session import Allowed, Session

LENGTHS_S = (5, 10, 15, 30, 60)
DEFAULT_LENGTH_S = 15
BREATH_S = 4.0
STEPS = 1000


class StartBar(QWidget):
    def __init__(self, low: bool) -> None:
        super().__init__()
        lengths = [(tr("{n} seconds", n=seconds), seconds) for seconds in LENGTHS_S]
        self.length = Choice([*lengths, (tr("Until Stop"), None)], tr("Length of the recording"))
        self.plan = Choice(
            [
                (tr("Quick: mitral"), "quick"),
                (tr("Quick, and lungs"), "quick+lungs"),
                (tr("Full: three sites"), "full"),
                (tr("Full, and lungs"), "full+lungs"),
            ],
            tr("Kind of exam"),
        )
        self.oximetry = button(tr("Oximetry…"))
        self.start = button("", tip=tr("Space bar, or F5 while typing"))
        height_px = 38 if low else 66
        self.start.setStyleSheet(f"font-size: 20px; font-weight: 600; min-height: {height_px}px")
        self.start.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.progress = QProgressBar()
        self.progress.setTextVisible(False)
        self.progress.setFixedHeight(6)
        self.progress.setRange(0, STEPS)
        self.progress.setStyleSheet(
            "QProgressBar { border: none; background: transparent }"
            f"QProgressBar::chunk {{ background: {theme.ALARM.ink} }}"
        )
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.addWidget(self.progress, 0, 2)
        grid.addWidget(self.plan, 1, 0)
        grid.addWidget(self.oximetry, 1, 0)
        grid.addWidget(self.length, *((1, 1) if low else (2, 0)))
        grid.addWidget(self.start, 1, 2, 1 if low else 2, 1)

    def show_session(self, session: Session, allowed: Allowed, all_at_once: bool) -> None:
        self.plan.choose(session.plan)
        self.plan.setEnabled(allowed.leave)
        self.plan.setVisible(session.exam.mode == "adult")
        self.oximetry.setVisible(session.exam.mode == "newborn")
        self.oximetry.setEnabled(allowed.leave)
        self.length.setEnabled(allowed.leave)
        restyle(self.start, "role", "stop" if session.recording else "primary")
        if session.recording:
            return
        self.progress.reset()
        site = site_name(session.site)
        if session.site is None or not session.takes_more_sites:
            self.start.setText(tr("Start acquisition"))
        elif session.site in session.recorded_sites:
            self.start.setText(tr("Retake") if all_at_once else tr("Retake: {site}", site=site))
        elif len(session.route) > 1 and not all_at_once:
            self.start.setText(tr("Start acquisition: {site}", site=site))
        else:
            self.start.setText(tr("Start acquisition"))

    def show_elapsed(self, elapsed_s: float, at_lung: bool = False) -> None:
        if (length_s := self.length.value) is None:
            minutes, seconds = divmod(int(elapsed_s), 60)
            self.start.setText(tr("Stop ({time} recorded)", time=f"{minutes}:{seconds:02}"))
        else:
            self.start.setText(tr("Stop ({n} s left)", n=math.ceil(length_s - elapsed_s)))
            self.progress.setValue(round(STEPS * elapsed_s / length_s))
        if at_lung:
            breathing_in = elapsed_s % BREATH_S < BREATH_S / 2
            prompt = tr("↑ Breathe in") if breathing_in else tr("↓ Breathe out")
            self.start.setText(f"{prompt}  ·  {self.start.text()}")
