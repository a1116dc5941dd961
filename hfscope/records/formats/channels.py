"""From the named channels of a file to signals and recordings."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Recording, Role
from hfscope.domain.patient import Patient
from hfscope.domain.profile import GENERIC, Profile
from hfscope.domain.signal import Signal, spans_where
from hfscope.domain.sites import Site
from hfscope.domain.text import Text
from hfscope.records.formats import limits, names
from hfscope.records.formats.tables import timing

_FLOAT32_MAX = float(np.finfo(np.float32).max)


def recording_of(
    signals: Mapping[Role, Signal],
    site: Site | None = None,
    profile: Profile = GENERIC,
    lead: str = "",
) -> Recording:
    get = signals.get
    return Recording(get("pcg"), get("ecg"), site, profile, get("red"), get("infrared"), lead=lead)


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


def choose_lead(
    path: Path,
    labels: Mapping[int, str],
    values_of: Callable[[int], np.ndarray],
    wanted: str | None,
) -> tuple[int, str]:
    """The lead's place, and its name if there was a choice. `ECG HR` is no lead.

    Lead II has the tallest QRS in most people. Without a live one, the lead whose beats stand
    out most is taken.
    """
    leads = {
        place: label for place, label in labels.items() if not names.is_derived(label)
    } or labels
    named = {p: names.lead_of(label) or " ".join(label.split())[:30] for p, label in leads.items()}
    if len(leads) == 1 and not (wanted and names.lead_of(next(iter(leads.values())))):
        return next(iter(leads)), ""
    if wanted:
        for number, (place, name) in enumerate(named.items(), 1):
            if names.words(wanted) in (names.words(name), names.words(leads[place]), str(number)):
                return place, name
        raise InputError(
            Text(
                "{path} has no lead {lead}. Give --lead one of: {choices}.",
                path=str(path),
                lead=wanted,
                choices=", ".join(named.values()),
            )
        )
    second = next((place for place, name in named.items() if name == "II"), None)
    if second is None or not _clarity(values_of(second)):
        clarities = {place: _clarity(values_of(place)) for place in leads}
        second = next(p for p in leads if clarities[p] >= 0.9 * max(clarities.values()))
    return second, named[second]


def _clarity(values: np.ndarray) -> float:
    """The steepest slopes against the usual ones. Zero for a flat lead."""
    steps = np.abs(np.diff(np.asarray(values[:200_000], dtype=float)))
    steps = steps[np.isfinite(steps)]
    return float(np.quantile(steps, 0.99) / steps.mean()) if steps.any() else 0.0


class Lead(NamedTuple):
    name: str
    values: np.ndarray
    rate_hz: float
    unit: str = "mV"


def exam_of_leads(
    path: Path, leads: Sequence[Lead], wanted: str | None, patient: Patient | None = None
) -> Exam:
    if not leads:
        raise InputError(Text("{path} holds no ECG. Choose another file.", path=str(path)))
    labels = {place: lead.name for place, lead in enumerate(leads)}
    place, name = choose_lead(path, labels, lambda place: leads[place].values, wanted)
    _, values, rate_hz, unit = leads[place]
    limits.check_length(path, len(values), timing.required_rate(path, rate_hz), sound=False)
    ecg = signal_with_gaps(path, values, rate_hz, unit)
    return Exam((Recording(ecg=ecg, lead=name),), patient or Patient())


def whole_years(days: float | None) -> float | None:
    """None for an age that nobody has, as when a birth date is a placeholder."""
    return float((days + 0.5) // 365.25) if days is not None and 0 <= days < 120 * 365 else None


def full_scale(sound: Signal) -> Signal:
    """A sound that was written as counts, centred and within ±1 so that any player takes it."""
    if sound.unit == "FS" or np.abs(sound.samples).max(initial=0) <= 1:
        return sound
    centred = sound.samples - np.rint(np.median(sound.samples))
    scale = 2.0 ** np.ceil(np.log2(np.abs(centred).max() + 1))
    return replace(sound, samples=centred / scale, unit="FS", limits=None)


@contextmanager
def parsing(path: Path, kind: str) -> Iterator[None]:
    """A parser meets a damaged file in more ways than can be listed."""
    limits.check_file(path)
    try:
        with limits.opening(path), warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            Text(
                "{path} is not a valid {kind} file. Copy or export it again.",
                path=str(path),
                kind=kind,
            )
        ) from error


def choose(
    path: Path,
    labels: Sequence[str],
    roles: Sequence[Role | None],
    values_of: Callable[[int], np.ndarray],
    wanted: str | None,
) -> tuple[list[tuple[Site | None, dict[Role, int]]], str]:
    """The channels of each recording, one per heart sound, and the ECG lead that they share."""
    shared: dict[Role, int] = {}
    lead = ""
    if leads := {i: labels[i] for i, role in enumerate(roles) if role == "ecg"}:
        shared["ecg"], lead = choose_lead(path, leads, values_of, wanted)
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
    return chosen, lead
