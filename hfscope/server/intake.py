"""What a phone has sent, as an Exam."""

from __future__ import annotations

import hashlib
import os
import shutil
import uuid
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any, BinaryIO, get_args

from hfscope.acquisition.streaming.captured import read_capture
from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.form_fields import FIELDS
from hfscope.domain.patient import PeptideKind, Sex
from hfscope.domain.sites import Site
from hfscope.domain.text import Text
from hfscope.records.archive.index import key as comparable
from hfscope.records.formats import catalogue
from hfscope.records.forms import parse_field, parse_peptide
from hfscope.records.reading import read

PEPTIDES: dict[str, PeptideKind] = {f"clinical.{kind}": kind for kind in get_args(PeptideKind)}
TYPED = {
    key: fact
    for key, fact in FIELDS.items()
    if fact.kind != "other" and not key.startswith("newborn.")
}
FORM_KEYS = (*TYPED, *PEPTIDES, "patient.sex")
# A WFDB header names other files, which must not be looked for on the server.
_SUFFIXES = {s for one in catalogue.FORMATS if one is not catalogue.WFDB for s in one.suffixes}


@dataclass
class Upload:
    """`paths` are the server's copies, by field. `names` are the sender's, for messages only."""

    form: dict[str, str]
    key: str = ""
    site: Site | None = None
    started_at: datetime | None = None
    ecg_rate_hz: float | None = None
    paths: dict[str, Path] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)

    def add(self, folder: Path, role: str, name: str, content: BinaryIO) -> None:
        """Each file gets a folder of its own, so that no reader finds a neighbour."""
        self.names[role] = name.replace("\\", "/").rpartition("/")[2][-200:] or role
        suffix = next((s for s in _SUFFIXES if name.lower().endswith(s)), "")
        self.paths[role] = path = folder / role / f"upload-{role}{suffix}"
        path.parent.mkdir()
        with path.open("xb") as file:
            shutil.copyfileobj(content, file)

    def exam_id(self) -> str:
        """The same for the same `key` and content, however often it is sent."""
        if not self.key:
            return uuid.uuid4().hex
        digest = hashlib.sha256(ascii((self.key, self.site, sorted(self.form.items()))).encode())
        for path in self.paths.values():
            with path.open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        return digest.hexdigest()[:32]


def exam_of(upload: Upload, exam_id: str) -> Exam:
    try:
        exam = _read(upload)
    except InputError as error:
        raise InputError(_in_senders_terms(error.message, upload)) from None
    now = datetime.now().astimezone()
    started_at = exam.started_at or min(upload.started_at or now, now).astimezone()
    exam = replace(exam, exam_id=exam_id, started_at=started_at, source=None)
    return _with_form(exam, upload.form)


def _read(upload: Upload) -> Exam:
    paths = upload.paths
    if "frames" not in paths:
        choices: dict[str, Any] = {"ecg_rate_hz": upload.ecg_rate_hz, "site": upload.site}
        return read(paths.get("pcg"), ecg=paths.get("ecg"), **choices)
    if len(paths) > 1:
        raise InputError(Text("Send either the patch's frames or files, not both."))
    return read_capture(paths["frames"], upload.site)


def _in_senders_terms(value: Any, upload: Upload) -> Any:
    if isinstance(value, Text):
        values = {name: _in_senders_terms(item, upload) for name, item in value.values.items()}
        return type(value)(value.template, **values)
    for role, path in upload.paths.items() if isinstance(value, str) else ():
        value = value.replace(f"{path.parent}{os.sep}", "").replace(path.name, upload.names[role])
    return value


def _with_form(exam: Exam, form: dict[str, str]) -> Exam:
    """It may have been typed hours ago, offline. So a bad value goes to the note, and is named."""
    unread = []
    for key, text in form.items():
        try:
            name, value = _parsed(key, text)
        except InputError as error:
            label = TYPED[key].name if key in TYPED else key.split(".")[1]
            unread.append(Text("{name} was not used. {problem}", name=label, problem=error.message))
            continue
        part = key.split(".")[0]
        stated = getattr(getattr(exam, part), name)
        if value in (None, ""):
            continue
        if name in ("name", "patient_id") and comparable(stated) not in ("", comparable(value)):
            raise InputError(
                Text(
                    "This file was recorded for {before}, not {patient}. Check whose it is.",
                    before=stated,
                    patient=value,
                )
            )
        exam = replace(exam, **{part: replace(getattr(exam, part), **{name: value})})
    note = "\n".join(filter(None, (exam.clinical.note, *unread)))
    return replace(
        exam, clinical=replace(exam.clinical, note=note), notices=(*exam.notices, *unread)
    )


def _parsed(key: str, text: str) -> tuple[str, Any]:
    if key in PEPTIDES:
        return "peptide", parse_peptide(text, PEPTIDES[key])
    name = key.split(".")[1]
    if name == "sex":
        if text not in (*get_args(Sex), ""):
            raise InputError(Text("“{text}” is not female, male or other.", text=text))
        return name, text
    return name, text.strip() if TYPED[key].kind == "text" else parse_field(TYPED[key], text)
