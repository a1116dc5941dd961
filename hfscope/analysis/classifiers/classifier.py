"""A model's finding for an exam, and its vote on each cycle."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np
from scipy.special import expit, logit

from hfscope.analysis import progress
from hfscope.analysis.classifiers import murmur
from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.classifiers.frontends import FRONTENDS, Frontend
from hfscope.analysis.classifiers.votes import DEFAULT_RULE, RULES, fuse_sites
from hfscope.analysis.classifiers.windows import Window, clear_stretches
from hfscope.analysis.heart_sound.quality import CLEAR_BOUNDS_S
from hfscope.analysis.measurements.cycles import marked_cycles, namings
from hfscope.analysis.model_folder import (
    CARD_FILE,
    ONNX_FILE,
    Model,
    damaged,
    load_model,
)
from hfscope.domain.errors import ModelError
from hfscope.domain.labels import Label, labels_of
from hfscope.domain.report import Finding, Vote
from hfscope.domain.signal import Samples
from hfscope.domain.sites import SITE_NAMES, Site
from hfscope.domain.text import Caution, Text

OVERRULES_FROM = 0.9
WINDOWS_AT_ONCE = 8  # more would spill out of the processor's cache


@dataclass(frozen=True)
class Classifier:
    """A model whose card has been checked."""

    model: Model
    label: Label
    frontend: Frontend
    slope: float
    intercept: float
    threshold: float


@dataclass(frozen=True)
class _Answer:
    """For each window of one recording: calibrated log-odds, and a murmur model's traits."""

    windows: list[Window]
    log_odds: Samples
    traits: Samples


def load_classifier(name_or_folder: str | os.PathLike[str]) -> Classifier:
    model = load_model(name_or_folder)
    card = model.card
    if card.label not in labels_of("heart_sound"):
        raise ModelError(
            Text("The model {name} gives no finding. Choose a classifier.", name=card.name)
        )
    try:
        slope, intercept = map(float, card.settings["calibration"])
        threshold = float(cast(float, card.threshold))
        if not (0 < threshold < 1 and slope >= 0 and np.isfinite(slope + intercept)):
            raise ValueError("out of range")
        frontend = FRONTENDS[card.input["frontend"]]
    except (KeyError, TypeError, ValueError) as error:
        raise damaged(model.folder, CARD_FILE) from error
    return Classifier(model, card.label, frontend, slope, intercept, threshold)


def classify(
    heard: Sequence[ClassifierInput],
    model: str | os.PathLike[str],
    vote: str | None = None,
    beside: Sequence[str | os.PathLike[str]] = (),
) -> tuple[Finding, list[tuple[Vote, ...]]]:
    """One finding for the exam, and each recording's votes. `vote` is a name in votes.RULES.

    A model `beside` it overrules it by being sure, and surer, that the sound is abnormal. So a
    second model can never make an answer calmer.
    """
    # By windows and not by cycles, which halves what a second model costs.
    by_windows = [replace(one, r_peaks_s=np.empty(0)) for one in heard]
    answers = [_classify(heard, load_classifier(model), vote)]
    answers += [_classify(by_windows, load_classifier(each), vote) for each in beside]
    sure = (a for a in answers[1:] if (a[0].probability or 0) >= OVERRULES_FROM)
    finding, cast = max((answers[0], *sure), key=lambda answer: answer[0].probability or 0)
    return replace(finding, model=" + ".join(answer[0].model for answer in answers)), cast


def _classify(
    heard: Sequence[ClassifierInput], classifier: Classifier, vote: str | None
) -> tuple[Finding, list[tuple[Vote, ...]]]:
    card, threshold = classifier.model.card, classifier.threshold
    withheld = Finding(classifier.label, None, None, card.name, threshold, (), card.taught_by)
    answers, listened_to = _listen(classifier, heard)
    if not answers:
        reason = _why_unheard(classifier.frontend, heard)
        return replace(withheld, reasons=(reason,)), [() for _ in heard]

    by_site: dict[Site | int, list[_Answer]] = {}
    for index, answer in answers.items():  # takes of one site are one stretch of listening
        by_site.setdefault(heard[index].site or index, []).append(answer)
    sites = [
        murmur.SiteAnswer(
            site if isinstance(site, str) else None,
            RULES[vote or DEFAULT_RULE](np.concatenate([take.log_odds for take in takes])),
            np.concatenate([take.traits for take in takes]).mean(axis=0),
        )
        for site, takes in by_site.items()
    ]
    probability = float(expit(fuse_sites([site.log_odds for site in sites])))
    finding = replace(withheld, probability=probability, positive=probability >= threshold)
    if any((one.site or i) not in listened_to for i, one in enumerate(heard)):
        reason = Text("Not every site could be judged. The finding rests on the others.")
        finding = replace(finding, reasons=(reason,))
    finding = replace(finding, reasons=(*finding.reasons, *classifier.model.cautions))
    alone = [site for site in sites if site.log_odds >= logit(threshold)]
    if alone and not finding.positive:
        finding = replace(finding, reasons=(*finding.reasons, *map(_outvoted, alone)))
    if murmur.UNJUDGED_ABOVE in card.settings:
        finding = murmur.describe(finding, sites, card.settings)
    shown = answers if finding.probability is not None else {}
    return finding, [_votes(classifier, shown[i]) if i in shown else () for i in range(len(heard))]


