"""The reasons that a reassuring result must not hide."""

from __future__ import annotations

from collections.abc import Sequence

from hfscope.domain.report import Finding, RecordingReport
from hfscope.domain.text import Caution


def cautions_in(
    recordings: Sequence[RecordingReport], findings: Sequence[Finding]
) -> list[Caution]:
    reasons = [reason for recording in recordings for reason in recording.quality.reasons]
    reasons += [reason for finding in findings for reason in finding.reasons]
    return list(dict.fromkeys(reason for reason in reasons if isinstance(reason, Caution)))
