"""The simulator on a real port. Each server can be reached from this computer only."""

from __future__ import annotations

import contextlib
import os
import socket
import sys
import threading
from abc import ABC, abstractmethod
from typing import Self

from hfscope.acquisition.simulator.emulator import FramedBoard, LineBoard
from hfscope.acquisition.sources import protocol
from hfscope.acquisition.sources.source import now_s
from hfscope.domain.errors import DeviceError
from hfscope.domain.exam import Exam
from hfscope.domain.text import Text

LOOPBACK = "127.0.0.1"
TICK_S = 0.005
SUBSCRIPTION_S = 3.0


class Server(ABC):
    """Serves on a thread of its own inside a `with`. `address` is what a user types to reach it."""

    address: str

    def __init__(self, exam: Exam, lines: bool) -> None:
        self._board = LineBoard(exam) if lines else FramedBoard(exam)
        self._started_s = now_s()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="hfscope-simulator", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._thread.join()
        self._close()

    @property
    def serving(self) -> bool:
        return self._thread.is_alive()

    @abstractmethod
    def _tick(self) -> None: ...

    @abstractmethod
    def _close(self) -> None: ...

    def _run(self) -> None:
        while not self._stopping.wait(TICK_S):
            self._tick()

    def _restart(self) -> None:
        self._board.restart()
        self._started_s = now_s()

    def _due(self) -> list[bytes]:
        return self._board.due(now_s() - self._started_s)


class TerminalServer(Server):
    """A pseudo-terminal, which programs open like any serial port. Windows has none."""

    def __init__(self, exam: Exam, lines: bool = False) -> None:
        super().__init__(exam, lines)
        if sys.platform == "win32":
            raise DeviceError(Text("Windows has no pseudo-terminals. Serve on a socket instead."))
        import tty

        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        self.address = os.ttyname(self._far)

    def _tick(self) -> None:
        with contextlib.suppress(BlockingIOError):  # a board does not wait for a reader
            os.write(self._near, b"".join(self._due()))

    def _close(self) -> None:
        os.close(self._near)
        os.close(self._far)


class SocketServer(Server):
    """A serial bridge for pyserial's socket://. The newest client hears the exam from its start."""

    def __init__(self, exam: Exam, lines: bool = False, port: int = 0) -> None:
        super().__init__(exam, lines)
        self._listener = _bound(socket.SOCK_STREAM, port)
        self._listener.listen()
        self._client: socket.socket | None = None
        self.address = f"socket://{LOOPBACK}:{self._listener.getsockname()[1]}"

    def _tick(self) -> None:
        with contextlib.suppress(OSError):
            client, _ = self._listener.accept()
            self._drop_client()
            client.setblocking(False)
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._client = client
            self._restart()
        if self._client:
            try:
                self._client.sendall(b"".join(self._due()))
            except OSError:
                self._drop_client()

    def _drop_client(self) -> None:
        if self._client:
            self._client.close()
            self._client = None

    def _close(self) -> None:
        self._drop_client()
        self._listener.close()


class UdpServer(Server):
    """The newborn instrument's side of the protocol. A new subscriber hears from the start."""

    def __init__(self, exam: Exam, port: int = 0) -> None:
        super().__init__(exam, lines=False)
        self._socket = _bound(socket.SOCK_DGRAM, port)
        self._peer: tuple[str, int] | None = None
        self._expires_s = 0.0
        self.address = f"{LOOPBACK}:{self._socket.getsockname()[1]}"

    def _tick(self) -> None:
        with contextlib.suppress(OSError):
            request, peer = self._socket.recvfrom(2048)
            if request == protocol.encode_subscribe():
                if peer != self._peer:
                    self._restart()
                self._peer, self._expires_s = peer, now_s() + SUBSCRIPTION_S
        if now_s() > self._expires_s:
            self._peer = None
        if self._peer:
            for frame in self._due():
                with contextlib.suppress(OSError):
                    self._socket.sendto(frame, self._peer)

    def _close(self) -> None:
        self._socket.close()


def _bound(kind: socket.SocketKind, port: int) -> socket.socket:
    bound = socket.socket(socket.AF_INET, kind)
    try:
        if kind == socket.SOCK_STREAM and sys.platform != "win32":
            bound.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        bound.bind((LOOPBACK, port))
    except (OSError, OverflowError) as error:
        bound.close()
        raise DeviceError(Text("Port {port} is not free. Choose another.", port=port)) from error
    bound.setblocking(False)
    return bound
