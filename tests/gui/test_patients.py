import shutil
from dataclasses import replace

import pytest
from PyQt5.QtCore import Qt
from PyQt5.QtTest import QTest
from PyQt5.QtWidgets import QLabel

from hfscope.domain.patient import Clinical, Patient, Peptide
from hfscope.records.archive.exam_folder import read_exam, read_saved_report
from tests.bedside import click, naming, pick, press, type_into, wait_until, words_of


def test_search_finds_an_exam_by_name_or_id_and_one_click_opens_it(launch, filed):
    filed("Test Alpha", "A-1", heart_rate_bpm=60)
    filed("测试患者", "B-2", heart_rate_bpm=90)
    bedside = launch()
    bedside.listed(2)
    type_into(bedside.main_layout.past.search, "nobody")
    bedside.listed(0)
    for typed in ("b-2", "测试"):
        type_into(bedside.main_layout.past.search, typed)
        assert "测试患者" in bedside.listed(1)[0]
    bedside.open_listed("测试患者")
    assert bedside.wait_for_report().recordings[0].heart_rate_bpm == pytest.approx(90, abs=3)
    assert bedside.form.patient_id.text() == "B-2"
    assert not bedside.session.unsaved


def test_a_new_patient_clears_every_field(launch, filed):
    filed(
        "Test Alpha", "A-1", clinical=Clinical(Peptide("BNP", 900), 30, "h", "r", "heart_failure")
    )
    bedside = launch()
    bedside.open_listed("Test Alpha")
    assert bedside.form.peptide.text() == "900"
    click(bedside.main_layout.top.new_patient)
    form = bedside.form
    assert [f.text() for f in (form.name, form.age, form.peptide, form.lvef, form.reason)] == [
        ""
    ] * 5
    assert (bedside.session.exam.patient, bedside.session.exam.clinical) == (Patient(), Clinical())
    assert "heart failure" not in bedside.result.lower()


def test_a_corrected_form_is_saved_with_its_new_triage_and_logged(launch, filed):
    folder = filed("Test Alpha")
    bedside = launch()
    bedside.open_listed("Test Alpha")
    bedside.wait_for_report()
    pick(bedside.form.peptide_kind, "NT-proBNP")
    type_into(bedside.form.peptide, ">35000")
    assert bedside.save() == folder
    assert read_exam(folder).clinical.peptide == Peptide("NT-proBNP", 35000, "pg/mL", ">")
    assert read_saved_report(folder)["triage"]["level"] == "signs_of_heart_failure"

    def read_log(dialog):
        assert dialog.table.item(0, 4).text() == "NT-proBNP >35000 pg/mL"
        press(dialog, "Close")

    with bedside.answering(read_log):
        bedside.main_layout.changes.trigger()


def test_a_value_that_cannot_be_read_is_named_counts_as_blank_and_stops_saving(launch, filed):
    filed("Test Alpha", clinical=Clinical(Peptide("BNP", 20)))
    bedside = launch()
    bedside.open_listed("Test Alpha")
    type_into(bedside.form.peptide, "9oo")
    assert bedside.session.exam.clinical.peptide is None
    wait_until(lambda: "9oo" in bedside.form.complaint.text())
    with bedside.answering("OK"):
        click(bedside.main_layout.outcome.save)
    assert bedside.session.unsaved


def test_typing_cannot_rename_a_saved_exam_but_moving_it_can(launch, filed):
    folder = filed("Test Alpha", "A-1")
    filed("Test Beta", "B-2")
    bedside = launch()
    bedside.open_listed("Test Alpha")
    type_into(bedside.form.name, "Somebody Else")
    assert bedside.session.exam.patient.name == "Test Alpha"
    assert not bedside.session.recording
    assert "New patient" in bedside.form.complaint.text()

    def move(dialog):
        type_into(dialog.search, "beta")
        wait_until(lambda: dialog.patients.count() == 1)
        dialog.patients.setCurrentRow(0)
        click(dialog.save)

    with bedside.answering(move):
        bedside.main_layout.correct.trigger()
    assert bedside.form.name.text() == read_exam(folder).patient.name == "Test Beta"
    logged = {(c.before, c.after) for c in bedside.archive.changes(folder)}
    assert logged == {("Test Alpha", "Test Beta"), ("A-1", "B-2")}


