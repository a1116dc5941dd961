"""The clinician's, the nurse's and the researcher's jobs, each through the real window."""

import os
import shutil
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from PyQt5.QtCore import QPoint, Qt
from PyQt5.QtTest import QTest
from PyQt5.QtWidgets import QPushButton

import hfscope
from hfscope.acquisition.devices import DeviceChoice
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis import pipeline, progress
from hfscope.domain.exam import Review
from hfscope.domain.resources import SAMPLES_DIR
from hfscope.records.archive.store import Archive
from hfscope.training.examples import Example
from tests.bedside import click, naming, press, reveal, type_into, wait_until, words_of


def picture(widget, name):
    if folder := os.environ.get("HFSCOPE_PICTURES"):
        widget.grab().save(f"{folder}/window-{name}.png")


def test_the_clinician_is_alerted_live_and_in_the_result_and_the_list(launch):
    bedside = launch(DeviceChoice(simulated="ventricular-tachycardia"))
    live = bedside.main_layout.signals.live
    wait_until(lambda: "Get help now" in live.alert.text())
    picture(bedside.window, "live-alert")
    report = bedside.record(5)
    assert bedside.result.startswith("‼") and report.triage.level != "no_signs_found"
    click(bedside.main_layout.outcome.result.tiles.buttons["Rhythm"])
    assert bedside.main_layout.signals.review.time.cursor_s == report.alerts[0].start_s
    bedside.save()
    assert "ALERT" in bedside.listed(1)[0]
    picture(bedside.window, "alert")


def test_the_nurse_fills_the_form_while_it_records_and_saves_and_prints(launch, tmp_path):
    bedside = launch()
    bedside.start(5)
    type_into(bedside.form.name, "Łukasz Test")
    type_into(bedside.form.age, "78")
    for name, question in bedside.form.questions.items():
        click(reveal(question.buttons[name != "chronic_lung_disease"]))
    type_into(bedside.form.vitals["clinical.weight_kg"], "81,5")
    report = bedside.wait_for_report()
    assert (report.triage.level, report.triage.brest.lowest) == ("signs_of_heart_failure", 13)
    folder = bedside.save()
    assert str(folder) in words_of(bedside.main_layout.notice)
    assert {path.suffix for path in folder.iterdir()} == {".wav", ".csv", ".json"}
    assert hfscope.read(folder).clinical.weight_kg == 81.5
    type_into(bedside.main_layout.past.search, "lukasz")
    bedside.listed(1)
    picture(bedside.window, "saved")
    with bedside.answering(naming(tmp_path / "报告.pdf")):
        click(bedside.main_layout.outcome.pdf)
    assert (tmp_path / "报告.pdf").read_bytes().startswith(b"%PDF")


def test_an_exam_that_the_server_saves_appears_by_itself_with_its_note(launch, archive):
    bedside = launch(DeviceChoice())
    review = Review("doctor", datetime.now().astimezone(), "Seen <b>today</b>.")
    exam = replace(synthetic_exam(seconds=5), reviews=(review,))
    wait_until(bedside.main_layout.past.remark.isVisible)
    Archive(archive.root).save(exam)
    bedside.open_listed("Signed")
    bedside.wait_for_report()
    assert "Seen <b>today</b>." in bedside.result


def test_the_researcher_corrects_a_mark_which_training_then_gets(launch, tmp_path):
    study = tmp_path / "study"
    for name in ("gallop", "normal"):
        shutil.copytree(SAMPLES_DIR / name, study / name)
    before = hfscope.read(study / "normal")
    seen = {}

    def marks_s(bench):
        return bench.shown[1].recordings[0].r_peaks_s

    def double_tap(bench, time_s):
        bench.grab()
        lane = bench.review.strip.sheet().ecg
        point = QPoint(round(lane.x(time_s)), round(lane.rect.center().y()))
        viewport = bench.review.strip.viewport()
        QTest.mouseDClick(viewport, Qt.LeftButton, pos=point)
        QTest.mouseRelease(viewport, Qt.LeftButton, pos=point)

    def work(bench):
        bench.open_path(study)
        wait_until(lambda: bench.shown and "2 of 2" in bench.progress.text())
        bench.table.step(1)
        wait_until(lambda: bench.shown and bench.shown[0].exam_id == before.exam_id)
        seen["found"] = found_s = marks_s(bench)
        click(bench.edit)
        for count, time_s in ((1, found_s[1]), (2, found_s[2])):
            double_tap(bench, time_s)
            wait_until(lambda count=count: len(marks_s(bench)) == len(found_s) - count)
        click(bench.undo)
        wait_until(lambda: len(marks_s(bench)) == len(found_s) - 1)
        picture(bench, "workbench")
        click(bench.save)
        bench.tabs.setCurrentWidget(bench.stages)
        wait_until(bench.stages.curves)
        bench.reject()

    bedside = launch(DeviceChoice())
    with bedside.answering(work):
        click(bedside.main_layout.top.workbench)
    (taught,) = (Example(study / "normal", False, "one").read(with_ecg=True),)
    assert taught.corrections.r_peaks_s == pytest.approx(np.delete(seen["found"], 1))
    assert (taught.pcg, taught.ecg) == (before.recordings[0].pcg, before.recordings[0].ecg)


def test_a_long_analysis_shows_its_progress_and_can_be_cancelled(launch, monkeypatch):
    def endless(exam, **options):
        for _ in progress.steps(progress.WAVES, range(10**9 if exam.recordings else 0)):
            np.sort(np.arange(10**5))
        return analyze(exam, **options)

    analyze = pipeline.analyze
    bedside = launch(DeviceChoice())
    bedside.wait_for_report()
    monkeypatch.setattr(pipeline, "analyze", endless)
    ecg = synthetic_exam(seconds=100).recordings[0].ecg
    bedside.window.controller.begin(hfscope.Exam((hfscope.Recording(ecg=ecg),)), "file")
    panel = bedside.main_layout.outcome.result
    wait_until(lambda: progress.WAVES in bedside.result)
    assert [button.text() for button in panel.widget().findChildren(QPushButton)] == ["Cancel"]
    press(panel.widget(), "Cancel")
    wait_until(lambda: "cancelled" in bedside.result)
    assert bedside.session.exam.recordings[0].ecg == ecg
