"""From Start to Stop, with every sample on its way to disk meanwhile."""

from __future__ import annotations

import math
import time
from dataclasses import replace
from functools import partial

from PyQt5.QtCore import QObject, QTimer, pyqtSignal
from PyQt5.QtWidgets import QWidget

from hfscope.acquisition.recorder import Recorder
from hfscope.domain.errors import DeviceError
from hfscope.domain.exam import Exam, Site
from hfscope.gui.actions.saving import Saving
from hfscope.gui.connection import Connection
from hfscope.gui.dialogs.question import ask, complain
from hfscope.gui.dialogs.waiting import wait_for, wait_until
from hfscope.gui.exam_controller import ExamController
from hfscope.gui.log import log
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.reporting.wording import moment, site_name, whose
from hfscope.workflow.session import Plan, now

WATCH_MS = 50
SHORTEST_USEFUL_S = 3.0
DOUBLE_CLICK_S = 0.5


class Capture(QObject):
    devices_wanted = pyqtSignal()
    stopped = pyqtSignal()

    def __init__(
        self, controller: ExamController, connection: Connection, saving: Saving, window: QWidget
    ) -> None:
        super().__init__(window)
        self._controller, self._session, self._connection = (
            controller,
            controller.session,
            connection,
        )
        self._saving, self._window = saving, window
        self._recorder: Recorder | None = None
        self._before = controller.session.exam
        self._switched_s = -math.inf
        self._disk_trouble_told = False
        self._watch = QTimer(self)
        self._watch.timeout.connect(self._check)

    @property
    def elapsed_s(self) -> float:
        return self._recorder.elapsed_s if self._recorder else 0.0

    @property
    def just_switched(self) -> bool:
        """A press now is a double click's second half, or a Stop that the countdown has beaten."""
        return time.monotonic() - self._switched_s < DOUBLE_CLICK_S

    def toggle(self, length_s: float | None) -> None:
        if self.just_switched:
            return
        if self._session.recording:
            self.stop()
        elif (recorder := self._working_recorder()) and self._make_room(recorder):
            self._start(recorder, length_s)

    def stop(self) -> None:
        controller, session = self._controller, self._session
        recorder, self._recorder = self._recorder, None
        if recorder is None:
            return
        self._watch.stop()
        session.recording = False
        try:
            take = recorder.stop()
        except DeviceError as error:
            self._undo_start()
            controller.warn(error)
            return
        except Exception:  # the journal is now the only copy, and the next exam would clear it
            controller.leave_journal()
            self._undo_start()
            raise
        log.info("Recorded %d channels", sum(len(r.signals) for r in take.recordings))
        if wanted := self._is_wanted(take, cut_short=bool(recorder.fault)):
            session.add(take)
            controller.analyse()
        else:
            self._undo_start()
        self.stopped.emit()
        if wanted and recorder.fault:
            notice = tr("{problem} What was recorded is kept.", problem=recorder.fault)
            controller.noticed.emit(notice, theme.CAUTION)
        if controller.journal:
            wait_for(self._window, tr("Saving…"), partial(controller.journal.keep, session.exam))
        self._switched_s = time.monotonic()

    def choose_site(self, site: Site) -> None:
        self._session.site = site
        self._controller.changed.emit()

    def choose_plan(self, plan: Plan) -> None:
        self._session.choose_plan(plan)
        self._controller.remember(plan=plan)
        self._controller.changed.emit()

    def _working_recorder(self) -> Recorder | None:
        connection = self._connection
        wait_until(self._window, tr("Connecting…"), lambda: not connection.opening)
        if any(status.state != "failed" for status in connection.statuses()):
            return connection.recorder
        if ask(self._window, say(connection.problem()), yes=tr("Devices…"), cancel=tr("Close")):
            self.devices_wanted.emit()
        return None

    def _make_room(self, recorder: Recorder) -> bool:
        """Decide which exam the recording will belong to, asking before anything is replaced."""
        controller, session = self._controller, self._session
        alike = not session.has_content or session.exam.simulated == recorder.simulated
        continues = alike and session.takes_more_sites
        if continues and session.site is None and session.exam.newborn.oximetry:
            return self._same_baby_or_another()
        if session.site is None or not continues:
            if not self._saving.may_leave():
                return False
            controller.begin_follow_up()
            return True
        if session.left_alone:
            question = tr(
                "Is this still {patient}? The recording would join the exam of {time}.",
                patient=whose(session.exam),
                time=moment(session.exam.started_at),
            )
            another = ask(self._window, question, yes=tr("New patient"), drop=tr("Same patient"))
            if another:  # and no recording yet: the stethoscope is not at the first site
                self._saving.new_patient()
            if another is not False:
                return False
        if self._connection.all_at_once and session.exam.recordings:
            question = tr("Record all sites again? The earlier recordings are replaced.")
        elif session.site in session.recorded_sites:
            question = tr(
                "Record again at this site: {site}? Its earlier recording is replaced.",
                site=site_name(session.site),
            )
        else:
            return True
        return bool(ask(self._window, question, yes=tr("Retake")))

    def _same_baby_or_another(self) -> bool:
        """A second exam of the same baby would forget the oximetry, a failed round included."""
        session = self._session
        question = tr(
            "Is this still {patient}? Recording again replaces the earlier heart sound, and keeps "
            "the oximetry.",
            patient=whose(session.exam),
        )
        another = ask(self._window, question, yes=tr("Another baby"), drop=tr("Same baby: retake"))
        if another is False:
            session.site = session.route[0]
            return True
        return bool(another) and self._saving.new_patient()

    def _is_wanted(self, take: Exam, cut_short: bool) -> bool:
        """A retake that went wrong does not replace a recording unasked."""
        earlier = {recording.site: recording for recording in self._session.exam.recordings}
        worse = any(
            cut_short
            or new.duration_s < SHORTEST_USEFUL_S <= old.duration_s
            or old.signals.keys() - new.signals.keys()
            for new in take.recordings
            if (old := earlier.get(new.site))
        )
        if not worse:
            return True
        question = tr("The retake was cut short, or lacks a signal. Which one is to be kept?")
        keep_earlier = ask(self._window, question, yes=tr("The earlier one"), drop=tr("The retake"))
        return keep_earlier is False

    def _start(self, recorder: Recorder, length_s: float | None) -> None:
        controller, session = self._controller, self._session
        self._before = session.exam
        session.exam = replace(
            session.exam,
            simulated=session.exam.simulated or recorder.simulated,
            started_at=session.exam.started_at or now(),
        )
        if controller.journal is None:
            controller.journal = controller.archive.journal(session.exam)
        else:
            controller.journal.update_form(session.exam)
        self._switched_s = time.monotonic()
        try:
            recorder.start(length_s, session.site, controller.journal.append)
        except DeviceError as error:
            self._undo_start()
            complain(self._window, error)
            return
        self._recorder, session.recording, self._disk_trouble_told = recorder, True, False
        self._watch.start(WATCH_MS)
        controller.changed.emit()

    def _undo_start(self) -> None:
        """Nothing was recorded. What was typed meanwhile stays."""
        session, before = self._session, self._before
        session.exam = replace(
            session.exam, simulated=before.simulated, started_at=before.started_at
        )
        if not session.unsaved:
            self._controller.drop_journal()
        self._controller.changed.emit()

    def _check(self) -> None:
        journal = self._controller.journal
        if journal and journal.error and not self._disk_trouble_told:
            self._disk_trouble_told = True
            notice = tr(
                "{problem} The recording goes on in memory: save it as soon as it ends.",
                problem=journal.error.message,
            )
            self._controller.noticed.emit(notice, theme.CAUTION)
        if self._recorder and self._recorder.finished:
            self.stop()
