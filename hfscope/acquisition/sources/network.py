"""The newborn instrument, which streams frames by UDP to whoever asks it."""

from __future__ import annotations

import contextlib
import select
import socket
from urllib.parse import urlsplit

from hfscope.acquisition.sources import protocol
from hfscope.acquisition.sources.source import READ_WAIT_S, Block, now_s
from hfscope.acquisition.sources.wire import Wire
from hfscope.domain.errors import DeviceError
from hfscope.domain.text import Text

RECEIVE_BUFFER = 1 << 20
DATAGRAMS_PER_READ = 200


class NetworkSource:
    """The socket is connected, so the system drops datagrams from any other address or port."""

    def __init__(self, address: str) -> None:
        self.name = Text("The instrument at {address}", address=address)
        self.simulated = False
        self._address = address
        self._wire = Wire()
        self._socket: socket.socket | None = None
        self._subscribe_at_s = 0.0

    def connect(self) -> None:
        self._wire, self._subscribe_at_s = Wire(), 0.0
        try:
            found = socket.getaddrinfo(*split_address(self._address), type=socket.SOCK_DGRAM)
            family, kind, _, _, peer = min(found, key=lambda entry: entry[0] != socket.AF_INET)
            self._socket = socket.socket(family, kind)
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER)
            self._socket.setblocking(False)
            self._socket.connect(peer)
        except (OSError, ValueError) as error:
            raise DeviceError(
                Text(
                    "The address {address} cannot be reached. Check it, and the network cable.",
                    address=self._address,
                )
            ) from error

    def read(self) -> list[Block]:
        assert self._socket is not None
        blocks = []
        # A refusal or a lost route is the instrument's absence, which its silence will report.
        if now_s() >= self._subscribe_at_s:
            self._subscribe_at_s = now_s() + protocol.SUBSCRIBE_EVERY_S
            with contextlib.suppress(OSError):
                self._socket.send(protocol.encode_subscribe())
        select.select([self._socket], [], [], READ_WAIT_S)
        with contextlib.suppress(OSError):
            for _ in range(DATAGRAMS_PER_READ):
                blocks += self._wire.feed(self._socket.recv(1 << 16), now_s())
        if blocks:
            self.simulated = self._wire.simulated
        return blocks

    def silence(self) -> Text:
        return Text(
            "No instrument answers at {address}. Check the address, the network cable and its "
            "power, and that no other computer is using it.",
            address=self._address,
        )

    def close(self) -> None:
        if self._socket is not None:
            self._socket.close()
            self._socket = None


def split_address(address: str) -> tuple[str, int]:
    """`host`, `host:port` or `udp://host:port`. Raises ValueError for anything else."""
    parts = urlsplit("//" + address.strip().removeprefix("udp://"))
    if not parts.hostname or parts.path.strip("/"):
        raise ValueError(f"not an address: {address}")
    return parts.hostname, parts.port or protocol.UDP_PORT
