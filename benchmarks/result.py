"""From Stop to the result of a 15 s exam, with the models loaded."""

import sys
from collections.abc import Iterator

import hfscope
from benchmarks.exams import glove_exam
from benchmarks.thesis_chain import chain, untrained_network
from benchmarks.timing import Ratio, show, time_calls


def measure() -> Iterator[Ratio]:
    exam, network = glove_exam(15), untrained_network()
    pcg, ecg = exam.recordings[0].pcg, exam.recordings[0].ecg
    if hfscope.analyze(exam).findings[0].probability is None:
        sys.exit("The finding was withheld, so the classifier would go untimed.")
    ours_s, thesis_s = time_calls(
        lambda: hfscope.analyze(exam),
        lambda: chain(network, pcg.samples, pcg.rate_hz, ecg.samples, ecg.rate_hz),
        turns=9,
    )
    detail = f"{ours_s:.3f} s against {thesis_s:.3f} s"
    yield Ratio("times as fast as the thesis's chain", thesis_s / ours_s, detail, "at least", 10)


if __name__ == "__main__":
    sys.exit(show(measure()))
