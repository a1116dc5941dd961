"""Lays the panels out, and brings each of them in line with the session."""

from __future__ import annotations

from PyQt5.QtCore import Qt, QTimer
from PyQt5.QtWidgets import QFrame, QMenu, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from hfscope.domain.exam import age_years
from hfscope.domain.sites import LUNG_SITES
from hfscope.gui.actions.all import Actions
from hfscope.gui.connection import Connection
from hfscope.gui.controls import menu_item, row, scroll_by_touch, tab_through
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.widgets.banner import Banner
from hfscope.gui.widgets.device_line import DeviceLine
from hfscope.gui.widgets.notice import Notice
from hfscope.gui.widgets.outcome import OutcomeColumn
from hfscope.gui.widgets.past_exams import PastExams
from hfscope.gui.widgets.patient import PatientPanel
from hfscope.gui.widgets.retests import Retests
from hfscope.gui.widgets.signals import LIVE, SignalTabs
from hfscope.gui.widgets.start_bar import DEFAULT_LENGTH_S, StartBar
from hfscope.gui.widgets.top_bar import TopBar
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.reporting.wording import patient_title

LEFT_PX, RIGHT_PX = 296, 372
WATCH_DEVICES_MS = 100


class MainLayout(QWidget):
    """`narrow` puts both side columns in one, for a small screen at a large scale."""

    def __init__(
        self,
        controller: ExamController,
        connection: Connection,
        user_actions: Actions,
        narrow: bool,
    ) -> None:
        super().__init__()
        self._controller, self._session = controller, controller.session
        self._connection, self._user_actions = connection, user_actions
        self._all_at_once, self._last_problem = False, ""
        self.top = TopBar(controller, user_actions)
        self.retests = Retests(controller)
        self.notice = Notice()
        self.inherited = Banner(tr("Someone else: clear the form"))
        self.patient = PatientPanel(controller)
        self.past = PastExams(controller)
        self.signals = SignalTabs(controller, connection)
        self.fault = Banner(tr("Check the devices…"))
        self.start_bar = StartBar(low=narrow)
        self.outcome = OutcomeColumn(controller, user_actions)
        self.device_line = DeviceLine()
        self._side_tabs: QTabWidget | None = None
        self._watch = QTimer(self)
        self._lay_out(narrow)
        self._add_archive_menu()
        self._connect()
        self._watch.start(WATCH_DEVICES_MS)
        self._exam_replaced()
        self.refresh()

    def refresh(self) -> None:
        session, allowed = self._session, self._session.allowed()
        self.top.show_session(session, allowed)
        self.patient.lock_identity(not allowed.rename)
        self.patient.show_report(session.report)
        self._connection.age_years = age_years(session.exam)
        self._connection.site = session.site
        self.past.show_allowed(allowed)
        for item in (self.correct, self.changes, self.delete):
            item.setEnabled(allowed.correct)
        self.signals.show_session()
        self.start_bar.show_session(session, allowed, self._all_at_once)
        live, index = self.signals.is_live, self.signals.index
        self.outcome.show_session(session, allowed, index, live=live, all_at_once=self._all_at_once)
        same = tr(
            "A new exam of the same patient: {patient}.",
            patient=patient_title(session.exam.patient),
        )
        self.inherited.tell(same if session.inherited else "", theme.NOTE)
        self.retests.button.setEnabled(allowed.leave)
        self.fault.button.setEnabled(allowed.leave)
        self._show_devices()

    def toggle_recording(self) -> None:
        self.start_bar.start.setFocus()
        self._user_actions.capture.toggle(self.start_bar.length.value)

    def search(self) -> None:
        if self._side_tabs:
            self._side_tabs.setCurrentWidget(self.past)
        self.past.search.setFocus()
        self.past.search.selectAll()

    def _lay_out(self, narrow: bool) -> None:
        middle = QVBoxLayout()
        middle.setSpacing(4)
        middle.addWidget(self.signals, 1)
        middle.addWidget(self.fault)
        middle.addWidget(self.start_bar)
        body = row()
        body.setSpacing(8)
        if narrow:
            self._side_tabs = QTabWidget()
            self._side_tabs.setObjectName("side")
            self._side_tabs.setStyleSheet("#side::pane { border: none; background: transparent }")
            self._side_tabs.addTab(self.outcome, tr("Result"))
            self._side_tabs.addTab(_scrolling(self.patient, None), tr("Patient"))
            self._side_tabs.addTab(self.past, tr("Past exams"))
        else:
            left = _scrolling(self.patient, self.past)
            left.setFixedWidth(LEFT_PX)
            body.addWidget(left)
        right = self._side_tabs or self.outcome
        right.setFixedWidth(RIGHT_PX)
        body.addLayout(middle, 1)
        body.addWidget(right)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 6, 8, 3)
        column.setSpacing(5)
        for line in (self.top, self.retests, self.notice, self.inherited):
            column.addWidget(line)
        column.addLayout(body, 1)
        column.addWidget(self.device_line)

    def _add_archive_menu(self) -> None:
        archive_actions, menu = self._user_actions.archive, QMenu(self.past.more)
        self.past.more.setMenu(menu)
        self.correct = menu_item(menu, tr("Correct or move…"), archive_actions.correct)
        self.changes = menu_item(menu, tr("Change log…"), archive_actions.show_changes)
        self.delete = menu_item(menu, tr("Delete…"), archive_actions.delete)
        menu.addSeparator()
        self.bin = menu_item(menu, tr("Bin…"), archive_actions.show_bin)

    def _connect(self) -> None:
        controller, user_actions, bar = self._controller, self._user_actions, self.start_bar
        controller.changed.connect(self.refresh)
        controller.form_outdated.connect(self._refill_form)
        controller.replaced.connect(self._exam_replaced)
        controller.archive_changed.connect(self.past.refresh)
        controller.archive_changed.connect(self.retests.refresh)
        controller.noticed.connect(self.notice.announce)
        controller.written.connect(self.notice.offer)
        controller.stopped.connect(self._stopped)
        bar.length.choose(controller.setting("length_s", DEFAULT_LENGTH_S))
        bar.length.activated.connect(lambda: controller.remember(length_s=bar.length.value))
        bar.plan.activated.connect(self._plan_chosen)
        bar.start.clicked.connect(self.toggle_recording)
        bar.oximetry.clicked.connect(user_actions.enter_oximetry)
        self.past.chosen.connect(user_actions.opening.open_entry)
        self.past.compare.clicked.connect(lambda: user_actions.archive.compare(self.past.compare))
        self.past.trend.clicked.connect(user_actions.archive.trend)
        self.retests.chosen.connect(user_actions.opening.open_entry)
        self.fault.button.clicked.connect(user_actions.equipment.check_devices)
        self.outcome.retake.clicked.connect(lambda: self.signals.setCurrentIndex(LIVE))
        self.outcome.result.tile_tapped.connect(self.signals.show_evidence)
        self.signals.currentChanged.connect(self.refresh)
        self.inherited.button.clicked.connect(controller.clear_form)
        user_actions.sharing.outbox.waiting.connect(self.device_line.show_outbox)
        self._watch.timeout.connect(self._show_devices)

    def _refill_form(self) -> None:
        self.patient.refill()
        self.patient.lock_identity(not self._session.allowed().rename)
        tab_through(self)

    def _exam_replaced(self) -> None:
        self.notice.hide()
        self.signals.show_fitting_tab()

    def _stopped(self) -> None:
        self.signals.show_fitting_tab()
        if self._side_tabs:
            self._side_tabs.setCurrentIndex(0)

    def _plan_chosen(self) -> None:
        self._user_actions.capture.choose_plan(self.start_bar.plan.value)
        self.signals.show_fitting_tab()

    def _show_devices(self) -> None:
        connection, live = self._connection, self.signals.is_live
        self.device_line.show_connection(connection)
        problem = connection.problem()
        if self._last_problem and not problem:  # the device is back
            self.notice.withdraw(say(self._last_problem))
        self._last_problem = problem
        note = next((note for status in connection.statuses() for note in status.notes), "")
        self.fault.tell(
            say(problem or note) if live else "", theme.ALARM if problem else theme.CAUTION
        )
        self.top.mark_simulated(connection.simulated if live else self._session.exam.simulated)
        if self._session.recording:
            self.start_bar.show_elapsed(
                self._user_actions.capture.elapsed_s, self._session.site in LUNG_SITES
            )
        if self._all_at_once != connection.all_at_once:
            self._all_at_once = connection.all_at_once
            self.refresh()


def _scrolling(first: QWidget, second: QWidget | None) -> QScrollArea:
    """Scrolls only when warnings leave the column too short for its content."""
    page = QWidget()
    column = QVBoxLayout(page)
    column.setContentsMargins(0, 0, 0, 0)
    column.addWidget(first)
    if second is None:
        column.addStretch()
    else:
        column.addWidget(second, 1)
    area = QScrollArea()
    area.setWidget(page)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    scroll_by_touch(area)
    return area
