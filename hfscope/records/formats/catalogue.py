"""The formats that open and export. The help, the dialogs and the folder search follow them."""

import pkgutil
import re
from typing import Any, Literal, NamedTuple

from hfscope.domain.text import Text


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    mark: bytes = rb"(?!)"  # a pattern for the file's first bytes
    reader: str = ""  # takes a path to an Exam. `reading` opens those that have none.


class Export(NamedTuple):
    caption: str
    writer: str
    file_per: Literal["recording", "exam", "export"] = "recording"


SOUND = Format(
    "WAV, FLAC, MP3, OGG, AIFF",
    (".wav", ".wave", ".flac", ".mp3", ".ogg", ".oga", ".opus", ".aif", ".aiff"),
    rb"RIFF|RIFX|RF64|fLaC|OggS|ID3|FORM",
)
WFDB = Format("WFDB", (".hea",))
EDF = Format("EDF", (".edf", ".bdf"), rb"(?=[^\n]{256})(0 {7}|\xffBIOSEMI)", "edf_files:read_edf")
TABLE = Format("CSV", (".csv", ".tsv", ".txt"))
FORMATS = (SOUND, WFDB, EDF, TABLE)
NAMES = ", ".join(format.name for format in FORMATS)

EXPORTS = {
    "thesis": Export(Text("WAV and two CSV files, for Excel"), "exports.thesis:files"),
    "wfdb": Export("WFDB (PhysioNet)", "exports.wfdb_record:files"),
    "edf": Export("EDF+", "exports.edf:files"),
    "fhir": Export(Text("FHIR R4 bundle"), "exports.fhir:files", "exam"),
    "table": Export(Text("One table, a row for each exam"), "exports.table:files", "export"),
}


def format_of(suffix: str, start: bytes = b"") -> Format | None:
    marked = (f for f in FORMATS if re.match(f.mark, start, re.DOTALL))
    named = next((f for f in FORMATS if suffix.lower() in f.suffixes), None)
    found = next(marked, named)
    return named if (found, named) == (SOUND, TABLE) else found  # a title may start "FORM"


def load(function: str) -> Any:
    """A reader or writer, whose libraries are imported only now."""
    return pkgutil.resolve_name(f"{__package__}.{function}")
