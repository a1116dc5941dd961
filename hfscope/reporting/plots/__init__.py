"""Waveforms and marks, painted alike in the window and on the page. Qt is first loaded here."""

from pathlib import Path

from hfscope.domain.windows import load_runtime_before_qt

load_runtime_before_qt()

from PyQt5 import QtCore  # noqa: E402

# PyQt5 passes its own folder to Qt in Latin-1, which loses the plugins under a Chinese path.
_PLUGINS = Path(QtCore.__file__).parent / "Qt5" / "plugins"
if _PLUGINS.is_dir():
    QtCore.QCoreApplication.addLibraryPath(str(_PLUGINS))
