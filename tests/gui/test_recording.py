import subprocess
import sys
import textwrap
from datetime import timedelta

import numpy as np
import pytest
from PyQt5.QtCore import Qt

from hfscope.acquisition.devices import DeviceChoice
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.acquisition.streaming.recording_in_progress import RecordingInProgress
from hfscope.analysis import pipeline
from hfscope.gui.dialogs.unexpected import reporting_errors
from hfscope.gui.log import log_path, start_log
from hfscope.records.archive.exam_folder import read_exam, read_saved_report
from hfscope.records.archive.store import Archive
from tests.bedside import click, naming, pick, reveal, type_into, wait_until, words_of
from tests.rig import SerialBoard

BRIEFLY_S = 0.3


def test_one_click_gives_a_result_that_follows_the_bnp_as_it_is_typed(launch):
    bedside = launch()
    pick(bedside.main_layout.start_bar.length, 5)
    click(bedside.main_layout.start_bar.start)
    assert "s left" in bedside.main_layout.start_bar.start.text()
    report = bedside.wait_for_report()
    assert report.recordings[0].duration_s == pytest.approx(5, abs=0.05)
    assert "Simulated data" in bedside.result
    assert "Signs of heart failure" not in bedside.result

    type_into(bedside.form.peptide, "900")
    assert "Signs of heart failure" in bedside.result
    type_into(bedside.form.peptide, "")
    assert bedside.session.report == report
    bedside.main_layout.signals.setCurrentIndex(0)
    wait_until(lambda: bedside.main_layout.signals.live.heart_rate.text()[-1].isdigit())


def test_space_starts_and_stops_but_not_while_a_name_is_typed(launch):
    bedside = launch()
    bedside.wait_for_signal()
    type_into(bedside.form.name, "Test")
    bedside.key(Qt.Key_Space)
    assert bedside.form.name.text() == "Test "
    assert not bedside.session.recording

    pick(bedside.main_layout.start_bar.length, None)
    bedside.key(Qt.Key_Escape)
    bedside.key(Qt.Key_Space)
    wait_until(lambda: bedside.window.user_actions.capture.elapsed_s > BRIEFLY_S)
    type_into(bedside.form.history, "short of")
    bedside.key(Qt.Key_Space)
    assert bedside.session.recording
    bedside.key(Qt.Key_F5)
    assert bedside.session.exam.recordings
    assert bedside.session.exam.clinical.history == "short of"


def test_a_name_that_is_typed_with_no_field_chosen_starts_nothing(launch, monkeypatch):
    monkeypatch.setattr("hfscope.gui.window.TYPING_PAUSE_S", 600)
    bedside = launch()
    for key in (Qt.Key_J, Qt.Key_O, Qt.Key_Space):
        bedside.key(key)
    assert not bedside.session.recording


def test_space_presses_a_button_that_was_reached_with_tab(launch):
    bedside = launch()
    reveal(bedside.form.lvef).setFocus()
    bedside.key(Qt.Key_Tab)
    bedside.key(Qt.Key_Space)
    assert bedside.session.exam.clinical.paced
    assert not bedside.session.recording


def test_every_way_out_asks_before_an_unsaved_recording_is_dropped(launch, filed):
    folder = filed("Earlier Patient")
    bedside = launch()
    bedside.record(BRIEFLY_S)
    recorded, top = bedside.session.exam, bedside.main_layout.top
    ways = (
        lambda: click(top.new_patient),
        lambda: click(top.modes["newborn"]),
        lambda: click(bedside.main_layout.start_bar.start),
        lambda: bedside.open_listed("Earlier Patient"),
        lambda: bedside.drop(folder),
        bedside.window.close,
    )
    for way in ways:
        with bedside.answering("Cancel"):
            way()
        assert "not saved" in bedside.said[-1]
        assert bedside.session.exam == recorded
    assert bedside.window.isVisible()
    assert top.modes["adult"].isChecked()

    with bedside.answering("Discard"):
        bedside.window.close()
    assert bedside.archive.interrupted() == []
    assert len(bedside.archive.search()) == 1


def test_closing_during_a_recording_offers_to_save_it(launch):
    bedside = launch()
    bedside.start()
    wait_until(lambda: bedside.window.user_actions.capture.elapsed_s > BRIEFLY_S)
    with bedside.answering("Save"):
        bedside.window.close()
    (entry,) = bedside.archive.search()
    assert entry.duration_s >= BRIEFLY_S
    assert entry.level is not None


