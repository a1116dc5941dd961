"""Drawing the review of 20 minutes against 15 seconds, close up and whole."""

import os
import sys
from collections.abc import Callable, Iterator
from itertools import cycle

from PyQt5.QtWidgets import QApplication

import hfscope
from benchmarks.timing import Ratio, show, time_calls
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.gui.review.view import ReviewView


def opened(seconds: float) -> ReviewView:
    exam, view = synthetic_exam("murmur", seconds), ReviewView()
    view.resize(700, 480)
    view.show_exam(exam, hfscope.analyze(exam))
    view.spectrogram.click()
    view.show()
    while view.strip.traces is None:
        QApplication.processEvents()
    QApplication.processEvents()
    return view


def scrolling(view: ReviewView, span_s: float) -> Callable[[], None]:
    starts_s = cycle((0.1, 0.2))

    def frame() -> None:
        view.time.show_span(next(starts_s), span_s)
        view.strip.viewport().repaint()
        view.overview.viewport().repaint()

    return frame


def measure() -> Iterator[Ratio]:
    short, long = opened(15), opened(1200)
    spans_s = (4, 60, 1199)
    frames = (scrolling(long, span_s) for span_s in spans_s)
    short_s, *long_s = time_calls(scrolling(short, 4), *frames, turns=30)
    for span_s, frame_s, most in zip(spans_s, long_s, (1.5, 4, 4), strict=True):
        detail = f"{1000 * frame_s:.1f} ms against {1000 * short_s:.1f} ms a frame"
        name = f"{span_s} s of 20 minutes, times 4 s of 15 s"
        yield Ratio(name, frame_s / short_s, detail, "at most", most)


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    sys.exit(show(measure()))
