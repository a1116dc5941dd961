"""Take the manual's pictures of the real window, on simulated data.

xvfb-run -s "-screen 0 1366x768x24" python -m docs.images.make
"""

import argparse
import os
import tempfile
from pathlib import Path

from hfscope.acquisition.devices import DeviceChoice
from hfscope.gui.app import make_application
from hfscope.records.archive.store import Archive
from tests.bedside import Bedside, click, pick, type_into, wait_until


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path(__file__).parent)
    out = parser.parse_args().out
    with tempfile.TemporaryDirectory() as home:
        os.environ["HFSCOPE_HOME"] = home
        application = make_application()
        adult(out)
        newborn(out)
        application.quit()


def adult(out):
    bedside = Bedside(Archive(), DeviceChoice(simulated="normal"), language="en")
    fill_in(bedside, "Test Patient A", "T-001", "58")
    bedside.record(5)
    bedside.save()
    bedside.abandon()

    bedside = Bedside(Archive(), DeviceChoice(simulated="gallop"), language="en")
    fill_in(bedside, "Test Patient B", "T-002", "74")
    for name, question in bedside.form.questions.items():
        if name not in ("st_abnormal", "atrial_fibrillation"):
            click(question.buttons[name not in ("chronic_lung_disease", "earlier_infarction")])
    bedside.record(15)
    bedside.save()
    bedside.listed(2)
    snap(bedside, out / "window.png")

    pick(bedside.main_layout.start_bar.plan, "full")
    bedside.start(10)
    wait_until(lambda: bedside.window.user_actions.capture.elapsed_s > 4)
    snap(bedside, out / "full-exam.png")
    bedside.wait_for_report()
    bedside.save()
    bedside.abandon()


def newborn(out):
    simulator = DeviceChoice(simulated="normal")
    bedside = Bedside(Archive(), simulator, mode="newborn", language="en")
    fill_in(bedside, "Test Baby", "T-003", "30")
    bedside.record(10)

    def borderline(dialog):
        type_into(dialog.hand, "97")
        type_into(dialog.foot, "93")
        dialog.air.choose(True)
        click(dialog.add)

    with bedside.answering(borderline):
        click(bedside.main_layout.start_bar.oximetry)
    bedside.main_layout.signals.setCurrentIndex(0)
    wait_until(
        lambda: bedside.main_layout.retests.isVisible() and bedside.window.connection.judgement
    )
    snap(bedside, out / "newborn.png")
    click(bedside.main_layout.top.language)
    bedside.listed(3)
    snap(bedside, out / "window-zh.png")
    bedside.abandon()


def fill_in(bedside, name, patient_id, age):
    type_into(bedside.form.name, name)
    type_into(bedside.form.patient_id, patient_id)
    type_into(bedside.form.age, age)


def snap(bedside, path):
    bedside.main_layout.notice.hide()  # it shows a path
    bedside.main_layout.start_bar.start.setFocus()
    rounds = iter(range(20))
    wait_until(lambda: next(rounds, None) is None)
    bedside.check()
    bedside.window.grab().save(str(path))
    print(path)


if __name__ == "__main__":
    main()
