"""What a murmur model adds to its finding: where, when, how loud, or that it cannot judge."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from hfscope.domain.report import Finding, Murmur
from hfscope.domain.signal import Samples
from hfscope.domain.sites import Site
from hfscope.domain.text import Text

TIMINGS: tuple[Literal["early-systolic", "mid-systolic", "holosystolic"], ...] = (
    "early-systolic",
    "mid-systolic",
    "holosystolic",
)
# The columns of the network's second output.
ABNORMAL, UNJUDGED, LOUD, TIMING = 0, 1, 2, slice(3, 3 + len(TIMINGS))
TRAITS = TIMING.stop
# The card's settings.
UNJUDGED_ABOVE, LOUD_ABOVE = "unjudged_above", "loud_above"


@dataclass(frozen=True)
class SiteAnswer:
    site: Site | None
    log_odds: float
    traits: Samples


def unjudged_score(sites: Sequence[SiteAnswer]) -> float:
    return float(np.mean([site.traits[UNJUDGED] for site in sites]))


def loudest(sites: Sequence[SiteAnswer]) -> SiteAnswer:
    return max(sites, key=lambda site: site.log_odds + site.traits[LOUD])


def describe(finding: Finding, sites: Sequence[SiteAnswer], settings: Mapping[str, Any]) -> Finding:
    """A murmur that is heard stands. Its absence counts only in sound that could have shown it."""
    if finding.positive:
        best = loudest(sites)
        murmur = Murmur(
            best.site if len(sites) > 1 else None,
            TIMINGS[int(np.argmax(best.traits[TIMING]))],
            "loud" if best.traits[LOUD] > settings[LOUD_ABOVE] else "soft",
        )
        return replace(finding, murmur=murmur)
    if unjudged_score(sites) > settings[UNJUDGED_ABOVE]:
        reason = Text("The sound is too unclear to rule out a murmur. Record again in quiet.")
        return replace(finding, probability=None, positive=None, reasons=(reason, *finding.reasons))
    return finding
