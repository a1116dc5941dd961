"""The bytes that a board would send if it were recording a given exam."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from hfscope.acquisition.simulator.playback import Reel
from hfscope.acquisition.sources import protocol
from hfscope.acquisition.sources.lines import SIMULATED_MARK
from hfscope.acquisition.sources.source import Channel
from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.signal import Samples
from hfscope.domain.text import Text

FRAME_S = 0.02
DESCRIBE_EVERY_S = 0.5
ROOM_FOR_COUNTS = protocol.MAX_PAYLOAD - 16


class FramedBoard:
    """Every channel, in frames that say they are simulated. `due` has each whole frame once."""

    def __init__(self, exam: Exam) -> None:
        self._reel = reel = Reel(exam)
        groups: dict[Hashable, list[int]] = {}
        for number, channel in enumerate(reel.device.channels):
            # A frame is lost whole, so a channel with gaps of its own travels alone.
            whole = np.isfinite(reel.loops[number]).all()
            key = (channel.rate_hz, channel.role == "ecg") if whole else number
            groups.setdefault(key, []).append(number)
        self._groups = list(groups.values())
        delay_ms = exam.recordings[0].profile.sound_delay_ms if exam.recordings[0].pcg else 0.0
        streams = tuple(self._stream(group, delay_ms) for group in self._groups)
        self._description = protocol.Description("simulator", streams, simulated=True)
        self.restart()

    def restart(self) -> None:
        self._sent = [0] * len(self._groups)
        self._describe_at_s = 0.0

    def due(self, elapsed_s: float) -> list[bytes]:
        frames = []
        if elapsed_s >= self._describe_at_s:
            self._describe_at_s = elapsed_s + DESCRIBE_EVERY_S
            frames.append(protocol.encode_description(self._description))
        for number, stream in enumerate(self._description.streams):
            fits = ROOM_FOR_COUNTS // (stream.width * len(stream.channels))
            size = max(min(round(FRAME_S * stream.rate_hz), fits), 1)
            while (first := self._sent[number]) + size <= elapsed_s * stream.rate_hz:
                frames += self._frame(number, first, first + size)
                self._sent[number] += size
        return frames

    def _frame(self, number: int, first: int, end: int) -> list[bytes]:
        values = np.column_stack([self._reel.samples(c, first, end) for c in self._groups[number]])
        if np.isnan(values).any():
            return []
        scales = [channel.scale for channel in self._description.streams[number].channels]
        counts = np.round(np.nan_to_num(values, posinf=0) / scales)
        leads_off = int(np.isinf(values).any())
        return [protocol.encode_samples(self._description, number, first, counts, leads_off)]

    def _stream(self, group: list[int], sound_delay_ms: float | None) -> protocol.Stream:
        channels = self._reel.device.channels
        scaled = [_on_the_wire(channels[number], self._reel.loops[number]) for number in group]
        wide = any(c.lowest < -(2**15) or c.highest >= 2**15 for c in scaled)
        stream = protocol.Stream(channels[group[0]].rate_hz, tuple(scaled), 3 if wide else 2)
        if scaled[0].role != "ecg":
            return stream
        if sound_delay_ms is None:  # on the sound's clock, the ECG would pass for calibrated
            return replace(stream, clock=1)
        return replace(stream, offset_s=sound_delay_ms / 1000)


class LineBoard:
    """The ECG alone, as a hobby sketch prints it, with a comment line that marks it simulated."""

    def __init__(self, exam: Exam) -> None:
        self._reel = Reel(exam)
        roles = [channel.role for channel in self._reel.device.channels]
        if "ecg" not in roles:
            raise InputError(Text("Plain lines carry only an ECG, and this recording has none."))
        self._number = roles.index("ecg")
        self.rate_hz = self._reel.device.channels[self._number].rate_hz
        ecg = _measured(self._reel.loops[self._number])
        whole = np.array_equal(ecg, np.round(ecg))
        self._gain = 1.0 if whole else 2000 / float(np.abs(ecg).max())
        self._zero = 0 if whole else 2048
        self.restart()

    def restart(self) -> None:
        self._sent = 0

    def due(self, elapsed_s: float) -> list[bytes]:
        first, self._sent = self._sent, int(elapsed_s * self.rate_hz)
        values = self._reel.samples(self._number, first, self._sent) * self._gain + self._zero
        lines = [b"%d" % round(value) if np.isfinite(value) else b"!" for value in values.tolist()]
        # Often enough that a reader has seen it before it has timed the board's rate.
        if first * 4 // self.rate_hz != self._sent * 4 // self.rate_hz:
            lines.append(SIMULATED_MARK)
        return [line + b"\r\n" for line in lines]


def _measured(samples: Samples) -> Samples:
    return np.append(samples[np.isfinite(samples)], np.float32(0))


def _on_the_wire(channel: Channel, samples: Samples) -> protocol.Channel:
    """Counts and 16-bit sound travel unchanged; anything else is rounded to 22 bits."""
    values = _measured(samples)
    peak = max(float(np.abs(values).max()), *map(abs, channel.limits or (0.0,)))
    scale = 2.0**-15 if channel.unit == "FS" else 1.0
    if peak / scale >= 2**22 or not np.array_equal(values / scale, np.round(values / scale)):
        scale = 2.0 ** (np.ceil(np.log2(peak)) - 21)
    lowest, highest = -(2**23), 2**23 - 1
    if channel.limits:
        low, high = channel.limits
        lowest = round(min(low, values.min()) / scale)
        highest = round(max(high - (scale if channel.unit == "FS" else 0), values.max()) / scale)
    unit = channel.unit if channel.unit in ("mV", "FS") else "count"
    return protocol.Channel(channel.role, channel.site, unit, float(scale), 0, lowest, highest)
