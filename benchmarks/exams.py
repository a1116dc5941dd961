"""Simulated exams at the glove's own rates, so that the benchmarks need no data."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np
import soundfile

from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.profile import ETZ1_GLOVE
from hfscope.dsp.filters import resample

SOUND_RATE_HZ = 22_050
ECG_RATE_HZ = 500


def glove_exam(seconds: float, seed: int = 0) -> Exam:
    (made,) = synthetic_exam("murmur", seconds, 75, seed).recordings
    samples = resample(made.pcg.samples, made.pcg.rate_hz, SOUND_RATE_HZ)
    pcg = replace(made.pcg, samples=samples, rate_hz=SOUND_RATE_HZ)
    return Exam((Recording(pcg, made.ecg, "mitral", ETZ1_GLOVE),), simulated=True)


def write_pair(exam: Exam, folder: Path, name: str, repeats: int = 1) -> tuple[Path, Path]:
    """A WAV, and a table with one ECG count per line."""
    (recording,) = exam.recordings
    sound, ecg = folder / f"{name}.wav", folder / f"{name}.csv"
    with soundfile.SoundFile(sound, "w", SOUND_RATE_HZ, 1, "PCM_16") as file:
        for _ in range(repeats):
            file.write(recording.pcg.samples)
    np.savetxt(ecg, np.tile(recording.ecg.samples, repeats), fmt="%d")
    return sound, ecg


def pair_arguments(sound: Path, ecg: Path) -> tuple[str | Path, ...]:
    return sound, "--ecg", ecg, "--ecg-rate", str(ECG_RATE_HZ), "--profile", ETZ1_GLOVE.name
