"""A board on a serial port, or on any URL that pyserial opens, such as socket://."""

from __future__ import annotations

import contextlib
import errno
import sys
import time
from pathlib import Path

import serial

from hfscope.acquisition.sources.source import READ_WAIT_S, Block, now_s
from hfscope.acquisition.sources.wire import Wire
from hfscope.domain.errors import DeviceError
from hfscope.domain.text import Text

DEFAULT_BAUD = 115200
PAUSE_S = 0.004  # waking for every line would cost a tenth of a core
READ_BYTES = 1 << 16


class SerialSource:
    """`rate_hz` is the rate of plain lines, if the user has stated it."""

    def __init__(self, port: str, baud: int = DEFAULT_BAUD, rate_hz: float | None = None) -> None:
        self.name = Text("The board on {port}", port=port)
        self._port, self._baud, self._rate_hz = port, baud, rate_hz
        self._wire = Wire(rate_hz)
        self._serial: serial.Serial | None = None
        self.simulated = False

    def connect(self) -> None:
        self._wire = Wire(self._rate_hz)
        try:
            self._serial = serial.serial_for_url(self._port, self._baud, timeout=0, exclusive=True)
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
        return blocks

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
