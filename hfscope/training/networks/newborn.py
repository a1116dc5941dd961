"""The four-block CNN of Cui and Li 2023, 4.4. Its kernel sizes were only in a figure."""

from __future__ import annotations

import torch
from torch import Tensor, nn

from hfscope.analysis.classifiers.frontends import CEPSTRA

PARTS = ("mfcc", "mfcc-slope", "gfcc", "gfcc-slope")  # in the order of the frontend's rows


class NewbornCNN(nn.Module):
    """(batch, 48, 96) to two logits. It sees only `parts`, for the paper's feature ablation."""

    def __init__(self, parts: tuple[str, ...] = PARTS) -> None:
        super().__init__()
        self.rows = [PARTS.index(part) * CEPSTRA + row for part in parts for row in range(CEPSTRA)]
        layers: list[nn.Module] = []
        channels, height = 1, len(self.rows)
        for block, out in enumerate((64, 32, 16, 16)):
            stride = (1, 2) if block == 0 else 1
            layers += [nn.Conv2d(channels, out, 3, stride, 1, bias=False)]
            if block < 3:
                layers.append(nn.MaxPool2d(2))
                height //= 2
            layers += [nn.BatchNorm2d(out), nn.ReLU(True)]
            channels = out
        self.body = nn.Sequential(*layers)
        self.head = nn.Sequential(nn.Flatten(), nn.Dropout(0.3), nn.Linear(16 * height * 6, 2))

    def forward(self, cepstra: Tensor) -> Tensor:
        image = cepstra[:, None, self.rows].contiguous(memory_format=torch.channels_last)
        return self.head(self.body(image))
