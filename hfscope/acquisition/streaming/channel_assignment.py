"""Which channel belongs to which Recording of an exam."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from hfscope.acquisition.streaming.timeline import Track
from hfscope.domain.exam import Recording, Role
from hfscope.domain.profile import Profile
from hfscope.domain.signal import Signal
from hfscope.domain.sites import Site


@dataclass(frozen=True)
class ChannelAssignment:
    """A Recording to be: one heart sound, and the ECG and light that all sites share."""

    site: Site | None
    profile: Profile
    tracks: dict[Role, Track]


def assign_channels(
    tracks: Iterable[Track], site: Site | None, profile: Profile
) -> list[ChannelAssignment]:
    """Of several devices that offer a role, the first has it. `site` names a lone stethoscope's."""
    sounds: list[Track] = []
    shared: dict[Role, Track] = {}
    for track in sorted(tracks, key=lambda track: not track.timeline.device.preferred):
        if track.channel.role != "pcg":
            shared.setdefault(track.channel.role, track)
        elif not sounds or sounds[0].timeline.device is track.timeline.device:
            sounds.append(track)
    if not sounds:
        own = next((t.timeline.device.profile for t in shared.values()), None)
        return [ChannelAssignment(site, own or profile, shared)] if shared else []
    return [
        ChannelAssignment(
            (site or sound.channel.site) if len(sounds) == 1 else sound.channel.site,
            _profile(sound, shared.get("ecg"), profile),
            {"pcg": sound, **shared},
        )
        for sound in sounds
    ]


def recordings(
    assignments: Iterable[ChannelAssignment], signals: Mapping[Track, Signal]
) -> tuple[Recording, ...]:
    """One for each assignment that has any signal."""
    found = []
    for one in assignments:
        held = {role: signals[track] for role, track in one.tracks.items() if track in signals}
        if held:
            pcg, ecg, red, infrared = map(held.get, ("pcg", "ecg", "red", "infrared"))  # type: ignore[arg-type]
            found.append(Recording(pcg, ecg, one.site, one.profile, red, infrared))
    return tuple(found)


def _profile(sound: Track, ecg: Track | None, chosen: Profile) -> Profile:
    if sound.timeline.device.profile:
        return sound.timeline.device.profile
    if ecg and ecg.timeline is sound.timeline and chosen.sound_delay_ms is None:
        return replace(chosen, sound_delay_ms=0.0)
    return chosen
