from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hfscope.domain.exam import Chunk, Exam, Recording
from hfscope.domain.patient import Patient
from hfscope.domain.profile import ETZ1_GLOVE
from hfscope.domain.report import Report, Screening
from hfscope.domain.signal import Signal, Span
from hfscope.records.archive.exam_folder import read_exam
from hfscope.records.archive.sample_log import SampleLog, read_log
from hfscope.records.archive.store import Archive
from hfscope.records.reading import read
from tests.records.exams import MORNING, counts, full_exam, small_exam, sound

SOUND = sound(4000)


def chunk(first, last, site="aortic", slot=0):
    piece = Signal(SOUND[first:last], 2000, start_s=first / 2000)
    return Chunk(slot, "pcg", site, ETZ1_GLOVE, first, piece)


@pytest.fixture
def archive(tmp_path):
    return Archive(tmp_path / "archive")


def test_an_exam_is_offered_only_once_its_writer_is_gone(archive):
    journal = archive.journal(exam := Exam(()))
    journal.append([chunk(0, 1000)])
    journal.update_form(replace(exam, patient=Patient("Typed Later")))
    journal.append([chunk(1000, 3000)])
    assert Archive(archive.root).interrupted() == []
    journal.close()
    (offered,) = archive.interrupted()
    assert (offered.patient.name, offered.duration_s) == ("Typed Later", 1.5)
    expected = (Recording(Signal(SOUND[:3000], 2000), site="aortic", profile=ETZ1_GLOVE),)
    assert read(offered.path).recordings == expected
    path = archive.recover(offered)
    assert read_exam(path).recordings == expected
    assert archive.entry(path).recovered
    assert archive.recover(offered) == path
    assert archive.interrupted() == []


def test_a_retake_replaces_the_take_and_a_further_site_adds_to_it(archive):
    exam = small_exam()
    journal = archive.journal(replace(exam, recordings=()))
    journal.append([chunk(0, 500, "mitral")])
    journal.keep(exam)
    journal.append([chunk(0, 800, "aortic")])
    journal.close()
    first, second = read(archive.interrupted()[0].path).recordings
    assert (first, second.site, second.duration_s) == (exam.recordings[0], "aortic", 0.4)


def test_a_crash_just_after_saving_offers_nothing_and_undoes_nothing(archive):
    exam = Exam(())
    journal = archive.journal(exam)
    journal.append([chunk(0, 4000)])
    trimmed = Recording(Signal(SOUND[3:3800], 2000), site="aortic")
    archive.save(replace(exam, recordings=(trimmed,), patient=Patient("Saved")))
    journal.close()
    assert archive.interrupted() == []
    assert [entry.patient.name for entry in archive.search()] == ["Saved"]


def test_an_interrupted_further_site_completes_the_saved_exam(archive):
    exam = small_exam()
    path = archive.save(exam)
    journal = archive.journal(exam)
    journal.append([chunk(1000, 3000)])
    journal.close()
    assert archive.recover(archive.interrupted()[0]) == path
    assert archive.entry(path).sites == ("mitral", "aortic")


def test_a_discarded_or_empty_journal_leaves_nothing(archive):
    journal = archive.journal(small_exam())
    journal.discard()
    journal.append([chunk(0, 10)])
    archive.journal(Exam(())).close()
    assert archive.interrupted() == []
    assert list((archive.root / "recording").iterdir()) == []


def test_an_exam_that_is_declined_goes_to_the_bin(archive):
    archive.journal(small_exam()).close()
    archive.dismiss(archive.interrupted()[0])
    assert (len(archive.binned()), archive.search(), archive.interrupted()) == (1, [], [])


@pytest.mark.parametrize("answer", [Archive.recover, Archive.dismiss])
def test_a_pending_retest_outlasts_an_interrupted_site(archive, answer):
    exam = replace(full_exam(), recordings=())
    path = archive.save(exam, Report(screening=Screening("retest", retest_due_at=MORNING)))
    journal = archive.journal(exam)
    journal.append([chunk(0, 2000)])
    journal.close()
    answer(archive, archive.interrupted()[0])
    assert [entry.path for entry in archive.pending_retests()] == [path]
    assert (read_exam(path) == exam) == (answer is Archive.dismiss) == bool(archive.binned())


def test_a_damaged_journal_is_named_and_kept(archive):
    journal = archive.journal(small_exam())
    journal.close()
    next(journal.folder.rglob("*.wav")).write_bytes(b"")
    assert archive.interrupted() == []
    assert [path for path, _ in archive.unreadable()] == [journal.folder]


def test_a_journal_that_cannot_be_written_says_so_and_raises_nothing(tmp_path):
    (tmp_path / "file").touch()
    journal = Archive(tmp_path / "file" / "archive").journal(Exam(()))
    journal.append([chunk(0, 10)])
    assert "another place" in journal.error.message
    journal.discard()


def test_the_last_chunk_sets_the_clock_and_gaps_keep_their_samples(tmp_path):
    log = SampleLog(tmp_path / "log")
    early = Signal(counts(100), 500, "count", 0.0, (Span(0.1, 0.14, "leads_off"),))
    late = Signal(counts(100), 400, "count", 1.0)
    log.append([Chunk(0, "ecg", None, ETZ1_GLOVE, 0, early), chunk(0, 9), chunk(0, 9, slot=1)])
    log.append([Chunk(0, "ecg", None, ETZ1_GLOVE, 200, late)])
    log.close()
    first, second = read_log(log.path)
    assert (first.ecg.rate_hz, first.ecg.start_s) == (400, 0.5)
    assert first.ecg.gaps == (Span(0.625, 0.675, "leads_off"), Span(0.75, 1.0, "lost"))
    assert second.ecg == first.ecg


@given(st.floats(0, 1), st.sampled_from([b"", bytes(4096), b"HFJ1" + b"\xff" * 40]))
def test_a_power_cut_at_any_byte_keeps_every_complete_chunk(tmp_path_factory, share, debris):
    log = SampleLog(tmp_path_factory.mktemp("log") / "log")
    ends = []
    for first in range(0, 400, 100):
        log.append([chunk(first, first + 100)])
        ends.append(log.path.stat().st_size)
    log.close()
    cut = round(share * ends[-1])
    log.path.write_bytes(log.path.read_bytes()[:cut] + debris)
    kept = [recording.pcg.samples for recording in read_log(log.path)] or [[]]
    assert np.array_equal(kept[0], SOUND[: 100 * sum(end <= cut for end in ends)])
