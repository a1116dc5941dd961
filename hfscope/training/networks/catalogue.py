"""Every classifier that `hfscope train --network` can fit, with its frontend."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from torch import nn

from hfscope.training.networks.baselines import mobilenet_v1, resnet18
from hfscope.training.networks.densehf import DenseHFNet
from hfscope.training.networks.epcg import EPCGNet
from hfscope.training.networks.newborn import NewbornCNN
from hfscope.training.networks.phase import PhaseBeatNet


@dataclass(frozen=True)
class Network:
    build: Callable[[], nn.Module]
    frontend: str


def _newborn(*parts: str) -> Network:
    return Network(partial(NewbornCNN, parts), "mixed-cepstra")


NETWORKS = {
    "densehf-net": Network(DenseHFNet, "beat-image"),
    "densehf-net-wavelet": Network(DenseHFNet, "wavelet-mfcc"),
    "densehf-net-mfcc": Network(DenseHFNet, "mfcc-image"),
    "densehf-net-cycle": Network(DenseHFNet, "mfcc-cycle"),
    "densehf-net-three-sites": Network(partial(DenseHFNet, 5), "mfcc-three-sites"),
    "resnet-18": Network(resnet18, "mfcc-image"),
    "mobilenet-v1": Network(mobilenet_v1, "mfcc-image"),
    "epcg-net": Network(EPCGNet, "mel-and-ecg"),
    "epcg-net-sound": Network(partial(EPCGNet, ecg=False), "mel-and-ecg"),
    "epcg-net-ecg": Network(partial(EPCGNet, sound=False), "mel-and-ecg"),
    "phase-beat-net": Network(PhaseBeatNet, "beat-bands"),
    "newborn-cnn": Network(NewbornCNN, "mixed-cepstra"),
    "newborn-cnn-mfcc": _newborn("mfcc"),
    "newborn-cnn-gfcc": _newborn("gfcc"),
    "newborn-cnn-mfcc-slopes": _newborn("mfcc", "mfcc-slope"),
    "newborn-cnn-gfcc-slopes": _newborn("gfcc", "gfcc-slope"),
}
