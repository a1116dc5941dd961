"""Hearts and noises for the heart-sound tests, made without the training code's generators."""

import numpy as np
import soundfile
from scipy import signal

from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.domain.signal import Signal


def real(data, name, seconds=15):
    samples, rate_hz = soundfile.read(data / name, dtype="float32")
    return Signal(samples[: round(seconds * rate_hz)], rate_hz)


def simulated(kind="normal", seconds=12, bpm=72):
    return synthetic_exam(kind, seconds, heart_rate_bpm=bpm).recordings[0].pcg


def hum(times_s, hz, harmonics=(1, 2, 3, 5)):
    wave = sum(np.sin(2 * np.pi * k * hz * times_s + k) / k for k in harmonics)
    return wave / wave.std()


def snr_db(estimate, truth):
    """Scale-invariant, over the whole band."""
    truth = np.asarray(truth, float) - np.mean(truth)
    estimate = np.asarray(estimate, float) - np.mean(estimate)
    target = truth * (estimate @ truth) / (truth @ truth)
    return 10 * np.log10(target.var() / (estimate - target).var())


def lag_samples(ours, theirs):
    lags = signal.correlation_lags(len(ours), len(theirs))
    return lags[signal.correlate(ours, theirs).argmax()]
