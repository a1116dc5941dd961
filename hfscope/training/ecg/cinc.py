"""The ECGs of CinC 2016's source a: many more people, through a noisy recorder.

Nobody marked their beats, but S1 is marked in the sound beside them. R peaks are model-labelled
from that, for training only.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from hfscope.analysis.ecg.faults import around, clipped_share, mended
from hfscope.analysis.ecg.waves.network import MARKS
from hfscope.domain.signal import Mask, Signal, Times, runs_of
from hfscope.dsp.filters import band_pass
from hfscope.training.cohorts.public import public_examples
from hfscope.training.ecg.labelled import LabelledEcg, read_channel, rows_by

CREDIT = "PhysioNet/CinC Challenge 2016, source a (Liu et al. 2016), ODC-By; model-labelled beats"
QRS_REACH_S, SHIFT_S = 0.08, 0.05
SHORTEST_RUN_S = 12.0
LEAST_CLEARNESS = 5.0  # the averaged QRS over what is left of each beat


def ecgs(data: Path, parts: Collection[str]) -> Iterator[tuple[str, Signal]]:
    """Each sound file's name with its ECG. Fold 0 is the held-out part."""
    for example in public_examples(data, ["cinc2016-a"]):
        part = {0: "held-out", 1: "choosing"}.get(example.fold or 0, "training")
        if example.ecg and part in parts:
            yield example.columns["pcg"], read_channel(example.ecg)


def model_labelled(data: Path, parts: Collection[str]) -> list[LabelledEcg]:
    """Only runs of like and even beats: at an ectopic beat, the marks of S1 often go astray."""
    sounds, records = rows_by("pcg", data / "heart_sounds.csv.gz"), []
    for name, raw in ecgs(data, parts):
        s1_s = np.array([float(r["start"]) for r in sounds.get(name, ()) if r["sound"] == "S1"])
        ecg = mended(raw)
        if len(s1_s) < 10 or ecg.gaps:
            continue
        beats_s, trusted = _beats_s(ecg, s1_s)
        for first, last in runs_of(trusted):
            run_s = beats_s[first:last]
            run = ecg.cut(run_s[0] - 0.2, run_s[-1] + 0.25)
            if run.duration_s >= SHORTEST_RUN_S:
                unmarked = np.full((len(run_s), len(MARKS)), np.nan)
                from_zero = replace(run, start_s=0.0)
                records.append(LabelledEcg(name, from_zero, run_s - run.start_s, unmarked))
    return records


def _beats_s(ecg: Signal, s1_s: Times) -> tuple[Times, Mask]:
    """Slide each mark onto the averaged QRS, then onto that complex's largest deflection."""
    sharp = band_pass(ecg.samples, ecg.rate_hz, 4, 35)
    beats_s = s1_s
    for _ in range(3):
        average = np.median(sharp[around(ecg, beats_s, QRS_REACH_S)], axis=0)
        fit = np.correlate(sharp, average, "same")
        near = around(ecg, beats_s, SHIFT_S)
        beats_s = near[np.arange(len(near)), fit[near].argmax(axis=1)] / ecg.rate_hz
    average = np.median(sharp[around(ecg, beats_s, QRS_REACH_S)], axis=0)
    raw = ecg.samples[around(ecg, beats_s, QRS_REACH_S)]
    left = np.median((raw - np.median(raw, axis=0)).std(axis=1))
    clear = np.ptp(average) > LEAST_CLEARNESS * left and clipped_share(ecg, beats_s) < 0.1
    cycles = band_pass(ecg.samples, ecg.rate_hz, 2, 20)[around(ecg, beats_s, 0.6)]
    strays = np.abs(cycles - np.median(cycles, axis=0))[:, cycles.shape[1] // 4 :].max(axis=1)
    even = np.abs(np.diff(beats_s) / np.median(np.diff(beats_s)) - 1) < 0.25
    trusted = clear & (strays < 2 * np.median(strays)) & np.r_[True, even] & np.r_[even, True]
    # As in MIT-BIH, an R wave that is nearly as tall as its S is deep counts as the peak.
    peak = np.argmax(np.maximum(average, -0.6 * average))
    return beats_s + (peak - len(average) // 2) / ecg.rate_hz, trusted
