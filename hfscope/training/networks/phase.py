"""The members of murmur-net: each averages three small networks that listen differently."""

from __future__ import annotations

from collections.abc import Iterable

import torch
from torch import Tensor, nn
from torch.nn import functional

from hfscope.analysis.classifiers.frontends import BEAT_BANDS, BEAT_PARTS
from hfscope.analysis.classifiers.murmur import ABNORMAL, TRAITS
from hfscope.analysis.measurements.cycles import COLUMNS

PHASES = 4  # S1, systole, S2, diastole
WIDTH, BEAT_WIDTH = 48, 12
DILATIONS = (1, 2, 4, 8, 16, 2, 1)
OUTPUTS = 2 + TRAITS
ABNORMAL_OUTPUT = 2 + ABNORMAL


def _unit(convolution: nn.Conv2d) -> nn.Sequential:
    return nn.Sequential(convolution, nn.BatchNorm2d(convolution.out_channels), nn.ReLU(True))


def _along_time(channels: int, kernel: int, dilation: int = 1) -> nn.Sequential:
    """Two-dimensional in form only: PyTorch's fast CPU kernels are for images."""
    padding = (0, dilation * (kernel // 2))
    return _unit(nn.Conv2d(channels, WIDTH, (1, kernel), 1, padding, (1, dilation), bias=False))


def _head(features: int) -> nn.Sequential:
    return nn.Sequential(
        nn.Dropout(0.3), nn.Linear(features, 64), nn.ReLU(), nn.Linear(64, OUTPUTS)
    )


class PhaseNet(nn.Module):
    """Finds the phases in 3 s of sound by itself, and sets each against the others."""

    def __init__(self) -> None:
        super().__init__()
        self.spectral = nn.Sequential(
            _unit(nn.Conv2d(1, 16, (4, 5), 2, (1, 2), bias=False)),
            _unit(nn.Conv2d(16, 16, 3, (2, 1), 1, bias=False)),
        )
        self.stem = _along_time(16 * BEAT_BANDS // 4, 1)
        self.blocks = nn.ModuleList(_along_time(WIDTH, 3, dilation) for dilation in DILATIONS)
        self.phase = nn.Conv2d(WIDTH, PHASES, 1)
        self.evidence = _along_time(WIDTH, 1)
        self.head = _head(PHASES * (WIDTH + BEAT_BANDS))

    def forward(self, bands: Tensor) -> tuple[Tensor, Tensor]:
        """The outputs, and the phase logits of every second frame."""
        maps = self.spectral(bands[:, None]).flatten(1, 2)[:, :, None]
        maps = self.stem(maps.contiguous(memory_format=torch.channels_last))
        for block in self.blocks:
            maps = maps + block(maps)
        phases = self.phase(maps)[:, :, 0].float()
        shares = phases.softmax(1).detach()
        shares = shares / (shares.sum(2, keepdim=True) + 1e-3)
        halved = functional.avg_pool1d(bands, 3, 2, 1).to(maps.dtype)
        evidence = torch.cat((self.evidence(maps)[:, :, 0], halved), 1)
        return self.head((shares @ evidence.transpose(1, 2)).flatten(1)).float(), phases


class BeatNet(nn.Module):
    """Reads the typical cycle, in which a place stands for a phase. So it is not pooled."""

    def __init__(self) -> None:
        super().__init__()
        self.body = nn.Sequential(
            _unit(nn.Conv2d(3, BEAT_WIDTH, (4, 3), (2, 1), 1, bias=False)),
            _unit(nn.Conv2d(BEAT_WIDTH, BEAT_WIDTH, 4, 2, 1, bias=False)),
            _unit(nn.Conv2d(BEAT_WIDTH, 2 * BEAT_WIDTH, 4, 2, 1, bias=False)),
            _unit(nn.Conv2d(2 * BEAT_WIDTH, 2 * BEAT_WIDTH, 3, 1, 1, bias=False)),
        )
        self.head = _head(2 * BEAT_WIDTH * (BEAT_BANDS // 8) * (COLUMNS // 4))

    def forward(self, *layers: Tensor) -> Tensor:
        image = torch.stack(layers, 1).contiguous(memory_format=torch.channels_last)
        return self.head(self.body(image).flatten(1)).float()


class PhaseBeatNet(nn.Module):
    """Only `coloured` hears the spectrum, which a stethoscope changes. It has no say on murmurs."""

    def __init__(self) -> None:
        super().__init__()
        self.phase, self.beat, self.coloured = PhaseNet(), BeatNet(), BeatNet()

    def branches(self, bands: Tensor) -> tuple[Tensor, Tensor]:
        """Each branch's outputs, as (3, batch, OUTPUTS), and the phase logits."""
        window, middle, below, above, spectrum = bands.split(BEAT_PARTS, 2)
        outputs, phases = self.phase(window)
        beats = self.beat(middle, below, above), self.coloured(middle + spectrum, below, above)
        return torch.stack((outputs, *beats)), phases

    def outputs(self, bands: Tensor) -> Tensor:
        """The two logits of a murmur, then its traits."""
        said = self.branches(bands)[0]
        abnormal = torch.arange(OUTPUTS, device=said.device) == ABNORMAL_OUTPUT
        return torch.where(abnormal, said.mean(0), said[:2].mean(0))

    def forward(self, bands: Tensor) -> Tensor:
        return self.outputs(bands)[:, :2]


class Ensemble(nn.Module):
    """The mean logits and traits of networks that each missed one fold."""

    def __init__(self, members: Iterable[nn.Module]) -> None:
        super().__init__()
        self.members = nn.ModuleList(members)

    def forward(self, bands: Tensor) -> tuple[Tensor, Tensor]:
        outputs = torch.stack([member.outputs(bands) for member in self.members]).mean(0)
        return outputs[:, :2], outputs[:, 2:]