def test_an_id_that_belongs_to_another_name_is_warned_of_twice(launch, filed):
    filed("Test Alpha", "A-1")
    bedside = launch()
    bedside.record(0.3)
    type_into(bedside.form.name, "Test Beta")
    type_into(bedside.form.patient_id, "A-1")
    wait_until(lambda: "Test Alpha" in bedside.main_layout.patient.id_warning.text())
    with bedside.answering("Back to the form"):
        click(bedside.main_layout.outcome.save)
    assert bedside.session.unsaved
    click(bedside.main_layout.patient.use_name)
    assert read_exam(bedside.save()).patient.name == "Test Alpha"


@pytest.mark.parametrize("named_first", [True, False])
def test_the_next_patients_name_does_not_take_over_an_unsaved_recording(launch, named_first):
    bedside = launch()
    if not named_first:
        bedside.record(0.3)
    type_into(bedside.form.name, "Test Alpha")
    QTest.keyClick(bedside.form.name, Qt.Key_Return)
    if named_first:
        bedside.record(0.3)
    type_into(bedside.form.name, "Test Beta")
    type_into(bedside.form.patient_id, "B-2")
    wait_until(lambda: "recorded for Test Alpha" in bedside.main_layout.patient.id_warning.text())
    with bedside.answering("Back to the form"):
        click(bedside.main_layout.outcome.save)
    assert bedside.session.unsaved
    click(bedside.main_layout.patient.use_name)
    assert read_exam(bedside.save()).patient == Patient("Test Alpha")


def test_a_misspelt_name_is_corrected_with_one_question(launch):
    bedside = launch()
    type_into(bedside.form.name, "Tset Alpha")
    bedside.record(0.3)
    type_into(bedside.form.name, "Test Alpha")
    wait_until(bedside.main_layout.patient.id_warning.isVisible)
    with bedside.answering("Save"):
        click(bedside.main_layout.outcome.save)
    assert read_exam(bedside.session.path).patient.name == "Test Alpha"
    wait_until(bedside.main_layout.patient.id_warning.isHidden)


def test_a_deleted_exam_comes_back_from_the_bin(launch, filed):
    filed("Test Alpha")
    bedside = launch()
    bedside.open_listed("Test Alpha")
    with bedside.answering("Move to the bin"):
        bedside.main_layout.delete.trigger()
    bedside.listed(0)
    assert not bedside.session.exam.recordings

    def restore(dialog):
        click(dialog.restore)
        assert "empty" in words_of(dialog)
        press(dialog, "Close")

    with bedside.answering(restore):
        bedside.main_layout.bin.trigger()
    assert "Test Alpha" in bedside.listed(1)[0]


def test_a_new_exam_of_an_opened_patient_leaves_the_old_exam_and_its_bnp_behind(launch, filed):
    folder = filed("Test Alpha", "A-1", clinical=Clinical(Peptide("BNP", 20)))
    old = read_exam(folder)
    bedside = launch()
    bedside.open_listed("Test Alpha")
    bedside.record(0.3)
    assert "same patient: Test Alpha" in words_of(bedside.main_layout.inherited)
    assert bedside.form.peptide.text() == ""
    assert bedside.save() != folder
    assert read_exam(folder) == old


def test_a_recording_begun_under_the_last_patients_form_can_shed_it(launch, filed):
    filed("Test Alpha", "A-1", days_ago=0, clinical=Clinical(Peptide("BNP", 900)))
    bedside = launch()
    bedside.open_listed("Test Alpha")
    bedside.record(0.3)
    assert "BNP 900" in bedside.result
    type_into(bedside.form.name, "Test Beta")
    assert bedside.session.exam.patient.name == "Test Alpha"
    click(bedside.main_layout.inherited.button)
    assert not bedside.form.name.isReadOnly()
    assert "BNP 900" not in bedside.result
    exam = read_exam(bedside.save())
    assert (exam.patient, exam.clinical, len(exam.recordings)) == (Patient(), Clinical(), 1)


