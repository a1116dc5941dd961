"""Every denoiser on real hearts with noise added at 0 dB, and on loud murmurs.

Scores are the mean scale-invariant SNR in dB, over 20-800 Hz. The noise is scaled in that band.
"""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import fft
from tqdm import tqdm

from hfscope.analysis.heart_sound.denoising import METHODS, clean
from hfscope.domain.signal import Samples, Signal
from hfscope.dsp.filters import resample
from hfscope.training.sound.corpus import Entry, read_entries
from hfscope.training.sound.options import add_options, spread

BAND_HZ = (20.0, 800.0)
CLIP_S = 10.0
RECORDINGS = 60
LOUD_MURMUR = "III/VI"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_options(parser, METHODS)


def run(args: argparse.Namespace) -> list[dict[str, Any]]:
    entries, rng = read_entries(args.data, args.folds), np.random.default_rng(0)
    limit = args.limit or RECORDINGS
    hearts = _clips(spread([e for e in entries if e.marks], limit))
    loud = [e for e in entries if e.marks and e.murmur and e.murmur_grade == LOUD_MURMUR]
    # ESC-10: crying, rain, clocks, dogs, engines, sneezes.
    ward = [e.read() for e in entries if e.dataset == "not-heart" and e.diagnosis != "artifact"]
    murmurs = _clips(spread(loud, limit))
    cases = {
        "hiss_db": [(h, mixed(h, rng.standard_normal(len(h.samples)))) for h in hearts],
        "hum_db": [(h, mixed(h, mains_hum(h, rng))) for h in hearts],
        "ward_db": [
            (h, mixed(h, looped(ward[i % len(ward)], h))) for i, h in enumerate(hearts) if ward
        ],
        "clean_murmur_db": [(h, h) for h in murmurs],
        "hiss_on_murmur_db": [(h, mixed(h, rng.standard_normal(len(h.samples)))) for h in murmurs],
    }
    return [
        {"method": method} | {name: _mean_db(pairs, method) for name, pairs in cases.items()}
        for method in tqdm(args.methods if hearts else ())
    ]


def si_snr_db(estimate: Signal, reference: Signal) -> float:
    """Any gain of the estimate is forgiven, and nothing else."""
    ours, theirs = (_in_band(each.samples, each.rate_hz) for each in (estimate, reference))
    target = theirs * (ours @ theirs) / (theirs @ theirs)
    return float(
        10 * np.log10((target @ target + 1e-30) / (np.square(ours - target).sum() + 1e-30))
    )


def mixed(heart: Signal, noise: Samples, snr_db: float = 0.0) -> Signal:
    ratio = _in_band(heart.samples, heart.rate_hz).std() / _in_band(noise, heart.rate_hz).std()
    return replace(heart, samples=heart.samples + noise * ratio / 10 ** (snr_db / 20))


def mains_hum(like: Signal, rng: np.random.Generator) -> Samples:
    """50 or 60 Hz, a little off and drifting, with seven harmonics."""
    times_s = like.times_s()
    cycles = (rng.choice([50, 60]) + rng.uniform(-0.2, 0.2)) * times_s + 0.001 * times_s**2
    return np.sum([np.sin(2 * np.pi * (k * cycles + rng.random())) / k for k in range(1, 8)], 0)


def looped(noise: Signal, like: Signal) -> Samples:
    return np.resize(resample(noise.samples, noise.rate_hz, like.rate_hz), len(like.samples))


def _clips(entries: Sequence[Entry]) -> list[Signal]:
    """From the longest labelled stretch. The rest often has noise, which is no fair reference."""
    clips = []
    for entry in entries:
        assert entry.marks is not None
        marks = entry.marks
        start_s, end_s = max(
            ((marks.starts_s[part][0], marks.ends_s[part][-1]) for part in marks.stretches()),
            key=lambda span: span[1] - span[0],
        )
        clips.append(entry.read().cut(start_s, min(end_s, start_s + CLIP_S)))
    return clips


def _mean_db(pairs: Sequence[tuple[Signal, Signal]], method: str) -> float | None:
    scores = [si_snr_db(clean(noisy, method), heart) for heart, noisy in pairs]
    return float(np.mean(scores)) if scores else None


def _in_band(samples: Samples, rate_hz: float) -> Samples:
    bins_hz = fft.rfftfreq(len(samples), 1 / rate_hz)
    kept = (bins_hz >= BAND_HZ[0]) & (bins_hz <= BAND_HZ[1])
    return fft.irfft(fft.rfft(samples.astype(np.float64)) * kept, len(samples))
