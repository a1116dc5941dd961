"""Labels that show any text as it is, so that a name such as `<b>x` is never markup."""

from __future__ import annotations

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QLabel, QWidget

from hfscope.reporting.theme import Tone


def plain_label(text: str = "", *, role: str = "", wrap: bool = False) -> QLabel:
    """`role` is `muted` or `heading`."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    label.setProperty("role", role)
    if wrap:  # a long path must not push the window wider than the screen
        label.setMinimumWidth(1)
    return label


class ToneLabel(QLabel):
    """A short message on a wash of its tone, led by the tone's symbol. Hidden while empty."""

    def __init__(self, *, wrap: bool = True) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self._tone: Tone | None = None
        self.hide()

    def tell(self, text: str, tone: Tone) -> None:
        if tone != self._tone:
            self._tone = tone
            self.setStyleSheet(
                f"color: {tone.ink}; background: {tone.wash}; border-radius: 5px; padding: 5px 8px"
            )
        self.setText(f"{tone.symbol} {text}" if text else "")
        self.setVisible(bool(text))


def restyle(widget: QWidget, name: str, value: str | bool) -> None:
    """Change a property that the style sheet selects on, which Qt does not notice by itself."""
    if widget.property(name) != value and (style := widget.style()):
        widget.setProperty(name, value)
        style.unpolish(widget)
        style.polish(widget)
