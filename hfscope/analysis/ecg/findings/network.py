"""The findings' network on one ECG, ten seconds at a time."""

from __future__ import annotations

from bisect import bisect
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage
from scipy.special import expit

from hfscope.analysis.ecg.findings.frontend import FRAME, RATE_HZ, at_network_rate, in_batches
from hfscope.analysis.ecg.reading import EcgReading
from hfscope.analysis.measurements.conduction import pr_and_qtc_ms
from hfscope.analysis.model_folder import CARD_FILE, Model, damaged
from hfscope.domain.labels import Label
from hfscope.domain.report import Vote
from hfscope.domain.signal import Samples, Span, Times

MODEL = "ecg-findings"
WINDOW_S, SHORTEST_S = 10.0, 4.8
LOWEST_RATE_HZ = 90.0
LEAST_READ = 0.5  # the share of a window in which the beats must be sure
STEADY_PR_MS = 25.0  # between its quartiles
EARLY = 0.88  # of the usual interval
# The card's settings.
OUTPUTS, NOISE, ECTOPIC = "outputs", "noise", "ectopic_from"


@dataclass(frozen=True)
class EcgOpinion:
    """`votes` has one for each label and each window that could be judged."""

    votes: tuple[Vote, ...] = ()
    ectopic_beats_s: tuple[float, ...] = ()

    def is_positive(self, label: Label) -> bool:
        return 2 * sum(vote.positive for vote in self.of(label)) > len(self.of(label))

    def of(self, label: Label) -> list[Vote]:
        return [vote for vote in self.votes if vote.label == label]


def outputs_of(model: Model) -> dict[Label, tuple[int, float, float, float]]:
    """For each label: its column, the slope and intercept that calibrate it, and its threshold."""
    try:
        return {
            label: (
                int(o["column"]),
                float(o["slope"]),
                float(o["intercept"]),
                float(o["threshold"]),
            )
            for label, o in model.card.settings[OUTPUTS].items()
        }
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise damaged(model.folder, CARD_FILE) from error


def ask_network(reading: EcgReading, model: Model) -> EcgOpinion:
    """No votes on noise, on a dangerous rhythm, or on under five seconds."""
    if reading.mended.duration_s < SHORTEST_S or reading.mended.rate_hz < LOWEST_RATE_HZ:
        return EcgOpinion()
    slow = at_network_rate(reading.mended)
    count = max(round(slow.duration_s / WINDOW_S), 1)
    length = len(slow.samples) // count // FRAME * FRAME
    starts = np.linspace(0, len(slow.samples) - length, count).astype(np.intp)
    logits, ectopy = in_batches(model, slow.samples, starts, length)
    if not np.isfinite(logits).all():  # or NaN would compare as "negative"
        raise damaged(model.folder, CARD_FILE)

    def share_outside(spans: tuple[Span, ...]) -> Samples:
        totals = np.r_[0, np.cumsum(replace(slow, gaps=spans).valid())]
        return (totals[starts + length] - totals[starts]) / length

    noise_column, noise_from = model.card.settings[NOISE]
    judged = (share_outside(reading.unread) >= LEAST_READ) & (logits[:, noise_column] < noise_from)
    judged &= (share_outside(reading.episodes) == 1) & (share_outside(slow.gaps) > 0.6)
    starts_s = slow.start_s + starts[judged] / RATE_HZ
    votes = tuple(
        Vote(label, start_s, start_s + length / RATE_HZ, probability, probability >= threshold)
        for label, (column, slope, intercept, threshold) in outputs_of(model).items()
        for start_s, probability in zip(
            starts_s.tolist(),
            expit(slope * logits[judged, column] + intercept).tolist(),
            strict=True,
        )
    )
    votes = tuple(_unless_p_waves_lead(vote, reading) for vote in votes)
    opinion = EcgOpinion(votes)
    if ECTOPIC not in model.card.settings or not votes:
        return opinion
    fibrillating = np.array([vote.positive for vote in opinion.of("atrial_fibrillation")])
    ectopic_s = _ectopic_s(reading, starts_s, ectopy[judged], fibrillating, model)
    return EcgOpinion(votes, tuple(ectopic_s.tolist()))


def _unless_p_waves_lead(vote: Vote, reading: EcgReading) -> Vote:
    """Ectopic beats make a rhythm irregular too, but leave the other beats their P waves."""
    if vote.label != "atrial_fibrillation" or not vote.positive:
        return vote
    first, end = (
        bisect(reading.waves, t, key=lambda w: w.peak_s) for t in (vote.start_s, vote.end_s)
    )
    prs_ms, _ = pr_and_qtc_ms(reading.waves[first:end], None)
    steady = len(prs_ms) > 3 and np.ptp(np.percentile(prs_ms, (25, 75))) <= STEADY_PR_MS
    return replace(vote, probability=0.5, positive=False) if steady else vote


def _ectopic_s(
    reading: EcgReading, starts_s: Times, ectopy: Samples, fibrillating: Samples, model: Model
) -> Times:
    """Ventricular beats, and early ones from above the ventricles unless the atria fibrillate."""
    beats_s = reading.r_peaks_s
    if len(beats_s) < 3:
        return np.empty(0)
    window = (np.searchsorted(starts_s, beats_s, "right") - 1).clip(0)
    frame = ((beats_s - starts_s[window]) * RATE_HZ // FRAME).astype(np.intp)
    inside = (frame >= 0) & (frame <= ectopy.shape[2])
    ventricular, atrial = ectopy[window, :, frame.clip(0, ectopy.shape[2] - 1)].T
    intervals_s = np.diff(beats_s)
    usual_s = ndimage.percentile_filter(intervals_s, 65, size=9, mode="reflect")
    early = np.r_[False, intervals_s < EARLY * usual_s]
    ventricular_from, atrial_from = model.card.settings[ECTOPIC]
    found = (ventricular >= ventricular_from) | (
        early & ~fibrillating[window] & (np.maximum(atrial, ventricular) >= atrial_from)
    )
    return beats_s[found & inside]
