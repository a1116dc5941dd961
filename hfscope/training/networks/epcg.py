"""EPCG-Net: Li, Yang and Yue 2022.

The text gives each branch one convolution, two LSTM layers, and ten convolutions with four
residual blocks. Widths and strides were only in its figure, so these are ours. The sound is taken
at 2 kHz, the rate of the training data, where the paper has 4 kHz.
"""

from __future__ import annotations

import torch
from torch import Tensor, nn

from hfscope.analysis.classifiers.frontends import BANDS, ECG_PER_FRAME

WIDTH = 48


def _unit(channels: int, out: int, kernel: int = 3, stride: int = 1) -> nn.Sequential:
    convolution = nn.Conv1d(channels, out, kernel, stride, kernel // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm1d(out), nn.ReLU())


class _Branch(nn.Module):
    def __init__(self, rows: int) -> None:
        super().__init__()
        self.first = _unit(rows, WIDTH, 7, 3)
        self.lstm = nn.LSTM(WIDTH, WIDTH, 2, batch_first=True)
        self.enter, self.leave = _unit(WIDTH, WIDTH), _unit(WIDTH, 2 * WIDTH)
        self.blocks = nn.ModuleList(
            nn.Sequential(_unit(WIDTH, WIDTH), _unit(WIDTH, WIDTH)) for _ in range(4)
        )

    def forward(self, rows: Tensor) -> Tensor:
        remembered, _ = self.lstm(self.first(rows).transpose(1, 2))
        maps = self.enter(remembered.transpose(1, 2))
        for block in self.blocks:
            maps = nn.functional.max_pool1d(maps + block(maps), 2)
        return self.leave(maps).mean(2)


class EPCGNet(nn.Module):
    """Mel bands above ECG samples, (batch, 34, frames), to two logits."""

    def __init__(self, sound: bool = True, ecg: bool = True) -> None:
        super().__init__()
        self.sound = _Branch(BANDS) if sound else None
        self.ecg = _Branch(ECG_PER_FRAME) if ecg else None
        self.head = nn.Sequential(nn.Dropout(0.3), nn.Linear(2 * WIDTH * (sound + ecg), 2))

    def forward(self, rows: Tensor) -> Tensor:
        branches = ((self.sound, rows[:, :BANDS]), (self.ecg, rows[:, BANDS:]))
        return self.head(torch.cat([branch(part) for branch, part in branches if branch], 1))
