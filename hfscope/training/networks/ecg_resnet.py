"""A small residual network that reads one ECG lead."""

from __future__ import annotations

import torch
from torch import nn

from hfscope.training.networks.ecg_unet import layer

WAVES, BEATS, RHYTHM, SUMMARY = 48, 64, 96, 128  # channels


class EcgResNet(nn.Module):
    """(batch, samples) to logits for the whole strip, and for two kinds of ectopic beat in time.

    The length must be a multiple of 16. The outputs' shapes are (batch, statements) and
    (batch, 2, samples / 16).
    """

    def __init__(self, statements: int) -> None:
        super().__init__()
        self.body = nn.Sequential(
            layer(1, WAVES, 16, 4),
            _Block(WAVES, 1, 1),
            layer(WAVES, BEATS, 4, 2),
            _Block(BEATS, 1, 1),
            _Block(BEATS, 1, 2),
            layer(BEATS, RHYTHM, 4, 2),
            _Block(RHYTHM, 1, 2),
            _Block(RHYTHM, 3, 1),
            _Block(RHYTHM, 5, 2),
        )
        self.ectopy = nn.Conv2d(RHYTHM, 2, 1)
        self.summary = nn.Sequential(
            nn.BatchNorm1d(2 * RHYTHM), nn.Dropout(0.15), nn.Linear(2 * RHYTHM, SUMMARY), nn.ReLU()
        )
        self.head = nn.Linear(SUMMARY, statements)

    def forward(self, samples: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        frames = self.body(samples[:, None, None].contiguous(memory_format=torch.channels_last))
        pooled = torch.cat([frames.mean(dim=(2, 3)), frames.amax(dim=(2, 3))], dim=1)
        return self.head(self.summary(pooled.float())), self.ectopy(frames).flatten(2)


class _Block(nn.Module):
    def __init__(self, channels: int, first_dilation: int, second_dilation: int) -> None:
        super().__init__()
        self.branch = nn.Sequential(
            layer(channels, channels, 3, dilation=first_dilation),
            layer(channels, channels, 3, dilation=second_dilation)[:-1],
        )

    def forward(self, features: torch.Tensor) -> torch.Tensor:
        return torch.relu(features + self.branch(features))
