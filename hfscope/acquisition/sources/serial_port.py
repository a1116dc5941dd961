"""A board on a serial port, or on any URL that pyserial opens, such as socket://."""

from __future__ import annotations

import contextlib
import errno
import os
import re
import sys
import time
from collections import deque
from itertools import cycle
from pathlib import Path
from typing import Any

import serial

from hfscope.acquisition.sources.source import READ_WAIT_S, Block, now_s
from hfscope.acquisition.sources.wire import Wire
from hfscope.domain.errors import DeviceError
from hfscope.domain.text import Text

DEFAULT_BAUD = 115200
PAUSE_S = 0.004  # waking for every line would cost a tenth of a core
READ_BYTES = 1 << 16


# In the order in which they are tried, after the chosen one. Most AD8232 sketches use 9600.
BAUDS = (9600, 115200, 57600, 38400, 19200, 230400, 460800, 921600, 250000)
GARBLED_S, GARBLED_BYTES = 0.4, 12
# RTS holds some boards in their boot loader, and DTR some in reset, while others need both.
LINE_STATES, SILENT_S = ((True, True), (True, False), (False, False)), 2.6


class SerialSource:
    """`rate_hz` is the rate of plain lines, if the user has stated it.

    `unconfirmed` is set when the port came back and may now be another board, on another patient.
    """

    def __init__(self, port: str, baud: int = DEFAULT_BAUD, rate_hz: float | None = None) -> None:
        self.name = Text("The board on {port}", port=port)
        self._port, self._baud, self._rate_hz = port, baud, rate_hz
        self._wire = Wire(rate_hz)
        self._serial: serial.Serial | None = None
        self._line_states = deque(LINE_STATES)
        self._other_bauds = cycle([*(other for other in BAUDS if other != baud), baud])
        self._identity = ""
        self._last_identity: str | None = None
        self._understood, self._trial, self._trial_began_s = False, b"", 0.0
        self.simulated = self.unconfirmed = False

    def connect(self) -> None:
        self._identity = identity_of(self._port)
        self._understood = False
        self._wire = Wire(self._rate_hz, self._identity)
        self._trial, self._trial_began_s = b"", now_s()
        try:
            self._serial = serial.serial_for_url(self._port, self._baud, timeout=0, exclusive=True)
            if self._line_states[0] != LINE_STATES[0]:
                self._set_lines()
            if hasattr(self._serial, "set_buffer_size"):  # Windows holds a third of a second
                self._serial.set_buffer_size(rx_size=READ_BYTES)
        except (OSError, ValueError, OverflowError, TypeError) as error:
            raise DeviceError(why_not_open(self._port, self._baud, error)) from error

    def read(self) -> list[Block]:
        assert self._serial is not None
        deadline_s = now_s() + READ_WAIT_S
        try:
            while True:
                time.sleep(PAUSE_S)
                if (data := self._serial.read(READ_BYTES)) or now_s() > deadline_s:
                    break
        except OSError as error:  # which SerialException is
            raise DeviceError(
                Text("The board on {port} was unplugged. Plug it in again.", port=self._port)
            ) from error
        blocks = self._wire.feed(data, now_s())
        if blocks:
            self.simulated = self._wire.simulated
        if not self._understood and (blocks or self._wire.framed):
            known = self._last_identity is None or self._identity == self._last_identity != ""
            self.unconfirmed |= not known
            self._understood, self._last_identity = True, self._identity
        elif not self._understood:
            self._search(data)
        return blocks

    def _search(self, data: bytes) -> None:
        """Garbage means another baud rate. Silence may mean that DTR or RTS holds the board."""
        assert self._serial is not None
        if data and not self._trial:
            self._trial_began_s = now_s()
        self._trial = (self._trial + data)[-400:]
        waited_s = now_s() - self._trial_began_s
        garbage = len(re.findall(rb"[^ -~\r\n\t]", self._trial))
        if waited_s > GARBLED_S and garbage >= max(GARBLED_BYTES, len(self._trial) / 4):
            self._baud = next(self._other_bauds)
            with contextlib.suppress(OSError, ValueError):
                self._serial.baudrate = self._baud
                self._serial.reset_input_buffer()
            self._trial, self._trial_began_s = b"", now_s()
        elif waited_s > SILENT_S and not self._trial and self._last_identity is None:
            self._line_states.rotate(-1)
            self._set_lines()
            self._trial_began_s = now_s()

    def _set_lines(self) -> None:
        assert self._serial is not None
        with contextlib.suppress(OSError, ValueError):  # not every port has them
            self._serial.dtr, self._serial.rts = self._line_states[0]

    def silence(self) -> Text:
        return self._wire.misunderstanding(self.name) or Text(
            "Nothing comes from {port}. Check that it is the ECG board's port, "
            "and that the board is on.",
            port=self._port,
        )

    def close(self) -> None:
        port, self._serial = self._serial, None
        if port is not None:
            with contextlib.suppress(OSError):
                port.close()


def attached_ports() -> list[Any]:
    """Empty where the system cannot list them, which costs nothing but the list."""
    try:
        from serial.tools import list_ports

        return list(list_ports.comports())
    except (ImportError, OSError, AttributeError, TypeError, ValueError):
        return []


def identity_of(port: str) -> str:
    """What tells this board from another of its kind. Cheap adapters have nothing, and give ""."""
    for found in attached_ports():
        same = os.path.realpath(found.device) == os.path.realpath(port)
        if same and found.serial_number and len(found.serial_number.strip("0")) > 2:
            return f"{found.vid}:{found.pid}:{found.serial_number}"
    return ""


def why_not_open(port: str, baud: int, error: Exception) -> Text:
    """pyserial gives an errno on POSIX, and on Windows only the text of the error it met."""
    number, words = getattr(error, "errno", None), str(error)
    if number in (errno.EBUSY, errno.EAGAIN) or "PermissionError(" in words:
        return Text(
            "{port} is busy. Close the program that is using it, such as a serial monitor.",
            port=port,
        )
    if number in (errno.EACCES, errno.EPERM):
        return Text(
            "You may not open {port}. Run: sudo usermod -aG {group} $USER, then log in again.",
            port=port,
            group=_group_of(port),
        )
    if number in (errno.ENOENT, errno.ENODEV, errno.ENXIO) or "FileNotFoundError(" in words:
        return Text(
            "There is no port {port}. Plug the board in; hfscope doctor lists the ports.", port=port
        )
    if "://" in port:
        return Text(
            "Nothing answers at {port}. Check the address, and that its server runs.", port=port
        )
    return Text(
        "{port} does not open as a serial port at {baud} baud. Check its name and the baud rate.",
        port=port,
        baud=baud,
    )


def _group_of(port: str) -> str:
    if sys.platform != "win32":
        import grp

        with contextlib.suppress(OSError, KeyError):
            if group := Path(port).stat().st_gid:
                return grp.getgrgid(group).gr_name
    return "dialout"
