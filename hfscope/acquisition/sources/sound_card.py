"""Stethoscopes on a sound card's inputs."""

from __future__ import annotations

import queue
import re
import threading
from collections.abc import Sequence
from typing import Any

import numpy as np

from hfscope.acquisition.sources import portaudio
from hfscope.acquisition.sources.portaudio import DEFAULT, SoundDevice
from hfscope.acquisition.sources.source import LOST, READ_WAIT_S, Block, Channel, Device, now_s
from hfscope.domain.errors import DeviceError
from hfscope.domain.signal import Samples
from hfscope.domain.sites import Site
from hfscope.domain.text import Text

PREFERRED_RATE_HZ = 22050.0  # the thesis's
BUFFER_S = 0.1  # what the driver holds while Python is busy elsewhere

# ALSA and Windows number a card by the order in which it was plugged in.
_PLUG_ORDER = re.compile(r"\s*\((?:plug)?hw:\d+,\d+\)|(?<=\()\d+- ")


class SoundCardSource:
    """One input for each of `sites`. A card that refuses 22,050 Hz is recorded at its own rate."""

    simulated = False

    def __init__(self, device: str = DEFAULT, sites: Sequence[Site | None] = (None,)) -> None:
        self.name = Text("The sound input “{name}”", name=device)
        self._wanted, self._sites = device, tuple(sites)
        self._stream: Any = None
        self._closing: threading.Thread | None = None

    def connect(self) -> None:
        if self._closing and self._closing.is_alive():
            raise DeviceError(self.silence())
        found = find_input(self._wanted, portaudio.devices("input"))
        if found.channels < len(self._sites):
            raise DeviceError(
                Text(
                    "“{name}” has {has} of the {wanted} inputs asked for. Choose fewer channels.",
                    name=found.name,
                    has=found.channels,
                    wanted=len(self._sites),
                )
            )
        self._arrivals: queue.SimpleQueue[tuple[Samples, float, bool]] = queue.SimpleQueue()
        self._count = self._epoch = 0
        mono, every = len(self._sites), found.channels
        for rate_hz, channels in dict.fromkeys(
            [(PREFERRED_RATE_HZ, mono), (found.rate_hz, mono), (found.rate_hz, every)]
        ):
            if self._try(found, rate_hz, channels):
                return
        raise DeviceError(
            Text(
                "“{name}” does not open. Close other programs that use it, and allow this one to "
                "use the microphone.",
                name=found.name,
            )
        )

    def read(self) -> list[Block]:
        blocks: list[Block] = []
        try:
            while True:
                samples, arrived_s, overflowed = self._arrivals.get(not blocks, READ_WAIT_S)
                self._epoch += overflowed
                samples[~np.isfinite(samples)] = LOST
                channels = tuple(range(len(self._sites)))
                blocks.append(
                    Block(self._device, channels, self._count, samples, arrived_s, self._epoch)
                )
                self._count += len(samples)
        except queue.Empty:
            if blocks or self._stream.active:
                return blocks
        raise DeviceError(
            Text("The sound input “{name}” was unplugged. Plug it in again.", name=self._wanted)
        )

    def silence(self) -> Text:
        return Text(
            "The sound input “{name}” does not respond. Unplug it and plug it in again.",
            name=self._wanted,
        )

    def close(self) -> None:
        stream, self._stream = self._stream, None
        if stream is not None:
            self._closing = portaudio.close_stream(stream)

    def _try(self, found: SoundDevice, rate_hz: float, channels: int) -> bool:
        arrivals, kept = self._arrivals, len(self._sites)

        def arrive(samples: Samples, frames: int, _stamps: Any, status: Any) -> None:
            # PortAudio's own time stamps jump by tens of milliseconds, so they go unused.
            if frames:
                arrivals.put((samples[:, :kept].copy(), now_s(), status.input_overflow))

        try:
            self._stream = portaudio.open_stream(
                lambda sd: sd.InputStream(
                    rate_hz, 0, found.index, channels, "float32", BUFFER_S, callback=arrive
                )
            )
        except portaudio.library().PortAudioError:
            return False
        inputs = (Channel("pcg", rate_hz, "FS", (-1.0, 1.0), site) for site in self._sites)
        named = self._wanted != DEFAULT
        self._device = Device(tuple(inputs), "sound_card", preferred=named, name=_bare(found.name))
        return True


def find_input(wanted: str, inputs: Sequence[SoundDevice]) -> SoundDevice:
    """By its whole name, by its name wherever it is plugged in now, or by a part that is unique."""
    if not inputs:
        raise DeviceError(
            Text("There is no sound input. Plug the stethoscope or its sound card in.")
        )
    if wanted == DEFAULT:
        return next((device for device in inputs if device.is_default), inputs[0])
    for matches in (
        [device for device in inputs if device.name == wanted],
        [device for device in inputs if _bare(device.name) == _bare(wanted)],
        [device for device in inputs if wanted.casefold() in device.name.casefold()],
    ):
        names = ", ".join(f"“{device.name}”" for device in matches)
        if len({device.name for device in matches}) > 1:
            raise DeviceError(
                Text("“{name}” could be any of {names}. Choose one.", name=wanted, names=names)
            )
        if matches:
            return matches[0]
    raise DeviceError(
        Text(
            "There is no sound input “{name}”. Plug it in, or choose one of {names}.",
            name=wanted,
            names=", ".join(f"“{device.name}”" for device in inputs),
        )
    )


def _bare(name: str) -> str:
    return _PLUG_ORDER.sub("", name)
