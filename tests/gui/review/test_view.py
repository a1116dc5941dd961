from dataclasses import replace

import numpy as np
import pyqtgraph as pg
import pytest
from PyQt5.QtCore import QEvent, QPoint, QPointF, Qt
from PyQt5.QtGui import QColor, QImage, QMouseEvent, QWheelEvent
from PyQt5.QtWidgets import QApplication, QGestureEvent, QPinchGesture

from hfscope.acquisition.simulator.synthetic import synthetic_heart
from hfscope.analysis.pipeline import analyze
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.report import Vote
from hfscope.domain.signal import Signal, Span
from hfscope.gui.review.beat import AveragedBeatView
from hfscope.gui.review.view import ReviewView
from hfscope.records.reading import read
from hfscope.reporting import theme
from hfscope.reporting.plots.votes import rows_of
from tests.marked import marked_exam

Key = Qt.Key
LEFT_BUTTON = Qt.MouseButton.LeftButton


@pytest.fixture
def view(qtbot):
    qtbot.addWidget(view := ReviewView())
    view.resize(700, 480)
    view.show()
    return view


def drag(widget, *points):
    """pyqtgraph takes the pointer on its viewport, and needs it to hover before it drags."""
    pg.setConfigOption("mouseRateLimit", 0)
    widget.grab()  # it learns its scale as it paints
    steps = [(QEvent.MouseMove, points[0], Qt.NoButton, Qt.NoButton)]
    steps += [(QEvent.MouseButtonPress, points[0], LEFT_BUTTON, LEFT_BUTTON)]
    steps += [(QEvent.MouseMove, point, Qt.NoButton, LEFT_BUTTON) for point in points[1:]]
    steps += [(QEvent.MouseButtonRelease, points[-1], LEFT_BUTTON, Qt.NoButton)]
    for kind, point, button, held in steps:
        on_screen = QPointF(*point) + widget.mapToGlobal(QPoint())
        event = QMouseEvent(kind, QPointF(*point), on_screen, button, held, Qt.NoModifier)
        QApplication.sendEvent(widget.viewport(), event)


def times_inked_s(view, lane, ink):
    """The times at which the picture of a lane has pixels close to a colour."""
    image = view.strip.grab().toImage().convertToFormat(QImage.Format_RGBX8888)
    pixels = np.frombuffer(image.bits().asstring(image.byteCount()), np.uint8)
    pixels = pixels.reshape(image.height(), image.width(), 4)[:, :, :3].astype(int)
    band = pixels[round(lane.rect.top()) + 1 : round(lane.rect.bottom())]
    inked = (np.abs(band - QColor(ink).getRgb()[:3]).max(axis=2) < 40).any(axis=0)
    shown = view.time
    return shown.start_s + (np.flatnonzero(inked) - 0.5) / (image.width() - 2) * shown.span_s


def test_r_marks_stand_over_the_true_r_peaks(view):
    view.show_exam(*marked_exam())
    view.time.show_all()
    view.resize(500, 480)  # at this scale the marks have no letters
    marks_s = times_inked_s(view, view.strip.sheet().ecg, theme.R_PEAK)
    apart_s = np.abs(marks_s[:, None] - synthetic_heart(seconds=10).r_peaks_s[:11])
    assert apart_s[marks_s < 9].min(axis=1).max() < 0.06
    assert apart_s.min(axis=0).max() < 0.03


def test_only_the_cycle_that_voted_for_is_drawn_solid(view):
    view.show_exam(*marked_exam(flagged={(0, 2)}))
    (lane,) = view.strip.sheet().votes.values()
    solid_s = times_inked_s(view, lane, theme.ALARM.ink)
    cycle_s = synthetic_heart(seconds=10).r_peaks_s[2:4]
    assert [solid_s.min(), solid_s.max()] == pytest.approx(cycle_s, abs=0.02)


def test_a_gap_has_no_trace(view):
    exam, _ = marked_exam()
    (recording,) = exam.recordings
    broken = replace(recording, pcg=replace(recording.pcg, gaps=(Span(1.0, 2.0),)))
    view.show_exam(replace(exam, recordings=(broken,)), None)
    traced_s = times_inked_s(view, view.strip.sheet().sound, theme.SOUND)
    assert traced_s[traced_s < 1.5].max() == pytest.approx(1, abs=0.15)
    assert not ((traced_s > 1.02) & (traced_s < 1.98)).any()


