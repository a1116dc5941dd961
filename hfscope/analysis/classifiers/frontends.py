"""From a recording to a network's input. Training and the bedside take this one path.

A frontend has two halves. `frames` turns a whole recording into rows at 62.5 a second, which
training caches. `view` turns a batch of windows, (batch, frames, rows), into the network's input.
A card names its frontend, so a frontend that has been released never changes.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.classifiers.windows import (
    Window,
    plan_cycle_windows,
    plan_windows,
    take_frames,
)
from hfscope.analysis.heart_sound.conditioning import SOUND_RATE_HZ
from hfscope.analysis.measurements.cycles import (
    COLUMNS,
    marked_cycles,
    nearest_cycles,
    take_cycles,
    typical_cycle,
)
from hfscope.domain.signal import Samples, Times
from hfscope.domain.sites import Site
from hfscope.dsp import features, wavelet_denoising
from hfscope.dsp.filters import band_pass, resample

BANDS = 26
WINDOW, HOP = 96, 32  # samples: 48 ms every 16 ms
FRAME_RATE_HZ = SOUND_RATE_HZ / HOP
RANGE_DB = 90.0
ECG_PER_FRAME = 8  # 500 Hz
CEPSTRA = 12
WINDOW_FRAMES = 192

BEAT_BANDS, BEAT_RANGE_DB = 24, 100.0
BEAT_CORNERS_HZ = np.geomspace(18 + 120, 950 + 120, BEAT_BANDS + 2) - 120
BEAT_WINDOWS = ((0, 80, 192), (80, 250, 96), (250, 1000, 48))  # from and to Hz: samples
BEAT_PARTS = (WINDOW_FRAMES, COLUMNS, COLUMNS, COLUMNS, 1)  # the widths in `_beat_bands`


@dataclass(frozen=True)
class Frontend:
    """`cycles`, if set, makes each window that many cycles, stretched to `window_frames`.

    `sites`, if set, are heard together: their rows stand side by side in one window.

    With `stacked`, the frames of the nearest cycles follow each window's own.
    """

    frames: Callable[[ClassifierInput], Samples]
    view: Callable[[Samples], Samples]
    description: str
    window_frames: int = WINDOW_FRAMES
    cycles: int = 0
    sites: tuple[Site, ...] = ()
    needs_ecg: bool = False
    stacked: bool = False

    def plan(self, heard: ClassifierInput) -> list[Window]:
        if self.stacked and len(marked_cycles(heard)) == 0:
            return []
        if self.cycles:
            return plan_cycle_windows(heard, self.cycles)
        return plan_windows(heard, self.window_frames / FRAME_RATE_HZ)

    def cut(
        self, frames: Samples, spans_s: Sequence[tuple[float, float]], cycles_s: Times
    ) -> Samples:
        """One window for each span. Times are in seconds from the first frame."""
        count, windows = self.window_frames, []
        for start_s, end_s in spans_s:
            span = (end_s - start_s) * FRAME_RATE_HZ
            step = span / count if self.cycles else 1.0
            first = round(start_s * FRAME_RATE_HZ)
            window = take_frames(frames, first, round(span), count, step)
            if self.stacked:
                near = nearest_cycles(cycles_s, (start_s + end_s) / 2) * FRAME_RATE_HZ
                window = np.vstack((window, take_cycles(frames, near)))
            windows.append(window)
        return np.stack(windows).astype(np.float32)


def _beat_frames(heard: ClassifierInput) -> Samples:
    """Low bands are narrow and slow. High bands are wide, and quick enough for a click."""
    bank = features.triangle_bank(SOUND_RATE_HZ, 256, BEAT_CORNERS_HZ)
    centres_hz, samples = BEAT_CORNERS_HZ[1:-1], heard.sound.samples
    levels = [
        features.band_power(samples, bank[(centres_hz >= low) & (centres_hz < high)], size, HOP)
        for low, high, size in BEAT_WINDOWS
    ]
    for level, (_, _, size) in zip(levels, BEAT_WINDOWS, strict=True):
        for band in level:  # one at a time, for a long recording's memory
            band[:] = features.decibels(band / size)
    return np.vstack(levels).T


def _wavelet_beat_frames(heard: ClassifierInput) -> Samples:
    cleaned = replace(heard.sound, samples=wavelet_denoising.stationary(heard.sound.samples))
    return _beat_frames(replace(heard, sound=cleaned))


def _mel_frames(heard: ClassifierInput) -> Samples:
    sound = heard.sound
    return features.log_mel(sound.samples, sound.rate_hz, bands=BANDS, window=WINDOW, hop=HOP).T


def _mel_and_ecg_frames(heard: ClassifierInput) -> Samples:
    mel = _mel_frames(heard)
    ecg = np.zeros(len(mel) * ECG_PER_FRAME)
    if heard.ecg is not None:
        rate_hz = FRAME_RATE_HZ * ECG_PER_FRAME
        trace = band_pass(resample(heard.ecg.bridged(), heard.ecg.rate_hz, rate_hz), rate_hz, 1, 40)
        at = np.arange(len(ecg)) + (heard.sound.start_s - heard.ecg.start_s) * rate_hz
        ecg = np.interp(at, np.arange(len(trace)), trace / (trace.std() or 1), left=0, right=0)
    return np.hstack((mel, ecg.reshape(-1, ECG_PER_FRAME)), dtype=np.float32)


def _denoised_mel_and_gammatone_frames(heard: ClassifierInput) -> Samples:
    from hfscope.dsp.denoising import denoise

    samples = denoise(heard.sound.samples, SOUND_RATE_HZ, "coif5")
    banks = [
        make(SOUND_RATE_HZ, 256, BANDS, 20.0, 800.0)
        for make in (features.mel_bank, features.gammatone_bank)
    ]
    return features.decibels(features.band_power(samples, np.vstack(banks), WINDOW, HOP)).T


def _floored(windows: Samples, range_db: float = RANGE_DB) -> Samples:
    """As (batch, bands, frames), in bels under the window's peak: gain changes nothing."""
    peak_db = windows.max(axis=(1, 2), keepdims=True)
    return np.maximum(windows - peak_db, -range_db).transpose(0, 2, 1) / 10


