from datetime import timedelta

import pytest
from PyQt5.QtCore import QDateTime, Qt

from hfscope.acquisition.devices import DeviceChoice
from hfscope.records.archive.exam_folder import read_exam
from hfscope.records.settings import save_settings
from tests.bedside import click, pick, press, type_into, wait_until, words_of
from tests.rig import SoundServer


def round_of(hand, foot, minutes_ago=0):
    def answer(dialog):
        type_into(dialog.hand, str(hand))
        type_into(dialog.foot, str(foot))
        if minutes_ago:
            dialog.time.setDateTime(QDateTime.currentDateTime().addSecs(-60 * minutes_ago))
        click(dialog.add)
        assert "room air" in words_of(dialog)
        dialog.air.choose(True)
        click(dialog.add)

    return answer


def test_the_switch_brings_five_traces_spo2_and_the_newborn_form(launch):
    bedside = launch()
    click(bedside.main_layout.top.modes["newborn"])
    live = bedside.main_layout.signals.live
    wait_until(lambda: live.spo2.text().endswith("%"))
    wait_until(lambda: len(live.traces.lanes) == 6)
    names = {lane.name for lane in live.traces.lanes}
    assert names == {"ECG", "Aortic", "Pulmonic", "Tricuspid", "Mitral", "Pulse wave"}
    assert not hasattr(bedside.form, "peptide")
    type_into(bedside.form.age, "2")
    pick(bedside.form.age_unit, 24)
    assert bedside.session.exam.newborn.age_hours == 48

    report = bedside.record(0.3)
    assert len(report.recordings) == 4
    assert "EMAT" not in bedside.result

    def from_the_sensor(dialog):
        for reader, field in zip(dialog.from_sensor, (dialog.hand, dialog.foot), strict=True):
            wait_until(lambda reader=reader, field=field: click(reader) or field.text())
        dialog.air.choose(True)
        click(dialog.add)

    with bedside.answering(from_the_sensor):
        click(bedside.main_layout.start_bar.oximetry)
    (taken,) = read_exam(bedside.session.path).newborn.oximetry
    assert taken.foot_percent > 90
    assert not (taken.right_hand_calibrated or taken.foot_calibrated)


def test_a_pending_retest_survives_a_restart_and_ends_with_its_second_round(launch):
    bedside = launch(DeviceChoice(), mode="newborn")
    type_into(bedside.form.name, "Test Baby")
    bedside.wait_for_report()
    with bedside.answering(round_of(97, 93, minutes_ago=70)):
        click(bedside.main_layout.start_bar.oximetry)
    first_at = bedside.session.exam.newborn.oximetry[0].taken_at
    assert bedside.window.close()
    bedside.abandon()

    bedside = launch(DeviceChoice(), mode="adult")
    wait_until(bedside.main_layout.retests.isVisible)
    assert "Test Baby: oximetry retest is due now" in words_of(bedside.main_layout.retests)
    assert f"{first_at + timedelta(hours=1):%H:%M}" in words_of(bedside.main_layout.retests)
    click(bedside.main_layout.retests.button)
    bedside.wait_for_report()
    with bedside.answering(round_of(97, 92)):
        click(bedside.main_layout.start_bar.oximetry)
    assert "prompt clinical assessment" in bedside.result
    wait_until(bedside.main_layout.retests.isHidden)
    assert bedside.archive.search()[0].outcome == "refer"


@pytest.mark.parametrize(
    ("known_by", "first", "second"),
    [("patient_id", 93, 93), ("mother_id", 93, 93), ("name", 85, 97)],
)
def test_a_later_round_is_led_back_to_the_exam_of_the_first(launch, known_by, first, second):
    bedside = launch(DeviceChoice(), mode="newborn")
    type_into(getattr(bedside.form, known_by), "B-1")
    bedside.wait_for_report()
    with bedside.answering(round_of(97, first, minutes_ago=70)):
        click(bedside.main_layout.start_bar.oximetry)
    click(bedside.main_layout.top.new_patient)
    type_into(getattr(bedside.form, known_by), "B-1")
    with bedside.answering("Open the exam", round_of(second, second)):
        click(bedside.main_layout.start_bar.oximetry)
    assert bedside.wait_for_report().screening.outcome == "refer"
    assert [entry.outcome for entry in bedside.archive.search()] == ["refer"]


