"""Which method each step of the pipeline uses, by name."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, fields

from hfscope.analysis.classifiers import votes
from hfscope.analysis.ecg.r_peaks import detectors
from hfscope.analysis.ecg.waves import delineators
from hfscope.analysis.heart_sound import denoising, reading
from hfscope.domain.errors import InputError
from hfscope.domain.text import Text
from hfscope.dsp import ecg_filters

# The shipped models that give an adult's finding. A second one can only make it more worried.
CLASSIFIERS = {
    "wavelet-mfcc-and-bands": ("densehf-net", "densehf-net-wavelet"),
    "wavelet-mfcc": ("densehf-net-wavelet",),
    "bands": ("densehf-net",),
    "thesis-mfcc": ("densehf-net-thesis",),
}
# Shipped for comparison. Beside the default, none finds more patients on a source left out.
PAPERS_MODELS = ("densehf-net-three-sites", "epcg-net", "newborn-cnn")
CHOICES: dict[str, Collection[str]] = {
    "ecg_filter": ecg_filters.METHODS,
    "r_peaks": detectors.METHODS,
    "delineator": delineators.METHODS,
    "segmenter": reading.SEGMENTERS,
    "denoiser": ("none", *denoising.METHODS),
    "vote": votes.RULES,
    "classifier": CLASSIFIERS,
}


@dataclass(frozen=True, kw_only=True)
class Methods:
    """The defaults are what measures best. A later release may change them.

    `classifier` chooses the DenseHF-Net. The one that hears MFCCs brings its own wavelet denoiser,
    so `denoiser` is a further one, before any classifier. `vote` turns the answers for cycles into
    one for a site. An unknown name raises `InputError`.

    >>> Methods(r_peaks="thesis").vote
    'mean'
    """

    ecg_filter: str = ecg_filters.DEFAULT
    r_peaks: str = detectors.DEFAULT
    delineator: str = delineators.DEFAULT
    segmenter: str = reading.DEFAULT
    denoiser: str = "none"
    vote: str = "mean"
    classifier: str = "wavelet-mfcc-and-bands"

    def __post_init__(self) -> None:
        for step in fields(self):
            if (name := getattr(self, step.name)) not in CHOICES[step.name]:
                raise InputError(
                    Text(
                        "There is no method {name} for {step}. Choose one of: {names}.",
                        name=name,
                        step=step.name,
                        names=", ".join(CHOICES[step.name]),
                    )
                )

    @classmethod
    def thesis(cls) -> Methods:
        """The chain of Qiu 2024. Steps that it lacks keep their defaults."""
        return cls(r_peaks="thesis", denoiser="sym8", vote="five-cycle", classifier="thesis-mfcc")