def _level_free(bands: Samples) -> Samples:
    """Each band against its own mean, so that a stethoscope's response cancels."""
    return bands - bands.mean(axis=2, keepdims=True)


def _beat_bands(windows: Samples) -> Samples:
    """Side by side: the window, the typical cycle, its spread below and above, and the spectrum.

    Only the last column changes with the stethoscope.
    """
    window, stack = np.split(_floored(windows, BEAT_RANGE_DB), [WINDOW_FRAMES], axis=2)
    middle, below, above = typical_cycle(stack)
    levels = middle.mean(axis=2, keepdims=True)
    spectrum = levels - levels.mean(axis=1, keepdims=True)
    parts = (_level_free(window), middle - levels, 2 * below, 2 * above, spectrum / 2)
    return np.concatenate(parts, axis=2)


def _beat_image(windows: Samples) -> Samples:
    """The same in 12 bands, whose low, middle and high third are an image's three channels.

    A column of the window is 32 ms where a 32×32 image has 96: fine enough to tell systole from
    the sounds around it.
    """
    bands = _beat_bands(windows)
    return _as_image((bands[:, ::2] + bands[:, 1::2]) / 2)


def _beat_mfcc_image(windows: Samples) -> Samples:
    """The first 12 MFCC in the place of those 12 bands."""
    return _as_image(features.cepstrum(_beat_bands(windows), CEPSTRA) / 2)


def _as_image(rows: Samples) -> Samples:
    window, middle, below, above, spectrum = np.split(rows, np.cumsum(BEAT_PARTS[:-1]), axis=2)
    window, below, above = ((p[..., ::2] + p[..., 1::2]) / 2 for p in (window, below, above))
    image = np.concatenate((window, middle + spectrum, below, above), axis=2)
    return image.reshape(len(image), 3, 4, -1)


