"""Write what this release promises to later ones: `python -m tests.promises.freeze NAME`.

The files go to `fixtures/NAME`, which is never written again. Every signal is simulated.
"""

import hashlib
import json
import os
import shutil
import sys
import tempfile
from contextlib import chdir
from dataclasses import fields, is_dataclass, replace
from datetime import datetime, timedelta, timezone
from pathlib import Path
from unittest import mock

import numpy as np

import hfscope
from hfscope import Clinical, Newborn, OximetryRound, Patient, Peptide, Profile, Signal, Span
from hfscope.acquisition.devices import DeviceChoice
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.classifiers.frontends import FRONTENDS
from hfscope.analysis.measurements.cycles import marked_cycles
from hfscope.analysis.model_folder import Card
from hfscope.domain.exam import Chunk
from hfscope.domain.report import HeartSound
from hfscope.records.archive.store import Archive
from hfscope.records.dicom.destination import Destination, save_destination
from hfscope.records.settings import save_profile, save_settings
from tests.promises.surface import run, surface

FIXTURES = Path(__file__).parent / "fixtures"
MORNING = datetime(2026, 3, 4, 9, 30, 15, tzinfo=timezone(timedelta(hours=8)))
PROFILE = Profile("ward", ((200.0, 0.0), (900.0, 6.5)), 50.0, True, 12.5, 500.0, 1365.3, True)
DEVICES = DeviceChoice("COM3", 57600, 250.0, "USB Audio", 2, profile="ward")
DESTINATION = Destination("127.0.0.1", 11112, "WARD", "BEDSIDE", tls=True)


def freeze(folder):
    """`folder` becomes a user's hfscope folder, with the facts and expected values beside it."""
    folder.mkdir(parents=True)
    with (
        mock.patch.dict(os.environ, HFSCOPE_HOME=str(folder), LOGNAME="ward"),
        tempfile.TemporaryDirectory() as scratch,
        chdir(folder),
    ):
        exams = _archive(Archive())
        save_profile(PROFILE)
        save_destination(DESTINATION)
        save_settings(language="zh_CN", mode="adult", length_s=30, devices=DEVICES.to_dict())
        _model(folder / "model")
        saved = [path for path in exams if "exams" in path.parts]
        run("analyze", *(path.as_posix() for path in saved), "--csv", "batch.csv")
        outputs = {name: frontend_output(name) for name in FRONTENDS}
        np.savez_compressed("frontends.npz", **outputs)
        expected = {
            "exams": {path.as_posix(): plain(hfscope.read(path)) for path in exams},
            "entries": [plain(entry) for entry in Archive().search()],
        }
        copy = shutil.copytree(folder / "archive", Path(scratch, "archive"))
        shutil.rmtree(copy / "recording")
        for name, content in ("expected", expected), ("surface", surface(copy, Path(scratch))):
            text = json.dumps(content, indent=1, ensure_ascii=False) + "\n"
            Path(f"{name}.json").write_text(text, encoding="utf-8")
    for lock in folder.rglob("*.lock"):
        lock.unlink()


def plain(value):
    """JSON values, made without the product's own encoder. Samples become their checksum."""
    if is_dataclass(value):
        names = (f.name for f in fields(value) if f.name not in ("source", "path"))
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    if isinstance(value, np.ndarray):
        return hashlib.sha256((value + np.float32(0)).astype("<f4").tobytes()).hexdigest()
    return value.isoformat() if isinstance(value, datetime) else value


