"""What each step makes of a heart sound, for people to see and hear."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import cast

from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.classifiers.frontends import CEPSTRA, FRAME_RATE_HZ, FRONTENDS
from hfscope.analysis.heart_sound.conditioning import condition
from hfscope.analysis.readings import read_recording
from hfscope.domain.exam import Recording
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


def stages_of(recording: Recording, denoiser: str = "none") -> Stages:
    """With no denoiser chosen, the wavelet one that the default classifier brings is shown."""
    heard = read_recording(recording).classifier_input()
    pcg = cast(Signal, recording.pcg)
    # A lung or a poor sound reaches no classifier, but can still be looked at.
    heard = replace(heard or ClassifierInput(condition(pcg, recording.profile)), usable=True)
    equalised, heard = heard.sound, heard.denoised("wavelet" if denoiser == "none" else denoiser)
    bands = FRONTENDS["beat-bands"].frames(heard).T
    return Stages(pcg, equalised, heard.sound, features.cepstrum(bands, CEPSTRA))
