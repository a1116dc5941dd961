"""After any order of steps and answers, no saved sample is lost or changes patient unconfirmed."""

import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from hfscope.analysis.pipeline import reassess
from hfscope.domain.errors import DeviceError
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.patient import Patient
from hfscope.domain.report import Report
from hfscope.domain.signal import Signal
from hfscope.records.archive.exam_folder import read_exam
from hfscope.records.archive.store import Archive
from hfscope.workflow import correcting, opening, saving
from hfscope.workflow.recording import RunningRecording, make_room
from hfscope.workflow.workflow import Workflow

ANSWERS = st.lists(st.sampled_from([True, True, False, None]), min_size=4, max_size=4)
NAMES = st.sampled_from(["", "Test One", "Test Two"])


class Sensors:
    """Each recording holds its own number in every sample."""

    simulated, fault, count = False, None, 0

    def start(self, _length_s, site, _journal):
        self.site = site

    def stop(self):
        if not self.seconds:
            raise DeviceError("Nothing was recorded.")
        self.count += 1
        sound = Signal(np.full(20 * self.seconds, self.count / 1024), 20)
        return Exam((Recording(sound, site=self.site),))

    def unconfirmed(self):
        return []


class Scripted(Workflow):
    answers, agreed = (), ()

    def ask(self, text, *, yes, drop="", cancel="", risky=False):
        answer = self.answers.pop() if self.answers else None
        answer = None if answer is False and not drop else answer
        self.agreed = (*self.agreed, text) if answer else self.agreed
        return answer

    def report_on(self, exam):
        return reassess(Report(), exam)


class Ward(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.archive = Archive(Path(tempfile.mkdtemp()))
        self.flow, self.sensors, self.running = Scripted(self.archive), Sensors(), None
        self.shelved, self.moved = {}, False

    def teardown(self):
        self.flow.close()
        shutil.rmtree(self.archive.root)

    def idle(self):
        return self.running is None

    def answering(self, answers):
        self.flow.answers = answers
        return self.flow

    @precondition(idle)
    @rule(answers=ANSWERS, site=st.sampled_from(["as offered", "mitral", "aortic"]))
    def start(self, answers, site):
        if site != "as offered" and self.flow.session.allowed().choose_site:
            self.flow.session.site = site
        if make_room(self.answering(answers), simulated=False, all_at_once=False):
            self.running = RunningRecording(self.flow, self.sensors, None)

    @precondition(lambda self: self.running)
    @rule(answers=ANSWERS, seconds=st.sampled_from([15, 15, 4, 0]), unplugged=st.booleans())
    def stop(self, answers, seconds, unplugged):
        self.sensors.seconds, self.sensors.fault = seconds, "Unplugged." if unplugged else None
        self.answering(answers)
        with suppress(DeviceError):
            self.running.stop()
        self.running = None

    @precondition(idle)
    @rule(name=NAMES, answers=ANSWERS, site=st.sampled_from(["mitral", "aortic"]))
    def whole_exam(self, name, answers, site):
        self.type_name(name)
        self.start(answers[:], site)
        if self.running:
            self.stop(answers[:], 15, False)
            self.save([True] * 4)

    @rule(name=NAMES)
    def type_name(self, name):
        if self.flow.session.allowed().rename:
            self.flow.edit("patient", name=name)

    @precondition(idle)
    @rule(answers=ANSWERS)
    def save(self, answers):
        if self.flow.session.allowed().save:
            saving.save(self.answering(answers))

    @precondition(idle)
    @rule(answers=ANSWERS)
    def new_patient(self, answers):
        saving.new_patient(self.answering(answers))

    @precondition(idle)
    @rule(answers=ANSWERS, place=st.integers(0, 9))
    def open(self, answers, place):
        if entries := sorted(self.archive.search(), key=lambda e: self.numbers(e)):
            opening.open_entry(self.answering(answers), entries[place % len(entries)])

    @precondition(lambda self: self.idle() and self.flow.session.path)
    @rule(answers=ANSWERS, name=NAMES)
    def move_to_another_patient(self, answers, name):
        self.moved = self.flow.session.exam.exam_id
        correcting.move_to(self.answering(answers), Patient(name))

    @precondition(idle)
    @rule(answers=ANSWERS)
    def delete(self, answers):
        correcting.delete(self.answering(answers))

    def numbers(self, entry):
        return [round(1024 * r.pcg.samples[0]) for r in read_exam(entry.path).recordings]

    @invariant()
    def what_was_saved_is_still_there_and_still_that_patients(self):
        shelved, binned = (
            {(entry.exam_id, n): entry.patient.name for entry in found for n in self.numbers(entry)}
            for found in (self.archive.search(), self.archive.binned())
        )
        for (exam_id, number), name in self.shelved.items():
            if (exam_id, number) not in shelved:
                assert (exam_id, number) in binned
                assert any("to the bin" in question for question in self.flow.agreed)
            elif name and exam_id != self.moved:
                assert shelved[exam_id, number] == name
        self.shelved, self.moved, self.flow.agreed = shelved, False, ()


TestWard = Ward.TestCase
TestWard.settings = settings(max_examples=25, stateful_step_count=25)