def frontend_output(name):
    """The network's input for the first window of a sound that no other code has a part in."""
    times_s = np.arange(12_000) / 2000
    phase_s = times_s % 0.8
    hiss = np.random.RandomState(0).standard_normal(len(times_s))
    s1, s2, murmur, r_wave = (
        np.exp(-(((phase_s - at_s) / width_s) ** 2))
        for at_s, width_s in ((0.2, 0.02), (0.5, 0.015), (0.35, 0.06), (0.15, 0.01))
    )
    sound = s1 * np.sin(300 * times_s) + s2 * np.sin(500 * times_s) + (murmur / 8 + 0.01) * hiss
    beats_s = np.arange(7) * 0.8
    sounds = tuple(
        HeartSound(kind, beat_s + at_s - 0.05, beat_s + at_s + 0.05, beat_s + at_s)
        for beat_s in beats_s
        for kind, at_s in (("S1", 0.2), ("S2", 0.5))
    )
    ecg = Signal(r_wave[::4], 500, "mV")
    given = ClassifierInput(Signal(sound, 2000), r_peaks_s=beats_s + 0.15, sounds=sounds, ecg=ecg)
    frontend = FRONTENDS[name]
    spans_s = [frontend.plan(given)[0].heard_s]
    window = frontend.cut(frontend.frames(given), spans_s, marked_cycles(given))
    return frontend.view(np.tile(window, len(frontend.sites) or 1)).astype(np.float32)


def _exam(number, kind, seconds, **options):
    return replace(
        synthetic_exam(kind, seconds, **options),
        patient=Patient(f"测试 Patient {number}", f"00{number}"),
        started_at=MORNING + timedelta(hours=number),
        exam_id=f"{number:032}",
    )


def _archive(archive):
    """Returns each exam's folder, from the current one."""
    adult = _exam(1, "gallop", 8)
    (recording,) = adult.recordings
    gaps = (Span(0.0, 0.1, "leads_off"), Span(7.9, 8.0, "lost"))
    recording = replace(
        recording, ecg=replace(recording.ecg, gaps=gaps), profile=PROFILE, cut_short=True
    )
    peptide = Peptide("NT-proBNP", 35000.0, "ng/L", ">")
    form = Clinical(peptide, 38.0, "高血压\nsecond line", "by ambulance", "heart_failure", True)
    adult = replace(adult, recordings=(recording,), clinical=form)
    archive.save(adult)
    corrected = replace(adult, patient=replace(adult.patient, sex="female", age_years=67.5))

    three_sites = _exam(2, "murmur", 6, sites=("mitral", "aortic", "pulmonic"))
    baby = _exam(3, "normal", 6, mode="newborn", sites=("pulmonic", "mitral"))
    rounds = (OximetryRound(baby.started_at, 97.0, 93.0, True, True, True),)
    baby = replace(baby, newborn=Newborn(30.0, 39.5, 3200.0, "M-7", rounds))
    paths = [archive.save(exam, hfscope.analyze(exam)) for exam in (corrected, three_sites, baby)]
    paths.append(archive.delete(archive.save(_exam(4, "normal", 0.2))))

    interrupted = _exam(5, "normal", 1, sites=("mitral", "aortic"))
    done, under_way = interrupted.recordings
    journal = archive.journal(replace(interrupted, recordings=(done,)))
    for start_s in (0.0, 0.25, 0.75):  # one piece never arrived
        journal.append(
            [
                Chunk(0, role, "aortic", PROFILE, s.index(start_s), s.cut(start_s, start_s + 0.25))
                for role, s in under_way.signals.items()
            ]
        )
    journal.close()
    return [path.relative_to(archive.root.parent) for path in (*paths, journal.folder)]


def _model(folder):
    """A ward's model, as small as one can be. Its log-odds are 1 whatever it hears."""
    import torch

    from hfscope.training.export import export

    network = torch.nn.Sequential(
        torch.nn.AdaptiveAvgPool2d(1), torch.nn.Flatten(), torch.nn.Linear(3, 2)
    )
    torch.nn.init.zeros_(network[2].weight)
    network[2].bias.data = torch.tensor([0.0, 1.0])
    card = Card(
        name="ward",
        label="heart_failure",
        network="constant",
        input={"frontend": "mfcc-image"},
        training_data=["None"],
        command="python -m tests.promises.freeze",
        limits=["It is a constant, made for a test."],
        scores={"test": [{"auc": 0.5}]},
        threshold=0.6,
        settings={"calibration": [2.0, -1.0]},
        taught_by="lvef",
    )
    export(network, [frontend_output("mfcc-image")], folder, card)


if __name__ == "__main__":
    freeze(FIXTURES.absolute() / sys.argv[1])
