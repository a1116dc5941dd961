import json
import shutil
import socket
import threading
import urllib.error
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pynetdicom import AE, evt
from pynetdicom.acse import ACSE
from pynetdicom.sop_class import EncapsulatedPDFStorage, GeneralECGWaveformStorage

from hfscope.domain.errors import HfscopeError, InputError
from hfscope.domain.patient import Patient
from hfscope.records.dicom.destination import Destination, load_destination, save_destination
from hfscope.records.dicom.link import echo
from hfscope.records.dicom.objects import exam_objects
from hfscope.records.dicom.outbox import Delivery, Outbox
from tests.marked import marked_exam
from tests.orthanc import LOGIN, LOOPBACK, Orthanc, certificate

PDF = b"%PDF-1.4 a report"


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with Orthanc(tmp_path_factory.mktemp("orthanc")) as orthanc:
        yield orthanc


@pytest.fixture
def orthanc(running):
    running.empty()
    return running


def queue(exam=None, report=None):
    if exam is None:
        exam, report = marked_exam(seconds=3, patient=Patient("张三丰", "A-1"))
    Outbox().add(exam.exam_id, exam_objects(exam, report, PDF, "en"))
    return exam, report


def test_what_is_fetched_back_from_orthanc_is_what_was_recorded(orthanc):
    exam, _ = queue()
    assert Outbox().flush(orthanc.destination) == Delivery(stored=1)
    fetched = {each.Modality: each for each in orthanc.fetched()}
    recording = exam.recordings[0]
    sound = np.frombuffer(fetched["AU"].WaveformSequence[0].WaveformData, "<i2")
    assert np.array_equal(sound / 2**15, recording.pcg.samples)
    microvolts = recording.ecg.samples.astype(float) / (1100 * 4096 / 3300) * 1000
    assert fetched["ECG"].waveform_array(0)[:, 0] == pytest.approx(microvolts, abs=1e-3)
    assert fetched["ECG"].WaveformSequence[0].SamplingFrequency == 500
    (patient,) = orthanc.list("patients")
    assert patient["MainDicomTags"]["PatientName"] == fetched["DOC"].PatientName == "张三丰"


def test_a_doctor_gets_the_report_from_orthanc_only_with_a_login(orthanc):
    queue()
    Outbox().flush(orthanc.destination)
    (series,) = (s for s in orthanc.list("series") if s["MainDicomTags"]["Modality"] == "DOC")
    page = f"/instances/{series['Instances'][0]}/pdf"
    assert orthanc.get(page).rstrip(b"\0") == PDF
    with pytest.raises(urllib.error.HTTPError, match="401"):
        orthanc.get(page, login=None)


def test_an_exam_waits_out_an_outage_and_then_arrives(orthanc):
    orthanc.kill()
    try:
        queue()
        delivery = Outbox().flush(orthanc.destination)
    finally:
        orthanc.start()
    assert (delivery.stored, delivery.waiting) == (0, 1)
    assert f"Cannot reach the archive at {LOOPBACK}:{orthanc.port}" in delivery.problem
    assert Outbox().flush(orthanc.destination) == Delivery(stored=1)
    assert len(orthanc.list("instances")) == 3


def test_neither_a_lost_confirmation_nor_a_second_send_makes_a_duplicate(orthanc, tmp_path):
    exam, report = queue()
    shutil.copytree(Outbox().folder, tmp_path / "before the crash")
    Outbox().flush(orthanc.destination)
    assert Outbox(tmp_path / "before the crash").flush(orthanc.destination) == Delivery(stored=1)
    queue(exam, report)
    assert Outbox().flush(orthanc.destination) == Delivery(stored=1)
    assert (len(orthanc.list("studies")), len(orthanc.list("instances"))) == (1, 3)


def test_two_programs_may_empty_one_outbox_at_once(orthanc):
    queue(), queue()
    deliveries = []
    senders = [
        threading.Thread(target=lambda: deliveries.append(Outbox().flush(orthanc.destination)))
        for _ in range(2)
    ]
    for sender in senders:
        sender.start()
    for sender in senders:
        sender.join()
    assert [delivery.problem for delivery in deliveries] == [None, None]
    assert (Outbox().waiting(), len(orthanc.list("instances"))) == (0, 6)


def test_a_wrong_name_that_still_waits_is_replaced_by_the_correction(orthanc):
    exam, report = queue()
    queue(replace(exam, patient=Patient("Test Patient", "B-2")), report)
    assert not any("Test" in path.name for path in Outbox().folder.iterdir())
    Outbox().flush(orthanc.destination)
    assert [each["MainDicomTags"]["PatientID"] for each in orthanc.list("patients")] == ["B-2"]


def test_a_file_cut_short_is_not_sent_and_holds_up_no_other(orthanc):
    queue()
    damaged = max(Outbox().folder.iterdir(), key=lambda path: path.stat().st_size)
    damaged.write_bytes(damaged.read_bytes()[:-2000])
    delivery = Outbox().flush(orthanc.destination)
    assert f"{damaged} is damaged" in delivery.problem
    assert sorted(each.Modality for each in orthanc.fetched()) == ["DOC", "ECG"]


def test_a_wrong_ae_title_is_named(orthanc):
    with pytest.raises(HfscopeError, match=r"rejected the call.*PACS"):
        echo(replace(orthanc.destination, called_ae="PACS"))


