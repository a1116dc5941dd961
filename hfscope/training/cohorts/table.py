"""A manifest with a subject and a label for each recording."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from hfscope.domain.errors import InputError
from hfscope.domain.patient import Clinical
from hfscope.domain.sites import SITES
from hfscope.records.archive import index
from hfscope.records.formats import names
from hfscope.records.formats.tables import cells, text
from hfscope.records.forms import parse_number, parse_peptide
from hfscope.records.manifest import locate
from hfscope.training.cohorts.labels import LabelRule, lvef_percent
from hfscope.training.examples import Cohort, Example

_COLUMNS = {
    **{name: name for name in ("pcg", "ecg", "site", "subject", "label", "lvef", "bnp")},
    **{name: name for name in ("age", "sex", "fold", "nt pro bnp")},
    "nt probnp": "nt pro bnp",
    "gender": "sex",
    "patient": "subject",
    "patient id": "subject",
    "subject id": "subject",
    "exam": "visit",
    "visit": "visit",
    "device": "source",
    "dataset": "source",
}
# Each word: the finding that it names, if any, and whether it is positive.
_WORDS: dict[str, tuple[str | None, bool]] = {
    "heart failure": ("heart_failure", True),
    "hf": ("heart_failure", True),
    "not heart failure": ("heart_failure", False),
    "abnormal": ("abnormal_heart_sound", True),
    "murmur": ("murmur", True),
    **dict.fromkeys(("1", "1 0", "yes", "true", "positive", "present"), (None, True)),
    **dict.fromkeys(("0", "0 0", "-1", "no", "false", "negative", "absent"), (None, False)),
    **dict.fromkeys(("normal", "healthy", "control"), (None, False)),
}
_BLANK = {"", "na", "n/a", "#n/a", "nan", "none", "null", "-"}


def read(path: Path, rule: LabelRule) -> Cohort | None:
    if not path.is_file():
        return None
    found = text.named_rows(text.read_text(path), _column_of)
    rows = [
        (line, {column: cell for column, cell in row.items() if cell.lower() not in _BLANK})
        for line, row in found or ()
        if "." in row.get(rule.signal, "") or not cells.is_summary(next(iter(row.values()), ""))
    ]
    for _, row in rows if rule.signal == "ecg" else ():
        row |= {"pcg": row["ecg"]} if "ecg" in row else {}  # the ECG's file stands alone
    filled = {column for _, row in rows for column in row}
    if rule.by is None:
        ways = {"label": "diagnosis", "lvef": "lvef", "bnp": "bnp", "nt pro bnp": "bnp"}
        rule = replace(rule, by=next((by for column, by in ways.items() if column in filled), None))
    if not {"pcg", "subject"} <= filled or rule.by is None:
        raise InputError(
            f"{path} needs the columns {rule.signal}, subject, and one of label, lvef or bnp. "
            "Without subjects, one person could be in both the training and the test."
        )
    examples = []
    for line, row in rows:
        try:
            examples += _examples(path, row, rule)
        except InputError as error:
            raise InputError(f"Line {line} of {path}: {' '.join(str(error).split())}") from error
    label = _label_named(path, [row for _, row in rows], rule)
    unlabelled = sum("pcg" in row for _, row in rows) - len(examples)
    limits = (f"{unlabelled} rows have no label, and are left out.",) if unlabelled else ()
    return Cohort(examples, label, rule.by, [f"The manifest {path.name}"], limits)


def _column_of(heading: str) -> str | None:
    """A heading may carry the unit that its column is read in, and no other."""
    return _COLUMNS.get(re.sub(r" (years?|yrs?|y|pg ml|ng l|percent)$", "", names.words(heading)))


def _examples(path: Path, row: dict[str, str], rule: LabelRule) -> list[Example]:
    if "pcg" not in row:
        return []
    age_years = parse_number(row.get("age", ""), 0, 130)
    positive = _positive(row, rule, age_years)
    if positive is None:
        return []
    if "subject" not in row:
        raise InputError("it names no subject. Fill that cell in.")
    site = names.site_of(row.get("site", ""))
    if site is None and row.get("site", "unknown").lower() != "unknown":
        raise InputError(f"“{row['site']}” is no site. Use one of: {', '.join(SITES)}.")
    fold = parse_number(row.get("fold", ""))
    example = Example(
        locate(path, row["pcg"]),
        positive,
        index.key(row["subject"]),
        source=row.get("source", ""),
        visit=row.get("visit", ""),
        site=site,
        ecg=locate(path, row["ecg"]) if "ecg" in row else None,
        fold=None if fold is None else int(fold),
        age_years=age_years,
        sex=names.sex_of(row.get("sex", "")),
    )
    return [example]


def _positive(row: dict[str, str], rule: LabelRule, age_years: float | None) -> bool | None:
    if rule.by == "lvef":
        lvef = parse_number(row.get("lvef", ""), 0, 100)
        return rule.apply(Clinical(lvef_percent=lvef and lvef_percent(lvef)), age_years)
    if rule.by == "bnp":
        peptide = parse_peptide(row.get("bnp", ""))
        peptide = peptide or parse_peptide(row.get("nt pro bnp", ""), "NT-proBNP")
        return rule.apply(Clinical(peptide=peptide), age_years)
    return _meaning(row["label"])[1] if "label" in row else None


def _meaning(cell: str) -> tuple[str | None, bool]:
    word = "-1" if cell.startswith(("-1", "−1")) else names.words(cell)
    if word not in _WORDS:
        raise InputError(f"“{cell}” is no label. Use heart_failure, abnormal, normal, 1 or 0.")
    return _WORDS[word]


def _label_named(path: Path, rows: list[dict[str, str]], rule: LabelRule) -> str:
    if rule.by != "diagnosis":
        return "heart_failure"
    named = {_meaning(row["label"])[0] for row in rows if "label" in row and "pcg" in row} - {None}
    if len(named) > 1 and rule.label != "abnormal_heart_sound":
        raise InputError(
            f"{path} mixes the labels {' and '.join(sorted(map(str, named)))}. Keep one of them, "
            "or add --label abnormal_heart_sound to count them all as abnormal."
        )
    if len(named) != 1 and rule.label is not None:
        return rule.label
    if len(named) != 1:
        raise InputError(
            f"The labels of {path} do not say what they stand for. "
            "Add --label heart_failure, abnormal_heart_sound or murmur."
        )
    return str(named.pop())