def test_compare_and_trend_show_this_patients_exams_only(launch, filed):
    filed("Test Alpha", "A-1", days_ago=9)
    latest = filed("Test Alpha", "A-1", days_ago=2)
    filed("Test Beta", "A-1", days_ago=1)
    bedside = launch()
    bedside.drop(latest)
    wait_until(bedside.main_layout.past.compare.isEnabled)
    for button in (bedside.main_layout.past.compare, bedside.main_layout.past.trend):
        with bedside.answering(lambda dialog: dialog.reject()):
            click(button)
        assert "Test Alpha" in bedside.said[-1]
        assert "Test Beta" not in bedside.said[-1]


def test_saving_never_undoes_what_another_copy_saved_meanwhile(launch, filed, archive):
    folder = filed("Test Alpha")
    bedside = launch()
    bedside.open_listed("Test Alpha")
    archive.save(replace(read_exam(folder), clinical=Clinical(Peptide("BNP", 900))))
    type_into(bedside.form.lvef, "55")
    with bedside.answering("Cancel"):
        click(bedside.main_layout.outcome.save)
    assert "changed elsewhere" in bedside.said[-1]
    with bedside.answering("Discard"):
        bedside.open_listed("Test Alpha")
    assert (bedside.form.peptide.text(), bedside.form.lvef.text()) == ("900", "")


def test_an_old_copy_of_an_exam_replaces_the_archives_only_when_asked(launch, filed, tmp_path):
    backup = shutil.copytree(filed("Test Alpha"), tmp_path / "backup")
    bedside = launch()
    bedside.drop(backup)
    wait_until(lambda: bedside.session.origin == "file")
    with bedside.answering("Cancel"):
        click(bedside.main_layout.outcome.save)
    assert "already" in bedside.said[-1]
    assert not bedside.session.saved


def test_a_deidentified_export_of_the_archive_holds_no_name(launch, filed, tmp_path):
    filed("Test Alpha", "A-1")
    filed("Test Beta", "B-2")
    (out := tmp_path / "out").mkdir()

    def choose(dialog):
        dialog.format.choose("table")
        click(dialog.deidentify)
        click(dialog.go)

    bedside = launch()
    with bedside.answering(choose, naming(out)):
        click(bedside.main_layout.outcome.export)
    (table,) = out.glob("*.csv")
    lines = table.read_text(encoding="utf-8-sig").splitlines()
    assert len(lines) == 3
    assert "Alpha" not in "".join(lines)


def test_no_label_or_question_takes_a_name_for_markup(launch, filed):
    filed("<b>x</b>", "<i>1")
    bedside = launch()
    bedside.open_listed("<b>x</b>")
    bedside.wait_for_report()

    def inspect(widget):
        showing = [label for label in widget.findChildren(QLabel) if "<b>x" in label.text()]
        assert showing
        assert {label.textFormat() for label in showing} == {Qt.PlainText}

    inspect(bedside.window)
    for item in (bedside.main_layout.delete, bedside.main_layout.correct):
        with bedside.answering(lambda dialog: (inspect(dialog), press(dialog, "Cancel"))):
            item.trigger()


def test_clicking_the_open_exam_shows_what_another_window_saved(launch, filed):
    folder = filed("Test Alpha")
    bedside = launch()
    bedside.open_listed("Test Alpha")
    bedside.wait_for_report()
    bedside.archive.save(replace(read_exam(folder), clinical=Clinical(Peptide("BNP", 2000))))
    bedside.open_listed("Test Alpha")
    assert bedside.wait_for_report().triage.level == "signs_of_heart_failure"
