import json
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest
import schemathesis
from hypothesis import given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode, checks

import hfscope
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis.methods import Methods
from hfscope.cli.main import main
from hfscope.domain.errors import HfscopeError
from hfscope.domain.resources import SAMPLES_DIR
from hfscope.records.archive.store import Archive
from hfscope.records.exporting import export
from hfscope.server import audit, demo
from hfscope.server.accounts import Accounts
from hfscope.server.ward import Ward
from hfscope.server.workers import Workers
from hfscope.workflow.batch.runner import Options
from tests.served import Served


def test_the_report_is_the_command_lines_and_can_be_read_again(server, send, data, capsys):
    pcg, ecg = data / "original" / "a0001.wav", next((SAMPLES_DIR / "normal").glob("*.csv"))
    sent = send(files={"pcg": ("a.wav", pcg.read_bytes()), "ecg": ("b.csv", ecg.read_bytes())})
    main(["analyze", str(pcg), "--ecg", str(ecg), "--json"])
    expected = json.loads(capsys.readouterr().out) | {"input": None}
    assert (sent.status_code, sent.json()["report"]) == (201, expected)
    assert server.client("doctor").get(f"/api/exams/{sent.json()['id']}").json() == sent.json()


def test_an_exam_that_is_sent_again_is_saved_once_even_from_the_bin(server, send):
    form = {"patient.patient_id": "REPEAT-1"}
    server.client("nurse")
    with ThreadPoolExecutor(4) as phones:
        ids = {a.json()["id"] for a in phones.map(lambda _: send(form, key="k"), range(4))}
    (entry,) = server.archive.search("REPEAT-1")
    server.archive.delete(entry.path)
    assert ids == {entry.exam_id} == {send(form, key="k").json()["id"]}
    assert server.archive.search("REPEAT-1") == []
    assert send({"patient.patient_id": "REPEAT-2"}, key="k").json()["id"] not in ids


