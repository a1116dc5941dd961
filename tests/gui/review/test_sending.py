import pytest

from hfscope.domain.patient import Patient
from hfscope.gui.review.sending import OutboxRetry, SendDialog
from hfscope.records.dicom.destination import load_destination, save_destination
from hfscope.records.dicom.outbox import Outbox
from tests.marked import marked_exam
from tests.orthanc import LOOPBACK, Orthanc

LONG_MS = 60_000
EXAM = marked_exam(seconds=4, patient=Patient("李四", "A-1"))


@pytest.fixture
def orthanc(tmp_path):
    with Orthanc(tmp_path) as orthanc:
        yield orthanc


def opened(qtbot):
    qtbot.addWidget(dialog := SendDialog(*EXAM))
    dialog.show()
    return dialog


def press(qtbot, dialog, button):
    button.click()
    qtbot.waitUntil(lambda: not dialog.busy, timeout=LONG_MS)
    return dialog.status.text()


def test_nothing_is_queued_until_there_is_a_destination(qtbot):
    dialog = opened(qtbot)
    assert "host name or IP address" in press(qtbot, dialog, dialog.send)
    assert (load_destination(), Outbox().waiting()) == (None, 0)


def test_a_nurse_sets_the_archive_tests_it_and_sends_twice_for_one_copy(qtbot, orthanc):
    dialog = opened(qtbot)
    qtbot.keyClicks(dialog.form.host, f" {LOOPBACK} ")
    dialog.form.port.setValue(orthanc.port)
    assert "The archive answers" in press(qtbot, dialog, dialog.check)
    assert orthanc.list("instances") == []
    for again in (dialog, opened(qtbot)):
        assert not again.form.isVisible()
        assert "has stored this exam" in press(qtbot, again, again.send)
    stored = {each.Modality: each for each in orthanc.fetched()}
    assert len(orthanc.list("instances")) == 3
    assert stored["DOC"].PatientName == "李四"
    assert stored["DOC"].EncapsulatedDocument.startswith(b"%PDF")


def test_an_exam_sent_in_an_outage_goes_by_itself_later(qtbot, orthanc):
    save_destination(orthanc.destination)
    orthanc.kill()
    dialog = opened(qtbot)
    assert "Not stored yet. Cannot reach" in press(qtbot, dialog, dialog.send)
    assert dialog.waiting.text().endswith("1")
    dialog.close()
    orthanc.start()
    retry = OutboxRetry(dialog)
    with qtbot.waitSignal(retry.waiting, timeout=LONG_MS) as left:
        retry.retry()
    assert (left.args, len(orthanc.list("instances"))) == ([0], 3)
