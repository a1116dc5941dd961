"""The theme's colours and sizes, applied to Qt's widgets."""

from __future__ import annotations

from PyQt5.QtGui import QColor, QPalette
from PyQt5.QtWidgets import QApplication

from hfscope.reporting.plots.canvas import font
from hfscope.reporting.theme import (
    ACCENT,
    ACCENT_WASH,
    ALARM,
    BACKGROUND,
    BORDER,
    DISABLED,
    INK,
    MUTED,
    PAPER,
    TOUCH_PX,
)

STYLE_SHEET = f"""
QPushButton, QToolButton {{
    min-height: {TOUCH_PX - 2}px; padding: 0 10px; background: {PAPER};
    border: 1px solid {BORDER}; border-radius: 5px;
}}
QPushButton:hover, QToolButton:hover {{ border-color: {ACCENT}; }}
QPushButton:pressed, QToolButton:pressed, QPushButton:checked, QToolButton:checked {{
    background: {ACCENT_WASH}; border-color: {ACCENT}; color: {ACCENT};
}}
QPushButton:focus, QToolButton:focus {{ border: 1px dashed {INK}; }}
QPushButton:disabled, QToolButton:disabled {{ color: {DISABLED}; background: {BACKGROUND}; }}
QPushButton:checked:disabled {{ color: {ACCENT}; }}
QPushButton::menu-indicator, QToolButton::menu-indicator {{ image: none; }}
QDialog QPushButton {{ min-width: 64px; }}
QPushButton[role="primary"]:enabled, QPushButton:default:enabled {{
    background: {ACCENT}; border-color: {ACCENT}; color: {PAPER};
}}
QPushButton[role="stop"]:enabled {{
    background: {ALARM.ink}; border-color: {ALARM.ink}; color: {PAPER};
}}
QPushButton[role="primary"]:focus, QPushButton[role="stop"]:focus, QPushButton:default:focus {{
    border: 2px solid {INK};
}}
QLineEdit, QComboBox, QAbstractSpinBox {{ min-height: {TOUCH_PX - 8}px; }}
QLineEdit[invalid="true"] {{ border: 2px solid {ALARM.ink}; background: {ALARM.wash}; }}
QCheckBox, QRadioButton {{ min-height: {TOUCH_PX - 8}px; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QScrollBar:vertical {{ width: 12px; background: transparent; }}
QScrollBar::handle:vertical {{
    min-height: {TOUCH_PX}px; margin: 2px; background: {DISABLED}; border-radius: 4px;
}}
QScrollBar::add-line:vertical, QScrollBar::sub-line:vertical {{ height: 0; }}
QScrollBar::add-page:vertical, QScrollBar::sub-page:vertical {{ background: transparent; }}
QMenu::item {{ padding: 8px 24px 8px 12px; }}
QMenu::item:selected:enabled {{ background: {ACCENT_WASH}; color: {INK}; }}
QTabWidget::pane {{ background: {PAPER}; border: 1px solid {BORDER}; border-radius: 6px; }}
QTabBar::tab {{ padding: 7px 14px; color: {MUTED}; border-bottom: 3px solid transparent; }}
QTabBar::tab:selected {{ color: {ACCENT}; border-bottom-color: {ACCENT}; }}
QTabBar::tab:selected:focus {{ text-decoration: underline; }}
QTabBar::tab:disabled {{ color: {DISABLED}; }}
QFrame[role="card"] {{ background: {PAPER}; border: 1px solid {BORDER}; border-radius: 6px; }}
QLabel[role="muted"] {{ color: {MUTED}; }}
QLabel[role="heading"] {{ color: {MUTED}; font-weight: 600; }}
"""


def apply_theme(application: QApplication) -> None:
    """One light look everywhere: a dark desktop theme would hide the traces and the tones."""
    application.setStyle("Fusion")
    palette = QPalette(QColor(PAPER), QColor(BACKGROUND))
    role = QPalette.ColorRole
    for part in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(part, QColor(INK))
        palette.setColor(QPalette.ColorGroup.Disabled, part, QColor(DISABLED))
    palette.setColor(role.Base, QColor(PAPER))
    palette.setColor(role.AlternateBase, QColor(BACKGROUND))
    palette.setColor(role.PlaceholderText, QColor("#76828e"))
    palette.setColor(role.Highlight, QColor(ACCENT))
    palette.setColor(role.HighlightedText, QColor(PAPER))
    application.setPalette(palette)
    application.setFont(font())
    application.setStyleSheet(STYLE_SHEET)