@pytest.mark.parametrize("name", ["bad.wav", "../../bad.wav", "C:\\ward\\bad.wav"])
def test_a_bad_file_gets_the_command_lines_message(send, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.wav").write_bytes(b"no sound")
    with pytest.raises(hfscope.InputError) as refusal:
        hfscope.read("bad.wav")
    answer = send(files={"pcg": (name, b"no sound")})
    assert (answer.status_code, answer.json()) == (422, {"detail": str(refusal.value)})


def test_a_header_cannot_make_the_server_read_a_file_that_it_names(send, tmp_path):
    (tmp_path / "r.dat").write_bytes(bytes(range(256)) * 100)
    header = f"r 1 500 5000\n{tmp_path}/r.dat 16 200 12 0 0 0 0 ECG\n"
    assert send(files={"ecg": ("r.hea", header)}).status_code == 422


def test_a_file_of_another_patient_is_refused(send, tmp_path):
    exam = replace(synthetic_exam(seconds=5), patient=hfscope.Patient(patient_id="ONE"))
    (edf,) = export([(exam, hfscope.analyze(exam))], tmp_path, "edf")
    files = {"pcg": (edf.name, edf.read_bytes())}
    assert "recorded for ONE" in send({"patient.patient_id": "TWO"}, files).json()["detail"]
    assert send({"patient.patient_id": "one"}, files).status_code == 201


def test_the_form_counts_and_what_cannot_be_read_is_kept_and_named(server, send):
    form = {"clinical.BNP": ">900", "clinical.spo2_percent": "8o", "clinical.orthopnoea": True}
    sent = send(form).json()
    assert sent["report"]["triage"]["level"] == "signs_of_heart_failure"
    assert any("“8o”" in reason for reason in sent["report"]["triage"]["reasons"])
    clinical = hfscope.read(server.archive.find(sent["id"]).path).clinical
    assert (clinical.orthopnoea, clinical.spo2_percent, "8o" in clinical.note) == (True, None, True)
    assert send({"clinical.pulse": 60}).status_code == 422


def test_an_alert_heads_the_list_until_it_is_signed_and_again_if_it_changes(server, send):
    def listed(**paging):
        found = server.client("nurse").post("/api/search", json={"text": "order", **paging}).json()
        return [row["id"] for row in found["exams"]], found["next_offset"]

    first, last = (
        send({"patient.name": "Test Order", "clinical.spo2_percent": spo2}).json()["id"]
        for spo2 in (85, 98)
    )
    assert (listed(limit=1), listed(limit=1, offset=1)) == (([first], 1), ([last], None))
    note = {"note": "Seen <b>now</b>.", "diagnosis": "heart_failure"}
    assert server.client("doctor").post(f"/api/exams/{first}/reviews", json=note).is_success
    assert listed() == ([last, first], None)
    exam = hfscope.read(server.archive.find(first).path)
    assert (exam.clinical.diagnosis, exam.reviews[0].by) == ("heart_failure", "doctor")
    server.archive.save(
        worse := replace(exam, clinical=replace(exam.clinical, spo2_percent=80)),
        hfscope.analyze(worse),
    )
    assert listed() == ([first, last], None)
    assert "Order" not in server.log.read_text() + str(audit.events(server.archive.root))


def test_a_trend_leaves_out_another_name_with_the_same_id(server, send):
    for name, kg in (("Test One", 80), ("Test Two", 50), ("Test One", 83)):
        form = {"patient.name": name, "patient.patient_id": "TREND", "clinical.weight_kg": kg}
        exam = f"/api/exams/{send(form).json()['id']}"
    series = server.client("doctor").get(f"{exam}/trend").json()["series"]
    assert [each["values"] for each in series if each["name"] == "Weight (kg)"] == [[80, 83]]
    assert "Test Two" in server.client("doctor").get(f"{exam}/result").json()["cautions"][0]


def test_a_dead_worker_costs_one_job_and_the_demo_shows_an_alert_first(tmp_path):
    with closing(Workers(Options(Methods()), jobs=1)) as workers:
        with pytest.raises(HfscopeError, match="ended the process"):
            workers.run(os._exit, 1)
        password = demo.fill(ward := Ward(Archive(tmp_path), workers), Accounts(tmp_path))
    entries = ward.archive.worklist("", 0, 9)
    assert "wide_tachycardia" in entries[0].alerts and all(entry.simulated for entry in entries)
    assert Accounts(tmp_path).log_in("doctor", password)


def test_a_cluster_analyses_and_an_exam_is_saved_even_when_that_is_gone(tmp_path, send):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "processes": False}
    with LocalCluster(n_workers=1, protocol="tcp://", **options) as cluster:
        served = Served(tmp_path / "archive", "--scheduler", cluster.scheduler_address)
        try:
            on_cluster = send(to=served).json()["report"]
            cluster.close()
            without = send({"clinical.spo2_percent": 80}, to=served).json()["report"]
            bnp = send({"clinical.BNP": 2500}, to=served).json()["report"]
        finally:
            served.kill()
    assert on_cluster == send().json()["report"]
    assert "cannot be reached" in without["error"]
    assert bnp["error"] and bnp["triage"]["level"] == "signs_of_heart_failure"
    listed = served.archive.search()
    assert [entry.alerts for entry in listed] == [(), ("low_saturation",), ()]
    assert listed[0].level == "signs_of_heart_failure"


def test_the_forms_warnings_outlive_a_fault_on_a_cluster_worker(tmp_path, send, monkeypatch):
    from distributed import LocalCluster

    def fault(*_, **__):
        raise MemoryError

    monkeypatch.setattr("hfscope.workflow.batch.runner.analyze", fault)
    options = {"host": "127.0.0.1", "dashboard_address": None, "processes": False}
    with LocalCluster(n_workers=1, protocol="tcp://", **options) as cluster:
        served = Served(tmp_path / "archive", "--scheduler", cluster.scheduler_address)
        try:
            form = {"clinical.spo2_percent": 80, "clinical.BNP": 2500}
            report = send(form, to=served).json()["report"]
        finally:
            served.kill()
    (entry,) = served.archive.search()
    assert report["error"]
    assert (entry.alerts, entry.level) == (("low_saturation",), "signs_of_heart_failure")


def test_no_request_breaks_a_route_or_its_description(server):
    server.archive.save(exam := synthetic_exam(seconds=5))
    token = {"Authorization": server.client("doctor").headers["Authorization"]}
    described = schemathesis.openapi.from_dict(server.client().get("/openapi.json").json())
    chosen = [
        checks.not_a_server_error,
        checks.status_code_conformance,
        checks.content_type_conformance,
        checks.response_schema_conformance,
    ]
    # The login's routes would end this login, and lock the other tests out.
    for operation in described.exclude(path_regex="/api/log").get_all_operations():
        cases = st.one_of([operation.ok().as_strategy(mode) for mode in GenerationMode])

        @given(case=cases, real=st.booleans())
        @settings(max_examples=15)
        def try_it(case, real):
            if real and "exam_id" in (case.path_parameters or {}):
                case.path_parameters["exam_id"] = exam.exam_id
            case.call_and_validate(base_url=server.url, headers=token, checks=chosen)

        try_it()
