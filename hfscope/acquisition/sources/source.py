"""What every device looks like to the recorder, be it real, simulated or replayed."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass
from typing import Literal, Protocol

from hfscope.domain.exam import Role
from hfscope.domain.profile import Profile
from hfscope.domain.signal import Samples
from hfscope.domain.sites import Site
from hfscope.domain.text import Text

# Between a device and a Signal, a sample that was not measured says why by its value.
LOST = math.nan
LEADS_OFF = math.inf

READ_WAIT_S = 0.05

# time.monotonic ticks only every 16 ms on Windows.
now_s = time.perf_counter

Pace = Literal["counted", "sound_card", "lines"]


@dataclass(frozen=True)
class Channel:
    """Sample `i` shows the moment `offset_s + i / rate_hz` on the oscillator numbered `clock`."""

    role: Role
    rate_hz: float
    unit: str = "count"
    limits: tuple[float, float] | None = None
    site: Site | None = None
    clock: int = 0
    offset_s: float = 0.0


@dataclass(frozen=True)
class Device:
    """What a connected source delivers.

    `pace` says how far its rates can be trusted: a `counted` device states them and numbers its
    samples, a `sound_card` states them but may drop samples unseen, and `lines` state nothing.
    Without `rate_stated`, the channel's rate is only a unit in which to measure the true one.
    `profile` is set by a device that knows better than the user's choice.
    A `preferred` device supplies its roles even if another offers them too. After a
    reconnection, a recording goes on only with an equal device: `name` tells sound cards apart.
    """

    channels: tuple[Channel, ...]
    pace: Pace
    rate_stated: bool = True
    profile: Profile | None = None
    preferred: bool = False
    name: str = ""


@dataclass(frozen=True, eq=False)
class Block:
    """Samples that arrived together: a row for each instant, a column for each of `channels`.

    Indices that are skipped within an `epoch` were lost. Between epochs they have no relation.
    """

    device: Device
    channels: tuple[int, ...]
    first_index: int
    samples: Samples
    arrived_s: float
    epoch: int = 0


class Source(Protocol):
    """One thread calls `connect`, `read` until it raises DeviceError, `close`, and starts over."""

    @property
    def name(self) -> str: ...

    @property
    def simulated(self) -> bool: ...

    def connect(self) -> None: ...

    def read(self) -> list[Block]:
        """What has arrived, after waiting for about READ_WAIT_S at most."""

    def silence(self) -> Text:
        """Why a connected source may be delivering nothing, and what to do."""

    def close(self) -> None: ...
