"""The written parts of the report: who, what was found and why, and by which versions."""

from __future__ import annotations

from collections.abc import Sequence

from hfscope.domain.exam import Exam
from hfscope.domain.form_fields import FIELDS, value_in
from hfscope.domain.patient import OximetryRound
from hfscope.domain.report import RecordingReport, Report
from hfscope.reporting import theme, wording
from hfscope.reporting.language import say, tr
from hfscope.reporting.pdf.typeset import (
    Block,
    beside,
    boxed,
    paragraph,
    ruled,
    space,
    stack,
    table,
)
from hfscope.reporting.plots.canvas import text_width
from hfscope.reporting.tiles import Tile, tiles_of
from hfscope.reporting.traces import recording_names
from hfscope.reporting.wording import NOT_MEASURED

SMALL_PX = 9
MOST_ROUNDS = 3
FIELDS_ACROSS = 4
GROUP_PX = 74


def title(exam: Exam) -> str:
    if exam.mode == "newborn":
        return tr("Newborn heart screening report")
    return tr("Heart sound and ECG report")


def heading(text: str, width: float, remark: str = "") -> Block:
    name = paragraph(text, width, 11, theme.ACCENT, bold=True)
    aside = stack([space(2), paragraph(remark, width, SMALL_PX, theme.MUTED)])
    indent = text_width(text, 11, bold=True) + 10
    return stack([space(7), beside((0, name), (indent, aside)), space(1)])


def head(exam: Exam, report: Report, width: float) -> Block:
    when = wording.moment(exam.started_at)
    blocks = [
        beside(
            (0, paragraph(title(exam), width, 19, bold=True)),
            (width - text_width(when, 13), stack([space(7), paragraph(when, width, 13)])),
        ),
        ruled(width, theme.INK, 1.4, 8),
    ]
    if exam.simulated or report.simulated:
        tone = theme.SIMULATED
        warning = f"{tone.symbol} {tr('Simulated data, not a patient.')}"
        blocks += [
            boxed(paragraph(warning, width, 12, tone.ink, bold=True), width, tone, 3),
            space(4),
        ]
    return stack(blocks)


def patient(exam: Exam, width: float, size_px: int, free_lines: int) -> Block:
    """The name and ID come first and largest. Free text gets `free_lines` lines at most."""
    who, column = exam.patient, width / FIELDS_ACROSS
    cut_mark = tr("[shortened]")

    def field(name: str, value: str, across: float, size: int, lines: int, bold: bool) -> Block:
        shown = paragraph(
            value.strip() or NOT_MEASURED,
            across - 10,
            size,
            bold=bold,
            most_lines=lines,
            cut_mark=cut_mark,
        )
        return stack([paragraph(name, across, SMALL_PX, theme.MUTED), shown, space(3)])

    facts = _newborn_facts(exam) if exam.mode == "newborn" else _adult_facts(exam)
    needs = [max(text_width(name), min(text_width(value), column)) + 30 for name, value in facts]
    widths = [need * width / sum(needs) for need in needs]
    brief = [
        (sum(widths[:n]), field(name, value, widths[n], size_px, 2, False))
        for n, (name, value) in enumerate(facts)
    ]
    blocks = [
        beside(
            (0, field(tr("Name"), who.name, 2 * column, 13, 2, True)),
            (2 * column, field(tr("Patient ID"), who.patient_id, 2 * column, 13, 2, True)),
        ),
        beside(*brief),
    ]
    answers = {
        key: value_in(exam, key) for key, fact in FIELDS.items() if fact.points or fact.vital
    }
    entered = (
        tr("{name}: {value}", name=wording.field_name(key), value=wording.field_text(key, value))
        for key, value in answers.items()
        if value is not None
    )
    for name, text, lines in (
        (tr("Symptoms and vital signs"), " · ".join(entered), 4),
        (tr("Reason for admission"), exam.clinical.admission_reason, free_lines),
        (tr("History"), exam.clinical.history, free_lines),
        (tr("Note"), exam.clinical.note, free_lines),
        (tr("Doctor's note"), "\n".join(map(wording.review_text, exam.reviews[::-1])), 6),
    ):
        if text.strip():
            blocks.append(field(name, text, width + 10, size_px, lines, False))
    return stack(blocks)


