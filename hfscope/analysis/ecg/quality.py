"""Whether an ECG can be trusted, and what to do about it where it cannot.

`good`: the rate and the intervals. `poor`: the rate alone. `unusable`: nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from hfscope.analysis.ecg import faults
from hfscope.analysis.ecg.r_peaks.network import LOWEST_RATE_HZ, RATE_HZ, Candidates
from hfscope.analysis.ecg.rhythm import dropped_beats_s, intervals_s, pause_warning
from hfscope.domain.report import Grade
from hfscope.domain.signal import Mask, Samples, Signal, Span, Times, runs_of, spans_where
from hfscope.domain.text import Caution, Text
from hfscope.dsp.ecg_filters import without_wander
from hfscope.dsp.filters import resample

SHORTEST_S = 3.0
LOWEST_GOOD_RATE_HZ = 90.0
DOUBTFUL = (0.3, 0.8)  # probabilities of a beat
LIKELY = 0.5
IN_STEP, IN_STEP_BEATS = 0.13, 9  # change from one interval to the next, as a share
LONGEST_INTERVAL_S = 3.2
GOOD_READ_SHARE, POOR_READ_SHARE = 0.75, 0.4
GOOD_RUN_S = 9.0
GAPS_NAMED_SHARE, GAPS_POOR_SHARE = 0.1, 0.5
CLIPPED_BEATS_SHARE, CLIPPED_SAMPLES_SHARE = 0.3, 0.1
HUM_NAMED, HUM_POOR = 0.5, 4.0  # beside the size of QRS
NOISE_POOR = 0.11

TOO_SHORT = Text("The ECG is shorter than 3 s. Record for longer.")
TOO_SLOW = Text("The ECG has too few samples a second. Check its rate, and use 250 Hz or more.")
LEADS_OFF = Text("The ECG leads were off. Press the electrodes onto clean, dry skin.")
LOST = Text("Part of the ECG was lost. Check the cable or the wireless link.")
FLAT = Text("The ECG is flat. Check the patient, then the electrodes and their cable.")
CLIPPING = Text("The ECG is clipping. Press the electrodes onto the skin, or lower the gain.")
HUM = Text("There is mains hum on the ECG. Check the reference electrode, and unplug chargers.")
NOISE = Text("The ECG is noisy. Ask the patient to lie still, and press the electrodes down.")
NO_BEATS = Caution(
    "No heartbeats were found in the ECG. Check the patient, the electrodes and the sample rate."
)
GAP_ADVICE = {"leads_off": LEADS_OFF, "flat": FLAT, "saturated": CLIPPING}


@dataclass(frozen=True)
class EcgQuality:
    """`unread` has the gaps, and the stretches in which a beat may be false or missing."""

    grade: Grade
    reasons: tuple[Text, ...]
    unread: tuple[Span, ...]


def judge(ecg: Signal, candidates: Candidates, pauses: Sequence[Span] = ()) -> EcgQuality:
    """Grade an ECG that `faults.mended` has been over. A pause is no fault of the signal."""
    valid_s = ecg.valid().sum() / ecg.rate_hz
    troubles = _gap_advice(ecg)
    if ecg.rate_hz < LOWEST_RATE_HZ:
        return EcgQuality("unusable", (TOO_SLOW,), ecg.gaps)
    if valid_s < SHORTEST_S - 1 / ecg.rate_hz:
        return EcgQuality("unusable", tuple(troubles or [TOO_SHORT]), ecg.gaps)

    beats_s = candidates.beats_s
    unread = (*ecg.gaps, *_doubted(ecg, candidates))
    read_share, longest_run_s = _readable(ecg, beats_s, unread)
    # As when an electrode comes off halfway: what went before is still a whole ECG.
    has_good_run = longest_run_s >= GOOD_RUN_S
    sure_s = candidates.times_s[_sure(candidates)]
    qrs_size, noise = _qrs_and_noise(ecg, sure_s) if len(sure_s) > 1 else (0.0, 0.0)
    # With no beat after it, a pause may as well be a loose electrode, so it lifts no grade.
    pauses_s = [p.end_s - p.start_s for p in pauses if len(beats_s) and p.end_s < beats_s[-1] + 0.2]
    unended = len(pauses_s) < len(pauses)
    dropped_s = dropped_beats_s(beats_s, unread) if noise <= NOISE_POOR * qrs_size else []
    if dropped_s and not pauses:
        troubles.append(pause_warning(max(dropped_s)))
    if read_share:
        read_share += sum(pauses_s) / valid_s
    if read_share < POOR_READ_SHARE and not has_good_run:
        return EcgQuality("unusable", _once([*troubles, *_why_unread(ecg, beats_s)]), unread)

    hum, patchy = faults.hum_size(ecg), read_share < GOOD_READ_SHARE
    spoiling = {
        TOO_SLOW: ecg.rate_hz < LOWEST_GOOD_RATE_HZ,
        CLIPPING: faults.clipped_share(ecg, beats_s) > CLIPPED_BEATS_SHARE,
        HUM: hum > HUM_POOR * qrs_size,
        NOISE: noise > NOISE_POOR * qrs_size or (patchy and not has_good_run),
    }
    mostly_gaps = valid_s < (1 - GAPS_POOR_SHARE) * ecg.duration_s and not has_good_run
    # The filters cope with moderate hum, but it tells of a loose electrode.
    named = spoiling | {
        HUM: hum > HUM_NAMED * qrs_size,
        NOISE: noise > NOISE_POOR * qrs_size or (patchy and not unended),
    }
    reasons = _once([*troubles, *(advice for advice, present in named.items() if present)])
    return EcgQuality("poor" if mostly_gaps or any(spoiling.values()) else "good", reasons, unread)


def _qrs_and_noise(ecg: Signal, beats_s: Times) -> tuple[float, float]:
    """The usual size of QRS, and the RMS by which a beat differs from its most like neighbour."""
    slow = _qrs_band(ecg)
    positions = (beats_s[:, None] - ecg.start_s) * RATE_HZ + np.arange(-12, 13)
    beats = np.interp(positions, np.arange(len(slow)), slow)
    differences = np.full((2 * 3, len(beats)), np.inf)
    for step in range(1, min(4, len(beats))):
        apart = np.std(beats[step:] - beats[:-step], axis=1) / np.sqrt(2)
        differences[2 * step - 2, step:], differences[2 * step - 1, :-step] = apart, apart
    return float(np.median(np.ptp(beats, axis=1))), float(np.median(differences.min(axis=0)))


def _gap_advice(ecg: Signal) -> list[Text]:
    """Name each kind of gap, the longest first, once together they are worth a nurse's notice."""
    lengths_s: dict[Text, float] = {}
    for gap in ecg.gaps:
        advice = GAP_ADVICE.get(gap.reason, LOST)
        lengths_s[advice] = lengths_s.get(advice, 0.0) + gap.end_s - gap.start_s
    if sum(lengths_s.values()) <= GAPS_NAMED_SHARE * ecg.duration_s:
        return []
    return sorted(lengths_s, key=lambda advice: -lengths_s[advice])


