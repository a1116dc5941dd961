"""Fits an equaliser from two recordings of one sound, and shows its curve."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pyqtgraph
from PyQt5.QtWidgets import QFileDialog, QLineEdit, QWidget

from hfscope.acquisition.calibration.equaliser_fit import LIMIT_DB, fit_equaliser
from hfscope.acquisition.devices import own_copy
from hfscope.domain.errors import HfscopeError
from hfscope.domain.profile import Curve, Profile
from hfscope.gui.controls import button, row
from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.dialogs.waiting import wait_for
from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.records.formats.sound_files import read_sound
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr


class EqualiserDialog(Dialog):
    def __init__(self, parent: QWidget, profile: Profile) -> None:
        super().__init__(parent, tr("Fit an equaliser"), 600)
        self._start = own_copy(profile)
        self._curve: Curve = ()
        self._files: dict[int, Path] = {}
        self._names = [plain_label(role="muted", wrap=True) for _ in range(2)]
        how = tr(
            "Record the same sound for 5 s or more with this stethoscope and, beside it, with a "
            "reference stethoscope. Then choose the two sound files."
        )
        self.column.addWidget(plain_label(how, wrap=True))
        for place, caption in enumerate((tr("This stethoscope…"), tr("The reference…"))):
            chooser = button(caption, partial(self._choose, place))
            chooser.setFixedWidth(190)
            self.column.addLayout(row(chooser, self._names[place]))
        self.plot = pyqtgraph.PlotWidget(background=theme.PAPER, enableMenu=False)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.setFixedHeight(190)
        self.plot.setRange(xRange=(0, 1000), yRange=(-LIMIT_DB, LIMIT_DB))
        for side, unit in (("left", "dB"), ("bottom", "Hz")):
            self.plot.getAxis(side).setTextPen(theme.MUTED)
            self.plot.setLabel(side, unit)
        self._line = self.plot.plot(pen=pyqtgraph.mkPen(theme.SOUND, width=2))
        self.name = QLineEdit(self._start.name)
        self.name.setAccessibleName(tr("Profile"))
        self.problem = ToneLabel()
        self.column.addWidget(self.plot)
        self.column.addLayout(row(plain_label(tr("Profile")), self.name))
        self.column.addWidget(self.problem)
        self.add_button(tr("Cancel"), self.reject)
        self.save = self.add_button(tr("Save and use"), self.accept, default=True)
        self.save.setEnabled(False)

    @property
    def profile(self) -> Profile:
        name = self.name.text().strip() or self._start.name
        return own_copy(replace(self._start, name=name, equaliser=self._curve))

    def _choose(self, place: int) -> None:
        if chosen := QFileDialog.getOpenFileName(self, tr("Sound file"))[0]:
            self._files[place] = Path(chosen)
            self._names[place].setText(Path(chosen).name)
        if len(self._files) == 2:
            self._fit(self._files[0], self._files[1])

    def _fit(self, own: Path, reference: Path) -> None:
        self._curve, problem = (), ""
        try:
            self._curve = wait_for(
                self, tr("Reading…"), lambda: fit_equaliser(read_sound(own), read_sound(reference))
            )
        except HfscopeError as error:
            problem = say(error.message)
        self.problem.tell(problem, theme.ALARM)
        self._line.setData(np.reshape(self._curve, (-1, 2)))
        self.save.setEnabled(bool(self._curve))
