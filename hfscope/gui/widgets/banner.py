"""A line across the window that says something, and offers the one thing to do about it."""

from __future__ import annotations

from PyQt5.QtWidgets import QSizePolicy, QWidget

from hfscope.gui.controls import button, row
from hfscope.gui.labels import ToneLabel
from hfscope.reporting.theme import Tone


class Banner(QWidget):
    def __init__(self, action: str) -> None:
        super().__init__()
        self.message = ToneLabel()
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.button = button(action)
        self.line = row(self.message, self.button)
        self.line.setStretch(0, 1)
        self.setLayout(self.line)
        self.hide()

    def tell(self, text: str, tone: Tone) -> None:
        """An empty text hides it."""
        self.message.tell(text, tone)
        self.setVisible(bool(text))