def _sure(candidates: Candidates) -> Mask:
    """Beats that the network is sure of, and likely ones that fall in step with those around."""
    sure = candidates.probabilities >= DOUBTFUL[1]
    likely = np.flatnonzero(candidates.probabilities >= LIKELY)
    if len(likely) > IN_STEP_BEATS:
        steps = np.abs(np.diff(np.log(np.diff(candidates.times_s[likely]))))
        usual_steps = ndimage.median_filter(steps, IN_STEP_BEATS, mode="mirror")
        sure[likely[1:-1]] |= (steps < 2 * IN_STEP) & (usual_steps < IN_STEP)
    return sure


def _doubted(ecg: Signal, candidates: Candidates) -> tuple[Span, ...]:
    """Between two sure beats that have a doubtful one, or an unlikely pause, between them."""
    sure = _sure(candidates)
    fences_s = np.r_[ecg.start_s, candidates.times_s[sure], ecg.end_s]
    doubts_s = candidates.times_s[~sure & (candidates.probabilities > DOUBTFUL[0])]
    valid_by = np.cumsum(ecg.valid().view(np.uint8), dtype=np.uint32)
    valid_by_s = valid_by[faults.around(ecg, fences_s, 0.0)[:, 0]] / ecg.rate_hz
    doubted = np.diff(valid_by_s) > LONGEST_INTERVAL_S
    doubted[np.searchsorted(fences_s[1:-1], doubts_s)] = True
    doubted[1:-1] |= doubted[:-2] & doubted[2:]  # noise can mimic a lone pair of beats
    return tuple(Span(a_s, b_s, "noise") for a_s, b_s in fences_s[runs_of(doubted)].tolist())


def _readable(ecg: Signal, beats_s: Times, unread: tuple[Span, ...]) -> tuple[float, float]:
    """Of the time outside gaps, the share between sure beats; and the longest run of such beats."""
    read_s = intervals_s(beats_s, unread)
    if not len(read_s):
        return 0.0, 0.0
    # Each unbroken stretch begins and ends within an interval, which cannot be read.
    stretches = spans_where(ecg.valid(), ecg.rate_hz, ecg.start_s, "valid")
    usual_s = float(np.median(read_s))
    readable_s = sum(max(span.end_s - span.start_s - 1.5 * usual_s, 0) for span in stretches)
    runs = spans_where(replace(ecg, gaps=unread).valid(), ecg.rate_hz, ecg.start_s, "read")
    return float(read_s.sum()) / max(readable_s, usual_s), max(r.end_s - r.start_s for r in runs)


def _qrs_band(ecg: Signal) -> Samples:
    return without_wander(resample(ecg.bridged(), ecg.rate_hz, RATE_HZ), RATE_HZ, 2.0)


def _why_unread(ecg: Signal, beats_s: Times) -> list[Text]:
    causes = {
        CLIPPING: faults.clipped_share(ecg, np.empty(0)) > CLIPPED_SAMPLES_SHARE,
        HUM: faults.hum_size(ecg) > 2 * ecg.samples[ecg.valid()].std(),
    }
    some_beats = len(beats_s) > ecg.duration_s / 2
    return [
        *(advice for advice, present in causes.items() if present),
        NOISE if some_beats else NO_BEATS,
    ]


def _once(reasons: list[Text]) -> tuple[Text, ...]:
    return tuple(dict.fromkeys(reasons))
