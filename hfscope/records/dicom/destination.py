"""Where exams are sent. There is no default: until a user sets one, nothing leaves."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from pathlib import Path

from hfscope.domain.errors import InputError
from hfscope.domain.json_values import MALFORMED, decode, encode
from hfscope.domain.text import Text
from hfscope.records.settings import load_settings, save_settings

SETTING = "dicom_destination"
USUAL_PORT = 4242  # Orthanc's


@dataclass(frozen=True)
class Destination:
    """Field names are stored keys. Without `ca_file`, TLS trusts the system's authorities."""

    host: str
    port: int = USUAL_PORT
    called_ae: str = "ORTHANC"
    calling_ae: str = "HFSCOPE"
    tls: bool = False
    ca_file: str = ""
    certificate_file: str = ""
    key_file: str = ""

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[\w.-]{1,253}|[0-9a-fA-F.]*(:[0-9a-fA-F.]*){2,7}", self.host):
            raise InputError(Text("Give the archive's host name or IP address, and nothing else."))
        if not 1 <= self.port <= 65535:
            raise InputError(Text("A port is a number from 1 to 65535."))
        for title in (self.called_ae, self.calling_ae):
            if not re.fullmatch(r"[ -\[\]-~]{1,16}", title) or title.isspace():
                raise InputError(Text("An AE title is 1 to 16 Latin letters, digits or signs."))
        if self.key_file and not self.certificate_file:
            raise InputError(Text("A key needs its certificate. Choose that file too."))

    @property
    def address(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def split_address(address: str) -> tuple[str, int]:
    """`host`, `host:port` or `[IPv6]:port`."""
    parts = re.fullmatch(r"(?:\[(.*)\]|([^:]*))(?::([0-9]{1,6}))?", address.strip())
    if parts is None:
        raise InputError(Text("Write the archive's address as HOST:PORT."))
    return parts[1] or parts[2] or "", int(parts[3] or USUAL_PORT)


def load_destination() -> Destination | None:
    stored = load_settings().get(SETTING)
    try:
        return None if stored is None else decode(Destination, stored)
    except (InputError, *MALFORMED):
        return None


def save_destination(destination: Destination | None) -> None:
    """None forgets it. Files are kept by their full paths, since a retry may start anywhere."""
    if destination is not None:
        destination = replace(
            destination,
            ca_file=_existing(destination.ca_file),
            certificate_file=_existing(destination.certificate_file),
            key_file=_existing(destination.key_file),
        )
    save_settings(**{SETTING: encode(destination)})


def _existing(name: str) -> str:
    if name and not Path(name).is_file():
        raise InputError(Text("{path} does not exist. Check its name and folder.", path=name))
    return name and str(Path(name).absolute())
