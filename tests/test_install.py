"""The product as a user gets it: from a wheel or a git URL, outside the checkout.

Nothing is downloaded. The new environment links to the packages that the wheel declares, and to
no others, so a dependency that pyproject.toml forgets fails here.
"""

import json
import os
import subprocess
import sys
import sysconfig
import venv
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement

pytestmark = pytest.mark.skipif(os.name != "posix", reason="links packages with symlinks")

CHECKOUT = Path(__file__).resolve().parents[1]
PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")

# The installed command, closed again as soon as its window is on the screen.
WINDOW = """
import sys
from PyQt5.QtCore import QTimer
from PyQt5.QtWidgets import QApplication, QMainWindow
from hfscope.cli.main import main
from hfscope.reporting import language

def look():
    shown = [w for w in QApplication.topLevelWidgets() if isinstance(w, QMainWindow)]
    language.set_language("zh_CN")
    print(ascii([len(shown), shown[0].isVisible(), language.tr("Start acquisition")]))
    QApplication.closeAllWindows()

run = QApplication.exec
QApplication.exec = QApplication.exec_ = lambda *_: QTimer.singleShot(0, look) or run()
sys.exit(main(["--demo"]))
"""


def run(*command, cwd):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def needed_by(distribution, found):
    for requirement in map(Requirement, distribution.requires or ()):
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            needed = metadata.distribution(requirement.name)
            if needed.name not in found:
                found[needed.name] = needed
                needed_by(needed, found)
    return found


def install(source, folder):
    run(*PIP, "wheel", "--no-deps", "--no-build-isolation", "--no-cache-dir", source, cwd=folder)
    (wheel,) = folder.glob("*.whl")
    venv.create(folder / "venv", symlinks=True)
    python = folder / "venv" / "bin" / "python"
    run(*PIP, "--python", python, "install", "--no-deps", "--no-index", wheel, cwd=folder)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(folder / "venv")}))
    (ours,) = metadata.distributions(path=[str(packages)])
    for needed in needed_by(ours, {}).values():
        for top in {file.parts[0] for file in needed.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(needed.locate_file(top))
    return folder


@pytest.fixture(scope="module", params=["wheel", "git URL"])
def installed(request, tmp_path_factory):
    if request.param == "git URL" and not (CHECKOUT / ".git").exists():
        pytest.skip("this copy is not a git checkout")
    source = str(CHECKOUT) if request.param == "wheel" else f"git+{CHECKOUT.as_uri()}"
    return install(source, tmp_path_factory.mktemp("install"))


def analyze(installed, path):
    lines = run(installed / "venv/bin/hfscope", "analyze", "--json", path, cwd=installed)
    return [json.loads(line) for line in lines.splitlines()]


def test_it_analyses_a_record_as_published(installed, data):
    (report,) = analyze(installed, data / "original" / "a0001.hea")
    assert report["findings"][0]["probability"] is not None
    assert report["recordings"][0]["heart_rate_bpm"] == pytest.approx(61.8, abs=2)


def test_it_brings_its_samples_and_neither_torch_nor_librosa(installed):
    (packages,) = installed.glob("venv/lib/*/site-packages")
    assert not [*packages.glob("torch*"), *packages.glob("librosa*")]
    reports = analyze(installed, packages / "hfscope" / "bundled" / "data_samples")
    assert any(report["simulated"] for report in reports)


def test_its_window_opens_and_speaks_chinese(installed):
    out = run(installed / "venv/bin/python", "-c", WINDOW, cwd=installed)
    assert out.startswith("[1, True, '\\u")


def test_the_wheel_holds_the_package_and_nothing_else(installed):
    names = zipfile.ZipFile(next(installed.glob("*.whl"))).namelist()
    assert {name.partition("/")[0].partition("-")[0] for name in names} == {"hfscope"}
    assert not [name for name in names if name.endswith((".pyc", ".pt"))]
