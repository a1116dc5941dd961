"""The buttons around the waveforms. They hold the user's choices, and nothing else."""

from __future__ import annotations

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QScroller,
    QTabBar,
    QTableWidget,
    QToolButton,
    QWidget,
)

from hfscope.dsp.listening import BANDS_HZ, Band, Listening
from hfscope.reporting import theme
from hfscope.reporting.language import tr

SPACING_PX = 4

SITE_STYLE = f"""
QTabBar::tab {{
    min-height: {theme.TOUCH_PX - 2}px; padding: 0 9px; margin-right: {SPACING_PX}px;
    background: {theme.PAPER}; border: 1px solid {theme.BORDER}; border-radius: 5px;
}}
QTabBar::tab:selected {{
    background: {theme.INK}; border-color: {theme.INK}; color: {theme.PAPER};
}}
QTabBar::tab:only-one {{ background: transparent; border-color: transparent; color: {theme.INK}; }}
QTabBar::scroller {{ width: {2 * theme.TOUCH_PX - 12}px; }}
QTabBar QToolButton {{ padding: 0; }}
"""
TABLE_STYLE = f"""
QTableWidget {{ border: 1px solid {theme.BORDER}; }}
QHeaderView {{ background: {theme.PAPER}; font-size: 12px; }}
QHeaderView::section, QTableCornerButton::section {{
    background: {theme.PAPER}; color: {theme.MUTED}; border: none; padding: 2px 8px;
}}
"""


def button(text: str, tip: str, *, toggle: bool = False) -> QToolButton:
    """A click leaves the focus where it is, so that the keys go on working on the waveforms."""
    made = QToolButton()
    made.setText(text)
    made.setToolTip(tip)
    made.setAccessibleDescription(tip)
    made.setCheckable(toggle)
    made.setMinimumSize(theme.TOUCH_PX, theme.TOUCH_PX)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if toggle:  # on and off differ by more than their colour
        made.setStyleSheet(
            "QToolButton { padding: 0 5px }"
            "QToolButton:checked { border-bottom-width: 4px; min-height: "
            f"{theme.TOUCH_PX - 5}px }}"
        )
    return made


def row(*parts: QWidget | None) -> QHBoxLayout:
    """None is the space that takes up the slack."""
    layout = QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(SPACING_PX)
    for part in parts:
        if part is None:
            layout.addStretch()
        else:
            layout.addWidget(part)
    return layout


def site_bar() -> QTabBar:
    bar = QTabBar()
    bar.setDrawBase(False)
    bar.setExpanding(False)
    bar.setStyleSheet(SITE_STYLE)
    bar.setAccessibleName(tr("Site"))
    return bar


def reading_table() -> QTableWidget:
    """A table to read, which a finger can scroll."""
    table = QTableWidget()
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
    table.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
    table.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
    table.setShowGrid(False)
    table.setTabKeyNavigation(False)
    table.setCornerButtonEnabled(False)
    table.setStyleSheet(TABLE_STYLE)
    QScroller.grabGesture(table.viewport(), QScroller.ScrollerGestureType.TouchGesture)
    return table


def fit_screen(dialog: QWidget, width_px: int, height_px: int) -> None:
    """That size, or as much of it as the screen has."""
    dialog.setWindowFlag(Qt.WindowType.WindowContextHelpButtonHint, False)
    dialog.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
    if screen := (dialog.parentWidget() or dialog).screen():
        free = screen.availableGeometry()
        dialog.resize(min(width_px, free.width() - 20), min(height_px, free.height() - 40))


class ListeningBar(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.play = button("", tr("Listen from the cursor, or pause (P)"))
        self.play.setMinimumWidth(92)
        self._at_lung = False
        self.band = QComboBox()
        self.band.setFixedHeight(theme.TOUCH_PX)
        self.band.setAccessibleName(tr("Listening filter"))
        names: dict[Band, str] = {
            "wide": tr("Wide"),
            "bell": tr("Bell"),
            "diaphragm": tr("Diaphragm"),
            "lung": tr("Lung"),
        }
        for place, (band, name) in enumerate(names.items()):
            self.band.addItem(name, band)
            edges = "{:.0f}–{:.0f} Hz".format(*BANDS_HZ[band])
            self.band.setItemData(place, edges, Qt.ItemDataRole.ToolTipRole)
        self.denoised = button(tr("Denoised"), tr("Listen with noise removed (D)"), toggle=True)
        self.half_speed = button(tr("Half speed"), tr("Slower, at the same pitch (H)"), toggle=True)
        self.flagged = button(
            tr("▲ Hear evidence"),
            tr("Play the seconds that voted for a finding, strongest first (E)"),
        )
        self.setLayout(
            row(self.play, self.band, self.denoised, self.half_speed, None, self.flagged)
        )
        for changed in (
            self.band.currentIndexChanged,
            self.denoised.toggled,
            self.half_speed.toggled,
        ):
            changed.connect(self.changed)
        self.show_playing(False)

    @property
    def how(self) -> Listening:
        band = self.band.currentData()
        return Listening(band, self.denoised.isChecked(), self.half_speed.isChecked())

    def show_playing(self, playing: bool) -> None:
        self.play.setText(tr("■ Pause") if playing else tr("► Listen"))

    def suit(self, *, at_lung: bool) -> None:
        """The lung's filter takes the heart out, so it comes and goes with a lung site."""
        if at_lung != self._at_lung:
            self._at_lung = at_lung
            self.band.setCurrentIndex(self.band.findData("lung" if at_lung else "wide"))

    def next_band(self) -> None:
        self.band.setCurrentIndex((self.band.currentIndex() + 1) % self.band.count())

    def offer(self, *, sound: bool, evidence: bool) -> None:
        for control in (self.play, self.band, self.denoised, self.half_speed):
            control.setEnabled(sound)
        self.flagged.setEnabled(evidence)
