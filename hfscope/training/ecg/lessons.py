"""Batches for the findings' network: three data sets, as other devices might give them."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import signal

from hfscope.analysis.ecg.findings.frontend import FRAME, RATE_HZ, network_input
from hfscope.domain.signal import Samples
from hfscope.dsp.filters import resample
from hfscope.training.ecg import labelled, strips
from hfscope.training.ecg.spoiling import Noises, log_uniform, some, through_amplifier
from hfscope.training.loop import Batch

# PTB-XL's other statements are taught too: they make the network look at the whole beat.
RHYTHMS = ("AFLT", "STACH", "SBRAD", "SARRH", "SVARR", "PACE", "BIGU")
DIAGNOSES = (
    *("MI", "STTC", "CD", "HYP", "IMI", "AMI", "LMI", "LVH", "RVH", "NDT", "NST", "ISC", "ISCA"),
    *("ISCI", "LAFB/LPFB", "IRBBB", "CRBBB", "ILBBB", "IVCD", "AVB", "WPW", "LAO/LAE", "RAO/RAE"),
    *("DIG", "LNGQT", "ABQRS", "STD", "VCLVH", "QWAVE", "LOWT", "NT", "INVT", "LVOLT"),
)
MAIN = ("atrial_fibrillation", "left_bundle_branch_block", "abnormal_ecg", "noise")
OUTPUTS = (*MAIN, *RHYTHMS, *DIAGNOSES)
FIBRILLATION, BLOCK, ABNORMAL, NOISE = range(len(MAIN))

ECTOPIC_SYMBOLS = (("V", "F"), ("A", "a", "J", "S"))  # ventricular, and from above the ventricles
MITDB_FIBRILLATING = ("201", "202", "203")
ECTOPY = ("PVC", "PAC", "BIGU", "TRIGU", "SVARR", "PRC(S)")

PTBXL_ROWS, HAND_HELD_ROWS, HOLTER_ROWS, SWAMPED_ROWS = 74, 12, 8, 2
LENGTHS, MARGIN = (512, 640, 768, 864), 16  # samples
STRETCH = 0.1
LEAD_SHARES = (0.45, 0.2, 0.2, 0.15)  # the three leads, then any direction
# For each kind: the share of noisy examples that get it, and its least and greatest size by QRS.
NOISES = {
    "hiss": (0.5, 0.003, 0.06),
    "drift": (0.5, 0.01, 0.12),
    "bursts": (0.25, 0.01, 0.12),
    "pops": (0.1, 0.02, 0.25),
    "motion": (0.3, 0.01, 0.15),
}
UNKNOWN = np.nan


@dataclass(frozen=True)
class Source:
    """A recording at 100 Hz, and what is known of it."""

    leads: Samples
    statements: Samples  # one for each of OUTPUTS
    ectopy: Samples  # for each kind, whether such a beat is anywhere in it
    ectopic_at: tuple[Samples, ...] = ()  # for each kind, the beats' positions, where marked


class Lessons:
    def __init__(self, data: Path, parts: Collection[str], seed: int) -> None:
        clinical = strips.ptbxl(data, parts)
        self.clinical = [clinical_source(strip) for strip in clinical]
        shares = np.array([_emphasis(strip) for strip in clinical])
        self.clinical_shares = np.cumsum(shares / shares.sum())[:-1]
        hand_held = strips.hand_held(data, parts)
        self.hand_held = [_hand_held(strip) for strip in hand_held if strip.ecg().duration_s >= 10]
        self.holter = [_holter(record) for record in labelled.mitdb(data, parts)]
        self.noises = Noises(labelled.electrode_noise(data), RATE_HZ, seed)

    def draw(self, rng: np.random.Generator) -> Batch:
        """Inputs; then what is wanted of the strip, of its likeliest frame and of each frame."""
        length = int(rng.choice(LENGTHS))
        span = 8 * round((length + 2 * MARGIN) * (1 + rng.uniform(-STRETCH, STRETCH)) / 8)
        picks = np.searchsorted(self.clinical_shares, rng.random(PTBXL_ROWS + SWAMPED_ROWS))
        sources = [
            *(self.holter[i] for i in rng.integers(len(self.holter), size=HOLTER_ROWS)),
            *(self.hand_held[i] for i in rng.integers(len(self.hand_held), size=HAND_HELD_ROWS)),
            *(self.clinical[i] for i in picks),
        ]
        starts = [_start(source, span, rng) for source in sources]
        rows = np.stack(
            [
                mixture[: len(source.leads)] @ source.leads[:, start : start + span]
                for source, start, mixture in zip(
                    sources, starts, lead_mixtures(len(sources), rng), strict=True
                )
            ]
        )
        statements = np.stack([source.statements for source in sources])
        anywhere = np.stack([source.ectopy for source in sources])
        anywhere *= min(1.0, span / 1000 + 0.15)  # the beat may lie in the part that is cut off
        centres = (np.arange(length // FRAME) + 0.5) * FRAME + MARGIN
        frames = np.where(anywhere == 0, 0, UNKNOWN)[:, :, None] * np.ones(len(centres))
        for row in range(HOLTER_ROWS):
            at = starts[row] + centres * span / (length + 2 * MARGIN)
            frames[row] = [_nearness(at, beats) for beats in sources[row].ectopic_at]
        for wanted in (statements, anywhere, frames):
            wanted[-SWAMPED_ROWS:] = UNKNOWN
        statements[-SWAMPED_ROWS:, NOISE] = 1
        inputs = spoiled(rows, length, self.noises, rng, SWAMPED_ROWS)
        return inputs, statements, anywhere, frames.astype(np.float32)


def spoiled(
    rows: Samples, length: int, noises: Noises, rng: np.random.Generator, swamped: int = 0
) -> Samples:
    """The network's inputs: rows stretched to `length` and a margin, with a device's faults.

    The last `swamped` rows are drowned in noise.
    """
    count = len(rows)
    line = np.linspace(rows[:, 0], rows[:, -1], rows.shape[1], axis=1, dtype=np.float32)
    rows = signal.resample(rows - line, length + 2 * MARGIN, axis=1)
    rows[::2] = through_amplifier(rows[::2], RATE_HZ, RATE_HZ, 2.0, rng)
    rows = rows[:, MARGIN:-MARGIN]
    rows /= np.median(np.ptp(rows.reshape(count, 4, -1), axis=2), axis=1, keepdims=True) + 1e-9
    drowned = np.arange(count) >= count - swamped
    rows[drowned] *= log_uniform(rng, 0.001, 0.03, swamped)
    noisy = some(rng, 0.55, count)[:, 0]
    for kind, (share, least, most) in NOISES.items():
        chosen = (noisy | drowned) & some(rng, share, count)[:, 0]
        chosen |= drowned & (kind == "motion")
        level = log_uniform(rng, least, most, chosen.sum())
        rows[chosen] += level * noises.cut(kind, (len(level), length), rng)
    for row in np.flatnonzero(some(rng, 0.1, count)):  # lost samples, which a straight line bridges
        first = rng.integers(length - 100)
        last = first + rng.integers(5, 100)
        rows[row, first:last] = np.linspace(rows[row, first], rows[row, last], last - first)
    gains = rng.lognormal(0, 0.15, (count, 1)) * np.where(some(rng, 0.2, count), -1, 1)
    return network_input(rows) * gains.astype(np.float32)


def lead_mixtures(count: int, rng: np.random.Generator) -> Samples:
    """Weights for the three leads: mostly one of them, its electrodes a little out of place."""
    pure = np.eye(4, 3)[rng.choice(4, size=count, p=LEAD_SHARES)]
    spread = np.where(pure.any(axis=1, keepdims=True), 0.2 * some(rng, 0.6, count), 1)
    reach = np.where(pure[:, :1] == 1, (1, 1.5, 1.5), (0.4, 1, 1))  # the chest lead is the largest
    return (pure + spread * reach * rng.normal(size=(count, 3))).astype(np.float32)


def clinical_source(strip: strips.Strip) -> Source:
    rhythm_known = strip.rhythm_known or strip.says("NORM")
    plainly_abnormal = strip.says("PACE", "AFIB", "AFLT")
    wanted = [
        (strip.says("AFIB", "AFLT"), rhythm_known and not strip.says("PACE")),
        (strip.says("CLBBB"), strip.diagnosis_known or strip.says("PACE")),
        (not strip.says("NORM"), strip.diagnosis_known or plainly_abnormal),
        (False, True),
        *((strip.says(code), rhythm_known) for code in RHYTHMS),
        *((strip.says(code), strip.diagnosis_known) for code in DIAGNOSES),
    ]
    vague = strip.says("BIGU", "TRIGU", "PRC(S)", "PACE")
    ventricular = 1 if strip.says("PVC") else UNKNOWN if vague else 0
    vague = vague or strip.says("SVARR", "PVC", "SVTAC", "PSVT")
    atrial = 1 if strip.says("PAC") else UNKNOWN if vague else 0
    statements = np.array([value if known else UNKNOWN for value, known in wanted], np.float32)
    return Source(strip.leads, statements, np.array([ventricular, atrial], np.float32))


def _emphasis(strip: strips.Strip) -> float:
    """The rare findings, and the rhythms that are mistaken for fibrillation, are drawn more."""
    if strip.says("AFLT", "PAC", "SVARR", "SVTAC", "PSVT"):
        return 2.5
    return 1.5 if strip.says("AFIB", "CLBBB", *ECTOPY) else 1.0


def _hand_held(strip: strips.Strip) -> Source:
    statements = np.full(len(OUTPUTS), UNKNOWN, np.float32)
    statements[NOISE] = strip.says("noisy")
    statements[FIBRILLATION] = strip.says("af")
    if strip.says("normal"):
        statements[BLOCK] = 0
    samples = resample(strip.leads[0], strip.rate_hz, RATE_HZ)
    return Source(samples[None], statements, np.full(2, UNKNOWN, np.float32))


def _holter(record: labelled.LabelledEcg) -> Source:
    statements = np.full(len(OUTPUTS), UNKNOWN, np.float32)
    if record.name not in MITDB_FIBRILLATING:
        statements[FIBRILLATION] = 0
    samples = resample(record.ecg.samples, record.ecg.rate_hz, RATE_HZ)
    at = tuple(record.beats_s[np.isin(record.symbols, kind)] * RATE_HZ for kind in ECTOPIC_SYMBOLS)
    return Source(samples[None], statements, np.full(2, UNKNOWN, np.float32), at)


def _start(source: Source, span: int, rng: np.random.Generator) -> int:
    """Anywhere; but where ectopic beats are marked, mostly so that one is inside."""
    last = source.leads.shape[1] - span
    if source.ectopic_at and rng.random() < 0.7:
        beats = source.ectopic_at[rng.integers(2)]
        if len(beats):
            return int(np.clip(beats[rng.integers(len(beats))] - rng.integers(span), 0, last))
    return int(rng.integers(last + 1))


def _nearness(at: Samples, beats: Samples) -> Samples:
    """1 within 120 ms of a beat, and 0 from 240 ms."""
    near = beats[slice(*np.searchsorted(beats, (at[0] - 24, at[-1] + 24)))]
    return np.clip(2 - np.abs(at[:, None] - near).min(axis=1, initial=24) / 12, 0, 1)
