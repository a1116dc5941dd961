"""The thread that keeps one source connected, and moves its samples into timelines."""

from __future__ import annotations

import logging
import threading
from dataclasses import dataclass
from typing import Literal

import numpy as np

from hfscope.acquisition import signal_checks
from hfscope.acquisition.sources.source import Block, Device, Source, now_s
from hfscope.acquisition.streaming.timeline import Timeline, Track
from hfscope.domain.errors import DeviceError
from hfscope.domain.exam import Role
from hfscope.domain.text import Text
from hfscope.domain.windows import join_com

STALL_S = 0.8  # shown at once, but samples that were only held up may still come
GIVE_UP_S = 3.0
FIRST_SAMPLE_S = 6.0  # a board that resets when its port opens needs two or three
RETRY_S = 0.5
RATE_DISAGREES = 0.03  # more than an RC oscillator is ever off
TRUSTED_SPAN_S = 1.2
UNSTEADY_S = 0.05
NOTES_EVERY_S = 0.5

State = Literal["waiting", "streaming", "stalled", "failed"]

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class DeviceStatus:
    """A `failed` device is tried again twice a second. `notes` do not stop a recording."""

    name: str
    state: State
    problem: str | None = None
    notes: tuple[str, ...] = ()
    roles: tuple[Role, ...] = ()
    leads_off: bool = False


class SourceThread:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.tracks: tuple[Track, ...] = ()
        self.failures = 0
        self.last_failure: str | None = None
        self._device: Device | None = None
        self._failed = False
        self._connection = 0
        self._notes: tuple[str, ...] = ()
        self._noted_s = 0.0
        self._arrived_s: float | None = None
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="hfscope-source", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()

    def join(self, timeout_s: float) -> None:
        self._thread.join(timeout_s)

    def status(self) -> DeviceStatus:
        tracks, arrived_s = self.tracks, self._arrived_s
        state: State = "streaming"
        problem = None
        if self._failed:
            state, problem = "failed", self.last_failure
        elif arrived_s is not None and now_s() - arrived_s > STALL_S:
            state, problem = "stalled", self._stalled()
        elif arrived_s is None or not any(track.timeline.fit() for track in tracks):
            state = "waiting"
        roles = tuple(dict.fromkeys(track.channel.role for track in tracks))
        leads_off = state == "streaming" and any(
            np.isinf(t.ring.read(t.ring.end - round(t.channel.rate_hz / 4), t.ring.end)).any()
            for t in tracks
            if t.channel.role == "ecg"
        )
        return DeviceStatus(self.source.name, state, problem, self._notes, roles, leads_off)

    def accept(self, block: Block) -> None:
        # Unless it is being recorded, a board that comes back is timed afresh: it may be reflashed.
        renewed = self._failed and not any(track.timeline.held for track in self.tracks)
        if renewed or (block.device is not self._device and block.device != self._device):
            clocks = {channel.clock for channel in block.device.channels}
            numbered = {n: t for c in clocks for n, t in Timeline(block.device, c).tracks.items()}
            self.tracks = tuple(numbered[n] for n in sorted(numbered))
        self._device = block.device
        self.tracks[block.channels[0]].timeline.push(block, self._connection)
        self._arrived_s, self._failed = now_s(), False

    def _run(self) -> None:
        join_com()
        while not self._stopping.is_set():
            try:
                self.source.connect()
                self._stream()
            except DeviceError as error:
                self._fail(error.message)
            except Exception as error:  # a dead thread would look like a device that is waiting
                _log.exception("Reading a device failed")
                self._fail(
                    Text(
                        "Reading {device} failed ({cause}). Unplug it and plug it in again.",
                        device=self.source.name,
                        cause=repr(error),
                    )
                )
            finally:
                self.source.close()
            self._connection += 1
            self._stopping.wait(RETRY_S)

    def _stream(self) -> None:
        streamed, silent_s = False, 0.0
        while not self._stopping.is_set():
            asked_s = now_s()
            blocks = self.source.read()
            for block in blocks:
                self.accept(block)
            if blocks:
                streamed = True
                self._renew_notes()
            # Time for which this thread was itself held up is not the device's silence.
            silent_s = 0.0 if blocks else silent_s + min(now_s() - asked_s, 0.25)
            if silent_s > (GIVE_UP_S if streamed else FIRST_SAMPLE_S):
                raise DeviceError(self._stalled() if streamed else self.source.silence())

    def _fail(self, problem: str) -> None:
        if not self._failed:
            self.failures += 1
        self.last_failure, self._failed, self._arrived_s = problem, True, None

    def _stalled(self) -> Text:
        return Text(
            "{device} has stopped sending. Check its cable and its power.", device=self.source.name
        )

    def _renew_notes(self) -> None:
        """Done on this thread, so that asking for the status stays cheap."""
        if now_s() > self._noted_s + NOTES_EVERY_S:
            self._noted_s, first = now_s(), self.tracks[0]
            self._notes = self._rate_notes(first) + _sound_notes(first)

    def _rate_notes(self, track: Track) -> tuple[str, ...]:
        if track.timeline.device.pace != "lines":
            return ()
        fit = track.timeline.fit()
        if fit is None or fit.span_s < TRUSTED_SPAN_S:
            return ()
        if fit.scatter_s > UNSTEADY_S:
            return (
                Text(
                    "{device} keeps no steady pace, so intervals will be off. "
                    "Make its sketch sample on a timer.",
                    device=self.source.name,
                ),
            )
        if not track.timeline.device.rate_stated or abs(1 / fit.scale - 1) <= RATE_DISAGREES:
            return ()
        return (
            Text(
                "{device} sends about {measured} samples a second, not the {stated} that were set. "
                "The measured rate is used.",
                device=self.source.name,
                measured=round(float(f"{track.channel.rate_hz / fit.scale:.2g}")),
                stated=round(track.channel.rate_hz),
            ),
        )


def _sound_notes(track: Track) -> tuple[str, ...]:
    if track.timeline.device.pace != "sound_card":
        return ()
    rate_hz, ring = track.channel.rate_hz, track.ring
    recent = ring.read(max(ring.end - round(3 * rate_hz), ring.first), ring.end)
    filtered = signal_checks.lacks_low_end(track.signal(recent, rate_hz, 0.0))
    return (signal_checks.voice_processing(),) if filtered else ()
