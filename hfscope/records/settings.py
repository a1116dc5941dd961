"""What one user's copy remembers between starts: devices, language, model and profiles."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from hfscope.domain.errors import StorageError
from hfscope.domain.json_values import MALFORMED, decode, encode, to_bytes
from hfscope.domain.profile import BUILT_IN_PROFILES, Profile
from hfscope.domain.text import Text
from hfscope.records import durable, places

VERSION = 1


def load_settings() -> dict[str, Any]:
    """Empty if there are none that this release can read, so that the program always starts."""
    return _load("settings")


def save_settings(**values: Any) -> None:
    """Set these keys and keep the others. None removes a key."""
    with _editing("settings") as settings:
        settings.update(values)


def load_profiles() -> dict[str, Profile]:
    """By name: the built-in profiles, and the saved ones, which may replace them."""
    profiles = {profile.name: profile for profile in BUILT_IN_PROFILES}
    for name, stored in _load("profiles").items():
        with suppress(*MALFORMED):
            profiles[name] = decode(Profile, stored)
    return profiles


def save_profile(profile: Profile) -> None:
    with _editing("profiles") as profiles:
        profiles[profile.name] = encode(profile)


def _path(name: str) -> Path:
    return places.home() / f"{name}.json"


def _load(name: str) -> dict[str, Any]:
    try:
        return _parse(name)
    except (OSError, StorageError, *MALFORMED):
        return {}


def _parse(name: str) -> dict[str, Any]:
    document = json.loads(_path(name).read_bytes())
    if document["version"] > VERSION:
        raise StorageError(
            Text(
                "{path} was written by a newer hfscope. Update hfscope to change it.",
                path=str(_path(name)),
            )
        )
    return dict(document[name])


@contextmanager
def _editing(name: str) -> Iterator[dict[str, Any]]:
    from filelock import FileLock

    path = _path(name)
    with durable.storing(path):
        durable.make_folder(path.parent)
        with FileLock(path.with_suffix(".lock"), timeout=10, mode=0o600):
            try:
                values = _parse(name)
            except FileNotFoundError:
                values = {}
            except MALFORMED:  # a slip in a hand edit must not cost a calibration
                durable.move(path, path.with_suffix(".damaged.json"))
                values = {}
            yield values
            kept = {key: value for key, value in values.items() if value is not None}
            durable.write_file(path, to_bytes({"version": VERSION, name: kept}))
