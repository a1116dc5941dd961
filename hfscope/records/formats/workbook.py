"""An Excel workbook: its first sheet that holds a table of samples."""

from __future__ import annotations

import csv
import io
import zipfile
from itertools import islice
from pathlib import Path

import openpyxl

from hfscope.domain.errors import InputError, RateUnknownError
from hfscope.domain.exam import Exam
from hfscope.records.formats import channels, limits
from hfscope.records.formats.catalogue import Choices
from hfscope.records.formats.tables import signal_table

_MOST_ROWS, _MOST_COLUMNS = 2**20, 64


def read(path: Path, choices: Choices) -> Exam:
    with channels.parsing(path, "xlsx"), path.open("rb") as file:
        with zipfile.ZipFile(file) as packed:  # which unpacks no more than a member declares
            if sum(member.file_size for member in packed.infolist()) > limits.MAX_TABLE_BYTES:
                raise limits.too_large(path, limits.MAX_TABLE_BYTES)
        errors = []
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()
            content = io.StringIO()
            rows = (row[:_MOST_COLUMNS] for row in islice(sheet.values, _MOST_ROWS))
            csv.writer(content, delimiter="\t", lineterminator="\n").writerows(rows)
            try:
                return Exam((signal_table.parse_table(path, content.getvalue(), choices),))
            except InputError as error:
                errors.append(error)
        raise next((error for error in errors if isinstance(error, RateUnknownError)), errors[0])
