"""From Start to Stop: which exam a recording joins, with every sample on its way to disk."""

from __future__ import annotations

import logging
from dataclasses import replace
from functools import partial

from hfscope.acquisition.recorder import Recorder
from hfscope.domain.errors import DeviceError
from hfscope.domain.exam import Exam
from hfscope.domain.signal import Signal
from hfscope.reporting import theme
from hfscope.reporting.language import tr
from hfscope.reporting.wording import moment, site_name, whose
from hfscope.workflow.saving import may_leave, new_patient
from hfscope.workflow.session import now
from hfscope.workflow.workflow import Workflow

MUCH_SHORTER, LONG_ENOUGH_S = 0.8, 14.0

log = logging.getLogger(__name__)


class RunningRecording:
    """Making one starts it, into the open exam, or raises DeviceError."""

    def __init__(self, flow: Workflow, recorder: Recorder, length_s: float | None) -> None:
        session = flow.session
        self._flow, self.recorder, self._before = flow, recorder, session.exam
        session.exam = replace(
            session.exam,
            simulated=session.exam.simulated or recorder.simulated,
            started_at=session.exam.started_at or now(),
        )
        if flow.journal is None:
            flow.journal = flow.archive.journal(session.exam)
        else:
            flow.journal.update_form(session.exam)
        self.journal = flow.journal
        try:
            recorder.start(length_s, session.site, self.journal.append)
        except DeviceError:
            self._undo_start()
            raise
        session.recording = True
        flow.announce("changed")

    def stop(self) -> Exam:
        """What was recorded. Raises DeviceError if that is nothing."""
        flow, session, recorder = self._flow, self._flow.session, self.recorder
        session.recording = False
        try:
            recorded = recorder.stop()
        except Exception as error:
            if not isinstance(error, DeviceError):  # the journal is now the only copy
                flow.leave_journal()
            self._undo_start()
            raise
        if not boards_are_confirmed(flow, recorder):
            recorded = _before_the_unplug(recorded)
        log.info("Recorded %d channels", sum(len(r.signals) for r in recorded.recordings))
        if wanted := _is_wanted(flow, recorded, cut_short=bool(recorder.fault)):
            saved_before = session.path
            session.add(recorded)
            if saved_before and not session.path:
                flow.notify(tr("The retake is a new exam. The saved one is unchanged."), theme.NOTE)
            flow.analyse()
        else:
            self._undo_start()
        flow.announce("stopped")
        if wanted and recorder.fault:
            notice = tr("{problem} What was recorded is kept.", problem=recorder.fault)
            flow.notify(notice, theme.CAUTION)
        flow.wait_for(tr("Saving…"), partial(self.journal.keep, session.exam))
        return recorded

    def _undo_start(self) -> None:
        """Nothing was recorded. What was typed meanwhile stays."""
        session, before = self._flow.session, self._before
        session.exam = replace(
            session.exam, simulated=before.simulated, started_at=before.started_at
        )
        if not session.unsaved:
            self._flow.drop_journal()
        self._flow.announce("changed")


def boards_are_confirmed(flow: Workflow, recorder: Recorder) -> bool:
    for board in recorder.unconfirmed():
        question = tr(
            "{board} was unplugged, and may now be another. Is it connected to {patient}?",
            board=board.name,
            patient=whose(flow.session.exam),
        )
        if not flow.ask(question, yes=tr("Yes, this patient"), cancel=tr("No"), risky=True):
            return False
        board.unconfirmed = False
    return True


def _before_the_unplug(recorded: Exam) -> Exam:
    """Each signal that the unplug interrupted, up to that moment."""

    def shortened(signal: Signal | None) -> Signal | None:
        lost = (g for g in (signal.gaps if signal else ()) if g.reason == "lost")
        unplugged = next((gap for gap in lost if gap.end_s - gap.start_s > 0.4), None)
        return signal.cut(signal.start_s, unplugged.start_s) if signal and unplugged else signal

    recordings = (
        replace(r, ecg=shortened(r.ecg), pcg=shortened(r.pcg)) for r in recorded.recordings
    )
    return replace(recorded, recordings=tuple(recordings))


def make_room(flow: Workflow, simulated: bool, all_at_once: bool) -> bool:
    """Decide which exam a recording will belong to, asking before anything is replaced."""
    session = flow.session
    alike = not session.has_content or session.exam.simulated == simulated
    continues = alike and session.takes_more_sites
    if continues and session.site is None and session.exam.newborn.oximetry:
        return _same_baby_or_another(flow)
    if session.site is None or not continues:
        if left := may_leave(flow):
            flow.begin_follow_up()
        return left
    if session.left_alone:
        question = tr(
            "Is this still {patient}? The recording would join the exam of {time}.",
            patient=whose(session.exam),
            time=moment(session.exam.started_at),
        )
        another = flow.ask(question, yes=tr("New patient"), drop=tr("Same patient"))
        if another:  # and no recording yet: the stethoscope is not at the first site
            new_patient(flow)
        if another is not False:
            return False
        session.identity_confirmed = True
    if session.saved and (all_at_once or session.site in session.recorded_sites):
        return True  # the saved recording stays
    if all_at_once and session.exam.recordings:
        question = tr("Record all sites again? The earlier recordings are replaced.")
    elif session.site in session.recorded_sites:
        question = tr(
            "Record again at this site: {site}? Its earlier recording is replaced.",
            site=site_name(session.site),
        )
    else:
        return True
    return bool(flow.ask(question, yes=tr("Retake")))


def _same_baby_or_another(flow: Workflow) -> bool:
    """A second exam of the same baby would forget the oximetry, a failed round included."""
    question = tr(
        "Is this still {patient}? Recording again replaces the earlier heart sound, and keeps "
        "the oximetry.",
        patient=whose(flow.session.exam),
    )
    another = flow.ask(question, yes=tr("Another baby"), drop=tr("Same baby: retake"))
    if another is False:
        flow.session.site, flow.session.identity_confirmed = flow.session.route[0], True
        return True
    return bool(another) and new_patient(flow)


def _is_wanted(flow: Workflow, recorded: Exam, cut_short: bool) -> bool:
    """A retake that went wrong does not replace a recording unasked."""
    earlier = {recording.site: recording for recording in flow.session.exam.recordings}
    worse = any(
        cut_short
        or new.duration_s < min(MUCH_SHORTER * old.duration_s, LONG_ENOUGH_S)
        or old.signals.keys() - new.signals.keys()
        for new in recorded.recordings
        if (old := earlier.get(new.site))
    )
    question = tr("The retake is shorter, or lacks a signal. Which one is to be kept?")
    return (
        not worse or flow.ask(question, yes=tr("The earlier one"), drop=tr("The retake")) is False
    )
