import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

if sys.platform == "linux":  # elsewhere, Qt finds no fonts off the screen
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# A run started in the background ignores Ctrl+C, and so would the commands that tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def data():
    """The folder of real recordings, which a user's clone does not have."""
    if not (DATA / "recordings.csv").is_file():
        reason = "needs the real recordings in ../shared/data"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return DATA


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """No test touches the settings, archive or log of whoever runs it."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("HFSCOPE_HOME", str(home))
    return home


@pytest.fixture(scope="session")
def firmware():
    return Path(__file__).resolve().parents[1] / "firmware"


@pytest.fixture(scope="session")
def run_tool():
    """Runs a tool of the firmware's chain, and gives its output. CI must have them all."""

    def run(*command, needs=None):
        for tool in (command[0], *([needs] if needs else [])):
            if not shutil.which(tool):
                (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {tool}")
        done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    return run


@pytest.fixture(scope="session")
def build(firmware, run_tool, tmp_path_factory):
    folder = tmp_path_factory.mktemp("firmware")
    run_tool("make", "-C", firmware, f"BUILD={folder}", needs="arm-none-eabi-gcc")
    return folder
