"""A researcher's folder or manifest: its exams, their results, and corrections with undo."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from hfscope.analysis import pipeline
from hfscope.analysis.methods import Methods
from hfscope.domain.errors import InputError
from hfscope.domain.exam import Corrections, Exam, Recording
from hfscope.domain.report import Report
from hfscope.domain.sites import Site
from hfscope.domain.text import Text
from hfscope.records.archive import changes, exam_folder, index
from hfscope.records.archive.store import Archive
from hfscope.records.corrections_file import write_corrections
from hfscope.records.folder_search import find_inputs
from hfscope.records.manifest import ExamInput, read_manifest
from hfscope.records.reading import read

Holds = Literal["pcg", "ecg"]


@dataclass(frozen=True)
class Variant:
    methods: Methods = field(default_factory=Methods)
    model: str | None = None

    def report_on(self, exam: Exam) -> Report:
        return pipeline.analyze(exam, model=self.model, methods=self.methods)


@dataclass
class Case:
    """One exam of a study. `edits` has each state of its corrections, the present one last."""

    source: ExamInput
    site: Site | None = None
    holds: Holds | None = None
    ecg_rate_hz: float | None = None
    edits: list[dict[int, Corrections]] = field(default_factory=lambda: [{}])
    saved: dict[int, Corrections] = field(default_factory=dict)

    @property
    def unsaved(self) -> bool:
        return self.edits[-1] != self.saved

    def read(self) -> Exam:
        exam = self.source.read(self.ecg_rate_hz)
        recordings = (self._as_set(place, one) for place, one in enumerate(exam.recordings))
        return replace(exam, recordings=tuple(recordings))

    def correct(self, place: int, corrections: Corrections) -> None:
        self.edits.append(self.edits[-1] | {place: corrections})

    def undo(self) -> None:
        if len(self.edits) > 1:
            self.edits.pop()

    def save(self) -> Path:
        """Beside the samples, which are not touched: in a saved exam, or in a file of marks."""
        place, edits, written = 0, self.edits[-1], []
        for part in self.source.parts:
            exam = read(part.path, ecg=part.ecg, ecg_rate_hz=self.ecg_rate_hz)
            recordings = tuple(
                replace(one, corrections=edits.get(number, self._undone(number, one)))
                for number, one in enumerate(exam.recordings, place)
            )
            place += len(recordings)
            if recordings != exam.recordings:
                written.append(_store(replace(exam, recordings=recordings), Path(str(exam.source))))
        self.saved = edits
        return written[-1] if written else Path(self.source.name)

    def _undone(self, place: int, recording: Recording) -> Corrections | None:
        """A correction that was saved and then undone is taken out again."""
        return None if place in self.saved else recording.corrections

    def _as_set(self, place: int, recording: Recording) -> Recording:
        if self.holds and len(recording.signals) == 1 and (one := recording.pcg or recording.ecg):
            pcg, ecg = (one, None) if self.holds == "pcg" else (None, one)
            recording = replace(recording, pcg=pcg, ecg=ecg)
        corrections = self.edits[-1].get(place, self._undone(place, recording))
        return replace(recording, site=self.site or recording.site, corrections=corrections)


def open_study(path: Path) -> list[Case]:
    if not path.exists():
        raise InputError(Text("{path} does not exist. Check its name and folder.", path=str(path)))
    return [Case(each) for each in (find_inputs(path) if path.is_dir() else read_manifest(path))]


def _store(exam: Exam, path: Path) -> Path:
    folder = path.parent if path.name == exam_folder.DOCUMENT else path
    if not exam_folder.is_exam_folder(folder):
        return write_corrections(path, exam.recordings)
    report, shelves = pipeline.analyze(exam), folder.absolute().parent.parent
    if shelves.name == index.EXAMS:
        return Archive(shelves.parent).update(folder, exam, report)
    exam_folder.write_document(folder, exam, report, changes.differences(folder, exam))
    return folder
