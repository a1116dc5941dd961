"""Uses the real window as a person would: clicks, types, and answers the dialogs that come up."""

import time
from contextlib import contextmanager

from PyQt5 import sip
from PyQt5.QtCore import QEvent, QEventLoop, QMetaObject, QMimeData, QPoint, Qt, QTimer, QUrl
from PyQt5.QtGui import QDragEnterEvent, QDropEvent
from PyQt5.QtTest import QTest
from PyQt5.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QTabWidget

from hfscope.gui.dialogs.waiting import WaitingDialog
from hfscope.gui.widgets.start_bar import LENGTHS_S
from hfscope.gui.window import MainWindow

PATIENCE_S = 60


def wait_until(condition, timeout_s=PATIENCE_S):
    """The first true value of `condition()`, while the window goes on."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        loop = QEventLoop()
        QTimer.singleShot(10, loop.quit)
        loop.exec()
        QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
    return value


def reveal(widget):
    """Turns to the tab that holds it."""
    for tabs in widget.window().findChildren(QTabWidget):
        for place in range(tabs.count()):
            if tabs.widget(place).isAncestorOf(widget):
                tabs.setCurrentIndex(place)
    return widget


def click(button):
    assert button.isEnabled(), f"{button.text()} is disabled"
    assert button.isVisible(), f"{button.text()} is hidden"
    QTest.mouseClick(button, Qt.LeftButton, pos=QPoint(10, button.height() // 2))


def press(dialog, caption):
    (button,) = [b for b in dialog.findChildren(QAbstractButton) if b.text() == caption]
    click(button)


def type_into(field, text):
    reveal(field).setFocus()
    field.selectAll()
    QTest.keyClick(field, Qt.Key_Delete)
    if text.isascii():
        QTest.keyClicks(field, text)
    else:
        field.insert(text)


def pick(choice, value):
    choice.choose(value)
    choice.activated.emit(choice.currentIndex())


def words_of(widget):
    labels = widget.findChildren(QLabel)
    return "\n".join(label.text() for label in labels if label.isVisibleTo(widget))


def naming(*paths):
    """An answer to a file dialog."""

    def answer(dialog):
        typed = str(paths[0]) if len(paths) == 1 else " ".join(f'"{p.name}"' for p in paths)
        dialog.setDirectory(str(paths[0].parent))
        dialog.findChild(QLineEdit, "fileNameEdit").setText(typed)
        QMetaObject.invokeMethod(dialog, "accept")

    return answer


class Bedside:
    """A dialog that nobody expected is closed, and fails the test."""

    def __init__(self, archive, devices, **options):
        self.archive = archive
        self.said = []
        self._answers, self._seen, self._faults = [], {}, []
        self._watch = QTimer()
        self._watch.timeout.connect(self._look)
        self._watch.start(10)
        self.window = MainWindow(archive, devices, **options)
        self.session = self.window.session
        self.window.show()
        self.window.activateWindow()

    @property
    def main_layout(self):
        return self.window.main_layout

    @property
    def form(self):
        return self.main_layout.patient.form

    @property
    def result(self):
        return self.main_layout.outcome.result.text()

    @contextmanager
    def answering(self, *answers):
        """Each answer is the caption of a button, or a function of the dialog."""
        self._answers += answers
        yield
        wait_until(lambda: self._faults or not (self._answers or QApplication.activeModalWidget()))
        self.check()

    def wait_for_signal(self):
        statuses = self.window.connection.statuses
        wait_until(lambda: statuses() and all(s.state == "streaming" for s in statuses()))

    def start(self, length_s=None):
        """Any length is put on offer: a click on Stop would come late on a busy machine."""
        self.wait_for_signal()
        wait_until(lambda: not self.window.user_actions.capture.just_switched)
        length = self.main_layout.start_bar.length
        if length_s not in (None, *LENGTHS_S):
            length.offer([("Briefly", length_s), ("Until Stop", None)])
        pick(length, length_s)
        click(self.main_layout.start_bar.start)

    def record(self, seconds):
        self.record_only(seconds)
        return self.wait_for_report()

    def record_only(self, seconds):
        self.start(seconds)
        assert self.session.recording
        wait_until(lambda: not self.session.recording)

    def wait_for_report(self):
        wait_until(lambda: not (self.session.recording or self.session.analysing))
        assert not self.session.failure
        return self.session.report

    def save(self):
        click(self.main_layout.outcome.save)
        assert self.session.saved
        return self.session.path

    def listed(self, count):
        wait_until(lambda: self.main_layout.past.list.count() == count)
        return [self.main_layout.past.list.item(row).text() for row in range(count)]

    def open_listed(self, words):
        exams = self.main_layout.past.list
        (item,) = wait_until(lambda: exams.findItems(words, Qt.MatchContains))
        QTest.mouseClick(exams.viewport(), Qt.LeftButton, pos=exams.visualItemRect(item).center())

    def drop(self, *paths):
        files = QMimeData()
        files.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        how = (QPoint(600, 300), Qt.CopyAction, files, Qt.LeftButton, Qt.NoModifier)
        QApplication.sendEvent(self.window, QDragEnterEvent(*how))
        QApplication.sendEvent(self.window, QDropEvent(*how))
        QApplication.processEvents()

    def key(self, key, modifier=Qt.NoModifier):
        self.window.activateWindow()
        wait_until(self.window.isActiveWindow)
        QTest.keyClick(self.window.windowHandle(), key, modifier)

    def check(self):
        if self._faults:
            raise self._faults.pop(0)

    def abandon(self):
        """As when the program is told to end: no question, and the journal stays."""
        self._watch.stop()
        if not sip.isdeleted(self.window):
            self.window.shut_down()
            self.window.close()
            sip.delete(self.window)

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or isinstance(dialog, WaitingDialog):
            return
        if dialog in self._seen:
            if time.monotonic() - self._seen[dialog] > PATIENCE_S:
                self._faults.append(AssertionError(f"a dialog stays open: {words_of(dialog)}"))
                dialog.close()
            return
        self._seen[dialog] = time.monotonic()
        answer = self._answers.pop(0) if self._answers else None
        # From a timer of its own, since an answer may open the next dialog and wait for it.
        QTimer.singleShot(0, lambda: self._answer(dialog, answer))

    def _answer(self, dialog, answer):
        self.said.append(words_of(dialog))
        try:
            assert answer is not None, f"an unexpected dialog: {self.said[-1]}"
            press(dialog, answer) if isinstance(answer, str) else answer(dialog)
        except Exception as fault:
            self._faults.append(fault)
            dialog.close()
