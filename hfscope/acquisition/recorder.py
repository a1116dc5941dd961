"""Devices in, Exam out. It has no event loop: whoever shows it polls it."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime

from hfscope.acquisition.sources.serial_port import SerialSource
from hfscope.acquisition.sources.source import Source, now_s
from hfscope.acquisition.streaming.channel_assignment import assign_channels, recordings
from hfscope.acquisition.streaming.recording_in_progress import AGREES, RecordingInProgress
from hfscope.acquisition.streaming.source_thread import FIRST_SAMPLE_S, DeviceStatus, SourceThread
from hfscope.acquisition.streaming.timeline import Track, with_holes
from hfscope.domain.errors import DeviceError, HfscopeError
from hfscope.domain.exam import Chunk, Exam, Mode, Recording
from hfscope.domain.profile import GENERIC, Profile
from hfscope.domain.signal import Signal
from hfscope.domain.sites import Site
from hfscope.domain.text import Text

Sink = Callable[[Sequence[Chunk]], None]

LONGEST_S = 1800.0  # a recording that nobody stops must not fill the memory
COLLECT_S = 0.1
CLOSE_WAIT_S = 2.0
CONNECT_WAIT_S = 20.0 + FIRST_SAMPLE_S  # a BLE scan and connection come before the first sample

_log = logging.getLogger(__name__)


class Recorder:
    """The preview runs from `open` to `close`, and any number of recordings within it.

    A device that fails is tried again until it is back. `fault` is the first such failure during
    the latest recording, and `sink_problem` says that its samples are in memory only.
    """

    def __init__(
        self, sources: Sequence[Source], profile: Profile = GENERIC, mode: Mode = "adult"
    ) -> None:
        self.profile, self.mode = profile, mode
        self.fault: str | None = None
        self.sink_problem: str | None = None
        self._sources = list(sources)
        self._threads: list[SourceThread] = []
        self._opened_s = now_s()
        self._in_progress: RecordingInProgress | None = None
        self._failures: dict[SourceThread, int] = {}
        self._exam = Exam(())
        self._stopping = threading.Event()
        self._collector: threading.Thread | None = None

    def __enter__(self) -> Recorder:
        self.open()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def open(self) -> None:
        """Returns at once. `status` tells how the devices fare, and `wait_ready` waits for them."""
        if not self._threads:
            self._opened_s = now_s()
            self._threads = [SourceThread(source) for source in self._sources]
            for thread in self._threads:
                thread.start()

    def add(self, source: Source) -> None:
        """Open one more device, for the next recording."""
        thread = SourceThread(source)
        thread.start()
        self._sources.append(source)
        self._threads = [*self._threads, thread]

    def close(self) -> None:
        """A recording in progress ends here, and `stop` still returns it."""
        self._end_collecting()
        threads, self._threads = self._threads, []
        for thread in threads:
            thread.stop()
        for thread in threads:
            thread.join(CLOSE_WAIT_S)

    def wait_ready(self) -> None:
        """Return when every device streams. Raise DeviceError as soon as one has failed."""
        deadline_s = now_s() + CONNECT_WAIT_S
        while waiting := [t for t in self._threads if t.status().state != "streaming"]:
            for thread in waiting:
                if thread.failures:
                    raise DeviceError(thread.last_failure)
            if now_s() > deadline_s:
                raise DeviceError(waiting[0].source.silence())
            time.sleep(0.02)

    def status(self) -> tuple[DeviceStatus, ...]:
        """One for each source, in their order."""
        return tuple(thread.status() for thread in self._threads)

    @property
    def simulated(self) -> bool:
        return any(source.simulated for source in self._sources)

    def unconfirmed(self) -> list[SerialSource]:
        """Boards that were unplugged, and of which nobody knows that the same one came back."""
        return [s for s in self._sources if isinstance(s, SerialSource) and s.unconfirmed]

    @property
    def clock_s(self) -> float:
        """The present, on the clock of `latest`."""
        return now_s() - self._opened_s

    def latest(self, seconds: float) -> tuple[Recording, ...]:
        """What the last `seconds` brought, timed from `open`. Empty when that is nothing."""
        assignments = assign_channels(self._tracks(), None, self.profile)
        tracks = {track for one in assignments for track in one.tracks.values()}
        since_s = now_s() - seconds
        return recordings(assignments, {t: s for t in tracks if (s := self._preview(t, since_s))})

    def sound_track(self, slot: int) -> Track | None:
        """The live heart sound of `latest(...)[slot]`."""
        assignments = assign_channels(self._tracks(), None, self.profile)
        return assignments[slot].tracks.get("pcg") if 0 <= slot < len(assignments) else None

    def start(
        self, seconds: float | None = None, site: Site | None = None, sink: Sink | None = None
    ) -> None:
        """Record for `seconds`, or until `stop`. `sink` gets the samples on another thread."""
        if self._in_progress:
            raise RuntimeError("A recording is in progress.")
        statuses = self.status()
        if not statuses:
            raise DeviceError(Text("No device is chosen. Choose an ECG port or a sound input."))
        if all(status.state == "failed" for status in statuses):
            raise DeviceError(statuses[0].problem)
        self.fault = self.sink_problem = None
        self._failures = {thread: thread.failures for thread in self._threads}
        started_at = datetime.now().astimezone()
        self._exam = Exam((), mode=self.mode, started_at=started_at, simulated=self.simulated)
        self._stopping = threading.Event()
        self._in_progress = RecordingInProgress(
            self._threads, seconds or LONGEST_S, site, self.profile, now_s()
        )
        self._collector = threading.Thread(
            target=self._collect,
            args=(self._in_progress, sink),
            name="hfscope-recording",
            daemon=True,
        )
        self._collector.start()

    @property
    def recording(self) -> bool:
        return self._in_progress is not None

    @property
    def elapsed_s(self) -> float:
        if (in_progress := self._in_progress) is None:
            return 0.0
        return min(max(in_progress.reached_s.values(), default=0.0), in_progress.seconds)

    @property
    def finished(self) -> bool:
        """The time is up, or every device is lost. Either way, call `stop`."""
        return self.recording and self._stopping.is_set()

    def stop(self) -> Exam:
        """What was recorded. Raises DeviceError only if that is not a single sample."""
        if self._in_progress is None:
            raise RuntimeError("No recording is in progress.")
        self._end_collecting()
        in_progress, self._in_progress = self._in_progress, None
        if not (recorded := in_progress.finish()):
            raise DeviceError(self.fault or Text("Nothing was recorded. Record for longer."))
        return replace(
            self._exam, recordings=recorded, simulated=self._exam.simulated or self.simulated
        )

    def _tracks(self) -> list[Track]:
        return [track for thread in self._threads for track in thread.tracks]

    def _preview(self, track: Track, since_s: float) -> Signal | None:
        if (fit := track.timeline.fit()) is None:
            return None
        first, end = max(track.index_at(since_s, fit), track.ring.first), track.ring.end
        if first >= end:
            return None
        holes = [hole for hole in track.holes(fit) if first < hole[0] < end]
        samples = with_holes(track.ring.read(first, end), first, holes)
        # A rate that changed with every fit would have each live filter designed anew.
        rate_hz = track.channel.rate_hz
        if abs(fit.scale - 1) > AGREES:
            rate_hz = float(f"{rate_hz / fit.scale:.3g}")
        last_s = track.host_s(end - 1, fit) - self._opened_s
        return track.signal(samples, rate_hz, last_s - (len(samples) - 1) / rate_hz)

    def _collect(self, in_progress: RecordingInProgress, sink: Sink | None) -> None:
        try:
            while not self._stopping.wait(COLLECT_S):
                self._deliver(in_progress.collect(), sink)
                if self._is_over(in_progress):
                    break
            self._deliver(in_progress.collect(fresh=True), sink)
        finally:
            self._stopping.set()

    def _is_over(self, in_progress: RecordingInProgress) -> bool:
        awaited = False
        for thread, failures in self._failures.items():
            done = in_progress.reached_s.get(thread, 0.0) >= in_progress.seconds
            if thread.failures > failures and not done:
                self.fault = self.fault or thread.last_failure
            if thread.status().state != "failed" and not done:
                # A device that has given nothing does not hold up those that are through.
                awaited |= thread in in_progress.reached_s or self.elapsed_s < in_progress.seconds
        return not awaited

    def _deliver(self, chunks: Sequence[Chunk], sink: Sink | None) -> None:
        if not chunks or sink is None or self.sink_problem:
            return
        try:
            sink(chunks)
        except Exception as error:  # whatever befalls the journal, the recording goes on
            _log.warning("The journal failed: %s", type(error).__name__)
            self.sink_problem = Text(
                "The recording is not reaching the disk ({cause}). It is kept in memory.",
                cause=error.message if isinstance(error, HfscopeError) else repr(error),
            )

    def _end_collecting(self) -> None:
        self._stopping.set()
        if self._collector:
            self._collector.join()