def _number(value: float | None, unit: str) -> str:
    return "" if value is None else f"{value:g}{unit}"


def _adult_facts(exam: Exam) -> list[tuple[str, str]]:
    form, age = exam.clinical, exam.patient.age_years
    facts = [
        (tr("Sex"), wording.sex_name(exam.patient.sex)),
        (tr("Age"), "" if age is None else tr("{n:g} years", n=round(age, 1))),
        (tr("BNP or NT-proBNP"), wording.peptide_text(form.peptide) if form.peptide else ""),
        ("LVEF", _number(form.lvef_percent, "%")),
    ]
    if form.paced:
        facts.append((tr("Pacemaker"), tr("yes")))
    if form.diagnosis:
        facts.append((tr("Confirmed diagnosis"), wording.diagnosis_name(form.diagnosis)))
    return facts


def _newborn_facts(exam: Exam) -> list[tuple[str, str]]:
    form = exam.newborn
    hours, weeks = form.age_hours, form.gestation_weeks
    age = "" if hours is None else tr("{n:g} hours", n=round(hours, 1))
    if hours is not None and hours > 96:
        age = tr("{n:g} days", n=round(hours / 24, 1))
    return [
        (tr("Sex"), wording.sex_name(exam.patient.sex)),
        (tr("Age"), age),
        (tr("Gestation"), "" if weeks is None else tr("{n:g} weeks", n=round(weeks, 1))),
        (tr("Weight"), _number(form.weight_g, " g")),
        (tr("Mother's ID"), form.mother_id),
    ]


def result(exam: Exam, report: Report, width: float, size_px: int, most_reasons: int) -> Block:
    """In the window's order: alerts, verdict, next step, tiles, and the evidence."""
    level, tone, inner = wording.level_of(report), wording.tone_of(report), width - 20
    summary = say(report.error or (report.screening or report.triage).summary)
    alarm = [
        paragraph(
            f"{theme.ALERT.symbol} {tr('ALERT')}  {line}", inner, 13, theme.ALARM.ink, bold=True
        )
        for line in wording.alert_lines(report)
    ]
    verdict = [
        paragraph(f"{tone.symbol} {wording.level_name(level)}", inner, 16, tone.ink, bold=True),
        paragraph(summary, inner, size_px + 1, most_lines=4),
        paragraph(wording.next_step(report), inner, size_px + 1, bold=True, most_lines=3),
    ]
    if report.screening and report.screening.retest_due_at:
        due = tr("Retest due: {time}", time=wording.moment(report.screening.retest_due_at))
        verdict.append(paragraph(due, inner, size_px + 1, bold=True))
    return stack(
        [
            space(3),
            *([boxed(stack(alarm), width, theme.ALARM, 4), space(3)] if alarm else []),
            boxed(stack(verdict), width, tone, 4),
            space(4),
            _tiles(tiles_of(exam, report), width),
            space(4),
            *_evidence(report, width, size_px, most_reasons),
        ]
    )


def _tiles(tiles: Sequence[Tile], width: float) -> Block:
    across = width / len(tiles)

    def block(tile: Tile) -> Block:
        ink = tile.tone.ink if tile.tone else theme.INK
        return stack(
            [
                paragraph(tile.name, across - 2, SMALL_PX, theme.MUTED),
                paragraph(tile.marked_value, across - 2, 11, ink, bold=True),
                paragraph(tile.usual, across - 2, SMALL_PX - 1, theme.MUTED),
            ]
        )

    return beside(*((place * across, block(tile)) for place, tile in enumerate(tiles)))


def _evidence(report: Report, width: float, size_px: int, most_reasons: int) -> list[Block]:
    lines = [
        ("" if place else group, reason)
        for group, reasons in wording.grouped_reasons(report).items()
        for place, reason in enumerate(reasons)
    ]
    if left_out := len(lines[most_reasons:]):
        lines[most_reasons:] = [("", tr("{n} more reasons are shown in hfscope.", n=left_out))]
    return [
        beside(
            (0, paragraph(group, GROUP_PX, SMALL_PX, theme.MUTED, bold=True, most_lines=1)),
            (GROUP_PX, paragraph("•", 10, size_px)),
            (GROUP_PX + 10, paragraph(text, width - GROUP_PX - 10, size_px, most_lines=4)),
        )
        for group, text in lines
    ]


