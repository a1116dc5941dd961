"""A small network that hears crackles and wheeze, moment by moment."""

from __future__ import annotations

import torch
from torch import Tensor, nn

from hfscope.analysis.lung_sound.frontend import FINE_BANDS, FINE_STEPS


def _layer(
    inputs: int, outputs: int, kernel: tuple[int, int], stride: tuple[int, int]
) -> nn.Module:
    padding = (kernel[0] // 2, kernel[1] // 2)
    convolution = nn.Conv2d(inputs, outputs, kernel, stride, padding, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class LungNet(nn.Module):
    """(batch, 2, 40, frames) to logits of shape (batch, 2, frames / 4).

    Both branches end by pooling over pitch, so that a sound counts wherever a stethoscope puts it.
    """

    def __init__(self) -> None:
        super().__init__()
        self.clicks = nn.Sequential(
            _layer(1, 16, (3, 7), (1, 2)),
            _layer(16, 24, (3, 3), (2, 2)),
            _layer(24, 32, (3, 3), (1, 2)),
            _layer(32, 48, (3, 3), (1, 2)),
        )
        self.tones = nn.Sequential(
            _layer(1, 16, (5, 5), (2, 2)),
            _layer(16, 32, (3, 3), (2, 2)),
            _layer(32, 48, (3, 3), (2, 1)),
        )
        self.breath = nn.Sequential(
            nn.Dropout(0.15), _layer(192, 64, (1, 5), (1, 1)), _layer(64, 64, (1, 7), (1, 1))
        )
        self.head = nn.Conv2d(64, 2, 1)

    def forward(self, planes: Tensor) -> Tensor:
        fine = planes[:, 0].reshape(planes.shape[0], 1, FINE_BANDS, FINE_STEPS, -1)
        maps = (self.clicks(fine.transpose(3, 4).flatten(3)), self.tones(planes[:, 1:]))
        over_pitch = [part for m in maps for part in (m.mean(2, True), m.amax(2, True))]
        return self.head(self.breath(torch.cat(over_pitch, 1))).flatten(2)
