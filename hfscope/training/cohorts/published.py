"""Data sets in the layouts in which they were published."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from hfscope.domain.errors import InputError
from hfscope.records.formats import names
from hfscope.records.formats.tables import text
from hfscope.records.forms import parse_number
from hfscope.training.cohorts.labels import LabelRule, lvef_percent
from hfscope.training.cohorts.public import CINC_CREDIT, CIRCOR_CREDIT
from hfscope.training.examples import Cohort, Example

_HEARD_BEFORE = (
    "The shipped weights were taught on this data set: if you start from them, the test scores "
    "flatter. Use --from-scratch for a fair test."
)


def read_thesis(root: Path, _rule: LabelRule) -> Cohort | None:
    """Folders such as `HF_Mitral` and `Healthy_Aortic`. A file's number is its person."""
    examples = [
        Example(path, group == "hf", f"{group}-{path.stem}", site=names.site_of(site))
        for path in _files(root, "*/*")
        if path.suffix.lower() in (".wav", ".flac")
        for group, _, site in [path.parent.name.lower().partition("_")]
        if group in ("hf", "healthy")
    ]
    limit = (
        "The folders name no people. Clips of one person under several numbers flatter the test."
    )
    cohort = Cohort(examples, "heart_failure", "diagnosis", ["In the layout of Qiu 2024"], (limit,))
    return cohort if examples else None


def read_wuhan(root: Path, rule: LabelRule) -> Cohort | None:
    """`fold_N/<id>_<site>_PCG.wav`, and `fold_N_label.csv` with rows of `<id>_<site>,<LVEF>`."""
    sounds = {path.name[: -len("_PCG.wav")]: path for path in _files(root, "**/*_PCG.wav")}
    lvefs: dict[str, float] = {}
    for table in _files(root, "**/fold_*_label.csv"):
        for name, cell in _pairs(table):
            if cell[:1].isdigit() and (value := parse_number(cell, 0, 100)) is not None:
                lvefs[name] = lvefs[name.rpartition("_")[0]] = lvef_percent(value)
    examples = []
    for name, path in sounds.items():
        subject, _, site = name.rpartition("_")
        if (lvef := lvefs.get(name, lvefs.get(subject))) is not None:
            ecg = path.with_name(f"{name}_ECG.wav")
            positive, paired = lvef <= rule.lvef_at_most_percent, ecg if ecg.exists() else None
            examples.append(Example(path, positive, subject, site=names.site_of(site), ecg=paired))
    credits = ["In the layout of doi:10.5281/zenodo.16934966"]
    return Cohort(examples, "heart_failure", "lvef", credits) if examples else None


def read_cinc(root: Path, _rule: LabelRule) -> Cohort | None:
    """`training-a` and its siblings. `validation` only repeats some of their records."""
    subjects = _cinc_subjects(root)
    examples: dict[str, Example] = {}
    for table in _files(root, "**/REFERENCE.csv"):
        for name, cell in _pairs(table):
            header, sound, ecg = (table.with_name(name + end) for end in (".hea", ".wav", ".dat"))
            if cell in ("1", "-1"):
                path = header if ecg.exists() else sound
                subject = f"{name[0]}-{subjects.get(name, name)}"
                examples.setdefault(name, Example(path, cell == "1", subject, source=name[0]))
    limits = [_HEARD_BEFORE]
    if examples.keys() - subjects.keys():
        limits.append(
            "Some records name no subject, so a person may be on both sides of the split. "
            "Online_Appendix_training_set.csv, placed in the folder, names those that are known."
        )
    label, found = "abnormal_heart_sound", list(examples.values())
    return Cohort(found, label, "published", [CINC_CREDIT], tuple(limits)) if found else None


def read_circor(root: Path, _rule: LabelRule) -> Cohort | None:
    """One `<id>.txt` for each visit. A child who came twice has an `Additional ID`."""
    examples = []
    for path in _files(root, "**/[0-9]*.txt"):
        lines = text.read_text(path).splitlines()
        facts = {
            key.strip("# "): value.strip()
            for key, _, value in (line.partition(":") for line in lines if line.startswith("#"))
        }
        other = facts.get("Additional ID", "").removesuffix(".0")
        subject = min(path.stem, other) if other.isdigit() else path.stem
        heard_at = facts.get("Murmur locations", "").split("+")
        examples += [
            Example(
                path.with_name(sound),
                site in heard_at,
                subject,
                visit=path.stem,
                site=names.site_of(site),
                sex=names.sex_of(facts.get("Sex", "")),
            )
            for site, _, sound, *_ in (line.split() for line in lines if ".wav" in line)
            if site in heard_at or facts.get("Murmur") == "Absent"
        ]
    cohort = Cohort(examples, "murmur", "published", [CIRCOR_CREDIT], (_HEARD_BEFORE,))
    return cohort if examples else None


def _cinc_subjects(root: Path) -> dict[str, str]:
    columns = {"challenge record name": "record", "subject id": "subject"}
    return {
        row["record"]: row["subject"]
        for table in _files(root, "**/Online_Appendix_training_set.csv")
        for _, row in text.named_rows(text.read_text(table), columns.get) or ()
        if row.get("record") and row.get("subject")
    }


def _files(root: Path, pattern: str) -> list[Path]:
    """Without the `._` twins that macOS leaves in archives."""
    return sorted(p for p in root.glob(pattern) if p.is_file() and not p.name.startswith("."))


def _pairs(table: Path) -> Iterator[tuple[str, str]]:
    """The first two cells of each row, whatever the delimiter."""
    for number, line in enumerate(text.read_text(table).splitlines(), 1):
        cells = [
            c.strip(' "') for c in re.split(r"[;\t]" if re.search("[;\t]", line) else ",", line)
        ]
        if len(cells) > 1 and cells[0]:
            if Path(cells[0]).name != cells[0]:
                raise InputError(f"Line {number} of {table} is not a record's name. Correct it.")
            yield cells[0], cells[1]
