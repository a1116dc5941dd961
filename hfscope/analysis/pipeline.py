"""Exam in, Report out."""

from __future__ import annotations

import os
from dataclasses import asdict, replace
from itertools import groupby

import numpy as np

from hfscope.analysis.classifiers.classifier import classify, load_classifier
from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.decision.alerts import find_alerts
from hfscope.analysis.decision.newborn_screen import screen
from hfscope.analysis.decision.triage import triage
from hfscope.analysis.ecg.findings.exam_findings import ecg_findings
from hfscope.analysis.ecg.findings.frontend import FRONTEND as ECG_FRONTEND
from hfscope.analysis.ecg.findings.network import MODEL as ECG_MODEL
from hfscope.analysis.ecg.findings.network import EcgOpinion, ask_network, outputs_of
from hfscope.analysis.ecg.ventricular import MODEL as RHYTHM_MODEL
from hfscope.analysis.lung_sound.findings import MODEL as LUNG_MODEL
from hfscope.analysis.lung_sound.findings import lung_findings
from hfscope.analysis.methods import CLASSIFIERS, Methods
from hfscope.analysis.model_folder import Model, load_model
from hfscope.analysis.readings import Reading, read_recordings
from hfscope.domain.exam import Exam, Mode, Recording, is_child
from hfscope.domain.report import Finding, Murmur, RecordingReport, Report, Vote
from hfscope.domain.signal import Signal
from hfscope.domain.version import VERSION

NEWBORN_MODEL = "murmur-net"

ModelChoice = str | os.PathLike[str] | None


def analyze(exam: Exam, *, model: ModelChoice = None, methods: Methods | None = None) -> Report:
    """Judge one exam: its alerts, marks, measurements, findings, and triage or newborn screen.

    Parameters
    ----------
    exam
        From `read`, or built by hand. A poor signal raises nothing: its findings are withheld.
    model
        A shipped model's name, or a folder from `hfscope train`. It takes the place of the default
        model that has its label, and joins the others. A damaged one raises `ModelError`.
    methods
        Another method for any step. `Methods.thesis()` is the chain of Qiu 2024.

    Examples
    --------
    >>> import hfscope
    >>> from hfscope.domain.resources import SAMPLES_DIR
    >>> report = hfscope.analyze(hfscope.read(SAMPLES_DIR / "normal"))
    >>> round(report.recordings[0].heart_rate_bpm), report.alerts
    (72, ())
    """
    methods = methods or Methods()
    models = choose_models(exam.mode, model, methods)
    readings = read_recordings(exam.recordings, methods)
    sounds = [reading.classifier_input(methods.denoiser) for reading in readings]
    findings, votes = _classify(sounds, [m for m in models if not reads_ecg(m)], methods.vote)
    on_ecg, opinions = _read_ecgs(exam, readings, [m for m in models if reads_ecg(m)])
    findings += on_ecg
    if any(lungs := [reading.lung for reading in readings]):
        models.append(load_model(LUNG_MODEL))
        on_lungs, marked = lung_findings(lungs, models[-1], is_child(exam))
        findings, votes = (
            (*findings, *on_lungs),
            [a + b for a, b in zip(votes, marked, strict=True)],
        )
    if any(reading.ecg for reading in readings):
        models.append(load_model(RHYTHM_MODEL))
    recordings = [
        reading.measured(exam.mode, cast, opinion)
        for reading, cast, opinion in zip(readings, votes, opinions, strict=True)
    ]
    report = Report(
        input=exam.source,
        recordings=tuple(recordings),
        findings=tuple(_with_phase(finding, recordings) for finding in findings),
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
        alerts=find_alerts(exam, report.recordings),
    )


def form_warning(exam: Exam) -> Report | None:
    """A failed oximetry or a high BNP needs no model, and must show when the analysis fails."""
    report = reassess(Report(mode=exam.mode, simulated=exam.simulated), exam)
    if screening := report.screening:
        urgent = screening.outcome == "refer" or screening.retest_due_at is not None
    else:
        urgent = report.triage.level == "signs_of_heart_failure"
    return report if urgent or report.alerts else None


