"""The guided measurement of a profile's ECG-to-sound delay."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from hfscope.acquisition.calibration import taps
from hfscope.acquisition.devices import DeviceChoice, make_sources, own_copy
from hfscope.acquisition.recorder import Recorder
from hfscope.domain.errors import DeviceError
from hfscope.domain.profile import Profile
from hfscope.domain.text import Text

OPENINGS = 5
AGREE_MS = 5.0
TAPPING_S = 8.0
RETRIES = 2  # openings in which the taps could not be read; never those that merely disagree

Progress = Callable[[int, int, str], None]


@dataclass(frozen=True)
class DelayCalibration:
    """`profile` is to be saved either way: if the openings disagree, it has no delay any more."""

    profile: Profile
    delays_ms: tuple[float, ...]
    agrees: bool
    summary: str


def preparation() -> Text:
    return Text(
        "Put the three electrodes close together on a forearm, and rest the stethoscope on the "
        "positive one. When asked, tap the stethoscope sharply about once a second."
    )


def calibrate_delay(
    choice: DeviceChoice,
    profile: Profile,
    progress: Progress = lambda step, steps, advice: None,
    cancelled: Callable[[], bool] = lambda: False,
    *,
    tapping_s: float = TAPPING_S,
    low_pass_hz: float = taps.AD8232_LOW_PASS_HZ,
) -> DelayCalibration:
    """Opens the devices five times, since a sound card's latency can change at each opening."""
    if choice.simulated:
        raise DeviceError(Text("The simulator needs no calibration. Choose real devices."))
    delays_ms: list[float] = []
    retries = 0
    while len(delays_ms) < OPENINGS:
        step = len(delays_ms) + 1
        with Recorder(make_sources(choice, profile), profile) as recorder:
            recorder.wait_ready()
            if not {"pcg", "ecg"} <= {role for s in recorder.status() for role in s.roles}:
                raise DeviceError(Text("Calibration needs an ECG and a sound input. Choose both."))
            progress(step, OPENINGS, Text("Tap now, about once a second."))
            recorder.start(tapping_s)
            while not recorder.finished:
                if cancelled():
                    raise DeviceError(Text("The calibration was cancelled. Nothing has changed."))
                time.sleep(0.05)
            recording = recorder.stop().recordings[0]
            if recorder.fault or recording.pcg is None or recording.ecg is None:
                raise DeviceError(recorder.fault or Text("A device stopped. Start again."))
        try:
            if recording.pcg.gaps:
                raise DeviceError(Text("Sound was lost on the way. Close other programs."))
            delays_ms.append(taps.sound_delay_ms(recording.pcg, recording.ecg, low_pass_hz))
        except DeviceError as error:
            if (retries := retries + 1) > RETRIES:
                raise
            progress(step, OPENINGS, error.message)
    return judge(delays_ms, profile)


def judge(delays_ms: Sequence[float], profile: Profile) -> DelayCalibration:
    spread_ms, delay_ms = max(delays_ms) - min(delays_ms), round(statistics.median(delays_ms), 1)
    agrees = len(delays_ms) >= OPENINGS and spread_ms <= AGREE_MS
    if agrees:
        summary = Text(
            "The sound is {delay} ms behind the ECG. Five openings agree within {spread} ms.",
            delay=delay_ms,
            spread=round(spread_ms, 1),
        )
    else:
        summary = Text(
            "The delay changes by {spread} ms between openings, so it stays uncalibrated. Try "
            "another sound card, or its hardware input rather than the default.",
            spread=round(spread_ms, 1),
        )
    measured = replace(own_copy(profile), sound_delay_ms=delay_ms if agrees else None)
    return DelayCalibration(measured, tuple(delays_ms), agrees, summary)
