"""Listening to a live heart sound, with a ceiling that no knock or cry can pass."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import signal

from hfscope.acquisition.recorder import Recorder
from hfscope.acquisition.sources import portaudio
from hfscope.acquisition.streaming.timeline import Track
from hfscope.domain.errors import DeviceError
from hfscope.domain.signal import Samples
from hfscope.domain.text import Text

CEILING = 0.25  # of full scale, at full volume: -12 dBFS
FULL_GAIN = 4.0
BAND_HZ = (20.0, 900.0)
RECOVERY_S = 0.5
LAG_S = 0.2  # behind the newest sample, to ride out bursts
LONGEST_LAG_S = 0.6


class Earpiece:
    """Turns a track into sound at another rate, a block at a time. It starts from silence."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._band = signal.butter(4, BAND_HZ, "bandpass", fs=rate_hz, output="sos")
        self._state = np.zeros((len(self._band), 2))
        self._track: Track | None = None
        self._cursor = self._gain = 0.0
        self._waiting = False

    def render(self, track: Track | None, frames: int, volume: float) -> Samples:
        """No sample exceeds `volume` times CEILING."""
        sound, self._state = signal.sosfilt(self._band, self._pull(track, frames), zi=self._state)
        allowed = min(FULL_GAIN, CEILING / max(float(np.abs(sound).max()), 1e-9))
        recovered = self._gain + FULL_GAIN * frames / self._rate_hz / RECOVERY_S
        gains = np.linspace(min(self._gain, allowed), min(recovered, allowed), frames)
        self._gain = float(gains[-1])
        return (sound * gains * min(max(volume, 0.0), 1.0)).astype(np.float32)

    def _pull(self, track: Track | None, frames: int) -> Samples:
        if track is None:
            return np.zeros(frames)
        rate_hz, end = track.channel.rate_hz, track.ring.end
        step = rate_hz / self._rate_hz
        if track is not self._track or end - self._cursor > LONGEST_LAG_S * rate_hz:
            self._track, self._cursor, self._gain = track, end - LAG_S * rate_hz, 0.0
        places = self._cursor + step * np.arange(frames)
        wanted = LAG_S * rate_hz if self._waiting else 0
        self._waiting = end - self._cursor < max(wanted, step * frames + 2)
        if self._waiting:
            return np.zeros(frames)
        first, last = int(np.floor(places[0])), int(places[-1]) + 2
        self._cursor += step * frames
        low, high = track.channel.limits or (-1.0, 1.0)
        samples = (track.ring.read(first, last) - (high + low) / 2) / ((high - low) / 2)
        return np.interp(places, np.arange(first, last), np.nan_to_num(samples, posinf=0))


class Monitor:
    """Plays one of a recorder's sounds on the default output. `volume` runs from 0 to 1."""

    def __init__(self, recorder: Recorder, volume: float = 0.5) -> None:
        self.volume = volume
        self._recorder = recorder
        self._slot = 0
        self._stream: Any = None

    @property
    def listening(self) -> bool:
        return self._stream is not None and bool(self._stream.active)

    def start(self, slot: int = 0) -> None:
        """Listen to `recorder.latest(...)[slot]`. While listening, this changes the channel."""
        self._slot = slot
        if self.listening:
            return
        self.stop()
        outputs = portaudio.devices("output")
        if not outputs:
            raise DeviceError(Text("There is no sound output. Plug headphones in."))
        output = next((device for device in outputs if device.is_default), outputs[0])
        earpiece = Earpiece(output.rate_hz)

        def fill(out: Samples, frames: int, _stamps: Any, _status: Any) -> None:
            if frames:
                track = self._recorder.sound_track(self._slot)
                out[:] = earpiece.render(track, frames, self.volume)[:, None]

        try:
            self._stream = portaudio.open_stream(
                lambda sd: sd.OutputStream(
                    output.rate_hz, 1024, output.index, min(output.channels, 2), callback=fill
                )
            )
        except portaudio.library().PortAudioError as error:
            raise DeviceError(
                Text("“{name}” does not play. Close other programs that use it.", name=output.name)
            ) from error

    def stop(self) -> None:
        stream, self._stream = self._stream, None
        if stream is not None:
            portaudio.close_stream(stream)
