"""Checks of the libraries, permissions, devices and signal, each with what to do about it."""

from __future__ import annotations

import contextlib
import errno
import importlib
import os
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from hfscope.acquisition import signal_checks
from hfscope.acquisition.devices import DeviceChoice, Port, list_ports, make_recorder
from hfscope.acquisition.recorder import CONNECT_WAIT_S, Recorder
from hfscope.acquisition.sources import portaudio
from hfscope.acquisition.sources.serial_port import why_not_open
from hfscope.acquisition.sources.source import now_s
from hfscope.acquisition.streaming.source_thread import DeviceStatus
from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Recording
from hfscope.domain.profile import Profile
from hfscope.domain.signal import Signal
from hfscope.domain.text import Text

LISTEN_S = 3.0
LIBRARIES = ("numpy", "scipy.signal", "soundfile", "soxr", "pywt", "onnxruntime", "serial")

Verdict = Literal["ok", "warning", "failed"]


@dataclass(frozen=True)
class Check:
    """`failed` stops an exam with the chosen devices. `warning` limits or may spoil one."""

    name: str
    verdict: Verdict
    finding: str


def run_checks(
    choice: DeviceChoice, profiles: Iterable[Profile], recorder: Recorder | None = None
) -> list[Check]:
    """Takes a few seconds. Pass the `recorder` that has the devices open, if there is one."""
    ports = list_ports()
    checks = [check_libraries(), _check_sound_system(), _check_ports(ports)]
    if sys.platform == "linux":
        checks += _check_permissions(ports)
        checks += check_brltty(ports, Path("/proc"))
    if recorder is not None:
        return checks + _check_devices(recorder)
    try:
        with make_recorder(choice, profiles) as own:
            return checks + _check_devices(own)
    except HfscopeError as error:
        return [*checks, Check(Text("Devices"), "failed", error.message)]


def check_libraries(modules: Sequence[str] = LIBRARIES) -> Check:
    for module in modules:
        try:
            importlib.import_module(module)
        except (ImportError, OSError) as error:
            finding = Text(
                "{library} does not load ({cause}). Install hfscope again.",
                library=module,
                cause=" ".join(str(error).split()),
            )
            return Check(Text("Libraries"), "failed", finding)
    return Check(Text("Libraries"), "ok", Text("They all load."))


def check_brltty(ports: Sequence[Port], processes: Path) -> Iterator[Check]:
    """The braille service takes some USB serial adapters for displays, and their port vanishes."""
    if any(port.usb for port in ports):
        return
    for name in processes.glob("[0-9]*/comm"):
        with contextlib.suppress(OSError):
            if name.read_bytes().strip() == b"brltty":
                finding = Text(
                    "brltty is running, and may have taken the board's adapter. Unless you use a "
                    "braille display, run: sudo apt remove brltty"
                )
                yield Check(Text("Serial ports"), "warning", finding)
                return


def _check_sound_system() -> Check:
    name = Text("Sound inputs")
    try:
        inputs = portaudio.devices("input")
    except HfscopeError as error:
        return Check(name, "warning", error.message)
    if not inputs:
        return Check(name, "warning", Text("None was found. Plug the stethoscope in."))
    return Check(name, "ok", ", ".join(f"“{device.name}”" for device in inputs))


def _check_ports(ports: Sequence[Port]) -> Check:
    name = Text("Serial ports")
    if not ports:
        finding = Text("None was found. Plug the ECG board in, with a cable that carries data.")
        return Check(name, "warning", finding)
    described = (f"{p.name} ({p.description})" if p.description else p.name for p in ports)
    return Check(name, "ok", ", ".join(described))


def _check_permissions(ports: Sequence[Port]) -> Iterator[Check]:
    for port in ports:
        if port.usb and not os.access(port.name, os.R_OK | os.W_OK):
            refusal = why_not_open(port.name, 0, OSError(errno.EACCES, "refused"))
            yield Check(Text("Permissions"), "warning", refusal)


def _check_devices(recorder: Recorder) -> list[Check]:
    if not recorder.status():
        finding = Text("No device is chosen. Choose an ECG port or a sound input.")
        return [Check(Text("Devices"), "warning", finding)]
    statuses = _settled(recorder)
    if any(status.state == "streaming" for status in statuses):
        time.sleep(LISTEN_S)
        statuses = _settled(recorder)
    checks = []
    for status in statuses:
        if status.state != "streaming":
            checks.append(Check(status.name, "failed", status.problem or Text("It sends nothing.")))
            continue
        checks.append(Check(status.name, "ok", Text("It is sending.")))
        checks += [Check(status.name, "warning", note) for note in status.notes]
    said = {check.finding for check in checks}
    return checks + [c for c in check_signals(recorder.latest(LISTEN_S)) if c.finding not in said]


def _settled(recorder: Recorder) -> tuple[DeviceStatus, ...]:
    """A stall may be this computer's, so it is waited out: it ends in samples or in a failure."""
    deadline_s = now_s() + CONNECT_WAIT_S
    while True:
        statuses = recorder.status()
        if all(s.state in ("streaming", "failed") for s in statuses) or now_s() > deadline_s:
            return statuses
        time.sleep(0.05)


def check_signals(recordings: Sequence[Recording]) -> Iterator[Check]:
    for number, recording in enumerate(recordings, start=1):
        if recording.pcg:
            name = Text("Heart sound {n}", n=number) if len(recordings) > 1 else Text("Heart sound")
            yield from _judged(name, recording.pcg, signal_checks.sound_faults(recording.pcg))
    if not recordings or (ecg := recordings[0].ecg) is None:
        return
    yield from _judged(Text("ECG"), ecg, signal_checks.ecg_faults(ecg))
    if recordings[0].pcg and recordings[0].profile.sound_delay_ms is None:
        finding = Text(
            "The delay from ECG to sound is not calibrated, so EMAT cannot count as a sign. "
            "Calibrate it with taps."
        )
        yield Check(Text("Calibration"), "warning", finding)


def _judged(name: str, signal: Signal, faults: Sequence[Text]) -> list[Check]:
    fine = Text("{rate} samples a second, with no fault.", rate=round(signal.rate_hz))
    return [Check(name, "warning", fault) for fault in faults] or [Check(name, "ok", fine)]
