"""A report for people to read in a terminal, in the window's order and words."""

from __future__ import annotations

import textwrap

from hfscope.domain.report import Report
from hfscope.reporting import wording

WIDTH = 100


def report_text(report: Report) -> str:
    verdict = wording.level_name(wording.level_of(report)).upper()
    title = report.input or "Exam"
    lines = [f"{title}  (SIMULATED)" if report.simulated else title]
    lines += [_wrapped(alert, "  ALERT: ") for alert in wording.alert_lines(report)]
    lines.append(_wrapped(f"{verdict}: {(report.screening or report.triage).summary}", "  "))
    lines.append(_wrapped(wording.next_step(report), "  "))
    for group, reasons in wording.grouped_reasons(report).items():
        lines += [f"  {group}:", *(_wrapped(reason, "    - ") for reason in reasons)]
    for number, recording in enumerate(report.recordings, start=1):
        lines.append(f"  Recording {number}: {wording.recording_line(recording)}")
        for name, value, spread in wording.detail_rows(recording, report.mode):
            lines.append(f"    {name:<20} {value}" + (f" ({spread})" if spread else ""))
        withheld = recording.oximetry.reasons if recording.oximetry else ()
        lines += [_wrapped(reason, "    - ") for reason in withheld]
    lines += [f"  {wording.finding_line(finding)}" for finding in report.findings]
    return "\n".join(filter(None, lines))


def _wrapped(sentence: str, lead: str) -> str:
    return textwrap.fill(sentence, WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead))
