"""What each step makes of a heart sound, for people to see and hear."""

from __future__ import annotations

from dataclasses import dataclass

from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.classifiers.frontends import CEPSTRA, FRAME_RATE_HZ, FRONTENDS
from hfscope.analysis.heart_sound.conditioning import condition
from hfscope.analysis.heart_sound.denoising import clean
from hfscope.domain.profile import Profile
from hfscope.domain.signal import Samples, Signal
from hfscope.dsp import features


@dataclass(frozen=True)
class Stages:
    """`mfcc` has a row for each coefficient and a column for each frame of the denoised sound."""

    raw: Signal
    equalised: Signal
    denoised: Signal
    mfcc: Samples
    frame_rate_hz: float = FRAME_RATE_HZ


def stages_of(pcg: Signal, profile: Profile, denoiser: str = "none") -> Stages:
    """With no denoiser chosen, the wavelet one that the default classifier brings is shown."""
    equalised = condition(pcg, profile)
    denoised = clean(equalised, "wavelet" if denoiser == "none" else denoiser)
    bands = FRONTENDS["beat-bands"].frames(ClassifierInput(denoised)).T
    return Stages(pcg, equalised, denoised, features.cepstrum(bands, CEPSTRA))
