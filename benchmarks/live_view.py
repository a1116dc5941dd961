"""The live view with the newborn instrument's six traces, in the real window at 1366×768.

A frame is all that the window's thread does for it, to the end of painting. Meanwhile the window
records, journals and judges the signals; in a second run it also analyses one exam after another.
"""

from __future__ import annotations

import os
import sys
import tempfile
import time

import numpy as np

from benchmarks.timing import CPU_CLOCK, Ratio, show

SECONDS = 10
FRAME_LIMIT_MS = 16


def main() -> int:
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ["HFSCOPE_HOME"] = home
        return show(measure())


def measure() -> list[Ratio]:
    from hfscope.acquisition.devices import DeviceChoice
    from hfscope.acquisition.simulator.serving import UdpServer
    from hfscope.acquisition.simulator.synthetic import synthetic_exam
    from hfscope.analysis.pipeline import analyze
    from hfscope.gui.app import make_application
    from hfscope.gui.background import Worker
    from hfscope.records.archive.store import Archive
    from tests.bedside import Bedside, wait_until

    clock = time.thread_time if CPU_CLOCK else time.perf_counter
    application = make_application()
    exam = synthetic_exam(mode="newborn")
    frames_ms: list[float] = []
    analyses = []

    def frame() -> None:
        if not bedside.session.recording:
            return
        began = clock()
        signals.draw_frame()
        signals.live.traces.viewport().repaint()
        frames_ms.append(1000 * (clock() - began))

    def analyse_again(report: object = None) -> None:
        analyses.append(report)
        analyst.run(lambda: analyze(exam), analyse_again)

    with UdpServer(exam) as instrument:
        bedside = Bedside(Archive(), DeviceChoice(network=instrument.address), mode="newborn")
        signals, analyst = bedside.main_layout.signals, Worker()
        signals.frames.timeout.disconnect()
        signals.frames.timeout.connect(frame)
        bedside.wait_for_signal()
        wait_until(lambda: bedside.window.connection.recorder.clock_s > 6)
        frames_ms.clear()
        bedside.record(SECONDS)
        calm_ms, traces = frames_ms.copy(), len(signals.live.traces.lanes)

        bedside.window.controller.begin_blank("newborn")
        analyse_again()
        frames_ms.clear()
        bedside.record(SECONDS)
        analyst.close(wait_s=60)
        recorded = [s for r in bedside.session.exam.recordings for s in r.signals.values()]
        bedside.abandon()
    application.quit()

    lost = sum(round(SECONDS * s.rate_hz) - int(s.valid().sum()) for s in recorded if s.gaps)
    short_ms = 1000 * max(SECONDS - signal.duration_s for signal in recorded)
    return [
        _within(f"{traces} traces, recording", calm_ms, "at least"),
        _within("while analysing as well", frames_ms, "at least"),
        Ratio("Samples lost meanwhile", lost, f"{len(analyses) - 1} analyses", "at most", 0),
        Ratio("Most by which a channel falls short, ms", short_ms, "", "at most", 20),
    ]


def _within(name: str, frames_ms: list[float], must_be: str | None) -> Ratio:
    share = 100 * float(np.mean(np.array(frames_ms) <= FRAME_LIMIT_MS))
    median, slow = np.percentile(frames_ms, (50, 95))
    detail = f"median {median:.1f} ms, 95th percentile {slow:.1f} ms, {len(frames_ms)} frames"
    return Ratio(f"% of frames within 16 ms: {name}", share, detail, must_be, 95)


if __name__ == "__main__":
    sys.exit(main())
