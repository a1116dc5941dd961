"""R peaks in half an hour of ECG at MIT-BIH's rate, each tool with its own filters."""

import sys
from collections.abc import Iterator

from benchmarks.timing import Ratio, show, time_calls
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis.ecg.r_peaks.detectors import find_r_peaks
from hfscope.domain.signal import Signal
from hfscope.dsp.filters import resample
from hfscope.training.ecg.peers import neurokit2_r_peaks, sleepecg_r_peaks

RATE_HZ = 360


def measure() -> Iterator[Ratio]:
    made = synthetic_exam("irregular", 1800).recordings[0].ecg
    ecg = Signal(resample(made.samples, made.rate_hz, RATE_HZ), RATE_HZ, made.unit)
    ours_s, neurokit2_s, sleepecg_s = time_calls(
        lambda: find_r_peaks(ecg),
        lambda: neurokit2_r_peaks(ecg),
        lambda: sleepecg_r_peaks(ecg),
        turns=15,
    )
    detail = f"{1000 * ours_s:.1f} ms against {1000 * neurokit2_s:.1f} ms"
    yield Ratio("times as fast as NeuroKit2", neurokit2_s / ours_s, detail, "at least", 1)
    yield Ratio(
        "times as fast as SleepECG",
        sleepecg_s / ours_s,
        f"{1000 * sleepecg_s:.1f} ms",
        "at least",
        1,
    )


if __name__ == "__main__":
    sys.exit(show(measure()))
