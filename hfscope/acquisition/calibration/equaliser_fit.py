"""An equaliser that makes one stethoscope sound like a reference, after Qiu 2024, 2.5.1.

The thesis read its curve off the two spectra by eye. Here it is their ratio in third octaves.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy import signal as scipy_signal

from hfscope.acquisition.signal_checks import is_clipped, is_silent
from hfscope.domain.errors import InputError
from hfscope.domain.profile import Curve
from hfscope.domain.signal import Signal
from hfscope.domain.text import Text

BANDS_HZ = 1000 * 2.0 ** (np.arange(-16, 1) / 3)  # 25 Hz to 1 kHz
LEVEL_HZ = (40.0, 200.0)
LIMIT_DB = 20.0  # the thesis's own; more would lift a stethoscope's hiss into a murmur
SHORTEST_S = 5.0
FRAME_S = 0.5
KNOCK_SHARE = 0.05


def fit_equaliser(stethoscope: Signal, reference: Signal) -> Curve:
    """From two recordings of the same sound. They need share no rate, gain or exact start."""
    for sound in (stethoscope, reference):
        if sound.duration_s < SHORTEST_S or is_silent(sound) or is_clipped(sound):
            raise InputError(
                Text("Each recording needs 5 s of sound, neither silent nor clipped. Record again.")
            )
    top_hz = 0.45 * min(stethoscope.rate_hz, reference.rate_hz)
    if top_hz < LEVEL_HZ[1]:
        raise InputError(Text("A recording is sampled too slowly to be sound. Choose another."))
    bands_hz = BANDS_HZ[top_hz >= BANDS_HZ]
    gain_db = _levels_db(reference, bands_hz, top_hz) - _levels_db(stethoscope, bands_hz, top_hz)
    gain_db -= np.median(gain_db[(bands_hz >= LEVEL_HZ[0]) & (bands_hz <= LEVEL_HZ[1])])
    gain_db = np.clip(gain_db, -LIMIT_DB, LIMIT_DB)
    return tuple(
        (round(hz, 1), round(db, 1) + 0.0)
        for hz, db in zip(bands_hz.tolist(), gain_db.tolist(), strict=True)
    )


def _levels_db(sound: Signal, bands_hz: NDArray, top_hz: float) -> NDArray:
    size = round(FRAME_S * sound.rate_hz)
    hz, _, power = scipy_signal.spectrogram(sound.bridged(), sound.rate_hz, "hann", size, size // 2)
    edges_hz = zip(
        bands_hz / 2 ** (1 / 6), np.minimum(bands_hz * 2 ** (1 / 6), top_hz), strict=True
    )
    levels = np.sort([power[(hz >= low) & (hz < high)].mean(axis=0) for low, high in edges_hz])
    # A knock reaches only one of the stethoscopes.
    kept = levels[:, : round(levels.shape[1] * (1 - KNOCK_SHARE))]
    return 10 * np.log10(kept.mean(axis=1, dtype=np.float64) + 1e-30)
