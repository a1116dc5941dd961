"""The result's tiles. A tap spells a tile out, and asks for its place on the trace."""

from __future__ import annotations

from functools import partial

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import QGridLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from hfscope.gui.controls import button
from hfscope.gui.labels import plain_label
from hfscope.reporting import theme
from hfscope.reporting.tiles import Tile

TILE_PX = 56


class Tiles(QWidget):
    tapped = pyqtSignal(object)

    def __init__(self, tiles: list[Tile]) -> None:
        super().__init__()
        self.buttons: dict[str, QPushButton] = {}
        self.meaning = plain_label(wrap=True)
        self.meaning.hide()
        across = 3 if len(tiles) > 4 else 2
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        for place, tile in enumerate(tiles):
            self.buttons[tile.name] = self._button(tile)
            grid.addWidget(self.buttons[tile.name], *divmod(place, across))
        for line in range(grid.rowCount()):  # under long alerts they scroll, and never overlap
            grid.setRowMinimumHeight(line, TILE_PX)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Minimum)
        grid.addWidget(self.meaning, grid.rowCount(), 0, 1, across)

    def _button(self, tile: Tile) -> QPushButton:
        made = button("", partial(self._tap, tile), tile.meaning)
        made.setAccessibleName(f"{tile.name}: {tile.value}, {tile.usual}")
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        ink, wash = (tile.tone.ink, tile.tone.wash) if tile.tone else (theme.INK, theme.PAPER)
        made.setStyleSheet(f"QPushButton {{ min-height: {TILE_PX}px; background: {wash} }}")
        lines = QVBoxLayout(made)
        lines.setContentsMargins(5, 2, 2, 2)
        lines.setSpacing(0)
        for text, style in (
            (tile.name, f"font-size: 12px; color: {theme.MUTED}"),
            (tile.marked_value, f"font-size: 15px; font-weight: 600; color: {ink}"),
            (tile.usual, f"font-size: 11px; color: {theme.MUTED}"),
        ):
            lines.addWidget(label := plain_label(text))
            label.setStyleSheet(style)
        return made

    def _tap(self, tile: Tile) -> None:
        again = self.meaning.isVisible() and self.meaning.text() == tile.meaning
        self.meaning.setText(tile.meaning)
        self.meaning.setVisible(not again)
        self.tapped.emit(tile)
