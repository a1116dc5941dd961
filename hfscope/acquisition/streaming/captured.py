"""A board's frames that something else has collected, such as a phone, as an Exam."""

from __future__ import annotations

from itertools import takewhile
from pathlib import Path

import numpy as np

from hfscope.acquisition.sources.source import LOST, Block
from hfscope.acquisition.sources.wire import Wire
from hfscope.acquisition.streaming.channel_assignment import assign_channels, recordings
from hfscope.acquisition.streaming.timeline import Timeline, Track
from hfscope.domain.errors import DeviceError, InputError
from hfscope.domain.exam import Exam
from hfscope.domain.profile import GENERIC
from hfscope.domain.signal import Signal
from hfscope.domain.sites import Site
from hfscope.domain.text import Text
from hfscope.records.formats import limits

PAUSE_AT_RESTART_S = 1.0  # the true length is unknown
LEAST_SHARE_ARRIVED = 0.02


def read_capture(path: Path, site: Site | None = None) -> Exam:
    """The board's counters are the only clock, so lost frames are gaps of their true length."""
    limits.check_file(path)
    wire = Wire()
    try:
        blocks = wire.feed(path.read_bytes(), 0.0)
    except DeviceError as error:
        raise InputError(error.message) from error
    if not (wire.framed and blocks):
        raise limits.no_samples(path)
    device = blocks[0].device
    blocks = list(takewhile(lambda block: block.device == device, blocks))
    signals: dict[Track, Signal] = {}
    for clock in dict.fromkeys(channel.clock for channel in device.channels):
        tracks = Timeline(device, clock).tracks
        placed = _placed([block for block in blocks if block.channels[0] in tracks])
        for number, track in tracks.items():
            if own := [(at_s, block) for at_s, block in placed if number in block.channels]:
                signals[track] = _joined(path, track, number, own)
    found = recordings(assign_channels(signals, site, GENERIC), signals)
    return Exam(found, simulated=wire.simulated)


def _placed(blocks: list[Block]) -> list[tuple[float, Block]]:
    """Each block of one clock, with the time of its first sample."""
    placed: list[tuple[float, Block]] = []
    free_s = 0.0
    for epoch in dict.fromkeys(block.epoch for block in blocks):
        own = [(b, b.device.channels[b.channels[0]]) for b in blocks if b.epoch == epoch]
        starts_s = np.array([c.offset_s + b.first_index / c.rate_hz for b, c in own])
        starts_s += free_s - starts_s.min()
        placed += zip(starts_s.tolist(), (block for block, _ in own), strict=True)
        free_s = max(starts_s + [len(b.samples) / c.rate_hz for b, c in own]) + PAUSE_AT_RESTART_S
    return placed


def _joined(path: Path, track: Track, number: int, own: list[tuple[float, Block]]) -> Signal:
    rate_hz, start_s = track.channel.rate_hz, min(at_s for at_s, _ in own)
    pieces = [
        (round((at_s - start_s) * rate_hz), block.samples[:, block.channels.index(number)])
        for at_s, block in own
    ]
    count = max(first + len(piece) for first, piece in pieces)
    limits.check_length(path, count + start_s * rate_hz, rate_hz)
    if sum(len(piece) for _, piece in pieces) < LEAST_SHARE_ARRIVED * count:
        raise InputError(Text("Nearly all samples were lost. Bring the phone nearer, and retake."))
    samples = np.full(count, LOST, dtype=np.float32)
    for first, piece in pieces:
        samples[first : first + len(piece)] = piece
    return track.signal(samples, rate_hz, round(start_s, 6))
