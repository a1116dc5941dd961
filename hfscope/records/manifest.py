"""Which files make which exam, as a manifest lists them."""

from __future__ import annotations

import os
import unicodedata
from dataclasses import dataclass, replace
from pathlib import Path

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Mode
from hfscope.domain.sites import SITES, Site
from hfscope.domain.text import Text
from hfscope.records import reading
from hfscope.records.formats import manifest_rows, names
from hfscope.records.formats.tables import text
from hfscope.records.joining import join
from hfscope.records.manifest_form import with_cells


@dataclass(frozen=True)
class Part:
    """The files of one recording. `path` may be any readable file, and `ecg` pairs with it."""

    path: Path | None = None
    ecg: Path | None = None
    site: Site | None = None


@dataclass(frozen=True)
class ExamInput:
    """One exam, not read yet. A row's fault is raised by `read`, so that a batch goes on."""

    name: str
    parts: tuple[Part, ...]
    fault: str | None = None
    form_cells: tuple[tuple[str, str], ...] = ()

    @classmethod
    def from_path(cls, path: str | Path | None, ecg: str | Path | None = None) -> ExamInput:
        sound, beside = (None if given is None else Path(given).absolute() for given in (path, ecg))
        return cls(str(ecg if path is None else path), (Part(sound, beside),))

    def read(
        self,
        ecg_rate_hz: float | None = None,
        site: Site | None = None,
        mode: Mode | None = None,
        lead: str | None = None,
    ) -> Exam:
        """`site` is for the parts that name none."""
        if self.fault is not None:
            raise InputError(self.fault)
        exams = [
            reading.read(
                p.path,
                ecg=p.ecg,
                ecg_rate_hz=ecg_rate_hz,
                site=p.site or site,
                mode=mode,
                lead=lead,
            )
            for p in self.parts
        ]
        try:
            return with_cells(replace(join(exams), source=self.name), self.form_cells)
        except InputError as error:
            fault = Text("In {path}: {fault}", path=self.name, fault=error.message)
            raise InputError(fault) from error


def read_manifest(csv: str | Path) -> list[ExamInput]:
    """The exams of a table with `pcg`, `ecg` or both, and perhaps `site` and `exam`."""
    path = Path(csv)
    rows = manifest_rows.rows_of(text.read_text(path))
    if rows is None:
        raise InputError(
            Text(
                "{path} has no column named pcg or ecg. Put those names in its first row.",
                path=str(path),
            )
        )
    inputs: dict[str | int, ExamInput] = {}
    for line, row in rows:
        entry = _row_input(path, line, row)
        key = unicodedata.normalize("NFKC", row.get("exam", "")) or line
        if earlier := inputs.get(key):
            entry = ExamInput(
                earlier.name,
                earlier.parts + entry.parts,
                earlier.fault or entry.fault,
                earlier.form_cells + entry.form_cells,
            )
        inputs[key] = entry
    if not inputs:
        raise InputError(Text("{path} lists no recordings. Add a row for each.", path=str(path)))
    return list(inputs.values())


def _row_input(manifest: Path, line: int, row: dict[str, str]) -> ExamInput:
    pcg, ecg = (locate(manifest, row[key]) if key in row else None for key in ("pcg", "ecg"))
    site = names.site_of(row.get("site", ""))
    fault = None
    if pcg is None and ecg is None:
        fault = Text(
            "Line {line} of {path} names no file. Fill in its pcg or ecg cell.",
            line=line,
            path=str(manifest),
        )
    elif site is None and row.get("site", "unknown").lower() != "unknown":
        fault = Text(
            "Line {line} of {path} has the site “{site}”. Use one of: {choices}.",
            line=line,
            path=str(manifest),
            site=row["site"],
            choices=", ".join(SITES),
        )
    name = row.get("exam") or row.get("pcg") or row.get("ecg") or f"{manifest}:{line}"
    form = tuple(cell for cell in row.items() if cell[0] not in ("pcg", "ecg", "site", "exam"))
    return ExamInput(name, (Part(pcg, ecg, site),), fault, form)


def locate(manifest: Path, cell: str) -> Path:
    """The file that a cell names, though it was typed on Windows or macOS."""
    folder = manifest.absolute().parent
    portable = cell.strip("\"'").replace("\\", "/")
    spellings = [cell, portable, os.path.expanduser(portable)]  # noqa: PTH111 (Path's can raise)
    spellings += [unicodedata.normalize(form, portable) for form in ("NFC", "NFD", "NFKC")]
    found = (folder / s for s in spellings if os.path.exists(folder / s))  # noqa: PTH110
    return next(found, folder / portable)
