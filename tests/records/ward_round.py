"""A program for test_crashes: records, saves and corrects an exam while the system fails it."""

import itertools
import json
import os
import signal
import sys
from dataclasses import replace
from pathlib import Path

import filelock  # noqa: F401 (loaded while this process may still read everything)

from hfscope.domain.errors import StorageError
from hfscope.domain.exam import Chunk, Exam, Recording
from hfscope.domain.patient import Patient
from hfscope.domain.profile import GENERIC
from hfscope.domain.report import Report
from hfscope.domain.signal import Signal
from hfscope.records.archive.store import Archive
from tests.records.exams import counts, small_exam, sound

SOUND = sound(3000)
CHUNK = 1000
NOBODY = 65534
_WRITES = {"os.rename", "os.mkdir", "os.rmdir"}


def take(archive, done):
    exam = Exam((), Patient("Before"))
    journal = archive.journal(exam)
    for first in range(0, len(SOUND), CHUNK):
        piece = Signal(SOUND[first : first + CHUNK], 2000, start_s=first / 2000)
        journal.append([Chunk(0, "pcg", "mitral", GENERIC, first, piece)])
        done("chunk")
    exam = replace(exam, recordings=(Recording(Signal(SOUND, 2000), site="mitral"),))
    journal.keep(exam)
    path = archive.save(exam, Report())
    journal.discard()
    archive.update(path, replace(exam, patient=Patient("After")), Report(simulated=True))
    done("corrected")
    archive.restore(archive.delete(path))


def kill_at_every_step(folder):
    """One child for each step that touches the disk, killed just before that step."""
    for step in itertools.count():
        reading, writing = os.pipe()
        if (child := os.fork()) == 0:
            _die_at(step)
            take(
                Archive(folder / str(step)),
                lambda what, w=writing: os.write(w, f"{what} ".encode()),
            )
            os._exit(0)
        os.close(writing)
        _, status = os.waitpid(child, 0)
        with os.fdopen(reading) as pipe:
            print(json.dumps([step, status, pipe.read().split()]), flush=True)
        if status != signal.SIGKILL:
            return


def _die_at(step):
    steps, fsync = itertools.count(), os.fsync

    def count():
        if next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(lambda event, _: event in _WRITES and count())
    os.fsync = lambda descriptor: (count(), fsync(descriptor))


def save_on_a_failing_disk(folder, fault):
    archive = Archive(folder)
    if fault == "full":
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))
    elif os.geteuid() == 0:  # root writes anywhere
        os.setuid(NOBODY)
    long = Recording(Signal(sound(50_000), 2000), Signal(counts(5000), 500))
    journal = archive.journal(Exam(()))
    journal.append([Chunk(0, "pcg", None, GENERIC, 0, long.pcg)])
    messages = [journal.error.message]
    for exam_id in ("earlier", "new"):
        try:
            archive.save(small_exam("Changed", exam_id=exam_id, recordings=(long,)))
        except StorageError as error:
            messages.append(error.message)
    print(json.dumps([messages, [entry.patient.name for entry in archive.search()]]))


if __name__ == "__main__":
    if sys.argv[2] == "kill":
        kill_at_every_step(Path(sys.argv[1]))
    else:
        save_on_a_failing_disk(Path(sys.argv[1]), sys.argv[2])
