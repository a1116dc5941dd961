import threading
from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from PyQt5.QtCore import Qt

from hfscope.acquisition.devices import DeviceChoice
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis import pipeline
from hfscope.domain.patient import Patient
from hfscope.gui.qt_language import switch_language
from hfscope.gui.style import apply_theme
from hfscope.records.archive.store import Archive
from tests.bedside import Bedside

SIMULATOR = DeviceChoice(simulated="normal")


@pytest.fixture(scope="session")
def themed(qapp):
    qapp.setAttribute(Qt.AA_DontUseNativeDialogs)  # which a test cannot answer
    apply_theme(qapp)


@pytest.fixture
def archive(tmp_path):
    return Archive(tmp_path / "archive")


@pytest.fixture
def launch(themed, qtbot, archive, monkeypatch):
    """Opens the window, on the simulator unless told otherwise. No click counts as a double one."""
    monkeypatch.setattr("hfscope.gui.actions.capture.DOUBLE_CLICK_S", 0)
    opened = []

    def launch(devices=SIMULATOR, archive=archive, language="en", **options):
        opened.append(Bedside(archive, devices, language=language, **options))
        return opened[-1]

    yield launch
    for bedside in opened:
        bedside.abandon()
    switch_language("en")
    for bedside in opened:
        bedside.check()


@pytest.fixture
def filed(archive):
    """Saves a simulated exam of a patient, and returns its folder."""

    def filed(name, patient_id="", days_ago=7, heart_rate_bpm=70, **form):
        exam = replace(
            synthetic_exam(seconds=5, heart_rate_bpm=heart_rate_bpm),
            patient=Patient(name, patient_id, age_years=60),
            started_at=datetime.now().astimezone() - timedelta(days=days_ago),
            **form,
        )
        return archive.save(exam, pipeline.analyze(exam))

    return filed


@pytest.fixture
def held_analysis(monkeypatch):
    """The real analysis, which does not begin on a recording until this event is set."""
    gate, analyze = threading.Event(), pipeline.analyze
    gate.reached = threading.Event()

    def held(exam, **options):
        if exam.recordings and exam.started_at:
            gate.reached.set()
            gate.wait(60)
        return analyze(exam, **options)

    monkeypatch.setattr(pipeline, "analyze", held)
    yield gate
    gate.set()


@pytest.fixture
def qtbot(qtbot, monkeypatch):
    """Holds each widget to the test's end. One collected while shown gets events half dead."""
    held, add = [], qtbot.addWidget

    def hold(widget, **options):
        held.append(widget)
        add(widget, **options)

    monkeypatch.setattr(qtbot, "addWidget", hold)
    return qtbot
