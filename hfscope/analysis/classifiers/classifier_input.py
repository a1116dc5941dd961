"""One recording as the classifiers take it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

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
