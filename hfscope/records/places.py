"""Where one user's archive, settings and log live."""

from __future__ import annotations

import os
import sys
from pathlib import Path

import platformdirs


def home() -> Path:
    """`HFSCOPE_HOME`, or the system's folder for a user's application data.

    The Microsoft Store's Python keeps that folder inside itself, and removing it deletes all. So
    there a new home goes into the user's own folder. `hfscope doctor` warns of an old one.
    """
    if chosen := os.environ.get("HFSCOPE_HOME"):
        return Path(chosen)
    usual, own = Path(platformdirs.user_data_dir("hfscope", False)), Path.home() / "hfscope-data"
    return own if own.is_dir() or (is_redirected(usual) and not usual.is_dir()) else usual


def is_redirected(folder: Path) -> bool:
    from_store = "WindowsApps" in sys.base_prefix and "PythonSoftwareFoundation" in sys.base_prefix
    return from_store and "AppData" in folder.parts


def default_archive() -> Path:
    return home() / "archive"
