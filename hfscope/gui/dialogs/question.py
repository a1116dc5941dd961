"""Message boxes whose buttons say what they do, and whose text is never markup."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QMessageBox, QWidget

from hfscope.domain.errors import HfscopeError
from hfscope.gui.log import describe, log
from hfscope.reporting.language import say, tr

Role = QMessageBox.ButtonRole


def ask(
    parent: QWidget | None,
    text: str,
    *,
    yes: str,
    drop: str = "",
    cancel: str = "",
    risky: bool = False,
) -> bool | None:
    """True for `yes`, False for `drop`, which is the answer that loses something, else None."""
    box = message_box(parent, text, QMessageBox.Icon.NoIcon)
    agreed = box.addButton(yes, Role.AcceptRole)
    dropped = box.addButton(drop, Role.DestructiveRole) if drop else None
    box.setEscapeButton(cancelled := box.addButton(cancel or tr("Cancel"), Role.RejectRole))
    box.setDefaultButton(cancelled if risky else agreed)
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    if clicked is agreed:
        return True
    return False if dropped is not None and clicked is dropped else None


def tell(parent: QWidget | None, text: str) -> None:
    box = message_box(parent, text, QMessageBox.Icon.Warning)
    box.exec()
    box.deleteLater()


def complain(parent: QWidget | None, error: HfscopeError) -> None:
    log.warning(describe(error))
    tell(parent, say(error.message))


@contextmanager
def complaining(parent: QWidget | None) -> Iterator[None]:
    """An expected failure ends the block with its message."""
    try:
        yield
    except HfscopeError as error:
        complain(parent, error)


def message_box(parent: QWidget | None, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle("hfscope")
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box
