"""From the named channels of a file to signals and recordings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Recording, Role, Site
from hfscope.domain.profile import GENERIC, Profile
from hfscope.domain.signal import Signal, spans_where
from hfscope.domain.text import Text
from hfscope.records.formats import limits, names

_FLOAT32_MAX = float(np.finfo(np.float32).max)


def recording_of(
    signals: Mapping[Role, Signal], site: Site | None = None, profile: Profile = GENERIC
) -> Recording:
    get = signals.get
    return Recording(get("pcg"), get("ecg"), site, profile, get("red"), get("infrared"))


def signal_with_gaps(
    path: Path,
    values: np.ndarray,
    rate_hz: float,
    unit: str,
    extremes: tuple[float, float] | None = None,
    leads_off: np.ndarray | None = None,
) -> Signal:
    """Values that are not numbers become gaps: `leads_off` where that mask says so, else `lost`."""
    missing = ~(np.abs(values) <= _FLOAT32_MAX)
    off = np.zeros(len(values), bool) if leads_off is None else leads_off
    if missing.all() and not off.any():
        raise limits.no_samples(path)
    gaps = spans_where(missing & ~off, rate_hz, 0.0, "lost")
    gaps += spans_where(off, rate_hz, 0.0, "leads_off")
    # A level near the signal's own keeps a plot's scale, where zero would not.
    level = np.median(values[~missing]) if missing.any() and not missing.all() else 0.0
    samples = np.where(missing, level, values)
    in_order = tuple(sorted(gaps, key=lambda gap: gap.start_s))
    return Signal(samples, rate_hz, unit, gaps=in_order, limits=extremes)


def choose(
    path: Path, labels: Sequence[str], roles: Sequence[Role | None]
) -> list[tuple[Site | None, dict[Role, int]]]:
    """The channels of each recording in a file: one per heart sound, all sharing one ECG lead."""
    shared: dict[Role, int] = {}
    if leads := [i for i, role in enumerate(roles) if role == "ecg"]:
        shared["ecg"] = leads[names.best_lead([labels[i] for i in leads])]
    sounds = [i for i, role in enumerate(roles) if role == "pcg"]
    chosen: list[tuple[Site | None, dict[Role, int]]] = [
        (names.site_of(labels[i]), {"pcg": i, **shared}) for i in sounds
    ] or [(None, shared)]
    if "red" in roles and "infrared" in roles:
        chosen[0][1].update({"red": roles.index("red"), "infrared": roles.index("infrared")})
    if not chosen[0][1]:
        raise InputError(
            Text(
                "{path} has no channel named as a heart sound or an ECG (it has: {found}). "
                "Name the channel PCG or ECG.",
                path=str(path),
                found=" ".join(", ".join(labels[:12]).split()),
            )
        )
    return chosen
