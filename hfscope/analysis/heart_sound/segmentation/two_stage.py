"""Feng and Quan's segmenter: one CNN finds the sounds, a second names them, and frames vote.

Departures: the sound is at 2 kHz, so the 40 mel bands end at 1 kHz; the window is Hann's; and
frames step 24 ms, not 25, which is a whole number of the spectrogram's hops.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import expit

from hfscope.analysis.heart_sound.conditioning import SOUND_RATE_HZ
from hfscope.analysis.heart_sound.network import Frames
from hfscope.analysis.heart_sound.segmentation.decoding import decode
from hfscope.analysis.model_folder import load_model
from hfscope.domain.report import HeartSound
from hfscope.domain.signal import Samples, Signal, Times
from hfscope.dsp.features import log_mel
from hfscope.dsp.wavelet_denoising import db8

MODEL = "two-stage-cnn"
BANDS, COLUMNS = 40, 16
WINDOW, HOP = 64, 16
COLUMNS_PER_STEP = 3
FRAME_S = 0.125
FLOOR_DB = -60.0
LEANING = -0.8  # against the locator, which takes murmurs for sounds. Chosen on fold 1.
FRAMES_AT_ONCE = 64


def by_two_stage_cnn(sound: Signal, grid: Frames) -> list[HeartSound]:
    """`grid` gives only the times. The paper's vote names each sound by its own 125 ms, in which
    S1 and S2 are often alike. Here they must also alternate, so the whole recording votes.
    """
    images, middles_s = frames_of(sound)
    images, middles_s = images[::COLUMNS_PER_STEP], middles_s[::COLUMNS_PER_STEP]
    model = load_model(MODEL)
    logits = np.concatenate(
        [
            model.run(images[first : first + FRAMES_AT_ONCE])[0]
            for first in range(0, len(images), FRAMES_AT_ONCE)
        ]
    )
    located, first = (
        np.interp(grid.times_s, middles_s, expit(log_odds))
        for log_odds in (logits[:, 0] + LEANING, logits[:, 1] - logits[:, 2])
    )
    between = (1 - located) / 2
    s1, s2 = (located * np.minimum(2 * chance, 1) for chance in (first, 1 - first))
    states = np.array([s1, between, s2, between], np.float32)
    return decode(replace(grid, states=states, heart=np.ones_like(grid.heart)))


def frames_of(sound: Signal) -> tuple[Samples, Times]:
    """A 40 × 16 image every 8 ms, as a view, and the time of each one's middle."""
    cleaned = db8(sound.samples / (np.abs(sound.samples).max(initial=0) or 1))
    bands_db = log_mel(cleaned, SOUND_RATE_HZ, bands=BANDS, window=WINDOW, hop=HOP, high_hz=1000.0)
    scaled = np.maximum(bands_db, FLOOR_DB) / -FLOOR_DB * 2 + 1
    padded = np.pad(scaled, ((0, 0), (COLUMNS // 2, COLUMNS // 2 - 1)), mode="edge")
    images = sliding_window_view(padded, COLUMNS, axis=1).swapaxes(0, 1)
    return images, sound.start_s + (np.arange(len(images)) - 0.5) * HOP / SOUND_RATE_HZ
