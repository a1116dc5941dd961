"""Several jobs and a Dask cluster, as real processes."""

import json
import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
from dataclasses import dataclass, replace

import psutil
import pytest

from hfscope import Clinical, Methods, Newborn, Patient
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.cli.main import main
from hfscope.records.formats.sound_files import write_sound
from hfscope.records.manifest import ExamInput
from hfscope.workflow.batch import cluster as batch_cluster
from hfscope.workflow.batch import runner
from tests.rig import wait_for

RATES_BPM = range(56, 104, 2)
ANALYZE = [sys.executable, "-m", "hfscope", "analyze", "--json"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("batch")
    for bpm in RATES_BPM:
        write_sound(folder / f"{bpm:03}.wav", synthetic_exam("normal", 6, bpm).recordings[0].pcg)
    (folder / "070 damaged.wav").write_bytes(b"RIFF")
    return folder


@pytest.fixture(scope="module")
def expected(folder):
    """One job's reports, after a check that they are in the order of the files."""
    tasks = [ExamInput.from_path(path) for path in sorted(folder.iterdir())]
    reports = list(runner.run_here(tasks, runner.Options(Methods()), jobs=1))
    rates = [report.recordings[0].heart_rate_bpm for report in reports if not report.error]
    assert rates == pytest.approx(list(RATES_BPM), abs=1.5)
    return [report.to_dict() for report in reports]


@pytest.fixture
def start():
    started = []

    def run(*command, **options):
        started.append(subprocess.Popen(command, text=True, **options))
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.communicate()


def start_batch(start, *arguments, **options):
    """Its output fills the small pipe, so the batch cannot end before the test reads on."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "pipesize": 4096}
    return start(*ANALYZE, *arguments, **pipes, **options)


def finish(process, *read):
    reports = [json.loads(line) for line in (*read, *process.stdout)]
    assert "Traceback" not in process.stderr.read()
    return process.wait(), reports


def test_two_jobs_give_one_jobs_reports_though_one_is_killed(folder, expected, start):
    process = start_batch(start, folder, "--jobs", "2")
    first = process.stdout.readline()
    psutil.Process(process.pid).children()[-1].kill()
    assert finish(process, first) == (1, expected)


@dataclass(frozen=True)
class Crash(ExamInput):
    def read(self, **_):
        os._exit(1)


def test_an_exam_that_ends_its_process_is_the_only_one_lost(folder, expected):
    good = [ExamInput.from_path(report["input"]) for report in expected[:2]]
    tasks = [good[0], Crash("crash", ()), good[1]]
    first, crash, last = runner.run_here(tasks, runner.Options(Methods()), jobs=2)
    assert [first.to_dict(), last.to_dict()] == expected[:2]
    assert "ended the process" in crash.error


def test_spawned_jobs_as_on_windows_give_the_same_reports(expected):
    tasks = [ExamInput.from_path(report["input"]) for report in expected[:2]]
    done = threading.Event()
    threading.Thread(target=done.wait, daemon=True).start()  # a second thread rules out forking
    reports = list(runner.run_here(tasks, runner.Options(Methods()), jobs=2))
    done.set()
    assert [report.to_dict() for report in reports] == expected[:2]


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize(("stop", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_stopped_batch_leaves_no_job_behind_and_resumes(
    folder, tmp_path, start, capsys, stop, status
):
    arguments = [str(folder), "--csv", str(tmp_path / "out.csv"), "--resume"]
    process = start_batch(start, *arguments, "--jobs", "2")
    first = process.stdout.readline()
    jobs = psutil.Process(process.pid).children()
    process.send_signal(getattr(signal, stop))
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode == status
    wait_for(lambda: not any(is_alive(job) for job in jobs))

    main(["analyze", "--json", *arguments])
    assert first not in capsys.readouterr().out
    assert len((tmp_path / "out.csv").read_bytes().splitlines()) == 1 + len(RATES_BPM) + 1


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_cluster_gives_the_same_reports_though_a_busy_worker_is_killed(folder, expected, start):
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with LocalCluster(n_workers=0, **options) as cluster, Client(cluster) as client:
        workers = {
            name: start(
                *(sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address),
                *("--name", name, "--nthreads", "1", "--no-nanny", "--host", "127.0.0.1"),
                *("--no-dashboard", "--dashboard-address", "127.0.0.1:0"),
                stderr=subprocess.DEVNULL,
            )
            for name in ("first", "second")
        }
        client.wait_for_workers(2, timeout=120)
        # Suspended, it cannot finish the exam that it is given before it is killed.
        psutil.Process(workers["second"].pid).suspend()
        (state,) = (s for s in cluster.scheduler.workers.values() if s.name == "second")
        process = start_batch(start, folder, "--scheduler", cluster.scheduler_address)
        wait_for(lambda: state.processing)
        workers["second"].kill()
        assert finish(process) == (1, expected)
        assert len(cluster.scheduler.workers) == 1


def test_an_absent_scheduler_gets_one_line(folder, capsys, monkeypatch):
    monkeypatch.setattr(batch_cluster, "CONNECT_S", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert main(["analyze", str(folder), "--scheduler", address]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert address in line


def test_nothing_that_names_a_patient_goes_to_the_cluster():
    exam = replace(
        synthetic_exam(seconds=1),
        patient=Patient("Private", "Private", age_years=70),
        clinical=Clinical(history="Private", admission_reason="Private"),
        newborn=Newborn(mother_id="Private"),
        source="Private.wav",
    )
    sent = batch_cluster.anonymous(exam)
    assert b"Private" not in pickle.dumps(sent)
    assert sent.patient.age_years == 70