def test_a_baby_known_by_its_mother_is_named_so_and_not_handed_to_the_next_mother(launch):
    bedside = launch(DeviceChoice(), mode="newborn")
    type_into(bedside.form.mother_id, "M-1")
    with bedside.answering(round_of(98, 98)):
        click(bedside.main_layout.start_bar.oximetry)
    assert bedside.main_layout.outcome.whose.text() == "Baby of M-1"
    wait_until(lambda: bedside.main_layout.past.list.findItems("Baby of M-1", Qt.MatchContains))
    type_into(bedside.form.mother_id, "M-2")
    with bedside.answering(round_of(97, 97), "Back to the form"):
        click(bedside.main_layout.start_bar.oximetry)
    saved = read_exam(bedside.session.path).newborn
    assert (saved.mother_id, len(saved.oximetry)) == ("M-1", 1)


def test_recording_again_keeps_a_failed_round_and_another_baby_starts_blank(launch):
    bedside = launch(mode="newborn")
    type_into(bedside.form.name, "Test Baby")
    with bedside.answering(round_of(85, 85)):
        click(bedside.main_layout.start_bar.oximetry)
    bedside.record(0.3)
    with bedside.answering("Same baby: retake"):
        assert bedside.record(0.3).screening.outcome == "refer"
    with bedside.answering("Another baby", "Save"):
        assert bedside.record(0.3).screening.outcome == "incomplete"
    assert bedside.form.name.text() == ""


def test_a_failed_oximetry_shows_and_is_saved_although_the_model_is_gone(launch, tmp_path):
    save_settings(model=str(tmp_path / "moved"))
    bedside = launch(DeviceChoice(), mode="newborn")
    wait_until(lambda: bedside.session.failure)
    with bedside.answering(round_of(85, 85)):
        click(bedside.main_layout.start_bar.oximetry)
    assert "prompt clinical assessment" in bedside.result
    assert "There is no model" in bedside.result
    assert bedside.archive.search()[0].outcome == "refer"


def test_a_mistyped_round_can_be_removed_and_the_log_keeps_it(launch):
    bedside = launch(DeviceChoice(), mode="newborn")
    bedside.wait_for_report()
    with bedside.answering(round_of(99, 19)):
        click(bedside.main_layout.start_bar.oximetry)
    with bedside.answering(lambda dialog: press(dialog, "Remove the last round"), "Remove"):
        click(bedside.main_layout.start_bar.oximetry)
    assert read_exam(bedside.session.path).newborn.oximetry == ()
    (change,) = bedside.archive.changes(bedside.session.path)
    assert change.before[0]["foot_percent"] == 19


def test_listening_follows_the_volume_and_ends_with_the_live_view(launch):
    with SoundServer():
        bedside = launch(mode="newborn")
        live = bedside.main_layout.signals.live
        wait_until(lambda: live.channel.count() == 4)
        pick(live.channel, 3)
        click(live.listen)
        monitor = bedside.window.connection.monitor
        wait_until(lambda: monitor.listening)
        live.volume.setValue(20)
        assert monitor.volume == 0.2
        bedside.record(0.3)
        assert not monitor.listening


@pytest.mark.parametrize(("first", "second"), [(93, 93), (85, 97)])
def test_a_baby_named_after_its_round_still_has_the_earlier_round_counted(launch, first, second):
    bedside = launch(DeviceChoice(), mode="newborn")
    type_into(bedside.form.patient_id, "B-1")
    bedside.wait_for_report()
    with bedside.answering(round_of(97, first, minutes_ago=70)):
        click(bedside.main_layout.start_bar.oximetry)
    click(bedside.main_layout.top.new_patient)
    bedside.wait_for_report()
    with bedside.answering(round_of(second, second)):
        click(bedside.main_layout.start_bar.oximetry)
    type_into(bedside.form.patient_id, "B-1")
    with bedside.answering("Count both"):
        click(bedside.main_layout.outcome.save)
    saved = [(entry.outcome, entry.retest_due_at) for entry in bedside.archive.search()]
    assert saved == [("refer", None)] * 2


@pytest.mark.parametrize(("name", "answers"), [("Twin A", ["Count both"]), ("Twin B", [])])
def test_a_round_in_another_exam_never_passes_the_earlier_one(launch, name, answers):
    bedside = launch(DeviceChoice(), mode="newborn")
    type_into(bedside.form.name, "Twin A")
    type_into(bedside.form.mother_id, "M-1")
    with bedside.answering(round_of(97, 92, minutes_ago=70)):
        click(bedside.main_layout.start_bar.oximetry)
    first = bedside.session.path
    click(bedside.main_layout.top.new_patient)
    with bedside.answering(round_of(98, 98)):
        click(bedside.main_layout.start_bar.oximetry)
    type_into(bedside.form.name, name)
    type_into(bedside.form.mother_id, "M-1")
    with bedside.answering(*answers):
        click(bedside.main_layout.outcome.save)
    assert bedside.session.saved
    assert len(bedside.session.exam.newborn.oximetry) == 1 + len(answers)
    assert len(read_exam(first).newborn.oximetry) == 1
