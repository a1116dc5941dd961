"""What is plugged in, what the user has chosen, and the sources that follow from it."""

from __future__ import annotations

import typing
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from hfscope.acquisition.recorder import Recorder
from hfscope.acquisition.simulator.heart_model import KINDS
from hfscope.acquisition.simulator.playback import Player
from hfscope.acquisition.simulator.synthetic import FOUR_SITES, synthetic_loop
from hfscope.acquisition.sources import portaudio
from hfscope.acquisition.sources.network import NetworkSource
from hfscope.acquisition.sources.portaudio import DEFAULT as DEFAULT_SOUND
from hfscope.acquisition.sources.portaudio import SoundDevice
from hfscope.acquisition.sources.serial_port import DEFAULT_BAUD, SerialSource, attached_ports
from hfscope.acquisition.sources.sound_card import SoundCardSource
from hfscope.acquisition.sources.source import Source
from hfscope.domain.errors import DeviceError, InputError
from hfscope.domain.exam import Exam, Mode
from hfscope.domain.profile import BUILT_IN_PROFILES, GENERIC, Profile
from hfscope.domain.text import Text

Reader = Callable[[Path], Exam]


@dataclass(frozen=True)
class DeviceChoice:
    """None means "not used". Devices are named, since their numbers change on a replug.

    `simulated` is a kind of heart or the path of a recording, and stands in for every device.
    Two to four `sound_channels` are the aortic, pulmonic, tricuspid and mitral sites, in order.
    """

    port: str | None = None
    baud: int = DEFAULT_BAUD
    ecg_rate_hz: float | None = None
    sound_device: str | None = None
    sound_channels: int = 1
    network: str | None = None
    ble: str | None = None
    simulated: str | None = None
    profile: str = GENERIC.name

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, stored: object) -> DeviceChoice:
        """Whatever is unknown or of the wrong type takes its default."""
        kinds = typing.get_type_hints(cls) | {"ecg_rate_hz": float | int | None}
        items = stored.items() if isinstance(stored, Mapping) else ()
        known: dict[str, Any] = {k: v for k, v in items if k in kinds and isinstance(v, kinds[k])}
        return cls(**known)


@dataclass(frozen=True)
class Port:
    name: str
    description: str
    usb: bool


def list_ports() -> list[Port]:
    """USB ports first. Pseudo-terminals and socket:// are never listed, and have to be typed."""
    ports = (
        Port(p.device, "" if p.description == "n/a" else p.description, p.vid is not None)
        for p in attached_ports()
    )
    return sorted(ports, key=lambda port: (not port.usb, port.name))


def list_sound_inputs() -> list[SoundDevice]:
    """Empty, too, when there is no sound system."""
    try:
        return portaudio.devices("input")
    except DeviceError:
        return []


def guess_choice() -> DeviceChoice:
    """For a first start: the only USB serial port, and the only USB sound input or the default."""
    ports = [port.name for port in list_ports() if port.usb]
    inputs = list_sound_inputs()
    plugged = [device.name for device in inputs if "usb" in device.name.casefold()]
    return DeviceChoice(
        port=ports[0] if len(ports) == 1 else None,
        sound_device=plugged[0] if len(plugged) == 1 else DEFAULT_SOUND if inputs else None,
    )


def find_profile(name: str, profiles: Iterable[Profile] = BUILT_IN_PROFILES) -> Profile:
    known = {profile.name: profile for profile in profiles}
    for spelling in (name, name.casefold()):
        if spelling in known:
            return known[spelling]
    raise InputError(
        Text("There is no profile {name}. Choose from {names}.", name=name, names=", ".join(known))
    )


def own_copy(profile: Profile) -> Profile:
    """A calibration fits one set of devices, so it never goes under a built-in profile's name."""
    built_in = any(profile.name == other.name for other in BUILT_IN_PROFILES)
    return replace(profile, name=f"{profile.name}-calibrated") if built_in else profile


def make_sources(
    choice: DeviceChoice,
    profile: Profile = GENERIC,
    mode: Mode = "adult",
    read: Reader | None = None,
) -> list[Source]:
    """Nothing is opened yet. `read` is needed only to play a recording."""
    if choice.simulated:
        return [Player(partial(simulated_exam, choice.simulated, mode, read))]
    rate_hz = choice.ecg_rate_hz or profile.ecg_rate_hz
    sources: list[Source] = []
    if choice.network:
        sources.append(NetworkSource(choice.network))
    if choice.ble:
        from hfscope.acquisition.sources.bluetooth import BluetoothSource

        sources.append(BluetoothSource(choice.ble, rate_hz))
    if choice.port:
        sources.append(SerialSource(choice.port, choice.baud, rate_hz))
    if choice.sound_device:
        sites = FOUR_SITES[: choice.sound_channels] if choice.sound_channels > 1 else (None,)
        sources.append(SoundCardSource(choice.sound_device, sites))
    return sources


def make_recorder(
    choice: DeviceChoice,
    profiles: Iterable[Profile] = BUILT_IN_PROFILES,
    mode: Mode = "adult",
    read: Reader | None = None,
) -> Recorder:
    """A Recorder for the choice, with its profile from among `profiles`."""
    profile = find_profile(choice.profile, profiles)
    return Recorder(make_sources(choice, profile, mode, read), profile, mode)


def simulated_exam(
    what: str, mode: Mode, read: Reader | None, heart_rate_bpm: float | None = None
) -> Exam:
    """What the simulator plays for a kind of heart, or for the path of a recording."""
    for kind in KINDS:
        if what == kind:
            return synthetic_loop(kind, heart_rate_bpm, mode)
    if read is None or not Path(what).exists():
        raise InputError(
            Text(
                "{name} is neither a recording nor a simulated heart. Choose from {kinds}.",
                name=what,
                kinds=", ".join(KINDS),
            )
        )
    return read(Path(what))
