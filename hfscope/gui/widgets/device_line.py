"""The line along the bottom: how each device fares, and what this program is not."""

from __future__ import annotations

from PyQt5.QtWidgets import QSizePolicy, QWidget

from hfscope.acquisition.streaming.source_thread import DeviceStatus
from hfscope.gui.connection import Connection
from hfscope.gui.controls import row
from hfscope.gui.labels import plain_label
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import disclaimer


class DeviceLine(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.devices = plain_label(role="muted")
        self.devices.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.outbox = plain_label()
        layout = row(self.devices, self.outbox, plain_label(disclaimer(), role="muted"))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setStyleSheet("font-size: 12px")

    def show_outbox(self, waiting: int) -> None:
        text = tr("Exams waiting in the outbox: {n}", n=waiting)
        self.outbox.setText(f"{theme.CAUTION.symbol} {text}     " if waiting else "")

    def show_connection(self, connection: Connection) -> None:
        nothing = tr("Looking for devices…") if connection.opening else tr("No device")
        self.devices.setText("     ".join(map(_describe, connection.statuses())) or nothing)


def _describe(status: DeviceStatus) -> str:
    tone, state = {
        "waiting": (theme.CAUTION, tr("connecting")),
        "streaming": (theme.CLEAR, tr("connected")),
        "stalled": (theme.ALARM, tr("stalled")),
        "failed": (theme.ALARM, tr("not connected")),
    }[status.state]
    return f"{tone.symbol} " + tr("{field}: {problem}", field=status.name, problem=state)