def test_a_late_analysis_never_shows_against_the_next_patient(launch, held_analysis):
    bedside = launch()
    bedside.record_only(BRIEFLY_S)
    wait_until(held_analysis.reached.is_set)
    assert "Analysing" in bedside.result
    with bedside.answering("Discard"):
        click(bedside.main_layout.top.new_patient)
    shown = []
    bedside.window.controller.analysed.connect(lambda: shown.append(bedside.session.report))
    held_analysis.set()
    wait_until(lambda: shown)
    assert [report.recordings for report in shown] == [()]


def test_saving_does_not_wait_for_the_analysis_and_the_report_follows(launch, held_analysis):
    bedside = launch()
    bedside.record_only(BRIEFLY_S)
    folder = bedside.save()
    assert read_saved_report(folder) is None
    held_analysis.set()
    bedside.wait_for_report()
    assert read_saved_report(folder)["triage"]["level"] == "cannot_assess"


def test_a_full_exam_is_led_site_by_site_and_a_retake_is_asked_about(launch):
    bedside = launch()
    pick(bedside.main_layout.start_bar.plan, "full")
    for name in ("Mitral", "Aortic", "Pulmonic"):
        assert bedside.main_layout.start_bar.start.text() == f"Start acquisition: {name}"
        assert bedside.main_layout.signals.is_live
        report = bedside.record(BRIEFLY_S)
    assert [r.site for r in report.recordings] == ["mitral", "aortic", "pulmonic"]
    before = bedside.session.exam.recordings

    click(bedside.main_layout.outcome.retake)
    assert "retake" in bedside.main_layout.outcome.guide.buttons["aortic"].text()
    click(bedside.main_layout.outcome.guide.buttons["aortic"])
    with bedside.answering("Retake"):
        bedside.record(BRIEFLY_S)
    same = [a == b for a, b in zip(before, bedside.session.exam.recordings, strict=True)]
    assert same == [True, False, True]


def test_a_retake_that_is_cut_short_replaces_nothing_unasked(launch, filed):
    folder = filed("Test Alpha", days_ago=0)
    bedside = launch()
    bedside.open_listed("Test Alpha")
    bedside.main_layout.signals.setCurrentIndex(0)
    click(bedside.main_layout.outcome.guide.buttons["mitral"])
    with bedside.answering("Same patient", "The earlier one"):
        bedside.record(BRIEFLY_S)
    assert bedside.session.exam == read_exam(folder)
    assert bedside.window.controller.journal is None


def test_a_double_click_on_start_does_not_stop_again(launch, monkeypatch):
    monkeypatch.setattr("hfscope.gui.actions.capture.DOUBLE_CLICK_S", 600)
    bedside = launch()
    bedside.start()
    click(bedside.main_layout.start_bar.start)
    assert bedside.session.recording


def test_a_stop_that_comes_just_too_late_does_not_record_the_next_site(launch, monkeypatch):
    bedside = launch()
    pick(bedside.main_layout.start_bar.plan, "full")
    bedside.record(BRIEFLY_S)
    monkeypatch.setattr("hfscope.gui.actions.capture.DOUBLE_CLICK_S", 600)
    click(bedside.main_layout.start_bar.start)
    assert not bedside.session.recording


def test_an_exam_that_was_left_alone_takes_no_further_site_unasked(launch):
    bedside = launch()
    pick(bedside.main_layout.start_bar.plan, "full")
    type_into(bedside.form.name, "Test Alpha")
    bedside.record(BRIEFLY_S)
    bedside.session.attended_at -= timedelta(minutes=11)
    with bedside.answering("Same patient"):
        bedside.record(BRIEFLY_S)
    assert "still Test Alpha" in bedside.said[-1]
    folder = bedside.save()
    bedside.session.attended_at -= timedelta(minutes=11)
    with bedside.answering("New patient"):
        bedside.start()
    assert (bedside.form.name.text(), bedside.session.site) == ("", "mitral")
    assert not bedside.session.recording
    assert [recording.site for recording in read_exam(folder).recordings] == ["mitral", "aortic"]


