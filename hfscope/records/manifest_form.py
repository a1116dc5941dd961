"""The form's columns in a manifest. A cell that cannot be read counts as not asked."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.form_fields import FIELDS
from hfscope.domain.peptides import zone
from hfscope.domain.text import Text
from hfscope.records.formats.manifest_rows import FORM_COLUMNS, PEPTIDE_COLUMNS
from hfscope.records.forms import parse_field, parse_peptide


def with_cells(exam: Exam, cells: Sequence[tuple[str, str]]) -> Exam:
    """`cells` are the columns and texts of all the exam's rows. They overrule a file's own form."""
    read: dict[str, set[Any]] = {}
    notices = list(exam.notices)
    for column, cell in cells:
        try:
            if column in PEPTIDE_COLUMNS:
                value: Any = parse_peptide(cell, PEPTIDE_COLUMNS[column])
            else:
                value = parse_field(FIELDS[FORM_COLUMNS[column]], cell)
        except InputError as error:
            text = Text(
                "The manifest's {column} counts as not asked. {problem}",
                column=column,
                problem=error.message,
            )
            notices.append(text)
        else:
            if value is not None:
                read.setdefault(column, set()).add(value)
    peptides = []
    for column, (value, *others) in read.items():
        if others:
            text = Text(
                "The manifest's rows differ in {column}, so it was not used.", column=column
            )
            notices.append(text)
        elif column in PEPTIDE_COLUMNS:
            peptides.append(value)
        else:
            part = FORM_COLUMNS[column].split(".")[0]
            exam = replace(exam, **{part: replace(getattr(exam, part), **{column: value})})
    if peptides:  # of a BNP and an NT-proBNP, the more worrying
        age = exam.patient.age_years
        worst = max(peptides, key=lambda one: ("low", "grey", "high").index(zone(one, age)))
        exam = replace(exam, clinical=replace(exam.clinical, peptide=worst))
    return replace(exam, notices=tuple(dict.fromkeys(notices)))
