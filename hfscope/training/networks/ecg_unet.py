"""A small U-Net along time, for both ECG models."""

from __future__ import annotations

import torch
from torch import nn

NEAR, FAR = 32, 48  # channels; multiples of 16 fill ONNX Runtime's vector blocks


class EcgUNet(nn.Module):
    """(batch, inputs, samples) to (batch, outputs, samples / stride).

    The length must be a multiple of 4 strides. The convolutions are two-dimensional with a height
    of one, because only those take ONNX Runtime's fast path.
    """

    def __init__(self, inputs: int, outputs: int, stride: int) -> None:
        super().__init__()
        self.fine = nn.Sequential(layer(inputs, NEAR, 3 * stride, stride), _Residual(NEAR))
        self.middle = nn.Sequential(layer(NEAR, FAR, 4, 2), _Residual(FAR))
        self.coarse = nn.Sequential(
            layer(FAR, FAR, 4, 2), *(_Residual(FAR, dilation) for dilation in (1, 2, 4, 8))
        )
        self.middle_up = layer(FAR, NEAR, 3)
        self.fine_up = nn.Sequential(layer(NEAR, NEAR, 3), _Residual(NEAR))
        self.head = nn.Conv2d(NEAR, outputs, 1)
        self.double_rate = nn.Upsample(scale_factor=(1.0, 2.0))

    def forward(self, samples: torch.Tensor) -> torch.Tensor:
        fine = self.fine(samples.unsqueeze(2))
        middle = self.middle(fine)
        middle = self.middle_up(middle + self.double_rate(self.coarse(middle)))
        return self.head(self.fine_up(fine + self.double_rate(middle))).flatten(2)


class _Residual(nn.Module):
    def __init__(self, channels: int, dilation: int = 1) -> None:
        super().__init__()
        self.branch = layer(channels, channels, 3, dilation=dilation)[:-1]

    def forward(self, features: torch.Tensor) -> torch.Tensor:
        return torch.relu(features + self.branch(features))


def layer(
    inputs: int, outputs: int, width: int, stride: int = 1, dilation: int = 1
) -> nn.Sequential:
    padding = (dilation * (width - 1) + 1 - stride) // 2
    convolution = nn.Conv2d(
        inputs, outputs, (1, width), (1, stride), (0, padding), (1, dilation), bias=False
    )
    convolution.to(memory_format=torch.channels_last)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))
