"""The language as Qt knows it: the system's, and that of Qt's own buttons and file dialogs."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from PyQt5 import QtCore
from PyQt5.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from hfscope.reporting.language import current_language, set_language


def system_language() -> str:
    return "zh_CN" if QLocale.system().language() == QLocale.Language.Chinese else "en"


def switch_language(code: str) -> None:
    QCoreApplication.removeTranslator(_qt_catalogue(current_language()))
    set_language(code)
    QCoreApplication.installTranslator(_qt_catalogue(current_language()))


@cache
def _qt_catalogue(code: str) -> QTranslator:
    translator = QTranslator()
    folder = Path(QtCore.__file__).parent / "Qt5" / "translations"
    if not folder.is_dir():  # Qt is the system's
        folder = Path(QLibraryInfo.location(QLibraryInfo.LibraryLocation.TranslationsPath))
    # The wheels for some systems have only the older, combined catalogue.
    if not translator.load(f"qtbase_{code}", str(folder)):
        translator.load(f"qt_{code}", str(folder))
    return translator
