from dataclasses import replace
from datetime import UTC, datetime

from hfscope.domain.patient import Clinical, Patient, Peptide
from hfscope.gui.review.compare import CompareDialog
from hfscope.gui.review.trend import TrendDialog
from hfscope.records.archive.store import Archive
from tests.marked import marked_exam

PATIENT = Patient("<b>Test Patient", "A-1")


def visit(day, kind="normal", peptide=None, patient=PATIENT, **more):
    when = datetime(2025, 3, day, 12, tzinfo=UTC)
    return marked_exam(
        kind, 8, started_at=when, patient=patient, clinical=Clinical(peptide), **more
    )


def compared(qtbot, *pair):
    qtbot.addWidget(dialog := CompareDialog(pair))
    dialog.show()
    table = dialog.table
    return dialog, {
        table.horizontalHeaderItem(column).text().split("\n")[0]: [
            table.item(line, column).text() for line in range(3)
        ]
        for column in range(table.columnCount())
    }


def trend(qtbot, archive):
    qtbot.addWidget(dialog := TrendDialog(archive, archive.search()))
    dialog.grab()
    table = dialog.table
    return dialog, {
        table.verticalHeaderItem(line).text().split("\n")[0]: [
            table.item(line, column).text() for column in range(table.columnCount())
        ]
        for line in range(table.rowCount())
    }


def test_the_earlier_exam_comes_first_and_the_change_is_later_less_earlier(qtbot):
    after, before = (
        visit(9, "normal", Peptide("BNP", 300)),
        visit(2, "gallop", Peptide("BNP", 1400)),
    )
    dialog, figures = compared(qtbot, after, before)
    assert figures["BNP"] == ["1400", "300", "−1100"]
    assert figures["EMAT"] == ["135", "85", "−50"]
    assert not dialog.warning.isVisible()


def test_no_change_is_given_for_a_bound_another_peptide_or_an_uncalibrated_emat(qtbot):
    exam, report = visit(3, peptide=Peptide("BNP", 5000, bound=">"))
    (heard,) = report.recordings
    unsure = replace(heard, measurements=replace(heard.measurements, emat_calibrated=False))
    later = exam, replace(report, recordings=(unsure,))
    dialog, figures = compared(qtbot, visit(1, peptide=Peptide("BNP", 900)), later)
    assert figures["BNP"] == ["900", ">5000", "–"]
    assert figures["EMAT"] == ["85", "85*", "–"]
    assert "Uncalibrated" in dialog.note.text()
    _, figures = compared(qtbot, visit(1, peptide=Peptide("NT-proBNP", 900)), later)
    assert figures["NT-proBNP"] == ["900", "–", "–"]


def test_both_sides_keep_one_site_and_one_time_scale(qtbot):
    sites = ("mitral", "aortic")
    dialog, _ = compared(qtbot, visit(1, sites=sites), visit(2, sites=sites[::-1]))
    left, right = dialog.views
    assert right.recording.site == "mitral"
    right.select_recording(0)
    right.time.show_span(3, 2)
    assert (left.recording.site, left.time.span_s, left.time.start_s) == ("aortic", 2, 0)


def test_two_patients_side_by_side_are_warned_of(qtbot):
    dialog, _ = compared(qtbot, visit(1), visit(2, patient=replace(PATIENT, patient_id="B-2")))
    assert "two patients" in dialog.warning.text()


def test_a_trend_runs_oldest_first_in_one_unit_and_invents_nothing(qtbot, tmp_path):
    archive = Archive(tmp_path)
    archive.save(*visit(5, "normal", Peptide("BNP", 100, "pmol/L")))
    archive.save(*visit(1, "gallop", Peptide("BNP", 1400)))
    archive.save(visit(3)[0])
    _, rows = trend(qtbot, archive)
    assert rows["BNP"] == ["1400", "–", "346"]
    assert rows["EMAT"] == ["135", "–", "85"]
    assert rows["Result"] == ["▲ Signs of heart failure", "? No result", "◆ Indeterminate"]
    assert "LVEF" not in rows


def test_a_damaged_exam_is_named_and_the_rest_of_the_trend_shows(qtbot, tmp_path):
    archive = Archive(tmp_path)
    archive.save(*visit(1))
    damaged = archive.save(*visit(2))
    archive.search()
    next(damaged.glob("report-*.json")).write_text('{"recordings": 3}')
    dialog, rows = trend(qtbot, archive)
    assert rows["Heart rate"] == ["72"]
    assert damaged.name in dialog.problem.text()
