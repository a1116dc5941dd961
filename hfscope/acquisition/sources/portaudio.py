"""The process's one PortAudio: loading it, finding devices by name, and surviving dead streams."""

from __future__ import annotations

import atexit
import contextlib
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from hfscope.domain.errors import DeviceError
from hfscope.domain.text import Text

DEFAULT = "default"
CLOSE_WAIT_S = 1.0

# Windows lists each device once for every API. WASAPI has whole names and steady timing.
_PREFERRED_APIS = ("Windows WASAPI", "Core Audio", "ALSA")

_lock = threading.RLock()
_open_streams: set[Any] = set()
_stale = False


@dataclass(frozen=True)
class SoundDevice:
    """`index` changes when devices come and go, so only the name is worth remembering."""

    name: str
    index: int
    channels: int
    rate_hz: float
    is_default: bool


def library() -> Any:
    try:
        import sounddevice
    except OSError as error:
        raise DeviceError(
            Text("PortAudio is missing. On Debian or Ubuntu run: sudo apt install libportaudio2")
        ) from error
    except Exception as error:  # a PortAudioError, whose class the failed import has not given us
        raise DeviceError(
            Text("The sound system does not start ({cause}). Log in again.", cause=str(error))
        ) from error
    return sounddevice


def devices(kind: Literal["input", "output"]) -> list[SoundDevice]:
    """PortAudio sees a new device only by restarting, which it can while no stream is open."""
    global _stale
    with _lock:
        sd = library()
        if _stale and not _open_streams:
            with contextlib.suppress(sd.PortAudioError):
                sd._terminate()
            with contextlib.suppress(sd.PortAudioError):
                sd._initialize()
        _stale = True
        try:
            listed, apis = sd.query_devices(), sd.query_hostapis()
        except sd.PortAudioError:
            return []
    usable = [device for device in listed if device[f"max_{kind}_channels"] > 0]
    offered = {apis[device["hostapi"]]["name"] for device in usable}
    api = next((name for name in _PREFERRED_APIS if name in offered), None)
    return [
        SoundDevice(
            device["name"],
            device["index"],
            device[f"max_{kind}_channels"],
            device["default_samplerate"],
            device["index"] == apis[device["hostapi"]][f"default_{kind}_device"],
        )
        for device in usable
        if api != "Windows WASAPI" or apis[device["hostapi"]]["name"] == api
    ]


def open_stream(make: Callable[[Any], Any]) -> Any:
    """Start the stream that `make(sounddevice)` returns. Raises what PortAudio raises."""
    with _lock:
        stream = make(library())
        _open_streams.add(stream)
    try:
        stream.start()
    except BaseException:
        close_stream(stream)
        raise
    return stream


def close_stream(stream: Any) -> threading.Thread:
    """Closing a dead stream can block for ever, so it is left to the thread that is returned."""

    def close() -> None:
        stream.abort()
        stream.close()
        _open_streams.discard(stream)

    closing = threading.Thread(target=close, name="hfscope-close", daemon=True)
    closing.start()
    closing.join(CLOSE_WAIT_S)
    if closing.is_alive():
        atexit.unregister(library()._exit_handler)  # it would wait for the same stream
    return closing
