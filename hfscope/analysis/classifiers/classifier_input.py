"""One recording as the classifiers take it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from hfscope.analysis.heart_sound.denoising import clean
from hfscope.domain.report import HeartSound
from hfscope.domain.signal import Signal, Span, Times
from hfscope.domain.sites import Site


@dataclass(frozen=True)
class ClassifierInput:
    """`sound` is conditioned. `r_peaks_s` is empty unless the ECG is good."""

    sound: Signal
    site: Site | None = None
    usable: bool = True
    r_peaks_s: Times = field(default_factory=lambda: np.empty(0))
    sounds: tuple[HeartSound, ...] = ()
    left_out: tuple[Span, ...] = ()
    ecg: Signal | None = None

    @property
    def beats_s(self) -> Times:
        """Where cycles start: at R peaks, or at S1 when there is no ECG."""
        if len(self.r_peaks_s) > 1:
            return np.asarray(self.r_peaks_s)
        return np.array([sound.start_s for sound in self.sounds if sound.sound == "S1"])

    def denoised(self, method: str) -> ClassifierInput:
        """The thesis denoises each cycle by itself (4.4.2), and that matters: its thresholds follow
        the loudest sound, so over a whole recording one knock would silence every murmur.
        """
        if method == "none" or not self.usable:
            return self
        sound = self.sound
        borders = (self.beats_s - sound.start_s).clip(0) * sound.rate_hz if method == "sym8" else []
        pieces = np.split(sound.bridged(), np.array(borders, dtype=int))
        samples = np.concatenate([clean(Signal(p, sound.rate_hz), method).samples for p in pieces])
        return replace(self, sound=replace(sound, samples=samples))
