"""A report for people to read in a terminal: the result as a sentence, then its evidence."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

from hfscope.domain.report import Finding, RecordingReport, Report

WIDTH = 100


def report_text(report: Report) -> str:
    decision = report.screening or report.triage
    verdict = report.screening.outcome if report.screening else report.triage.level
    title = report.input or "Exam"
    lines = [f"{title}  (SIMULATED)" if report.simulated else title]
    lines.append(_wrapped(f"{verdict.replace('_', ' ').upper()}: {decision.summary}", "  "))
    lines += [_wrapped(reason, "  - ") for reason in decision.reasons]
    for number, recording in enumerate(report.recordings, start=1):
        lines.append(f"  Recording {number}: {', '.join(_heading(recording))}")
        lines += [f"    {name:<11} {value}" for name, value in _values(recording)]
        advice = [reason for reason in recording.quality.reasons if reason not in decision.reasons]
        lines += [_wrapped(reason, "    - ") for reason in advice]
    lines += [f"  {_finding(finding)}" for finding in report.findings]
    return "\n".join(lines)


def _wrapped(sentence: str, lead: str) -> str:
    return textwrap.fill(sentence, WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead))


def _heading(recording: RecordingReport) -> Iterator[str]:
    quality = recording.quality
    yield recording.site or "site unknown"
    yield f"{recording.duration_s:.1f} s"
    yield f"sound {quality.pcg}" if quality.pcg else "no sound"
    yield f"ECG {quality.ecg}" if quality.ecg else "no ECG"


def _values(recording: RecordingReport) -> Iterator[tuple[str, str]]:
    measured = recording.measurements
    source = "from the ECG" if recording.heart_rate_source == "ecg" else "from the sound"
    calibration = "" if measured.emat_calibrated else "uncalibrated"
    rows = (
        ("Heart rate", "heart_rate_bpm", "{:.0f} bpm", (source, measured.rhythm)),
        ("QRS", "qrs_ms", "{:.0f} ms", ("paced" if measured.paced else "",)),
        ("EMAT", "emat_ms", "{:.0f} ms", (calibration,)),
        ("%EMAT", "emat_percent", "{:.1f}", (calibration,)),
        ("LVST", "lvst_ms", "{:.0f} ms", ()),
        ("S3 strength", "s3_strength", "{:.1f}", ("present" if measured.s3_present else "",)),
        ("S4 strength", "s4_strength", "{:.1f}", ("present" if measured.s4_present else "",)),
    )
    for name, key, pattern, notes in rows:
        value = getattr(recording if key == "heart_rate_bpm" else measured, key)
        if value is not None:
            spread = f" (IQR {measured.spread[key]:.1f})" if key in measured.spread else ""
            yield name, ", ".join([pattern.format(value) + spread, *(n for n in notes if n)])
    oximetry = recording.oximetry
    if oximetry is not None and oximetry.spo2_percent is not None:
        note = "" if oximetry.calibrated else ", uncalibrated"
        yield "SpO2", f"{oximetry.spo2_percent:.0f}%{note}"
    elif oximetry is not None:
        yield "SpO2", " ".join(["withheld.", *oximetry.reasons])


def _finding(finding: Finding) -> str:
    name = finding.label.replace("_", " ").capitalize()
    if finding.probability is None:
        return f"{name}: withheld"
    words = ["yes" if finding.positive else "no", f"probability {finding.probability:.2f}"]
    if murmur := finding.murmur:
        place = murmur.loudest_site and f"loudest at the {murmur.loudest_site} site"
        words += [word for word in (murmur.loudness, murmur.timing, place) if word]
    return f"{name}: {', '.join(words)}"
