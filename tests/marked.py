"""Simulated exams with a report written from the simulator's truth, so no detector is involved."""

from dataclasses import replace

import numpy as np

from hfscope.acquisition.simulator.synthetic import synthetic_exam, synthetic_heart
from hfscope.analysis.decision.newborn_screen import screen
from hfscope.analysis.decision.triage import triage
from hfscope.domain.report import (
    EcgWave,
    Finding,
    HeartSound,
    Measurements,
    Quality,
    RecordingReport,
    Report,
    Vote,
)


def marked_exam(kind="normal", seconds=10, mode="adult", sites=None, flagged=(), **form):
    """`flagged` holds the (recording, cycle) of each vote for the finding."""
    exam = replace(synthetic_exam(kind, seconds, mode=mode, sites=sites), **form)
    heart = synthetic_heart(kind, seconds, mode=mode)
    whole = heart.s2_s + 0.1 < seconds
    r_s, onsets_s, s1_s, s2_s = (
        times[whole].tolist()
        for times in (heart.r_peaks_s, heart.qrs_onsets_s, heart.s1_s, heart.s2_s)
    )
    rate_bpm = 60 / float(np.median(np.diff(r_s)))
    emat_ms = 1000 * float(np.median(np.subtract(s1_s, onsets_s))) if mode == "adult" else None
    label = "murmur" if mode == "newborn" else "abnormal_heart_sound"
    marks = RecordingReport(
        None,
        seconds,
        rate_bpm,
        Quality("good", "good"),
        tuple(r_s),
        tuple(EcgWave("QRS", q, r, 2 * r - q) for q, r in zip(onsets_s, r_s, strict=True)),
        tuple(
            HeartSound(name, peak_s - 0.02, peak_s + 0.07, peak_s)
            for pair in zip(s1_s, s2_s, strict=True)
            for name, peak_s in zip(("S1", "S2"), pair, strict=True)
        ),
        Measurements(
            emat_ms=emat_ms,
            emat_percent=emat_ms and emat_ms * rate_bpm / 600,
            lvst_ms=1000 * float(np.median(np.subtract(s2_s, s1_s))),
            qrs_ms=2000 * (r_s[0] - onsets_s[0]),
            emat_calibrated=mode == "adult",
            rhythm="regular",
        ),
        "ecg",
    )
    recordings = tuple(
        replace(
            marks,
            site=recording.site,
            votes=tuple(
                Vote(label, r_s[n], r_s[n + 1], 0.6 + n / 1e4 + place / 10, True)
                if (place, n) in flagged
                else Vote(label, r_s[n], r_s[n + 1], 0.1, False)
                for n in range(len(r_s) - 1)
            ),
        )
        for place, recording in enumerate(exam.recordings)
    )
    findings = (Finding(label, 0.87 if flagged else 0.12, bool(flagged), "test-model", 0.5),)
    return exam, Report(
        recordings=recordings,
        findings=findings,
        triage=triage(exam, recordings, findings),
        screening=screen(exam, recordings, findings),
        mode=mode,
        simulated=exam.simulated,
        versions={"hfscope": "0.1.0", "test-model": "7"},
    )


def with_pause(ecg, last_beat_s, next_beat_s):
    """The ECG with a quiet trace in place of the beats between these two."""
    first, last = ecg.index(last_beat_s + 0.5), ecg.index(next_beat_s - 0.3)
    samples = ecg.samples.copy()
    samples[first:last] = np.linspace(samples[first], samples[last], last - first)
    samples[first:last] += np.random.default_rng(0).normal(0, 0.03 * samples.std(), last - first)
    return replace(ecg, samples=samples)