def oximetry(exam: Exam, width: float, size_px: int) -> Block:
    rounds = exam.newborn.oximetry if exam.mode == "newborn" else ()
    if not rounds:
        return space(0)
    names = [tr("Taken at"), tr("SpO2, right hand"), tr("SpO2, foot"), tr("In room air")]
    rows = [names, *map(_round_cells, rounds[-MOST_ROUNDS:])]
    name = tr("Pulse oximetry")
    if len(rounds) > MOST_ROUNDS:
        name = tr(
            "Pulse oximetry: the last {n} of {total} rounds", n=MOST_ROUNDS, total=len(rounds)
        )
    return stack([heading(name, width), table(rows, width, size_px)])


def _round_cells(taken: OximetryRound) -> list[str]:
    def reading(percent: float | None, calibrated: bool) -> str:
        if percent is None:
            return NOT_MEASURED
        return f"{percent:g}%" if calibrated else tr("{n:g}%, uncalibrated", n=percent)

    return [
        wording.moment(taken.taken_at),
        reading(taken.right_hand_percent, taken.right_hand_calibrated),
        reading(taken.foot_percent, taken.foot_calibrated),
        {True: tr("yes"), False: tr("no"), None: NOT_MEASURED}[taken.room_air],
    ]


def measurements(
    exam: Exam, report: Report, shown: Sequence[int], width: float, size_px: int
) -> Block:
    blocks = []
    if shown:
        names = recording_names(exam)
        rows = [[names[place], *_cells(report.recordings[place], exam.mode)] for place in shown]
        blank = wording.measurement_rows(RecordingReport(None, 0), exam.mode)
        heads = [tr("Site"), tr("Heart sound"), tr("ECG"), *(row.name for row in blank)]
        notes = [tr("Medians, with the interquartile range over beats in brackets.")]
        if any(cell.endswith("*") for cells in rows for cell in cells):
            notes.append(tr("* Uncalibrated: the delay between ECG and sound is unknown."))
        if len(shown) < len(names):
            notes.append(tr("{n} of {total} recordings are shown.", n=len(shown), total=len(names)))
        blocks += [
            table([heads, *rows], width, size_px),
            paragraph(" ".join(notes), width, SMALL_PX, theme.MUTED),
            space(3),
        ]
    if found := "; ".join(map(wording.finding_line, report.findings)):
        blocks.append(paragraph(found, width, size_px, most_lines=4))
    return stack([heading(tr("Measurements"), width), *blocks]) if blocks else space(0)


def _cells(recording: RecordingReport, mode: str) -> list[str]:
    cells = [wording.grade_name(recording.quality.pcg), wording.grade_name(recording.quality.ecg)]
    for row in wording.measurement_rows(recording, mode):
        cells.append(
            row.value + (f" ({row.spread})" if row.spread else "") + "*" * row.uncalibrated
        )
    return cells


def foot(exam: Exam, report: Report, width: float) -> Block:
    def blank(name: str, across: float) -> Block:
        return stack(
            [ruled(across, theme.INK, 0.7, 2), paragraph(name, across, SMALL_PX, theme.MUTED)]
        )

    versions = ", ".join(f"{name} {version}" for name, version in report.versions.items())
    devices = ", ".join(dict.fromkeys(recording.profile.name for recording in exam.recordings))
    made = tr(
        "Exam {id} · Device profile: {devices} · Versions: {versions}",
        id=exam.exam_id[:12],
        devices=devices[:80] or NOT_MEASURED,
        versions=versions or NOT_MEASURED,
    )
    return stack(
        [
            space(30),
            beside(
                (0, blank(tr("Reviewed by"), 0.36 * width)),
                (0.4 * width, blank(tr("Signature"), 0.36 * width)),
                (0.8 * width, blank(tr("Date"), 0.2 * width)),
            ),
            space(6),
            paragraph(made, width, SMALL_PX, theme.MUTED, most_lines=3),
            paragraph(wording.disclaimer(), width, SMALL_PX, bold=True),
        ]
    )
