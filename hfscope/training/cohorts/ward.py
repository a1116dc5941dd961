"""A ward's own archive as a cohort."""

from __future__ import annotations

from pathlib import Path

from hfscope.records.archive import index
from hfscope.records.archive.exam_folder import read_exam
from hfscope.records.archive.store import Archive
from hfscope.training.cohorts.labels import LabelRule
from hfscope.training.examples import Cohort, Example


def read(root: Path, rule: LabelRule) -> Cohort | None:
    if not (root / index.EXAMS).is_dir():
        return None
    entries = [entry for entry in Archive(root).search(limit=None) if entry.mode == "adult"]
    limits = []
    if any(not entry.simulated for entry in entries):
        entries = [entry for entry in entries if not entry.simulated]
    elif entries:
        limits.append("Every exam is simulated. This model says nothing about patients.")
    # An exam saved with only a name belongs with that name's other exams.
    ids = {
        index.key(entry.patient.name): index.key(entry.patient.patient_id)
        for entry in entries
        if entry.patient.name.strip() and entry.patient.patient_id.strip()
    }
    examples, nameless = [], 0
    for entry in sorted(entries, key=lambda entry: entry.exam_id):
        exam, name = read_exam(entry.path), index.key(entry.patient.name)
        positive = rule.apply(exam.clinical, exam.patient.age_years)
        subject = index.key(exam.patient.patient_id) or ids.get(name) or name
        nameless += positive is not None and not subject
        examples += [
            Example(
                entry.path,
                positive,
                subject,
                source=recording.profile.name,
                visit=exam.exam_id,
                site=recording.site,
                take=take,
                age_years=exam.patient.age_years,
                sex=exam.patient.sex,
            )
            for take, recording in enumerate(exam.recordings)
            if positive is not None and subject and rule.signal in recording.signals
        ]
    if nameless:
        limits.append(f"{nameless} labelled exams name no patient, and are left out.")
    credits = ["A ward's own archive"]
    return Cohort(examples, "heart_failure", rule.by or "diagnosis", credits, tuple(limits))
