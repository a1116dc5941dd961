"""The latest piece of news. Good news goes by itself; the rest stays until it is closed."""

from __future__ import annotations

from pathlib import Path

from PyQt5.QtCore import QTimer, QUrl
from PyQt5.QtGui import QDesktopServices

from hfscope.gui.controls import button
from hfscope.gui.widgets.banner import Banner
from hfscope.reporting import theme
from hfscope.reporting.language import tr

GOOD_NEWS_MS = 20_000


class Notice(Banner):
    def __init__(self) -> None:
        super().__init__(tr("Close"))
        self._file = QUrl()
        self.open = button(tr("Open"), lambda: QDesktopServices.openUrl(self._file))
        self.line.insertWidget(1, self.open)
        self._over = QTimer(self)
        self._over.timeout.connect(self.hide)
        self.button.clicked.connect(self.hide)

    def announce(self, text: str, tone: theme.Tone) -> None:
        self.tell(text, tone)
        self.open.hide()
        self._over.stop()
        if tone is theme.CLEAR:
            self._over.start(GOOD_NEWS_MS)

    def withdraw(self, problem: str) -> None:
        if problem in self.message.text():
            self.hide()

    def offer(self, path: Path) -> None:
        self.open.setText(tr("Open the folder") if path.is_dir() else tr("Open"))
        self._file = QUrl.fromLocalFile(str(path))
        self.open.show()