def test_bars_give_the_true_emat_for_an_adult_and_none_for_a_newborn(view):
    view.show_exam(*marked_exam("gallop"))
    emats_ms = [bar.ms for bar in view.strip.marks.intervals if bar.name == "EMAT"]
    assert emats_ms == pytest.approx([135] * 14, abs=5)
    view.show_exam(*marked_exam(mode="newborn"))
    assert not view.strip.marks.intervals


def test_a_third_sound_is_marked_where_the_simulator_put_it(view):
    exam, _ = marked_exam("gallop")
    view.show_exam(exam, analyze(exam))
    marks_s = times_inked_s(view, view.strip.sheet().sound, theme.ALARM.ink)
    s3_s = synthetic_heart("gallop", 10).s2_s[:5] + 0.15
    apart_s = np.abs(marks_s[marks_s < s3_s[-1] + 0.2, None] - s3_s)
    assert apart_s.min(axis=0).max() < 0.02
    assert apart_s.min(axis=1).max() < 0.08


def test_dragging_scrolls_and_stops_at_both_ends(view):
    view.show_exam(*marked_exam())
    width = view.strip.width()
    drag(view.strip, (600, 60), (600 - width / 2, 60))
    assert view.time.start_s == pytest.approx(2, abs=0.01)
    drag(view.strip, (600, 60), (-5000, 60))
    assert view.time.end_s == pytest.approx(10)
    drag(view.overview, (2, 10))
    assert view.time.start_s == pytest.approx(0)


def test_the_wheel_zooms_about_the_pointer(view):
    view.show_exam(*marked_exam())
    view.grab()
    quarter = QPointF(view.strip.width() / 4, 60)
    turn = QPoint(), QPoint(0, 360), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
    on_screen = quarter + view.strip.mapToGlobal(QPoint())
    QApplication.sendEvent(view.strip.viewport(), QWheelEvent(quarter, on_screen, *turn))
    assert view.time.span_s < 3
    assert view.time.start_s + view.time.span_s / 4 == pytest.approx(1, abs=0.01)


def test_spreading_two_fingers_zooms_in(view):
    view.show_exam(*marked_exam())
    view.grab()
    pinch = QPinchGesture()
    pinch.setScaleFactor(2)
    pinch.setCenterPoint(QPointF(view.strip.mapToGlobal(QPoint(1, 60))))
    event = QGestureEvent([pinch])
    event.gesture = lambda kind: pinch  # only Qt's own recogniser can give a gesture its kind
    view.strip.event(event)
    assert (view.time.start_s, view.time.span_s) == pytest.approx((0, 2), abs=0.01)


def test_the_keyboard_alone_zooms_scrolls_and_changes_site(view, qtbot):
    view.show_exam(*marked_exam(sites=("mitral", "aortic")))
    qtbot.keyClick(view.strip, Key.Key_PageDown)
    assert view.time.start_s == 4
    qtbot.keyClick(view.strip, Key.Key_Plus)
    assert view.time.span_s < 4
    qtbot.keyClick(view.strip, Key.Key_0)
    assert view.time.span_s == 10
    qtbot.keyClick(view.strip, Key.Key_S)
    assert view.strip.sheet().spectrogram
    with qtbot.waitSignal(view.recording_changed) as changed:
        qtbot.keyClick(view.strip, Key.Key_2)
    assert (changed.args, view.recording.site) == ([1], "aortic")


def test_calipers_read_time_rate_and_height_and_move_by_hand_or_key(view, qtbot):
    times_s = np.arange(5000) / 500
    view.show_exam(Exam((Recording(ecg=Signal(np.cos(2 * np.pi * 6 * times_s), 500, "mV")),)))
    view.calipers.click()
    px_per_s = view.strip.width() / 4
    calipers = view.strip.calipers
    for leg_s, to_s in zip(calipers.legs_s[::-1], (3.75, 3), strict=True):
        drag(view.strip, (leg_s * px_per_s, 200), (to_s * px_per_s, 200))
    assert calipers.legs_s == pytest.approx([3, 3.75], abs=0.01)
    calipers.setRegion((3, 3.75))
    assert calipers.reading() == "750 ms · 80 bpm · -2.00 mV"
    drag(view.strip, (3.2 * px_per_s, 99), (1.2 * px_per_s, 99))
    assert calipers.legs_s == pytest.approx([1, 1.75])
    qtbot.keyClick(view.strip, Key.Key_Up)
    qtbot.keyClick(view.strip, Key.Key_Left)
    assert calipers.legs_s == pytest.approx([1 - 1 / px_per_s, 1.75])


