"""From the votes on every ECG of an exam to one finding for each label."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import expit, logit

from hfscope.analysis.ecg.findings.network import EcgOpinion, outputs_of
from hfscope.analysis.model_folder import Model
from hfscope.domain.report import Finding
from hfscope.domain.text import Text

WINDOWS_IN_AN_EPISODE = 6
FOR_ADULTS = Text("The ECG's findings are for adults, and were withheld.")
UNREADABLE = Text("The ECG's findings need five seconds of clear beats, and were withheld.")


def ecg_findings(opinions: Sequence[EcgOpinion], model: Model, child: bool) -> list[Finding]:
    """Atrial fibrillation comes and goes, so its worst minute decides. The others take the mean."""
    card, findings = model.card, []
    for label, (*_, threshold) in outputs_of(model).items():
        votes = [vote.probability for opinion in opinions for vote in opinion.of(label)]
        probability, positive, reasons = None, None, (FOR_ADULTS if child else UNREADABLE,)
        if votes:
            log_odds = logit(np.clip(votes, 1e-6, 1 - 1e-6))
            span = WINDOWS_IN_AN_EPISODE if label == "atrial_fibrillation" else len(votes)
            worst = sliding_window_view(log_odds, min(span, len(votes))).mean(axis=1).max()
            probability = float(expit(worst))
            positive = probability >= threshold
        findings.append(
            Finding(
                label,
                probability,
                positive,
                card.name,
                threshold,
                model.cautions if votes else reasons,
                card.taught_by,
                source="ecg",
            )
        )
    return findings