def _outvoted(answer: murmur.SiteAnswer) -> Caution:
    return Caution(
        "One site by itself sounds abnormal ({site}, probability {p:.2f}). Listen there again.",
        site=SITE_NAMES[answer.site],
        p=float(expit(answer.log_odds)),
    )


def _listen(
    classifier: Classifier, heard: Sequence[ClassifierInput]
) -> tuple[dict[int, _Answer], set[Site | int]]:
    """Answers by recording, and the sites that went into them. An unnamed site is its number."""
    frontend = classifier.frontend
    plans = {
        index: plan
        for index, one in enumerate(heard)
        if one.usable and not (frontend.needs_ecg and len(one.r_peaks_s) == 0)
        if (plan := frontend.plan(one))
        if sum(end_s - start_s for start_s, end_s in clear_stretches(one)) >= CLEAR_BOUNDS_S[0]
    }
    if not (frontend.sites and plans):
        answers = {i: _safest_answer(classifier, heard[i], plan) for i, plan in plans.items()}
        return answers, {heard[i].site or i for i in plans}
    # Early fusion: the first site there is leads, and stands in for any that is missing.
    last_take = {heard[i].site: i for i in plans}
    lead = next((last_take[site] for site in frontend.sites if site in last_take), min(plans))
    together = [last_take.get(site, lead) for site in frontend.sites]
    answer = _answer(classifier, [(heard[i], plans[i]) for i in together])
    return {lead: answer}, {heard[i].site or i for i in together}


def _safest_answer(classifier: Classifier, heard: ClassifierInput, plan: list[Window]) -> _Answer:
    """The answer for the sound as it was marked, unless another naming is more clearly positive."""
    ways = namings(heard) if classifier.frontend.stacked else [heard]
    marked, *others = (_answer(classifier, [(one, plan)]) for one in ways)
    to_beat = max(marked.log_odds.mean(), logit(classifier.threshold))
    return next((other for other in others if other.log_odds.mean() > to_beat), marked)


def _answer(
    classifier: Classifier, together: list[tuple[ClassifierInput, list[Window]]]
) -> _Answer:
    frontend, model = classifier.frontend, classifier.model
    frames = [(frontend.frames(one), marked_cycles(one)) for one, _ in together]
    windows = together[0][1]
    outputs = []
    for first in progress.steps(progress.CYCLES, range(0, len(windows), WINDOWS_AT_ONCE)):
        turns = range(first, min(first + WINDOWS_AT_ONCE, len(windows)))
        cuts = []
        for (rows, cycles_s), (one, plan) in zip(frames, together, strict=True):
            spans_s = np.array([plan[turn % len(plan)].heard_s for turn in turns])
            cuts.append(frontend.cut(rows, (spans_s - one.sound.start_s).tolist(), cycles_s))
        batch = frontend.view(np.concatenate(cuts, axis=2))
        try:
            outputs.append(np.hstack(model.run(batch)))
        except Exception as error:  # ONNX Runtime's errors share no narrower base
            raise damaged(model.folder, ONNX_FILE) from error
    logits = np.concatenate(outputs)
    if not np.isfinite(logits).all():  # or NaN would compare as "negative"
        raise damaged(model.folder, ONNX_FILE)
    log_odds = classifier.slope * (logits[:, 1] - logits[:, 0]) + classifier.intercept
    return _Answer(windows, log_odds, logits[:, 2:])


def _votes(classifier: Classifier, answer: _Answer) -> tuple[Vote, ...]:
    return tuple(
        Vote(classifier.label, *window.voted_s, probability, probability >= classifier.threshold)
        for window, probability in zip(answer.windows, expit(answer.log_odds).tolist(), strict=True)
    )


def _why_unheard(frontend: Frontend, heard: Sequence[ClassifierInput]) -> Text:
    if not any(one.usable for one in heard):
        return Text("There is no heart sound good enough to judge.")
    if frontend.needs_ecg and not any(len(one.r_peaks_s) for one in heard):
        return Text("This model needs a good ECG beside the sound.")
    return Text("No unbroken stretch of heart sound is long enough. Record again, for longer.")
