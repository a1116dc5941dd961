"""One recording's lanes, stacked on one time axis."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from PyQt5.QtCore import QRectF
from PyQt5.QtGui import QPainter

from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.plots import lanes, marks, votes
from hfscope.reporting.plots.canvas import LEFT, RIGHT, Lane, pen, rule, text_width, write
from hfscope.reporting.plots.marks import Marks
from hfscope.reporting.traces import Trace, Traces
from hfscope.reporting.wording import label_name

CAPTION_PX = 16
INTERVALS_PX = 22
VOTES_PX = 20
AXIS_PX = 18
SMALLEST_ECG_RANGE_MV = 0.4  # so that a flat line is not blown up into a signal


@dataclass(frozen=True)
class Sheet:
    """`whole` spans every lane. A lane that has nothing to show is None."""

    whole: Lane
    ecg: Lane | None
    intervals: Lane | None
    sound: Lane | None
    spectrogram: Lane | None
    votes: dict[str, Lane]
    axis: Lane


def lay_out(
    whole: Lane, traces: Traces, found: Marks, *, spectrogram: bool = False, gain: float = 1.0
) -> Sheet:
    rect, ecg, sound = whole.rect, traces.ecg, traces.sound
    fixed = AXIS_PX + len(found.votes) * (CAPTION_PX + VOTES_PX)
    fixed += CAPTION_PX * bool(ecg) + (INTERVALS_PX if found.intervals else 0)
    shares = (1.1 * bool(ecg), 1.0 * bool(sound), 0.8 * bool(sound and spectrogram))
    share_px = max(rect.height() - fixed, 30) / (sum(shares) or 1)
    top = rect.top()

    def take(height: float, low: float = -1.0, high: float = 1.0, skip: float = 0) -> Lane:
        nonlocal top
        top += skip + height
        box = QRectF(rect.left(), top - height, rect.width(), height)
        return replace(whole, rect=box, low=low / gain, high=high / gain)

    return Sheet(
        whole,
        take(shares[0] * share_px, *ecg_range(ecg), skip=CAPTION_PX) if ecg else None,
        take(INTERVALS_PX) if found.intervals else None,
        take(shares[1] * share_px, *sound_range(sound)) if sound else None,
        take(shares[2] * share_px) if shares[2] else None,
        {label: take(VOTES_PX, skip=CAPTION_PX) for label in found.votes},
        take(AXIS_PX),
    )


def ecg_range(ecg: Trace) -> tuple[float, float]:
    """With room above for the R marks, and below for the waves' brackets."""
    height = max(ecg.high - ecg.low, SMALLEST_ECG_RANGE_MV if ecg.in_mv else 0.0)
    middle = (ecg.low + ecg.high) / 2
    return middle - 0.8 * height, middle + 0.75 * height


def sound_range(sound: Trace) -> tuple[float, float]:
    return -1.5 * sound.peak, 1.4 * sound.peak


