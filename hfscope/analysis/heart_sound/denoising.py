"""Cleaning a heart sound for the ear. Findings are never made from the cleaned sound."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import interpolate

from hfscope.analysis.heart_sound import network
from hfscope.analysis.heart_sound.conditioning import condition
from hfscope.domain.signal import Samples, Signal
from hfscope.dsp import denoising, hiss
from hfscope.dsp.filters import band_pass
from hfscope.dsp.mains import remove_hum

DEFAULT = "u-net"
METHODS = (DEFAULT, *denoising.METHODS)


def clean(pcg: Signal, method: str = DEFAULT) -> Signal:
    """The same length, timing and gaps, with less noise."""
    if method == DEFAULT:
        samples = denoising.at_working_rate(_by_network, pcg.bridged(), pcg.rate_hz)
    else:
        samples = denoising.denoise(pcg.bridged(), pcg.rate_hz, method)
    return replace(pcg, samples=samples)


def _by_network(samples: Samples) -> Samples:
    """Subtract hum, then keep of each band and frame the share that the network gives the heart."""
    rate_hz = denoising.WORKING_RATE_HZ
    samples, _ = remove_hum(band_pass(samples, rate_hz, denoising.DRIFT_HZ, None), rate_hz)
    frames = network.listen(condition(Signal(samples, rate_hz)))

    def gains(bins_hz: Samples, frames_s: Samples, power: Samples) -> Samples:
        in_time = [np.interp(frames_s, frames.times_s, band) for band in frames.gains]
        across = interpolate.make_interp_spline(network.CENTRES_HZ, in_time, k=1)
        learned = across(np.clip(bins_hz, *network.CENTRES_HZ[[0, -1]])).clip(0, 1)
        # The Wiener gain has finer detail, but would thin a clean sound. So it may take from a
        # frequency no more than the network does on average.
        detailed = np.maximum(denoising.wiener_gains(power), learned.mean(axis=1, keepdims=True))
        kept = np.sqrt(learned * detailed)
        if share := hiss.hissiness(power):  # where the network takes a murmur for more hiss
            kept += share * ((learned + 2 * hiss.recurring_gains(power)) / 3 - kept)
        return kept

    return denoising.filtered(samples, gains)
