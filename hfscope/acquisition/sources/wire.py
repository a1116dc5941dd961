"""A board's bytes as Blocks, whether it sends frames or plain lines."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from hfscope.acquisition.sources import protocol
from hfscope.acquisition.sources.lines import LinePacer, LineReader
from hfscope.acquisition.sources.source import LEADS_OFF, Block, Channel, Device
from hfscope.domain.errors import DeviceError
from hfscope.domain.text import Text

LONGEST_COUNTED_GAP_S = 10.0  # no link is kept through a longer one, so the counter is wrong


class Wire:
    """One connection. `line_rate_hz` is the rate of plain lines, if the user has stated it."""

    def __init__(self, line_rate_hz: float | None = None, identity: str = "") -> None:
        self._identity = identity
        self._parser = protocol.Parser()
        self._lines = LineReader()
        self._line_board = LinePacer(line_rate_hz, identity)
        self._bytes = 0
        self._description: protocol.Description | None = None
        self._epochs: dict[int, int] = {}
        self._restarting: set[int] = set()

    @property
    def simulated(self) -> bool:
        return self._description.simulated if self._description else self._lines.simulated

    @property
    def framed(self) -> bool:
        return bool(self._parser.frames)

    def feed(self, data: bytes, arrived_s: float) -> list[Block]:
        self._bytes += len(data)
        frames = self._parser.feed(data)
        if self._parser.problem:
            raise DeviceError(self._parser.problem)
        if self._parser.frames:
            return [self._from_frame(frame, arrived_s) for frame in frames]
        return self._line_board.blocks(self._lines.feed(data), arrived_s)

    def misunderstanding(self, device: str) -> Text | None:
        """Why bytes that did come hold no samples. None if none came."""
        if self._parser.frames:
            return Text(
                "{device} answers, but sends no samples. Check the wiring of its sensors.",
                device=device,
            )
        if self._lines.columns > 2:
            return Text(
                "{device} prints several numbers on a line. Make it print only the ECG's count.",
                device=device,
            )
        if self._bytes:
            return Text(
                "{device} sends neither frames nor one number a line. "
                "Check the baud rate, and that this is the ECG board.",
                device=device,
            )
        return None

    def _from_frame(self, frame: protocol.Block, arrived_s: float) -> Block:
        if frame.description is not self._description:
            self._description = frame.description
            self._device = replace(_device(frame.description), name=self._identity)
        streams = frame.description.streams
        stream = streams[frame.stream]
        jumped = frame.restarted or frame.lost > LONGEST_COUNTED_GAP_S * stream.rate_hz
        # Every stream of a clock reports the one restart, each with its own next frame.
        if jumped and frame.stream not in self._restarting:
            self._epochs[stream.clock] = self._epochs.get(stream.clock, 0) + 1
            self._restarting |= {n for n, s in enumerate(streams) if s.clock == stream.clock}
        self._restarting.discard(frame.stream)

        samples = np.empty(frame.counts.shape, dtype=np.float32)
        for column, channel in enumerate(stream.channels):
            off = frame.leads_off and channel.role == "ecg"
            samples[:, column] = LEADS_OFF if off else channel.values(frame.counts[:, column])
        before = sum(len(s.channels) for s in streams[: frame.stream])
        numbers = tuple(range(before, before + len(stream.channels)))
        epoch = self._epochs.get(stream.clock, 0)
        return Block(self._device, numbers, frame.first_index, samples, arrived_s, epoch)


def _device(description: protocol.Description) -> Device:
    channels = (
        Channel(c.role, s.rate_hz, c.unit, c.limits, c.site, s.clock, s.offset_s)
        for s in description.streams
        for c in s.channels
    )
    return Device(tuple(channels), "counted")