def choose_models(
    mode: Mode, choice: ModelChoice = None, methods: Methods | None = None
) -> list[Model]:
    """The chosen one, then the defaults of other labels. An adult's model never judges a baby."""
    chosen = [] if choice is None else [load_choice(choice)]
    chosen = [model for model in chosen if mode == "adult" or model.card.label != "heart_failure"]
    adults = (*CLASSIFIERS[(methods or Methods()).classifier], ECG_MODEL)
    defaults = [load_model(name) for name in (adults if mode == "adult" else (NEWBORN_MODEL,))]
    return chosen + [d for d in defaults if all(d.card.label != c.card.label for c in chosen)]


def load_choice(choice: str | os.PathLike[str]) -> Model:
    """A model that a user may choose, with its card checked."""
    if reads_ecg(model := load_model(choice)):
        outputs_of(model)
        return model
    return load_classifier(choice).model


def reads_ecg(model: Model) -> bool:
    card = model.card
    return isinstance(card.input, dict) and card.input.get("frontend") == ECG_FRONTEND


def warm_up(mode: Mode = "adult", model: ModelChoice = None) -> None:
    """Load every model and design every filter now, so that the first exam does not wait."""
    times_s = np.arange(12_000) / 2000
    beats = np.exp(-(((times_s % 0.8 - 0.2) / 0.015) ** 2))
    recording = Recording(
        Signal(beats * np.sin(400 * times_s) / 2, 2000), Signal(beats, 2000, "mV")
    )
    analyze(Exam((recording,), mode=mode), model=model)


def _with_phase(finding: Finding, recordings: list[RecordingReport]) -> Finding:
    """The murmur network knows only systolic murmurs, so its timing yields to a measured phase."""
    measured = max(
        (r.measurements for r in recordings), key=lambda m: m.murmur_db or 0, default=None
    )
    if not (
        finding.positive and finding.source == "heart_sound" and measured and measured.murmur_phase
    ):
        return finding
    murmur = replace(finding.murmur or Murmur(), phase=measured.murmur_phase)
    return replace(
        finding, murmur=replace(murmur, timing=None) if murmur.phase == "diastolic" else murmur
    )


def _versions(models: list[Model]) -> dict[str, str]:
    """A ward may have given its model a name that is taken."""
    versions = {"hfscope": VERSION}
    for card in (model.card for model in models):
        versions[f"{card.name} ({card.label})" if card.name in versions else card.name] = (
            card.version
        )
    return versions


def _classify(
    sounds: list[ClassifierInput | None], models: list[Model], vote: str
) -> tuple[tuple[Finding, ...], list[tuple[Vote, ...]]]:
    """One finding for each label, and every label's votes for each recording."""
    with_sound = {index: each for index, each in enumerate(sounds) if each is not None}
    findings = []
    votes: list[tuple[Vote, ...]] = [()] * len(sounds)
    for _, alike in groupby(models, lambda model: model.card.label):
        first, *others = (model.folder for model in alike)
        finding, cast = classify(list(with_sound.values()), first, vote, others)
        findings.append(finding)
        for index, more in zip(with_sound, cast, strict=True):
            votes[index] += more
    return tuple(findings), votes


def _read_ecgs(
    exam: Exam, readings: list[Reading], models: list[Model]
) -> tuple[tuple[Finding, ...], list[EcgOpinion | None]]:
    """The models' findings, and their votes for each recording. A shared ECG votes once."""
    ecgs = {id(reading.ecg): reading.ecg for reading in readings if reading.ecg}
    findings: list[Finding] = []
    opinions = dict.fromkeys(ecgs, EcgOpinion())
    for model in models if ecgs else ():
        given = {key: ask_network(ecg, model) for key, ecg in ecgs.items() if not is_child(exam)}
        findings += ecg_findings(list(given.values()), model, is_child(exam))
        for key, new in given.items():
            opinions[key] = replace(new, votes=opinions[key].votes + new.votes)
    return tuple(findings), [opinions.get(id(reading.ecg)) for reading in readings]
