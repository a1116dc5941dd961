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
from hfscope.domain.exam import Chunk, Recording
from hfscope.domain.profile import Profile
from hfscope.domain.signal import Samples, Signal, Span
from hfscope.domain.sites import Site

AGREES = 0.002
JITTER_S = 0.01
UNFLAGGED_DROP_S = 0.007  # WASAPI can lose a 10 ms period without a word
OVERRUN_S = 0.1  # taken past the end, since the last fit may still move it


@dataclass
class _Collected:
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
        self._collected: dict[Track, _Collected] = {}
        self._fits: dict[Timeline, Fit] = {}
        self.reached_s: dict[SourceThread, float] = {}

    def collect(self, fresh: bool = False) -> list[Chunk]:
        """Take what is new from the rings, and return it for the journal."""
        assignments = self._assignments()
        tracks = list(
            dict.fromkeys(
                track for assignment in assignments for track in assignment.tracks.values()
            )
        )
        for timeline in {track.timeline for track in tracks}:
            timeline.hold()
            if fit := timeline.fit(fresh):
                self._fits[timeline] = fit
        for track in tracks:
            if track not in self._collected and track.timeline in self._fits:
                self._admit(track)
        pieces = {track: piece for track in self._collected if (piece := self._advance(track))}
        self.reached_s = {
            thread: min(self._exam_s(t, self._collected[t].end) for t in paced)
            for thread, own in self._joined.items()
            if (paced := [t for t in own if t in self._collected and t.timeline is own[0].timeline])
        }
        return [
            Chunk(slot, role, assignment.site, assignment.profile, *pieces[track])
            for slot, assignment in enumerate(assignments)
            for role, track in assignment.tracks.items()
            if track in pieces
        ]

    def finish(self) -> tuple[Recording, ...]:
        signals, unsure = {}, set()
        for tracks in self._joined.values():
            for track in tracks:
                track.timeline.release()
        for track, so_far in self._collected.items():
            holes = [h for h in self._holes(track) if so_far.first < h[0] < so_far.end]
            fit = self._fits[track.timeline]
            dropped = track.timeline.device.pace == "sound_card" and fit.step_s > UNFLAGGED_DROP_S
            if holes or dropped or fit.scatter_s > JITTER_S:
                unsure.add(track.timeline)
            if so_far.pieces:
                samples = with_holes(np.concatenate(so_far.pieces), so_far.first, holes)
                whole = track.signal(
                    samples, self._rate_hz(track), self._exam_s(track, so_far.first)
                )
                nudge_s = 0.4999 / whole.rate_hz  # to the first sample from 0 on, not the nearest
                if (signal := whole.cut(nudge_s, self.seconds + nudge_s)).samples.size:
                    signals[track] = self._if_timed(track, signal)
        return recordings(
            [_without_unsure_delay(assignment, unsure) for assignment in self._assignments()],
            signals,
        )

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
        from_s = self._zero_s() if self._collected else self._started_s
        first = max(track.index_at(from_s, self._fits[track.timeline]), track.ring.first)
        if first < track.ring.end:
            self._collected[track] = _Collected(first, first, last_hole=first)

    def _advance(self, track: Track) -> tuple[int, Signal] | None:
        so_far = self._collected[track]
        until_s = self._zero_s() + (self.seconds + OVERRUN_S) * self._pace()
        end = min(track.ring.end, track.index_at(until_s, self._fits[track.timeline]))
        if end <= so_far.end:
            return None
        so_far.pieces.append(track.ring.read(so_far.end, end))
        holes = [hole for hole in self._holes(track) if so_far.last_hole < hole[0] < end]
        samples = with_holes(so_far.pieces[-1], so_far.end, holes)
        first_index, rate_hz = so_far.written, self._rate_hz(track)
        so_far.end, so_far.written = end, so_far.written + len(samples)
        so_far.last_hole = holes[-1][0] if holes else so_far.last_hole
        start_s = self._exam_s(track, so_far.first) + first_index / rate_hz
        return first_index, track.signal(samples, rate_hz, start_s)

    def _holes(self, track: Track) -> list[tuple[int, int]]:
        return track.holes(self._fits[track.timeline])

    def _zero_s(self) -> float:
        track, so_far = next(iter(self._collected.items()))
        return track.host_s(so_far.first, self._fits[track.timeline])

    def _pace(self) -> float:
        """The computer's seconds in one of the exam's.

        The first device's clock is as good as the computer's if they agree, and its rates then
        stay the round numbers that it states. So do those of frames replayed at another speed.
        """
        timeline = next(iter(self._collected)).timeline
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


def _without_unsure_delay(
    assignment: ChannelAssignment, unsure: set[Timeline]
) -> ChannelAssignment:
    """A calibrated delay does not hold across an interruption, nor at an unsteady pace."""
    timelines = {
        assignment.tracks[role].timeline for role in assignment.tracks if role in ("pcg", "ecg")
    }
    if len(timelines) > 1 and timelines & unsure:
        return replace(assignment, profile=replace(assignment.profile, sound_delay_ms=None))
    return assignment
