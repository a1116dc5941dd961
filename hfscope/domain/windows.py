"""What Windows needs before a thread or Qt starts. Each does nothing on other systems."""

from __future__ import annotations

import ctypes
import importlib
import sys
from contextlib import suppress

_MULTITHREADED = 0


def join_com() -> None:
    """WASAPI and Bluetooth fail in a thread that has not joined COM."""
    if sys.platform == "win32":
        ctypes.windll.ole32.CoInitializeEx(None, _MULTITHREADED)


def load_runtime_before_qt() -> None:
    """Qt brings an older C++ runtime, on which ONNX Runtime cannot load afterwards."""
    if sys.platform == "win32":
        with suppress(ImportError):  # the analysis will say what is missing
            importlib.import_module("onnxruntime")
