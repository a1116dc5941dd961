"""PR and QTc, from the edges of the ECG's waves."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from hfscope.domain.report import EcgWave
from hfscope.domain.signal import Times

PR_RANGE_S, QT_RANGE_S = (0.06, 0.5), (0.2, 0.8)
LEAST_SHARE = 0.5  # of the beats


def pr_and_qtc_ms(
    waves: Sequence[EcgWave], rate_bpm: float | None, ectopic_s: Collection[float] = ()
) -> tuple[Times, Times]:
    """A value for each ordinary beat, or none unless most have one. QTc is Fridericia's."""
    prs_s, qts_s, beats, ectopic = [], [], 0, set(ectopic_s)
    for before, wave, after in zip((None, *waves), waves, (*waves[1:], None), strict=False):
        if wave.wave != "QRS" or wave.onset_s is None or wave.peak_s in ectopic:
            continue
        beats += 1
        if before and before.wave == "P" and before.onset_s is not None:
            prs_s.append(wave.onset_s - before.onset_s)
        if after and after.wave == "T" and after.offset_s is not None:
            qts_s.append(after.offset_s - wave.onset_s)

    def plausible_ms(values_s: list[float], low_s: float, high_s: float) -> Times:
        kept_s = [value_s for value_s in values_s if low_s <= value_s <= high_s]
        return 1000 * np.array(kept_s if len(kept_s) >= LEAST_SHARE * beats else [])

    qts_ms = plausible_ms(qts_s if rate_bpm else [], *QT_RANGE_S)
    return plausible_ms(prs_s, *PR_RANGE_S), qts_ms * ((rate_bpm or 60) / 60) ** (1 / 3)
