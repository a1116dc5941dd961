"""The patch, whose serial bytes come as Bluetooth Low Energy notifications."""

from __future__ import annotations

import asyncio
import contextlib
import logging
from collections.abc import Iterable
from typing import Any

from hfscope.acquisition.sources.source import READ_WAIT_S, Block, now_s
from hfscope.acquisition.sources.wire import Wire
from hfscope.domain.errors import DeviceError
from hfscope.domain.text import Text

SCAN_S = 5.0
CONNECT_S = 12.0
DISCONNECT_S = 1.5

# Nordic's UART service, and the one of HM-10 modules and their kin.
SERIAL_CHARACTERISTICS = (
    "6e400003-b5a3-f393-e0a9-e50e24dcca9e",
    "0000ffe1-0000-1000-8000-00805f9b34fb",
)
_STANDARD_PREFIXES = ("00002a", "00002b")  # battery level, service changed and the like


class BluetoothSource:
    """`address` is the module's address or its advertised name.

    bleak's event loop runs on its own thread, for as long as `connect` or `read` lasts.
    """

    def __init__(self, address: str, rate_hz: float | None = None) -> None:
        self.name = Text("The Bluetooth device {address}", address=address)
        self.simulated = False
        self._address, self._rate_hz = address, rate_hz
        self._wire = Wire(rate_hz)
        self._runner: asyncio.Runner | None = None
        self._client: Any = None
        self._arrivals: list[tuple[bytes, float]] = []

    def connect(self) -> None:
        bleak = _bleak()
        self._wire, self._arrivals, self._runner = Wire(self._rate_hz), [], asyncio.Runner()
        try:
            self._runner.run(self._connect(bleak))
        except (bleak.exc.BleakError, OSError, EOFError) as error:  # a TimeoutError is an OSError
            raise DeviceError(
                Text(
                    "Connecting to {address} failed ({cause}). Turn Bluetooth on, and disconnect "
                    "the device from any phone.",
                    address=self._address,
                    cause=str(error) or type(error).__name__,
                )
            ) from error

    def read(self) -> list[Block]:
        assert self._runner is not None
        self._runner.run(asyncio.sleep(READ_WAIT_S))
        arrivals, self._arrivals = self._arrivals, []
        if not arrivals and not self._client.is_connected:
            raise DeviceError(
                Text("{device} has disconnected. Bring it nearer, or charge it.", device=self.name)
            )
        blocks = [block for arrival in arrivals for block in self._wire.feed(*arrival)]
        if blocks:
            self.simulated = self._wire.simulated
        return blocks

    def silence(self) -> Text:
        return self._wire.misunderstanding(self.name) or Text(
            "{device} sends nothing. Check that the board behind the module is on.",
            device=self.name,
        )

    def close(self) -> None:
        runner, client, self._runner, self._client = self._runner, self._client, None, None
        if runner is None:
            return
        if client is not None:
            with contextlib.suppress(_bleak().exc.BleakError, OSError, EOFError):
                runner.run(asyncio.wait_for(client.disconnect(), DISCONNECT_S))
        runner.close()

    async def _connect(self, bleak: Any) -> None:
        def is_wanted(device: Any, advertisement: Any) -> bool:
            known_as = (device.address, device.name or "", advertisement.local_name or "")
            return self._address.casefold() in map(str.casefold, known_as)

        found = await bleak.BleakScanner.find_device_by_filter(is_wanted, timeout=SCAN_S)
        if found is None:
            raise DeviceError(
                Text(
                    "No Bluetooth device {address} is in range. Switch it on and bring it nearer.",
                    address=self._address,
                )
            )
        self._client = bleak.BleakClient(found, timeout=CONNECT_S)
        await self._client.connect()
        offered = self._client.services.characteristics.values()
        await self._client.start_notify(self._serial_characteristic(offered), self._notified)

    def _notified(self, _characteristic: Any, data: bytearray) -> None:
        self._arrivals.append((bytes(data), now_s()))

    def _serial_characteristic(self, offered: Iterable[Any]) -> Any:
        notifying = [
            c
            for c in offered
            if "notify" in c.properties and not c.uuid.startswith(_STANDARD_PREFIXES)
        ]
        if not notifying:
            raise DeviceError(
                Text("{device} is not a serial module. Choose another.", device=self.name)
            )
        return min(notifying, key=lambda c: c.uuid not in SERIAL_CHARACTERISTICS)


def scan() -> list[tuple[str, str]]:
    """The address and name of each named device in range. It takes SCAN_S."""
    bleak = _bleak()
    try:
        found = asyncio.run(bleak.BleakScanner.discover(timeout=SCAN_S))
    except (bleak.exc.BleakError, OSError, EOFError) as error:
        raise DeviceError(Text("Bluetooth is off or absent. Turn it on.")) from error
    return sorted((device.address, device.name) for device in found if device.name)


def _bleak() -> Any:
    try:
        import bleak
        import bleak.exc
    except ImportError as error:
        raise DeviceError(
            Text('Bluetooth needs bleak. In the checkout, run: pip install ".[ble]"')
        ) from error
    # It warns, on standard error, of a tool that is missing and that it does not need.
    logging.getLogger("bleak.backends.bluezdbus.version").setLevel(logging.ERROR)
    return bleak