def _mfcc_image(windows: Samples) -> Samples:
    """Qiu 2024 colours a heat map. These channels are the MFCC and its first two slopes."""
    bands = _floored(windows)
    mfcc = features.cepstrum(bands - bands.mean(axis=(1, 2), keepdims=True))
    image = _pool(np.linspace(0, BANDS, 33)) @ mfcc @ _pool(np.linspace(0, mfcc.shape[2], 33)).T
    slope = features.delta(image)
    return np.stack((image, slope, features.delta(slope)), axis=1)


def _three_site_image(windows: Samples) -> Samples:
    """Qiu 2024, 3.6.2: the mitral's three channels, and one for each other site."""
    mitral, *others = (_mfcc_image(site) for site in np.split(windows, 3, axis=2))
    return np.concatenate((mitral, *(image[:, :1] for image in others)), axis=1)


def _bands_and_ecg(windows: Samples) -> Samples:
    ecg = windows[:, :, BANDS:].transpose(0, 2, 1)
    return np.concatenate((_level_free(_floored(windows[:, :, :BANDS])), ecg), axis=1)


def _mixed_cepstra(windows: Samples) -> Samples:
    """Cui and Li 2023, equation 7: MFCC, its slope, GFCC, its slope, each standardised."""
    parts = []
    for bands in np.split(windows, 2, axis=2):
        cepstra = features.cepstrum(_floored(bands), CEPSTRA + 1)[:, 1:]
        for part in (cepstra, features.delta(cepstra)):
            part = part - part.mean(axis=2, keepdims=True)
            parts.append(part / (part.std(axis=(1, 2), keepdims=True) + 1e-6))
    return np.concatenate(parts, axis=1)


def _pool(edges: Samples) -> Samples:
    """The matrix that averages unit cells between each pair of edges."""
    cells = np.arange(round(float(edges[-1])))
    shares = (np.minimum(edges[1:, None], cells + 1) - np.maximum(edges[:-1, None], cells)).clip(0)
    return (shares / shares.sum(axis=1, keepdims=True)).astype(np.float32)


FRONTENDS: dict[str, Frontend] = {
    "beat-bands": Frontend(
        _beat_frames,
        _beat_bands,
        "24 bands, 18-950 Hz: the window, and the median and spread of the 12 nearest cycles",
        stacked=True,
    ),
    "beat-image": Frontend(
        _beat_frames,
        _beat_image,
        "12 bands, 18-950 Hz: the window, and the median and spread of the 12 nearest cycles, "
        "as a 3×4×160 image",
        stacked=True,
    ),
    "wavelet-mfcc": Frontend(
        _wavelet_beat_frames,
        _beat_mfcc_image,
        "12 MFCC of wavelet-denoised sound, 18-950 Hz: the window, and the median and spread of "
        "the 12 nearest cycles, as a 3×4×160 image",
        stacked=True,
    ),
    "mfcc-image": Frontend(_mel_frames, _mfcc_image, "MFCC of 26 mel bands as a 3×32×32 image"),
    "mfcc-cycle": Frontend(
        _mel_frames,
        _mfcc_image,
        "MFCC of 26 mel bands over one cycle, as a 3×32×32 image",
        window_frames=64,
        cycles=1,
    ),
    "mfcc-three-sites": Frontend(
        _mel_frames,
        _three_site_image,
        "MFCC images of three sites as 5×32×32",
        sites=("mitral", "aortic", "pulmonic"),
    ),
    "mel-and-ecg": Frontend(
        _mel_and_ecg_frames,
        _bands_and_ecg,
        "5 s of 26 mel bands, and of the ECG at 500 Hz",
        window_frames=312,
        needs_ecg=True,
    ),
    "mixed-cepstra": Frontend(
        _denoised_mel_and_gammatone_frames,
        _mixed_cepstra,
        "12 MFCC, 12 GFCC and their slopes over three cycles, after the coif5 denoiser",
        window_frames=96,
        cycles=3,
    ),
}
