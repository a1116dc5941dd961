"""A heart sound made ready for the ear: chest-piece filters, half speed, and a safe volume."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from hfscope.domain.profile import Curve
from hfscope.domain.signal import Samples, Signal
from hfscope.dsp.equaliser import equalise
from hfscope.dsp.filters import band_pass, resample

Band = Literal["wide", "bell", "diaphragm", "lung"]

BANDS_HZ: dict[Band, tuple[float, float]] = {
    "wide": (20.0, 1800.0),
    "bell": (20.0, 200.0),
    "diaphragm": (100.0, 1000.0),
    "lung": (150.0, 1800.0),
}
WORK_RATE_HZ = 4000.0
CONTEXT_S = 2.0  # filters and denoisers settle on sound outside the passage
CEILING = 0.9
MOST_GAIN = 1000.0  # beyond 60 dB, only the converter's own noise is left to raise
FADE_S = 0.005
GRAIN_S = 0.05
SEARCH_S = 0.0125  # either way: together one period of 40 Hz, the pitch of a low S1


@dataclass(frozen=True)
class Listening:
    band: Band = "wide"
    denoised: bool = False
    half_speed: bool = False

    @property
    def speed(self) -> float:
        return 0.5 if self.half_speed else 1.0


def passage(
    pcg: Signal,
    start_s: float,
    end_s: float,
    how: Listening,
    rate_hz: float,
    denoiser: Callable[[Signal], Signal],
    equaliser: Curve = (),
) -> Samples:
    """What the loudspeaker plays at `rate_hz` for a stretch of `pcg`. Gaps are silent."""
    context = pcg.cut(start_s - CONTEXT_S, end_s + CONTEXT_S)
    samples = resample(context.bridged(), context.rate_hz, WORK_RATE_HZ)
    samples = band_pass(samples, WORK_RATE_HZ, BANDS_HZ["wide"][0], None)
    samples = equalise(samples, WORK_RATE_HZ, equaliser)
    if how.denoised:
        samples = denoiser(Signal(samples, WORK_RATE_HZ)).samples
    samples = band_pass(samples, WORK_RATE_HZ, *BANDS_HZ[how.band], order=3)
    heard = Signal(_levelled(samples), WORK_RATE_HZ, "FS", context.start_s, context.gaps)
    heard = heard.cut(start_s, end_s)
    samples = heard.samples * heard.valid()
    if how.half_speed:
        samples = slowed(samples, WORK_RATE_HZ)
    samples = np.clip(resample(samples, WORK_RATE_HZ, rate_hz), -CEILING, CEILING)
    fade = np.linspace(0, 1, min(round(FADE_S * rate_hz), len(samples) // 2), dtype=np.float32)
    samples[: len(fade)] *= fade
    samples[len(samples) - len(fade) :] *= fade[::-1]
    return samples


def slowed(samples: Samples, rate_hz: float) -> Samples:
    """Twice as long at the same pitch, by waveform-similarity overlap-add (WSOLA).

    A phase vocoder would smear S1 and S2, whose sharp starts are what the listener times.
    """
    hop = 2 * round(GRAIN_S * rate_hz / 4)
    grain, search = 2 * hop, round(SEARCH_S * rate_hz)
    margin = grain + search
    source = np.pad(samples, (margin, 2 * margin))
    window = np.hanning(grain + 1)[:-1]
    out = np.zeros(2 * len(samples) + 2 * grain)
    follows = margin - hop
    for place in range(0, 2 * len(samples) + hop, hop):
        earliest = margin - hop + place // 2 - search
        candidates = source[earliest : earliest + 2 * search + grain]
        likeness = np.correlate(candidates, source[follows : follows + grain] * window)
        energy = np.correlate(candidates**2, window)
        chosen = earliest + int(np.argmax(likeness / np.sqrt(energy + 1e-12)))
        out[place : place + grain] += source[chosen : chosen + grain] * window
        follows = chosen + hop
    return out[hop : hop + 2 * len(samples)].astype(np.float32)


def _levelled(samples: Samples) -> Samples:
    """Heart sounds come near the ceiling, and a knock on the sensor is bent to stay under it."""
    if samples.size == 0:
        return samples
    loud = max(float(np.percentile(np.abs(samples), 99.8)), 1 / MOST_GAIN)
    return CEILING * np.tanh(0.6 * samples / loud)
