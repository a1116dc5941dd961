"""Plays a stretch of heart sound, and knows which moment of it is being heard."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Iterator
from itertools import pairwise
from queue import Empty, Full, Queue
from typing import Any

import numpy as np
from PyQt5.QtCore import QObject, QTimer, pyqtSignal

from hfscope.acquisition.sources import portaudio
from hfscope.analysis.heart_sound.denoising import clean
from hfscope.domain.errors import DeviceError, HfscopeError
from hfscope.domain.profile import Curve
from hfscope.domain.signal import Samples, Signal
from hfscope.domain.text import Text
from hfscope.dsp.listening import Listening, passage
from hfscope.gui.log import describe, log

PASSAGE_S = 30.0  # filtered one at a time, so that a long recording starts at once
TICK_MS = 30
STALLED_S = 5.0
BUFFER_S = 0.1  # the callback shares the interpreter with drawing and analysis


class Player(QObject):
    """`failed` carries a Text. `stopped` follows every end: reached, asked for or failed."""

    reached = pyqtSignal(float)
    stopped = pyqtSignal()
    failed = pyqtSignal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._playback: _Playback | None = None
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)

    @property
    def playing(self) -> bool:
        return self._playback is not None

    def play(
        self, pcg: Signal, start_s: float, end_s: float, how: Listening, equaliser: Curve = ()
    ) -> None:
        self.stop()
        start_s, end_s = max(start_s, pcg.start_s), min(end_s, pcg.end_s)
        try:
            self._playback = _Playback(pcg, start_s, max(end_s, start_s), how, equaliser)
        except DeviceError as error:
            self.failed.emit(error.message)
            return
        self._timer.start(TICK_MS)

    def stop(self) -> None:
        playback, self._playback = self._playback, None
        if playback:
            self._timer.stop()
            playback.close()
            self.stopped.emit()

    def _tick(self) -> None:
        if (playback := self._playback) is None:
            return
        problem, finished = playback.problem(), playback.finished
        self.reached.emit(playback.position_s)
        if problem or finished:
            self.stop()
        if problem:
            self.failed.emit(problem)


class _Playback:
    """One thread filters passages ahead, and the sound card's thread takes them."""

    def __init__(
        self, pcg: Signal, start_s: float, end_s: float, how: Listening, equaliser: Curve
    ) -> None:
        self._start_s, self._end_s, self._speed = start_s, end_s, how.speed
        self._passages: Queue[Samples | None] = Queue(maxsize=1)
        self._rest: Samples | None = np.empty(0, np.float32)  # None once the last has gone out
        self._frames = 0
        self._asked_at = time.monotonic()
        self._failure: str | None = None
        self._closed = threading.Event()
        outputs = portaudio.devices("output")
        if not outputs:
            raise DeviceError(Text("There is no sound output. Plug headphones in."))
        output = next((device for device in outputs if device.is_default), outputs[0])
        self._rate_hz, channels = output.rate_hz, min(output.channels, 2)
        try:  # at the card's own rate, since some accept no other
            self._stream = portaudio.open_stream(
                lambda sd: sd.OutputStream(
                    output.rate_hz, 0, output.index, channels, latency=BUFFER_S, callback=self._fill
                )
            )
        except portaudio.library().PortAudioError as error:
            raise DeviceError(
                Text("“{name}” does not play. Close other programs that use it.", name=output.name)
            ) from error
        self._latency_s = self._stream.latency
        edges_s = np.linspace(start_s, end_s, math.ceil((end_s - start_s) / PASSAGE_S) + 1)
        passages = (
            passage(pcg, a, b, how, self._rate_hz, clean, equaliser) for a, b in pairwise(edges_s)
        )
        threading.Thread(target=self._supply, args=(passages,), daemon=True).start()

    @property
    def position_s(self) -> float:
        heard_s = self._frames / self._rate_hz - self._latency_s
        return min(self._start_s + max(heard_s, 0.0) * self._speed, self._end_s)

    @property
    def finished(self) -> bool:
        return self._rest is None and self.position_s >= self._end_s

    def problem(self) -> str | None:
        if time.monotonic() - self._asked_at > STALLED_S:
            return Text("The sound output stopped. Check the headphones, then try again.")
        return self._failure

    def close(self) -> None:
        self._closed.set()
        portaudio.close_stream(self._stream)

    def _supply(self, passages: Iterator[Samples]) -> None:
        try:
            if all(self._offer(samples) for samples in passages):
                self._offer(None)
        except HfscopeError as error:
            self._failure = error.message
        except Exception as error:
            log.error(describe(error))
            self._failure = Text("This sound could not be prepared. Try it without denoising.")

    def _offer(self, samples: Samples | None) -> bool:
        while not self._closed.is_set():
            try:
                self._passages.put(samples, timeout=0.1)
            except Full:
                continue
            return True
        return False

    def _fill(self, out: Samples, frames: int, _times: Any, _status: Any) -> None:
        """While the next passage is late there is silence, and the position waits with it."""
        self._asked_at = time.monotonic()
        out.fill(0)
        filled = 0
        while filled < frames and self._rest is not None:
            if len(self._rest) == 0:
                try:
                    self._rest = self._passages.get_nowait()
                except Empty:
                    break
                continue
            part, self._rest = self._rest[: frames - filled], self._rest[frames - filled :]
            out[filled : filled + len(part)] = part[:, None]
            filled += len(part)
        self._frames += frames if self._rest is None else filled
