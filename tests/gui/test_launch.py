import configparser
import logging
import os
import shlex
import shutil
import signal
import subprocess
import sys

import pytest

from hfscope.cli.main import main
from hfscope.domain.errors import DeviceError, InputError
from hfscope.domain.text import Text
from hfscope.gui import log, preflight
from hfscope.gui.desktop_entry import ICON
from tests.rig import wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="about X11 and its menus")


def test_without_a_display_there_is_one_line_and_no_abort():
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    bare = {name: value for name, value in os.environ.items() if name not in hidden}
    done = subprocess.run(
        [sys.executable, "-m", "hfscope"], env=bare, capture_output=True, text=True
    )
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    assert "no display" in line


def test_a_display_that_does_not_answer_is_refused(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", "not a display")
    with pytest.raises(DeviceError, match="no display"):
        preflight.check_desktop()


def test_a_missing_library_is_named_by_its_package():
    with pytest.raises(DeviceError, match=r"apt install absent-package$"):
        preflight.require_libraries({"libc.so.6": "libc6", "libabsent.so.9": "absent-package"})


def test_the_native_runtime_is_loaded_before_qt():
    code = """if True:
        import sys
        from hfscope.cli.main import main

        class Watch:
            def find_spec(self, name, *_):
                if name == "PyQt5":
                    sys.exit(7 if "onnxruntime" in sys.modules else 8)

        sys.meta_path.insert(0, Watch())
        main(["--demo"])
    """
    assert subprocess.run([sys.executable, "-c", code]).returncode == 7


def test_the_command_opens_on_a_real_x_server_and_ends_cleanly_when_told(private_home):
    if not shutil.which("Xvfb"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Xvfb")
    screen = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(screen, stdout=subprocess.PIPE, text=True) as server:
        display = f":{server.stdout.readline().strip()}"
        desktop = {**os.environ, "DISPLAY": display, "QT_QPA_PLATFORM": "xcb"}
        command = [sys.executable, "-m", "hfscope", "--demo", "--mode", "newborn"]
        window = subprocess.Popen(command, env=desktop, stderr=subprocess.PIPE, text=True)
        try:
            written = log.log_path()
            wait_for(lambda: window.poll() or (written.exists() and "open" in written.read_text()))
            window.terminate()
            assert "Traceback" not in window.communicate(timeout=60)[1]
        finally:
            window.kill()
            server.terminate()
    assert window.returncode == 128 + signal.SIGTERM
    assert "ERROR" not in written.read_text()


def test_the_menu_entry_starts_this_python_with_the_given_options(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert main(["--add-to-menu", "--archive", str(tmp_path / "ward 3")]) == 0
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(tmp_path / "applications" / "hfscope.desktop", encoding="utf-8")
    command = shlex.split(entry["Desktop Entry"]["Exec"])
    assert command == [sys.executable, "-m", "hfscope", f"--archive={tmp_path / 'ward 3'}"]
    assert entry["Desktop Entry"]["Icon"] == str(ICON)
    assert ICON.is_file()


def test_an_exception_that_a_driver_logs_loses_its_message():
    log.start_log()
    try:
        raise ValueError("Secret")
    except ValueError:
        logging.getLogger("hfscope.acquisition.streaming.source_thread").exception("Reading failed")
    assert "ValueError" in log.log_path().read_text()
    assert "Secret" not in log.log_path().read_text()


def test_the_log_rotates_and_never_holds_the_path_of_a_file(monkeypatch):
    monkeypatch.setattr(log, "LOG_BYTES", 500)
    log.start_log()
    for _ in range(100):
        log.log.warning(log.describe(InputError(Text("Cannot read {path}.", path="Secret.wav"))))
    files = list(log.log_path().parent.iterdir())
    assert len(files) == 4
    assert all("Cannot read {path}" in file.read_text() for file in files)
    assert not any("Secret" in file.read_text() for file in files)
