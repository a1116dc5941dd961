import re

import pytest
from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QPushButton

from hfscope.domain.patient import Clinical, Peptide
from hfscope.gui.widgets.yes_no import YesNo
from hfscope.records.settings import load_settings
from tests.bedside import click, type_into, wait_until

# A 1366×768 screen without its title bar and task bar, and a 1920×1080 one at 150 and 200%.
ROOMS_PX = [(1366, 690), (1280, 650), (960, 500)]


def visible(window, kind):
    return [widget for widget in window.findChildren(kind) if widget.isVisible()]


@pytest.mark.parametrize("language", ["en", "zh_CN"])
def test_the_window_fits_small_screens_with_no_button_cut(launch, filed, language):
    filed("A very long name " * 20, "A-1")
    bedside = launch(language=language)
    bedside.open_listed("A-1")
    bedside.wait_for_report()
    for room in ROOMS_PX:
        bedside.window.resize(*room)
        for tab in (1, 0):
            bedside.main_layout.signals.setCurrentIndex(tab)
            for _ in range(3):
                QApplication.processEvents()
            assert (bedside.window.width(), bedside.window.height()) == room
            for button in visible(bedside.window, QPushButton):
                text_px = button.fontMetrics().horizontalAdvance(button.text())
                assert button.width() >= text_px + 8, button.text()
                # The ten questions share a column. Their buttons are wide, and WCAG's 24 px high.
                least_px = 24 if isinstance(button.parent(), YesNo) else 32
                assert button.height() >= least_px or button.isFlat(), button.text()


def test_a_warning_in_the_form_does_not_push_the_exam_list_over_what_follows(launch, filed):
    filed("A very long name " * 5, "A-1")
    bedside = launch()
    bedside.window.resize(*ROOMS_PX[0])
    type_into(bedside.form.patient_id, "A-1")
    past = bedside.main_layout.past
    type_into(past.search, "nobody")
    wait_until(lambda: bedside.main_layout.patient.use_name.isVisible() and past.remark.isVisible())
    for _ in range(5):
        QApplication.processEvents()
    assert past.list.geometry().bottom() < past.remark.geometry().top()


def test_another_language_keeps_the_unsaved_exam_leaves_no_english_and_is_remembered(launch, filed):
    filed("测试患者", clinical=Clinical(Peptide("BNP", 900)))
    bedside = launch()
    bedside.open_listed("测试患者")
    report = bedside.wait_for_report()
    type_into(bedside.form.reason, "气促")
    click(bedside.main_layout.top.language)

    assert bedside.session.unsaved
    assert bedside.session.report == report
    assert bedside.form.reason.text() == "气促"
    wait_until(lambda: "有心力衰竭征象" in bedside.result and bedside.main_layout.isVisible())
    shown = " ".join(w.text() for w in visible(bedside.window, (QLabel, QAbstractButton)))
    assert re.findall(r"\b[A-Za-z][a-z]+ [a-z]{2,}\b", shown) == []
    wait_until(lambda: load_settings().get("language") == "zh_CN")


def test_tab_reaches_every_field_and_button_in_the_order_of_reading(launch):
    bedside = launch()
    reached = []
    bedside.main_layout.top.new_patient.setFocus()
    while (focused := bedside.window.focusWidget()) not in reached:
        reached.append(focused)
        bedside.key(Qt.Key_Tab)
    controls = visible(bedside.window, (QPushButton, QLineEdit))
    assert [c for c in controls if c.isEnabled() and c not in reached] == []
    form, main_layout = bedside.form, bedside.main_layout
    landmarks = [
        form.name,
        form.age,
        form.questions["orthopnoea"].buttons[True],
        main_layout.past.search,
        main_layout.start_bar.start,
    ]
    assert [widget for widget in reached if widget in landmarks] == landmarks
