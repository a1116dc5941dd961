"""Changes that another patient, room or stethoscope could make, applied to bands in dB."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from hfscope.analysis.classifiers.windows import take_frames
from hfscope.domain.signal import Samples

HISS_SPREAD_DB = 3.5  # of one band of white noise, from frame to frame
RECOLOURED = 0.35  # more, and a network gives up what the spectrum truly tells
RESPONSE_SPREAD_DB = 12.0  # of a stethoscope's tilt; its finer ripples are smaller


@dataclass(frozen=True)
class Augment:
    """`tempo` and `pitch` are the largest changes, as logs. `noisy` and `recoloured` are shares of
    windows. `degrees` is the largest turn of an image, as in Qiu 2024. A window of whole cycles
    starts up to `early_s` before S1, as one that starts at the R peak does.
    """

    tempo: float = 0.2
    pitch: float = 0.1
    noisy: float = 0.3
    recoloured: float = 0.0
    degrees: float = 0.0
    early_s: float = 0.0

    def apply(self, bands: Samples, noises: Sequence[Samples], rng: np.random.Generator) -> Samples:
        """For one window, (frames, bands). Tempo is changed where the window is cut."""
        if self.pitch:
            factor = np.exp(rng.uniform(-self.pitch, self.pitch))
            count = bands.shape[1]
            bands = take_frames(bands.T, 1.5 * (factor - 1), 2 * count, count, factor).T
        if rng.random() < self.noisy:
            bands = _with_noise(bands, noises, rng)
        if self.recoloured and rng.random() < self.recoloured:
            bands = bands + _response_db(bands.shape[1], rng)
        return bands

    def turn(self, images: Samples, rng: np.random.Generator) -> Samples:
        if not self.degrees:
            return images
        angles = rng.uniform(-self.degrees, self.degrees, len(images))
        return np.array(
            [
                ndimage.rotate(image, angle, (1, 2), reshape=False, order=1, mode="nearest")
                for image, angle in zip(images, angles, strict=True)
            ]
        )


NO_AUGMENT = Augment(0, 0, 0)


def _response_db(bands: int, rng: np.random.Generator) -> Samples:
    orders = np.arange(1, 5)[:, None]
    ripples = np.cos(np.pi * orders * np.linspace(0, 1, bands)) / orders
    return (rng.normal(0, RESPONSE_SPREAD_DB, len(orders)) @ ripples).astype(np.float32)


def _with_noise(bands: Samples, noises: Sequence[Samples], rng: np.random.Generator) -> Samples:
    """Noise coloured partly like the recording, and at most 5 dB over it in any band."""
    if noises and rng.random() < 0.5:
        source = noises[int(rng.integers(len(noises)))]
        first = rng.uniform(0, max(len(source) - len(bands), 0))
        noise = take_frames(source, first, len(source) - first, len(bands), rng.uniform(0.75, 1))
    else:
        noise = rng.standard_normal(bands.shape, dtype=np.float32) * HISS_SPREAD_DB
    headroom_db = bands.mean(axis=0) - noise.mean(axis=0)
    colour_db = headroom_db * rng.uniform(0.4, 1)
    noise = noise + colour_db + (headroom_db - colour_db).min() + rng.uniform(-10, 5)
    return 10 * np.log10(10 ** (bands / 10) + 10 ** (noise / 10))