def test_an_unplugged_board_shows_keeps_its_recording_and_comes_back(launch):
    counts = synthetic_exam(seconds=5).recordings[0].ecg.samples
    with SerialBoard() as board:
        board.play(counts, 500)
        bedside = launch(DeviceChoice(port=board.port, ecg_rate_hz=500))
        bedside.start()
        wait_until(lambda: bedside.window.user_actions.capture.elapsed_s > 1)
        board.unplug()
        bedside.wait_for_report()
        assert bedside.session.exam.recordings[0].ecg.duration_s > 0.9
        assert "What was recorded is kept" in words_of(bedside.main_layout.notice)
        bedside.main_layout.signals.setCurrentIndex(0)
        assert board.port in words_of(bedside.main_layout.fault)

        board.plug()
        board.play(np.full(10, np.nan), 500)
        wait_until(lambda: "leads are off" in bedside.main_layout.signals.live.advice.text())
        wait_until(lambda: f"{board.port}: connected" in words_of(bedside.main_layout.device_line))


def test_start_with_an_absent_port_names_it_and_records_nothing(launch, tmp_path):
    bedside = launch(DeviceChoice(port=str(tmp_path / "ttyAbsent")))
    wait_until(bedside.main_layout.fault.isVisible)
    with bedside.answering("Close"):
        click(bedside.main_layout.start_bar.start)
    assert "ttyAbsent" in bedside.said[-1]
    assert not bedside.session.recording


def test_a_disk_that_takes_nothing_leaves_the_recording_for_another_place(launch, tmp_path):
    (tmp_path / "blocked").write_text("a file where the archive should be")
    (tmp_path / "stick").mkdir()
    bedside = launch(archive=Archive(tmp_path / "blocked" / "archive"))
    bedside.record(BRIEFLY_S)
    assert "in memory" in words_of(bedside.main_layout.notice)
    with bedside.answering("Cancel"):
        click(bedside.main_layout.outcome.save)
    assert bedside.session.unsaved
    with bedside.answering("Choose another place…", naming(tmp_path / "stick")):
        folder = bedside.save()
    assert folder.is_relative_to(tmp_path / "stick")
    assert read_exam(folder) == bedside.session.exam


def test_after_a_kill_the_next_start_offers_the_exam_with_its_name(launch, archive):
    script = f"""
        from hfscope.acquisition.devices import DeviceChoice
        from hfscope.gui.app import make_application
        from hfscope.records.archive.store import Archive
        from hfscope.records.archive.journal import read_journal
        from tests.bedside import Bedside, type_into, wait_until

        application = make_application()
        bedside = Bedside(Archive({str(archive.root)!r}), DeviceChoice(simulated="normal"))
        bedside.start()
        type_into(bedside.form.name, "Test Patient")
        folder = bedside.window.controller.journal.folder
        wait_until(lambda: read_journal(folder).patient.name)
        wait_until(lambda: any(r.duration_s > 1 for r in read_journal(folder).recordings))
        print("On disk, and still recording", flush=True)
        application.exec()
    """
    command = [sys.executable, "-c", textwrap.dedent(script)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline()
        process.kill()

    bedside = launch()
    with bedside.answering("Recover"):
        pass
    wait_until(lambda: bedside.session.saved)
    assert "Test Patient" in bedside.said[0]
    assert bedside.session.exam.simulated
    assert bedside.session.exam.recordings[0].duration_s > 1
    bedside.wait_for_report()
    assert archive.search("Test Patient")[0].level is not None
    assert archive.interrupted() == []


def test_an_unexpected_error_shows_a_dialog_keeps_the_recording_and_logs_no_name(
    launch, monkeypatch
):
    def broken(exam, **_):
        raise KeyError(exam.patient.name)

    start_log()
    bedside = launch()
    type_into(bedside.form.name, "Secret Name")
    bedside.start()
    wait_until(lambda: bedside.window.user_actions.capture.elapsed_s > BRIEFLY_S)
    with monkeypatch.context() as patch, reporting_errors(bedside.window):
        patch.setattr(pipeline, "analyze", broken)
        with bedside.answering("OK"):
            click(bedside.main_layout.start_bar.start)
    assert "recording is kept" in bedside.said[-1]
    assert "analysis failed" in bedside.result
    assert read_exam(bedside.save()).recordings
    logged = log_path().read_text(encoding="utf-8")
    assert "KeyError" in logged
    assert "Secret" not in logged


def test_an_unexpected_error_at_stop_leaves_the_samples_for_the_next_start(launch, monkeypatch):
    monkeypatch.setattr(RecordingInProgress, "finish", lambda _: 1 / 0)
    bedside = launch()
    with reporting_errors(bedside.window), bedside.answering("OK"):
        bedside.record_only(BRIEFLY_S)
    click(bedside.main_layout.top.new_patient)
    (entry,) = bedside.archive.interrupted()
    assert entry.duration_s >= BRIEFLY_S
