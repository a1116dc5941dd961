"""Feng and Quan's segmenter: one CNN finds the sounds, a second names them, and frames vote.

Departures: the sound is at 2 kHz, so the 40 mel bands end at 1 kHz; the window is Hann's; and
frames step 24 ms, not 25, which is a whole number of the spectrogram's hops.
"""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hfscope.analysis.heart_sound.conditioning import SOUND_RATE_HZ
from hfscope.analysis.model_folder import load_model
from hfscope.domain.report import HeartSound
from hfscope.domain.signal import Mask, Samples, Signal, Times, runs_of
from hfscope.dsp.features import log_mel
from hfscope.dsp.wavelet_denoising import db8

MODEL = "two-stage-cnn"
BANDS, COLUMNS = 40, 16
WINDOW, HOP = 64, 16
COLUMNS_PER_STEP = 3
FRAME_S = 0.125
FLOOR_DB = -60.0
FRAMES_AT_ONCE = 64


def by_two_stage_cnn(sound: Signal) -> list[HeartSound]:
    images, middles_s = frames_of(sound)
    images, middles_s = images[::COLUMNS_PER_STEP], middles_s[::COLUMNS_PER_STEP]
    model = load_model(MODEL)
    logits = np.concatenate(
        [
            model.run(images[first : first + FRAMES_AT_ONCE])[0]
            for first in range(0, len(images), FRAMES_AT_ONCE)
        ]
    )
    return voted(middles_s, logits[:, 0] > 0, logits[:, 1] - logits[:, 2])


def voted(middles_s: Times, is_sound: Mask, s1_margins: Samples) -> list[HeartSound]:
    """Each run of sound frames is one sound, at its middle, and named by most of its frames."""
    marks = []
    for first, end in runs_of(is_sound):
        margins = s1_margins[first:end]
        lead = np.sign(margins).sum() or margins.sum()
        at_s = float(middles_s[first:end].mean())
        marks.append(HeartSound("S1" if lead > 0 else "S2", at_s - FRAME_S / 2, at_s + FRAME_S / 2))
    return marks


def frames_of(sound: Signal) -> tuple[Samples, Times]:
    """A 40 × 16 image every 8 ms, as a view, and the time of each one's middle."""
    cleaned = db8(sound.samples / (np.abs(sound.samples).max(initial=0) or 1))
    bands_db = log_mel(cleaned, SOUND_RATE_HZ, bands=BANDS, window=WINDOW, hop=HOP, high_hz=1000.0)
    scaled = np.maximum(bands_db, FLOOR_DB) / -FLOOR_DB * 2 + 1
    padded = np.pad(scaled, ((0, 0), (COLUMNS // 2, COLUMNS // 2 - 1)), mode="edge")
    images = sliding_window_view(padded, COLUMNS, axis=1).swapaxes(0, 1)
    return images, sound.start_s + (np.arange(len(images)) - 0.5) * HOP / SOUND_RATE_HZ
