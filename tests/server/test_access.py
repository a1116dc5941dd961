import http.client
import io
import ssl
import time
from urllib.parse import urlsplit

import pytest

from hfscope.cli.main import main
from hfscope.server import audit
from hfscope.server.accounts import Accounts
from hfscope.server.database import FILE
from hfscope.server.guard import UPLOAD_BYTES
from hfscope.server.throttle import LONGEST_WAIT_S, Throttle
from tests.orthanc import certificate
from tests.served import PASSWORD, Served

# Each route, what a nurse and a doctor get from it, and what the audit log then says.
ROUTES = {
    ("post", "/api/exams"): (201, 201, "send"),
    ("get", "/api/exams"): (200, 200, "list"),
    ("post", "/api/search"): (200, 200, "list"),
    ("get", "/api/exams/{exam_id}"): (200, 200, "view"),
    ("get", "/api/exams/{exam_id}/result"): (200, 200, "view"),
    ("get", "/api/exams/{exam_id}/traces"): (200, 200, "traces"),
    ("get", "/api/exams/{exam_id}/sound"): (200, 200, "sound"),
    ("get", "/api/exams/{exam_id}/trend"): (200, 200, "trend"),
    ("get", "/api/exams/{exam_id}/pdf"): (200, 200, "pdf"),
    ("post", "/api/exams/{exam_id}/reviews"): (403, 201, "sign"),
}


def bearing(token):
    return {"Authorization": f"Bearer {token}"}


def test_every_route_against_every_role(server, send, sound):
    described = server.client().get("/openapi.json").json()["paths"]
    routes = {(method, path) for path, methods in described.items() for method in methods}
    assert routes == {*ROUTES, ("post", "/api/login"), ("post", "/api/logout")}
    exam_id = send().json()["id"]
    for (method, path), (nurses, doctors, action) in ROUTES.items():
        url, body = path.format(exam_id=exam_id), {"json": {}} if method == "post" else {}
        if action == "send":
            body = {"files": {"pcg": sound.read_bytes()}}
        for headers in ({}, bearing("guessed"), bearing(""), {"Authorization": "Basic bnVyc2U="}):
            headers = {name: value.strip() for name, value in headers.items()}
            assert server.client().request(method, url, headers=headers, **body).status_code == 401
        for role, status in (("nurse", nurses), ("doctor", doctors)):
            answer = server.client(role).request(method, url, **body)
            assert (answer.status_code, answer.headers["Cache-Control"]) == (status, "no-store")
            last = audit.events(server.archive.root)[-1]
            assert status == 403 or (last.user, last.action) == (role, action)
            assert status == 403 or "{" not in path or last.exam_id == exam_id


def test_a_login_ends_by_logout_revocation_a_new_password_or_removal(server, monkeypatch):
    def users(*words):
        monkeypatch.setattr("sys.stdin", io.StringIO(f"{PASSWORD}\r\n"))
        assert main(["users", *words, "--archive", str(server.archive.root)]) == 0

    users("add", "night", "--role", "nurse", "--password-stdin")
    for end in (
        lambda token: server.client().post("/api/logout", headers=bearing(token)),
        lambda _: users("revoke", "night"),
        lambda _: users("password", "night", "--password-stdin"),
        lambda _: users("remove", "NIGHT"),
    ):
        token = server.token("Night ")
        assert server.client().get("/api/exams", headers=bearing(token)).status_code == 200
        end(token)
        assert server.client().get("/api/exams", headers=bearing(token)).status_code == 401


def test_a_login_expires_and_neither_it_nor_the_password_is_stored(tmp_path, monkeypatch):
    accounts = Accounts(tmp_path, login_hours=2)
    accounts.add("day", "doctor", PASSWORD)
    token, user = accounts.log_in("day", PASSWORD)
    stored = (tmp_path / FILE).read_bytes()
    assert (
        b"$argon2id$" in stored and PASSWORD.encode() not in stored and token.encode() not in stored
    )
    now_s = time.time()
    for hours, expected in ((1.9, user), (2.1, None)):
        monkeypatch.setattr(time, "time", lambda hours=hours: now_s + 3600 * hours)
        assert accounts.user_of(token) == expected


@pytest.mark.parametrize(
    ("name", "password"), [("day", "short"), ("DAY", PASSWORD), (" ", PASSWORD)]
)
def test_a_weak_password_or_a_taken_name_is_refused(tmp_path, monkeypatch, name, password):
    (accounts := Accounts(tmp_path)).add("day", "nurse", PASSWORD)
    monkeypatch.setattr("sys.stdin", io.StringIO(password))
    flags = ["--role", "doctor", "--password-stdin", "--archive", str(tmp_path)]
    assert main(["users", "add", name, *flags]) == 1
    assert accounts.users() == [("day", "nurse")]


def test_guessing_is_stopped_and_a_mistyped_name_is_not_logged(server):
    guess = {"name": "Mistyped Secret", "password": "a guess"}
    answers = [server.client().post("/api/login", json=guess) for _ in range(12)]
    assert [answer.status_code for answer in answers[:5]] == [401] * 5
    assert (answers[-1].status_code, int(answers[-1].headers["Retry-After"]) > 0) == (429, True)
    assert "Secret" not in str(audit.events(server.archive.root))


def test_each_miss_doubles_the_wait_up_to_a_limit():
    throttle, waits_s = Throttle(3, clock=lambda: 0), []
    for _ in range(20):
        throttle.count("one")
        waits_s.append(throttle.wait_s("one"))
    assert (waits_s[:5], waits_s[-1]) == ([0, 0, 2, 4, 8], LONGEST_WAIT_S)
    assert throttle.wait_s("another") == 0


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.invalid"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Host": "other.invalid"},
    ],
)
def test_another_site_is_refused_even_with_a_token(server, headers):
    assert server.client("nurse").get("/api/exams", headers=headers).status_code == 403
    assert "default-src 'self'" in server.client().get("/").headers["Content-Security-Policy"]


@pytest.mark.parametrize(("role", "status"), [("nurse", 413), (None, 401)])
def test_an_upload_past_the_limit_is_refused_before_a_byte_of_it_is_sent(server, role, status):
    connection = http.client.HTTPConnection(urlsplit(server.url).netloc, timeout=60)
    headers = dict(server.client(role).headers) | {"Content-Length": UPLOAD_BYTES + 1}
    connection.request("POST", "/api/exams", headers=headers)
    assert connection.getresponse().status == status
    connection.close()


def test_a_body_that_states_no_length_is_cut_off_at_the_limit(server):
    headers = {"Content-Type": "application/json"}
    pieces = (b" " * 30_000 for _ in range(4))
    assert server.client().post("/api/login", content=pieces, headers=headers).status_code == 413


def test_another_address_needs_tls_and_nothing_listens_without(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("socket.create_server", lambda *_, **__: pytest.fail("it listened"))
    with pytest.raises(SystemExit):
        main(["serve", "--host", "0.0.0.0", "--archive", str(tmp_path)])
    assert "without TLS" in capsys.readouterr().err


def test_it_serves_tls_and_a_kill_loses_no_exam_that_it_confirmed(tmp_path, send):
    crt, key = certificate(tmp_path, "ward")
    trusting = ssl.create_default_context(cafile=crt)
    served = Served(tmp_path / "archive", "--certificate", crt, "--key", key, verify=trusting)
    try:
        confirmed = [send(to=served, key=f"exam {n}").json()["id"] for n in range(3)]
    finally:
        served.kill()
    entries = served.archive.search()
    assert served.url.startswith("https://")
    assert {e.exam_id for e in entries if e.level and not e.damaged} == set(confirmed)