def test_a_rejection_is_named_though_the_archive_hangs_up_before_it_is_read(orthanc, monkeypatch):
    send_request = ACSE.send_request

    def send_and_fall_behind(acse):
        closed = threading.Event()
        acse.assoc.bind(evt.EVT_CONN_CLOSE, lambda event: closed.set())
        send_request(acse)
        assert closed.wait(30)

    monkeypatch.setattr(ACSE, "send_request", send_and_fall_behind)
    with pytest.raises(HfscopeError, match=r"rejected the call.*PACS"):
        echo(replace(orthanc.destination, called_ae="PACS"))


def test_a_port_that_speaks_something_else_is_told_from_an_outage():
    with socket.create_server((LOOPBACK, 0)) as other:

        def answer():
            with other.accept()[0] as caller:
                caller.sendall(b"HTTP/1.1 400 Bad Request\r\n\r\n")

        threading.Thread(target=answer, daemon=True).start()
        with pytest.raises(HfscopeError, match="not as a DICOM archive"):
            echo(Destination(*other.getsockname()))


@pytest.mark.parametrize(
    ("answer", "left", "cause"),
    [
        (lambda event: 0, 1, "does not take General Audio"),
        (lambda event: 0xA700, 3, "The archive"),
        (lambda event: event.assoc.abort(), 3, "broke"),
    ],
    ids=["takes no sound", "is full", "hangs up"],
)
def test_what_an_archive_does_not_confirm_stays_in_the_outbox(answer, left, cause):
    archive = AE("ORTHANC")
    archive.add_supported_context(GeneralECGWaveformStorage)
    archive.add_supported_context(EncapsulatedPDFStorage)
    handlers = [(evt.EVT_C_STORE, answer)]
    server = archive.start_server((LOOPBACK, 0), block=False, evt_handlers=handlers)
    queue()
    try:
        delivery = Outbox().flush(Destination(*server.server_address))
    finally:
        archive.shutdown()
    assert (delivery.stored, delivery.waiting) == (0, 1)
    assert cause in delivery.problem
    assert len(list(Outbox().folder.iterdir())) == left


def test_tls_carries_an_exam_only_between_two_that_trust_each_other(tmp_path):
    server, client, stranger = (certificate(tmp_path, name) for name in ("pacs", "ward", "other"))
    settings = {
        "DicomTlsEnabled": True,
        "DicomTlsCertificate": server[0],
        "DicomTlsPrivateKey": server[1],
        "DicomTlsTrustedCertificates": client[0],
    }
    with Orthanc(tmp_path, **settings) as orthanc:
        right = Destination(LOOPBACK, orthanc.port, "ORTHANC", "HFSCOPE", True, server[0], *client)
        queue()
        for wrong, cause in (
            ({"ca_file": stranger[0]}, "is not trusted"),
            ({"host": "localhost"}, "mismatch"),
            ({"certificate_file": "", "key_file": ""}, "this computer's certificate"),
            ({"key_file": stranger[1]}, "cannot be read"),
            ({"ca_file": client[1]}, "holds no certificate"),
            ({"tls": False}, "TLS"),
        ):
            assert cause in Outbox().flush(replace(right, **wrong)).problem
        assert orthanc.list("instances") == []
        assert Outbox().flush(right) == Delivery(stored=1)
        assert len(orthanc.list("instances")) == 3


def test_the_manuals_orthanc_takes_exams_from_its_ward_alone(tmp_path):
    manual = (Path(__file__).parents[3] / "docs" / "remote-review.md").read_text(encoding="utf-8")
    settings = json.loads(manual.split("```json")[1].split("```")[0])
    settings["DicomModalities"]["ward"][1] = LOOPBACK
    settings["RegisteredUsers"] = dict([LOGIN])
    for own in ("StorageDirectory", "IndexDirectory", "DicomPort", "HttpPort"):
        del settings[own]
    with Orthanc(tmp_path, **settings) as orthanc:
        queue()
        assert Outbox().flush(replace(orthanc.destination, calling_ae="STRANGER")).waiting == 1
        assert Outbox().flush(orthanc.destination) == Delivery(stored=1)
        assert len(orthanc.fetched()) == 3
        assert b"/pdf" in orthanc.get("/app/explorer.js")


def test_there_is_no_destination_until_one_is_saved_and_none_from_a_damaged_setting(private_home):
    assert load_destination() is None
    save_destination(Destination(LOOPBACK, 104, "PACS"))
    assert load_destination() == Destination(LOOPBACK, 104, "PACS")
    settings = private_home / "settings.json"
    stored = json.loads(settings.read_text())
    stored["settings"]["dicom_destination"]["tls"] = "yes"
    settings.write_text(json.dumps(stored))
    assert load_destination() is None


@pytest.mark.parametrize(
    "wrong",
    [
        {"host": ""},
        {"host": f"{LOOPBACK}:104"},
        {"host": f"http://{LOOPBACK}"},
        {"port": 0},
        {"port": 70000},
        {"called_ae": "A" * 17},
        {"called_ae": " "},
        {"calling_ae": "病房"},
        {"calling_ae": "A\\B"},
        {"key_file": "alone.key"},
    ],
)
def test_an_impossible_destination_is_refused(wrong):
    with pytest.raises(InputError):
        Destination(**{"host": LOOPBACK, **wrong})
