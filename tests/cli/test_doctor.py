import json

from hfscope.acquisition import doctor
from hfscope.acquisition.simulator.serving import SocketServer
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.cli.main import main


def examine(capsys, *flags):
    status = main(["doctor", "--json", "--no-audio", *flags])
    checks = map(json.loads, capsys.readouterr().out.splitlines())
    return status, {check["name"]: (check["verdict"], check["finding"]) for check in checks}


def test_a_working_board_passes_every_check_that_an_exam_needs(capsys, monkeypatch):
    monkeypatch.setattr(doctor, "LISTEN_S", 1.0)
    with SocketServer(synthetic_exam()) as server:
        status, checks = examine(capsys, "--port", server.address)
    assert status == 0
    assert {checks[n][0] for n in ("Models", "Archive", "Libraries", "ECG", "Heart sound")} == {
        "ok"
    }


def test_an_absent_port_and_an_unwritable_archive_fail_with_their_remedies(capsys):
    status, checks = examine(capsys, "--port", "no-such-port", "--archive", f"{__file__}/archive")
    assert status == 1
    assert checks["Archive"][0] == checks["The board on no-such-port"][0] == "failed"
    assert "Plug the board in" in checks["The board on no-such-port"][1]