def test_calipers_claim_no_millivolts_of_an_ecg_in_unknown_counts(view):
    view.show_exam(Exam((Recording(ecg=Signal(np.sin(np.arange(5000) / 9), 500, "count")),)))
    view.calipers.click()
    assert "mV" not in view.strip.calipers.reading()


def test_the_report_arrives_without_moving_the_view_and_the_next_exam_starts_afresh(view):
    exam, report = marked_exam()
    view.show_exam(exam, None)
    view.time.show_span(5, 2)
    view.calipers.click()
    view.show_exam(exam, report)
    assert (view.time.start_s, len(view.strip.marks.r_peaks_s)) == (
        5,
        len(report.recordings[0].r_peaks_s),
    )
    view.show_exam(marked_exam("gallop")[0], None)
    assert (view.time.start_s, view.strip.calipers, view.strip.marks.r_peaks_s) == (0, None, ())


def test_a_long_recording_that_is_ready_late_never_shows_under_the_next_patient(view, qtbot):
    long = Exam((Recording(pcg=Signal(np.sin(np.arange(400_000) / 5), 2000)),))
    view.show_exam(long)
    assert view.strip.traces is None
    view.show_exam(*marked_exam())
    qtbot.waitUntil(lambda: not view._worker.busy, timeout=60_000)
    assert view.strip.traces.sound.signal.duration_s == 10
    view.show_exam(long)
    qtbot.waitUntil(lambda: view.strip.traces is not None, timeout=60_000)
    assert view.strip.traces.sound.signal.duration_s == 200


@pytest.mark.parametrize(
    "recordings",
    [
        (),
        (Recording(),),
        (Recording(Signal([], 2000), Signal([], 500)),),
        (Recording(Signal([0.1], 2000), Signal([5], 500, "mV")),),
        (Recording(Signal(np.zeros(9000), 2000), Signal(np.full(900, 7), 200, "mV", 30)),),
        (Recording(Signal(np.ones(9000), 2000, gaps=(Span(0, 5),))),),
    ],
    ids=["no recording", "no signal", "empty", "one sample", "flat and apart", "all lost"],
)
def test_a_recording_with_nothing_in_it_takes_every_tool(view, qtbot, recordings):
    view.show_exam(Exam(recordings))
    with qtbot.captureExceptions() as raised:
        for key in "sc+g-0":
            qtbot.keyClick(view.strip, key)
            drag(view.strip, (100, 100), (300, 100))
            view.grab()
    assert raised == []


def test_overlapping_windows_share_their_seconds_evenly():
    votes = [Vote("murmur", start_s, start_s + 3, 0.5, True) for start_s in (0, 1, 2, 9)]
    cells = [(cell.start_s, cell.end_s) for cell in rows_of(votes)["murmur"]]
    assert cells == [(0, 2), (2, 3), (3, 5), (9, 12)]


def test_the_view_fits_a_small_screen_with_four_sites(view):
    view.show_exam(*marked_exam(mode="newborn", flagged={(0, 1)}))
    assert view.minimumSizeHint().width() <= 620
    assert view.minimumSizeHint().height() <= 360


def test_a_real_recording_shows_its_marks_and_its_averaged_beat(view, qtbot, data):
    exam = read(data / "original" / "a0001.hea")
    report = analyze(exam)
    view.show_exam(exam, report)
    assert times_inked_s(view, view.strip.sheet().ecg, theme.R_PEAK).size
    assert times_inked_s(view, view.strip.sheet().sound, theme.S2).size
    qtbot.addWidget(beat := AveragedBeatView())
    beat.show_beat(exam.recordings[0], report.recordings[0])
    beat.grab()
    emat, lvst = beat.drawing.marks.intervals
    measured = report.recordings[0].measurements
    assert 1000 * (emat.end_s - emat.start_s) == pytest.approx(measured.emat_ms)
    assert 1000 * (lvst.end_s - lvst.start_s) == pytest.approx(measured.lvst_ms)


def test_without_three_beats_the_last_patients_beat_goes(qtbot):
    qtbot.addWidget(beat := AveragedBeatView())
    for seconds, drawn in ((10, True), (2, False)):
        exam, report = marked_exam(seconds=seconds)
        beat.show_beat(exam.recordings[0], report.recordings[0])
        assert (beat.drawing is not None) == drawn
