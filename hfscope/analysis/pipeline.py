"""Exam in, Report out."""

from __future__ import annotations

import os
from dataclasses import asdict, replace

import numpy as np

from hfscope.analysis.classifiers.classifier import classify, default_models, load_classifier
from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.decision.newborn_screen import screen
from hfscope.analysis.decision.triage import triage
from hfscope.analysis.methods import Methods
from hfscope.analysis.model_folder import Model, load_model
from hfscope.analysis.readings import read_recordings
from hfscope.domain.exam import Exam, Mode, Recording
from hfscope.domain.report import Finding, Report, Vote
from hfscope.domain.signal import Signal
from hfscope.domain.version import VERSION

ModelChoice = str | os.PathLike[str] | None


def analyze(exam: Exam, *, model: ModelChoice = None, methods: Methods | None = None) -> Report:
    """Marks, measurements, findings, and the triage or the newborn screen.

    `model` is a shipped model's name or a model folder. It takes the place of the default model
    that has its label, and joins the others.
    """
    methods = methods or Methods()
    models = choose_models(exam.mode, model)
    readings = read_recordings(exam.recordings, methods)
    heard = [reading.classifier_input(methods.denoiser) for reading in readings]
    findings, votes = _classify(heard, models, methods.vote)
    recordings = [r.measured(exam.mode, cast) for r, cast in zip(readings, votes, strict=True)]
    report = Report(
        input=exam.source,
        recordings=tuple(recordings),
        findings=findings,
        mode=exam.mode,
        simulated=exam.simulated,
        versions=_versions(models),
        methods=asdict(methods),
    )
    return reassess(report, exam)


def reassess(report: Report, exam: Exam) -> Report:
    """The same report, decided again from the exam's form."""
    return replace(
        report,
        triage=triage(exam, report.recordings, report.findings),
        screening=screen(exam, report.recordings, report.findings),
    )


def choose_models(mode: Mode, choice: ModelChoice = None) -> list[Model]:
    """One model per label, the chosen one first. A ward's adult model never judges a newborn."""
    chosen = [] if choice is None else [load_classifier(choice).model]
    chosen = [model for model in chosen if mode == "adult" or model.card.label != "heart_failure"]
    defaults = [load_model(name) for name in default_models(mode)]
    return chosen + [d for d in defaults if all(d.card.label != c.card.label for c in chosen)]


def warm_up(mode: Mode = "adult", model: ModelChoice = None) -> None:
    """Load every model and design every filter now, so that the first exam does not wait."""
    times_s = np.arange(12_000) / 2000
    beats = np.exp(-(((times_s % 0.8 - 0.2) / 0.015) ** 2))
    recording = Recording(
        Signal(beats * np.sin(400 * times_s) / 2, 2000), Signal(beats, 2000, "mV")
    )
    analyze(Exam((recording,), mode=mode), model=model)


def _versions(models: list[Model]) -> dict[str, str]:
    """A ward may have given its model a name that is taken."""
    versions = {"hfscope": VERSION}
    for card in (model.card for model in models):
        versions[f"{card.name} ({card.label})" if card.name in versions else card.name] = (
            card.version
        )
    return versions


def _classify(
    heard: list[ClassifierInput | None], models: list[Model], vote: str
) -> tuple[tuple[Finding, ...], list[tuple[Vote, ...]]]:
    """One finding per model, and every model's votes per recording."""
    with_sound = {index: each for index, each in enumerate(heard) if each is not None}
    findings = []
    votes: list[tuple[Vote, ...]] = [()] * len(heard)
    for model in models:
        finding, cast = classify(list(with_sound.values()), model.folder, vote)
        findings.append(finding)
        for index, more in zip(with_sound, cast, strict=True):
            votes[index] += more
    return tuple(findings), votes
