"""One recording in progress: the samples that the rings have let through since Start."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from hfscope.acquisition.streaming.channel_assignment import (
    ChannelAssignment,
    assign_channels,
    recordings,
)
from hfscope.acquisition.streaming.clock import MIN_SPAN_S, Fit
from hfscope.acquisition.streaming.source_thread import RATE_DISAGREES, SourceThread
from hfscope.acquisition.streaming.timeline import Timeline, Track, with_holes
from hfscope.domain.exam import Chunk, Recording, Site
from hfscope.domain.profile import Profile
from hfscope.domain.signal import Samples, Signal, Span

AGREES = 0.002
JITTER_S = 0.01
OVERRUN_S = 0.1  # taken past the end, since the last fit may still move it


@dataclass
class _Kept:
    """What one track has given. `written` also counts the holes that chunks have carried."""

    first: int
    end: int
    pieces: list[Samples] = field(default_factory=list)
    written: int = 0
    last_hole: int = 0


class RecordingInProgress:
    """Time 0 is the first sample of the first track to deliver, which is the sound if it can be.

    A device that comes back after a loss goes on after a gap. Another device in its place does not.
    """

    def __init__(
        self,
        threads: Sequence[SourceThread],
        seconds: float,
        site: Site | None,
        profile: Profile,
        started_s: float,
    ) -> None:
        self.seconds = seconds
        self._threads, self._site, self._profile = threads, site, profile
        self._started_s = started_s
        self._joined: dict[SourceThread, tuple[Track, ...]] = {}
        self._kept: dict[Track, _Kept] = {}
        self._fits: dict[Timeline, Fit] = {}
        self.reached_s: dict[SourceThread, float] = {}

    def collect(self, fresh: bool = False) -> list[Chunk]:
        """Take what is new from the rings, and return it for the journal."""
        assignments = self._assignments()
        tracks = list(dict.fromkeys(track for one in assignments for track in one.tracks.values()))
        for timeline in {track.timeline for track in tracks}:
            timeline.hold()
            if fit := timeline.fit(fresh):
                self._fits[timeline] = fit
        for track in tracks:
            if track not in self._kept and track.timeline in self._fits:
                self._admit(track)
        pieces = {track: piece for track in self._kept if (piece := self._advance(track))}
        self.reached_s = {
            thread: min(self._exam_s(t, self._kept[t].end) for t in paced)
            for thread, own in self._joined.items()
            if (paced := [t for t in own if t in self._kept and t.timeline is own[0].timeline])
        }
        return [
            Chunk(slot, role, one.site, one.profile, *pieces[track])
            for slot, one in enumerate(assignments)
            for role, track in one.tracks.items()
            if track in pieces
        ]

    def finish(self) -> tuple[Recording, ...]:
        signals, unsure = {}, set()
        for tracks in self._joined.values():
            for track in tracks:
                track.timeline.release()
        for track, kept in self._kept.items():
            holes = [h for h in self._holes(track) if kept.first < h[0] < kept.end]
            if holes or self._fits[track.timeline].scatter_s > JITTER_S:
                unsure.add(track.timeline)
            if kept.pieces:
                samples = with_holes(np.concatenate(kept.pieces), kept.first, holes)
                whole = track.signal(samples, self._rate_hz(track), self._exam_s(track, kept.first))
                nudge_s = 0.4999 / whole.rate_hz  # to the first sample from 0 on, not the nearest
                if (signal := whole.cut(nudge_s, self.seconds + nudge_s)).samples.size:
                    signals[track] = self._if_timed(track, signal)
        return recordings([_doubted(one, unsure) for one in self._assignments()], signals)

    def _if_timed(self, track: Track, signal: Signal) -> Signal:
        """Lines that never flowed long enough between loose electrodes have no known rate."""
        if track.timeline.device.pace == "lines" and self._fits[track.timeline].span_s < MIN_SPAN_S:
            return replace(signal, gaps=(Span(signal.start_s, signal.end_s, "leads_off"),))
        return signal

    def _assignments(self) -> list[ChannelAssignment]:
        for thread in self._threads:
            if thread not in self._joined and thread.tracks and thread.status().state != "failed":
                self._joined[thread] = thread.tracks
        tracks = (track for thread in self._threads for track in self._joined.get(thread, ()))
        return assign_channels(tracks, self._site, self._profile)

    def _admit(self, track: Track) -> None:
        from_s = self._zero_s() if self._kept else self._started_s
        first = max(track.index_at(from_s, self._fits[track.timeline]), track.ring.first)
        if first < track.ring.end:
            self._kept[track] = _Kept(first, first, last_hole=first)

    def _advance(self, track: Track) -> tuple[int, Signal] | None:
        kept = self._kept[track]
        until_s = self._zero_s() + (self.seconds + OVERRUN_S) * self._pace()
        end = min(track.ring.end, track.index_at(until_s, self._fits[track.timeline]))
        if end <= kept.end:
            return None
        kept.pieces.append(track.ring.read(kept.end, end))
        holes = [hole for hole in self._holes(track) if kept.last_hole < hole[0] < end]
        samples = with_holes(kept.pieces[-1], kept.end, holes)
        first_index, rate_hz = kept.written, self._rate_hz(track)
        kept.end, kept.written = end, kept.written + len(samples)
        kept.last_hole = holes[-1][0] if holes else kept.last_hole
        start_s = self._exam_s(track, kept.first) + first_index / rate_hz
        return first_index, track.signal(samples, rate_hz, start_s)

    def _holes(self, track: Track) -> list[tuple[int, int]]:
        return track.holes(self._fits[track.timeline])

    def _zero_s(self) -> float:
        track, kept = next(iter(self._kept.items()))
        return track.host_s(kept.first, self._fits[track.timeline])

    def _pace(self) -> float:
        """The computer's seconds in one of the exam's.

        The first device's clock is as good as the computer's if they agree, and its rates then
        stay the round numbers that it states. So do those of frames replayed at another speed.
        """
        timeline = next(iter(self._kept)).timeline
        fit, device = self._fits[timeline], timeline.device
        off = abs(fit.scale - 1)
        agrees = device.rate_stated and off < max(AGREES, JITTER_S / max(fit.span_s, 1))
        replayed = device.pace == "counted" and off > RATE_DISAGREES
        return fit.scale if agrees or replayed else 1.0

    def _rate_hz(self, track: Track) -> float:
        return track.channel.rate_hz * (self._pace() / self._fits[track.timeline].scale)

    def _exam_s(self, track: Track, index: int) -> float:
        host_s = track.host_s(index, self._fits[track.timeline])
        return round((host_s - self._zero_s()) / self._pace(), 6)


def _doubted(one: ChannelAssignment, unsure: set[Timeline]) -> ChannelAssignment:
    """A calibrated delay does not hold across an interruption, nor at an unsteady pace."""
    timelines = {one.tracks[role].timeline for role in one.tracks if role in ("pcg", "ecg")}
    if len(timelines) > 1 and timelines & unsure:
        return replace(one, profile=replace(one.profile, sound_delay_ms=None))
    return one