def paint_sheet(painter: QPainter, sheet: Sheet, traces: Traces, found: Marks) -> None:
    """All but the curves and the time axis, which the window leaves to pyqtgraph."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if sheet.ecg and traces.ecg:
        paint_ecg(painter, sheet.ecg, traces.ecg, found)
        _caption_ecg(painter, sheet.ecg, traces.ecg, found)
    if sheet.sound and traces.sound:
        paint_sound(
            painter, sheet.sound, traces.sound, found, found.sound_name or tr("Heart sound")
        )
    if sheet.spectrogram and traces.sound:
        lanes.paint_spectrogram(painter, sheet.spectrogram, traces.sound)
        marks.paint_spans(painter, sheet.spectrogram, traces.sound.signal.gaps)
    if sheet.intervals and sheet.sound:
        paint_between(painter, sheet.intervals, sheet.sound, found)
    for label, lane in sheet.votes.items():
        votes.paint_votes(painter, lane, found.votes[label])
        _caption_votes(painter, lane, label, found)


def curves_of(sheet: Sheet, traces: Traces) -> list[tuple[Lane, Trace, str]]:
    inked = ((sheet.ecg, traces.ecg, theme.ECG), (sheet.sound, traces.sound, theme.SOUND))
    return [(lane, trace, ink) for lane, trace, ink in inked if lane and trace]


def paint_ecg(
    painter: QPainter, lane: Lane, ecg: Trace, found: Marks, millimetre_px: float | None = None
) -> None:
    """On paper the squares are millimetres. On a screen they follow the zoom."""
    box = lanes.grid_box(lane, ecg.in_mv)
    if millimetre_px:
        box = (lanes.SQUARES_PER_BOX * millimetre_px / lane.px_per_s, None)
    with clipped(painter, lane):
        lanes.paint_grid(painter, lane, *box)
        marks.paint_waves(painter, lane, found.waves)
        marks.paint_episodes(painter, lane, found.episodes)
        marks.paint_conduction(painter, lane, found.conduction)
        marks.paint_r_peaks(painter, lane, ecg, found)
        marks.paint_spans(painter, lane, ecg.signal.gaps)


def paint_sound(painter: QPainter, lane: Lane, sound: Trace, found: Marks, name: str) -> None:
    rect = lane.rect
    with clipped(painter, lane):
        marks.paint_sounds(painter, lane, found.sounds)
        marks.paint_gallops(painter, lane, sound, found.gallops)
        marks.paint_spans(painter, lane, [*sound.signal.gaps, *found.left_out])
        if name:
            write(painter, name, rect.left() + 4, rect.top() + 8, align=LEFT, backed=True)
    painter.setPen(pen(theme.BORDER, 0.8))
    rule(painter, rect.left(), rect.top(), rect.right(), rect.top())
    rule(painter, rect.left(), rect.bottom(), rect.right(), rect.bottom())


def paint_between(painter: QPainter, lane: Lane, sound: Lane, found: Marks) -> None:
    """EMAT and LVST, in the lane between the ECG's and the sound's."""
    reach = (lane.rect.top() - marks.BRACKET_PX, sound.rect.center().y())
    both = lane.rect.united(sound.rect).adjusted(0, -marks.BRACKET_PX, 0, 0)
    with clipped(painter, replace(lane, rect=both)):
        marks.paint_intervals(painter, lane, found, reach)


@contextmanager
def clipped(painter: QPainter, lane: Lane) -> Iterator[None]:
    painter.save()
    painter.setClipRect(lane.rect)
    try:
        yield
    finally:
        painter.restore()


def bars_legend() -> str:
    return tr("Thick bar EMAT, thin bar LVST, in ms")


def _caption_ecg(painter: QPainter, lane: Lane, ecg: Trace, found: Marks) -> None:
    box_s, box_mv = lanes.grid_box(lane, ecg.in_mv)
    if box_mv is None:
        scale = tr("ECG · large box {s:g} s · height not calibrated", s=box_s)
    else:
        scale = tr("ECG · large box {s:g} s × {mv:g} mV", s=box_s, mv=box_mv)
    notes = []
    if lane.px_per_s < marks.NAMES_FROM_PX_PER_S:
        notes = [tr("Zoom in to see every mark")] if found.r_peaks_s or found.sounds else []
    elif any(interval.name == "EMAT" for interval in found.intervals):
        unsure = [] if found.emat_calibrated else [tr("* uncalibrated")]
        notes = [" · ".join([bars_legend(), *unsure]), *unsure]
    caption(painter, lane, scale, *notes)


def _caption_votes(painter: QPainter, lane: Lane, label: str, found: Marks) -> None:
    cells = found.votes[label]
    tally = tr(
        "{finding}: {n} of {total} votes for",
        finding=label_name(label),
        n=sum(cell.vote.positive for cell in cells),
        total=len(cells),
    )
    legends = (tr("▲ for, ○ against. Tap a vote to hear it."), tr("▲ for, ○ against"))
    caption(painter, lane, tally, *(legends if label == next(iter(found.votes)) else ()))


def caption(painter: QPainter, lane: Lane, left: str, *rights: str) -> None:
    """Above a lane: `left`, and the first of `rights` for which there is room."""
    y, room = lane.rect.top() - CAPTION_PX / 2, lane.rect.width() - text_width(left) - 20
    write(painter, left, lane.rect.left() + 4, y, align=LEFT)
    right = next((text for text in rights if text_width(text) <= room), "")
    write(painter, right, lane.rect.right() - 4, y, align=RIGHT)
