"""The formats that open and export. The help, the dialogs and the folder search follow them."""

import pkgutil
import re
from typing import Any, Literal, NamedTuple

from hfscope.domain.text import Text


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    mark: bytes = rb"(?!)"  # a pattern for the file's first bytes
    reader: str = ""  # takes a path and Choices to an Exam. `reading` opens those that have none.


class Export(NamedTuple):
    caption: str
    writer: str
    file_per: Literal["recording", "exam", "export"] = "recording"


class Choices(NamedTuple):
    """What the user has said of a file."""

    ecg_rate_hz: float | None = None
    lead: str | None = None


SOUND = Format(
    "WAV, FLAC, MP3, OGG, AIFF, M4A, WebM, CAF",
    (
        *(".wav", ".wave", ".flac", ".mp3", ".ogg", ".oga", ".opus", ".aif", ".aiff"),
        *(".m4a", ".mp4", ".3gp", ".aac", ".webm", ".caf", ".amr", ".wma"),
    ),
    rb"(RIFF|RIFX|RF64)....WAVE|fLaC[\0\x80]|OggS\0|ID3[\x02-\x04]|FORM....AIF|\xff[\xf1\xf3\xf9\xfb]"
    rb"|....ftyp|\x1aE\xdf\xa3|caff\0|#!AMR|0&\xb2u",
)
WFDB = Format("WFDB", (".hea",))
TABLE = Format("CSV", (".csv", ".tsv", ".txt"))
FORMATS = (
    SOUND,
    WFDB,
    Format("EDF", (".edf", ".bdf"), rb"(?=[^\n]{256})(0 {7}|\xffBIOSEMI)", "edf_files:read_edf"),
    Format("DICOM", (".dcm",), rb".{128}DICM", "ecg_files.dicom:read"),
    Format("HL7 aECG", (".xml",), rb".*<(\w+:)?AnnotatedECG", "ecg_files.hl7:read"),
    Format("SCP-ECG", (".scp",), rb".{16}SCPECG", "ecg_files.scp:read"),
    Format("AliveCor", (".atc",), rb"ALIVE\0", "ecg_files.alivecor:read"),
    Format("MATLAB", (".mat",), rb"MATLAB \d", "matlab:read"),
    Format(
        "xlsx", (".xlsx", ".xlsm"), rb"PK\x03\x04.*(\[Content_Types|xl/|docProps/)", "workbook:read"
    ),
    TABLE,
)
MARK_BYTES = 1024
NAMES = ", ".join(format.name for format in FORMATS)

EXPORTS = {
    "excel": Export(Text("WAV and CSV with English headings, for Excel"), "exports.excel:files"),
    "thesis": Export(Text("WAV and CSV in the thesis's Chinese layout"), "exports.thesis:files"),
    "wfdb": Export("WFDB (PhysioNet)", "exports.wfdb_record:files"),
    "edf": Export("EDF+", "exports.edf:files"),
    "marks": Export(Text("R, S1 and S2 marks, as CSV and WFDB"), "exports.marks:files", "exam"),
    "fhir": Export(Text("FHIR R4 bundle"), "exports.fhir:files", "exam"),
    "table": Export(Text("One table, a row for each exam"), "exports.table:files", "export"),
}


def format_of(suffix: str, start: bytes = b"") -> Format | None:
    """The content decides. The name counts only where that has no mark."""
    marked = (f for f in FORMATS if re.match(f.mark, start, re.DOTALL))
    named = (f for f in FORMATS if suffix.lower() in f.suffixes)
    return next(marked, None) or next(named, None)


def load(function: str) -> Any:
    """A reader or writer, whose libraries are imported only now."""
    return pkgutil.resolve_name(f"{__package__}.{function}")
