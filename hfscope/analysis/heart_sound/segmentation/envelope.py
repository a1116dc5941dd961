"""S1 and S2 as the peaks of the envelope: the classical method, kept as the baseline."""

from __future__ import annotations

import numpy as np
from scipy import ndimage, signal

from hfscope.domain.report import HeartSound
from hfscope.domain.signal import Signal
from hfscope.dsp.filters import band_pass

BAND_HZ = (30.0, 200.0)
SMOOTHING_S = 0.015
CLOSEST_S = 0.12
HALF_WIDTH_S = 0.05
PROMINENCE = 0.25  # of a loud sound's height


def by_envelope(sound: Signal) -> list[HeartSound]:
    """Systole is shorter than diastole, so a peak is S1 if the next is nearer than the last."""
    band = band_pass(sound.samples, sound.rate_hz, *BAND_HZ)
    envelope = ndimage.gaussian_filter1d(np.abs(band), SMOOTHING_S * sound.rate_hz)
    peaks, _ = signal.find_peaks(
        envelope,
        distance=CLOSEST_S * sound.rate_hz,
        prominence=PROMINENCE * np.percentile(envelope, 97),
    )
    if len(peaks) < 3:
        return []
    peaks_s = sound.start_s + peaks / sound.rate_hz
    # Mirroring gives each end the interval that lies one whole cycle away.
    intervals_s = np.pad(np.diff(peaks_s), 1, mode="reflect")
    return [
        HeartSound("S1" if after < before else "S2", at - HALF_WIDTH_S, at + HALF_WIDTH_S)
        for at, before, after in zip(
            peaks_s.tolist(), intervals_s[:-1], intervals_s[1:], strict=True
        )
    ]
