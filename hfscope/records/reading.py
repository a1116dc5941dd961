"""Any supported file or saved exam, as an Exam."""

from __future__ import annotations

import math
import os
from dataclasses import replace
from pathlib import Path

from hfscope.domain.checks import check_choice
from hfscope.domain.errors import InputError
from hfscope.domain.exam import MODES, Exam, Mode, Recording
from hfscope.domain.sites import SITES, Site
from hfscope.domain.text import Text
from hfscope.records.archive import exam_folder
from hfscope.records.corrections_file import with_corrections
from hfscope.records.formats import catalogue, limits, sound_files, truncation
from hfscope.records.formats.catalogue import Choices


def read(
    path: str | Path | None,
    *,
    ecg: str | Path | None = None,
    ecg_rate_hz: float | None = None,
    site: Site | None = None,
    mode: Mode | None = None,
    lead: str | None = None,
) -> Exam:
    """Read a recording in any format of docs/formats.md, or a saved exam.

    Parameters
    ----------
    path
        A file, whose content tells its format, or a saved exam's folder. None for an ECG alone.
    ecg
        An ECG that started together with `path`, or stands alone when `path` is None.
    ecg_rate_hz
        For a table that states no rate. Without it, that raises `RateUnknownError`.
    site
        The site of a single recording, and of those among several that have none.
    mode
        `adult` or `newborn`. By default as the exam was saved, or else adult.
    lead
        The ECG lead to take from a file of several, by name or number. By default lead II.

    Raises `InputError`, whose message names the cause.

    Examples
    --------
    >>> from hfscope.domain.resources import SAMPLES_DIR
    >>> read(SAMPLES_DIR / "normal").recordings[0].duration_s
    10.0
    """
    _check_options(ecg_rate_hz, site, mode)
    choices = Choices(ecg_rate_hz, lead)
    if path is not None:
        exam = _read_path(Path(path), choices, paired=ecg is not None)
        if ecg is not None:
            exam = _pair(exam, _read_ecg(Path(ecg), choices), Path(path))
    elif ecg is not None:
        exam = _read_ecg(Path(ecg), choices)
    else:
        raise InputError(Text("No recording was given. Name a sound file, an ECG or both."))
    several = len(exam.recordings) > 1
    recordings = tuple(
        replace(recording, site=(recording.site or site) if several else (site or recording.site))
        for recording in exam.recordings
    )
    source = str(ecg if path is None else path)
    exam = replace(exam, recordings=recordings, mode=mode or exam.mode, source=source)
    return with_corrections(exam, Path(source))


def _check_options(ecg_rate_hz: float | None, site: str | None, mode: str | None) -> None:
    if ecg_rate_hz is not None and not (math.isfinite(ecg_rate_hz) and ecg_rate_hz > 0):
        raise InputError(Text("A sample rate of {rate} Hz is impossible.", rate=ecg_rate_hz))
    check_choice(site, (*SITES, None))
    check_choice(mode, (*MODES, None))


def _read_path(path: Path, choices: Choices, paired: bool = False) -> Exam:
    with limits.opening(path):
        if path.is_dir():
            return _read_folder(path, choices)
        if path.name == exam_folder.DOCUMENT:
            return exam_folder.read_exam(path.parent)
        header = _wfdb_header(path)
    if header is not None:
        from hfscope.records.formats.wfdb_records import read_wfdb

        return read_wfdb(header, choices.lead)
    format = _format_of(path)
    if format is catalogue.SOUND:
        from hfscope.records.formats import thesis_files

        if not paired and (table := thesis_files.table_of_sound(path)):
            return thesis_files.read_thesis(table, choices.ecg_rate_hz, sound=path)
        return _mark_if_cut_short(Exam((Recording(pcg=sound_files.read_sound(path)),)), path)
    if format and format.reader:
        return _mark_if_cut_short(catalogue.load(format.reader)(path, choices), path)
    return _read_text(path, choices, ecg_only=False)


def _mark_if_cut_short(exam: Exam, path: Path) -> Exam:
    if not truncation.is_cut_short(path):
        return exam
    return replace(exam, recordings=tuple(replace(r, cut_short=True) for r in exam.recordings))


def _read_folder(folder: Path, choices: Choices) -> Exam:
    if exam_folder.is_exam_folder(folder):
        return exam_folder.read_exam(folder)
    from hfscope.records.archive import journal
    from hfscope.records.formats import thesis_files

    exam_folder.refuse_remains(folder)
    if journal.is_journal(folder):
        return journal.read_journal(folder)
    if len(tables := thesis_files.tables_in(folder)) == 1:
        return thesis_files.read_thesis(tables[0], choices.ecg_rate_hz)
    raise InputError(
        Text("{path} is a folder but not a saved exam. Choose a file in it.", path=str(folder))
    )


def _read_text(path: Path, choices: Choices, ecg_only: bool) -> Exam:
    from hfscope.records.formats import manifest_rows, thesis_files, wfdb_records
    from hfscope.records.formats.tables import signal_table, text

    head = text.read_head(path)
    if thesis_files.is_thesis_table(head):
        return thesis_files.read_thesis(path, choices.ecg_rate_hz, ecg_only=ecg_only)
    if wfdb_records.visit_headers(path, head):
        return wfdb_records.read_visit(path, head)
    if manifest_rows.is_manifest(head):
        raise InputError(
            Text("{path} is a list of recordings. Pass it with --manifest.", path=str(path))
        )
    return Exam((signal_table.read_table(path, choices),))


def _read_ecg(path: Path, choices: Choices) -> Exam:
    """An exam of one recording that has no sound."""
    format = _format_of(path) if os.path.isfile(path) else None  # noqa: PTH113
    if format is catalogue.TABLE:
        exam = _read_text(path, choices, ecg_only=True)
    elif format is catalogue.SOUND:
        signal = sound_files.read_sound(path, ecg=True)
        return _mark_if_cut_short(Exam((Recording(ecg=signal),)), path)
    else:
        exam = _read_path(path, choices)
    recording = next((r for r in exam.recordings if r.signals.keys() - {"pcg"}), None)
    if recording is None:
        raise InputError(Text("{path} holds no ECG. Choose another file.", path=str(path)))
    return replace(exam, recordings=(replace(recording, pcg=None),), exam_id=Exam(()).exam_id)


def _pair(sound: Exam, beside: Exam, path: Path) -> Exam:
    if len(sound.recordings) != 1 or sound.recordings[0].signals.keys() != {"pcg"}:
        raise InputError(
            Text(
                "{path} is not a single heart sound, so no ECG can be paired with it. "
                "Open it by itself.",
                path=str(path),
            )
        )
    (recording,) = sound.recordings
    profile = replace(recording.profile, sound_delay_ms=None)
    other = beside.recordings[0]
    paired = replace(
        other,
        pcg=recording.pcg,
        site=recording.site,
        profile=profile,
        cut_short=recording.cut_short or other.cut_short,
    )
    return replace(sound, recordings=(paired,), simulated=sound.simulated or beside.simulated)


def _wfdb_header(path: Path) -> Path | None:
    """The header, when `path` is that, its signal file, or the record's name."""
    if path.suffix.lower() == ".hea":
        return path
    if path.suffix.lower() in (".dat", ".mat"):
        header = path.with_suffix(".hea")
    elif not path.exists():
        header = path.with_name(f"{path.name}.hea")
    else:
        return None
    return header if header.is_file() else None


def _format_of(path: Path) -> catalogue.Format | None:
    limits.check_file(path)
    with limits.opening(path), path.open("rb") as file:
        return catalogue.format_of(path.suffix, file.read(catalogue.MARK_BYTES))
