"""The ECG's findings, PR, QTc and ectopic beats, through the whole pipeline."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

from hfscope.analysis.ecg.findings.network import MODEL
from hfscope.analysis.ecg.waves.network import MARKS
from hfscope.analysis.pipeline import analyze
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.report import Finding, Report
from hfscope.domain.signal import Signal
from hfscope.training.card_scores import add_model_arguments, update_card
from hfscope.training.ecg import labelled, strips
from hfscope.training.ecg.lessons import ECTOPIC_SYMBOLS, MITDB_FIBRILLATING
from hfscope.training.ecg.strips import Strip
from hfscope.training.evaluation.events import match, pooled
from hfscope.training.scoring import summarise

Row = dict[str, Any]
Truth = Callable[[Strip], bool | None]  # None leaves a strip out


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser, MODEL)
    parser.add_argument("--part", choices=("choosing", "held-out"), default="held-out")
    parser.add_argument("--lead", choices=strips.LEADS, default=strips.LEADS[0])
    parser.add_argument("--mimic", action="store_true", help="score it too; never tune on it")


def run(args: argparse.Namespace) -> list[Row]:
    parts, lead = [args.part], strips.LEADS.index(args.lead)
    clinical = _judged(strips.ptbxl(args.data, parts), lead, args.model)
    hand_held = _judged(strips.hand_held(args.data, parts), 0, args.model)
    af, block, abnormal = "atrial_fibrillation", "left_bundle_branch_block", "abnormal_ecg"

    def fibrillates(strip: Strip) -> bool | None:
        return strip.says("AFIB", "AFLT") if strip.rhythm_known else None

    def with_diagnosis(code: str, present: bool = True) -> Truth:
        return lambda strip: strip.says(code) == present if strip.diagnosis_known else None

    rows = [
        _row("PTB-XL", clinical, af, fibrillates),
        _row(
            "PTB-XL, ectopic beats",
            clinical,
            af,
            lambda s: fibrillates(s) if s.says("PVC", "PAC") else None,
        ),
        _row(
            "hand-held, AF and normal",
            hand_held,
            af,
            lambda s: s.says("af") if s.says("af", "normal") else None,
        ),
        _row("PTB-XL", clinical, block, with_diagnosis("CLBBB")),
        _row("PTB-XL", clinical, abnormal, with_diagnosis("NORM", present=False)),
    ]
    if args.mimic:
        patients = _judged(strips.intensive_care(args.data), lead, args.model)
        rows.append(_row("MIMIC, heart failure", patients, abnormal, lambda s: not s.says("none")))
    rows += [*_intervals(args.data, parts, args.model), _ectopy(args.data, parts, args.model)]
    update_card(args, f"hfscope evaluate ecg-findings --lead {args.lead}", rows)
    return rows


def _report(ecg: Signal, model: str) -> Report:
    return analyze(Exam((Recording(ecg=ecg),)), model=model)


def _judged(some: Sequence[Strip], lead: int, model: str) -> list[tuple[Strip, dict[str, Finding]]]:
    return [
        (strip, {finding.label: finding for finding in _report(strip.ecg(lead), model).findings})
        for strip in tqdm(some, mininterval=2)
    ]


def _row(
    name: str, judged: list[tuple[Strip, dict[str, Finding]]], label: str, truth: Truth
) -> Row:
    known = [(strip, found[label]) for strip, found in judged if truth(strip) is not None]
    scores = summarise(
        [bool(truth(strip)) for strip, _ in known],
        [finding.probability for _, finding in known],
        [strip.subject for strip, _ in known],
        known[0][1].threshold or 0.5,
    )
    flagged = [bool(finding.positive) for strip, finding in known if not truth(strip)]
    return {
        "data": name,
        "finding": label,
        **scores,
        "others_flagged": round(float(np.mean(flagged)), 3),
    }


def _intervals(data: Path, parts: list[str], model: str) -> Iterator[Row]:
    errors_ms: dict[str, list[float]] = {"pr_ms": [], "qtc_ms": []}
    marked = dict.fromkeys(errors_ms, 0)
    for record in labelled.ludb(data, parts):
        p_s, q_s, t_s = (
            record.marks_s[:, MARKS.index(m)] for m in ("P onset", "QRS onset", "T offset")
        )
        cycle_s = np.diff(record.beats_s).mean() if len(record.beats_s) > 1 else np.nan
        measured = _report(record.ecg, model).recordings[0].measurements
        for key, true_s in (("pr_ms", q_s - p_s), ("qtc_ms", (t_s - q_s) / cycle_s ** (1 / 3))):
            if np.isfinite(true_s).sum() >= 3:
                marked[key] += 1
                if (value := getattr(measured, key)) is not None:
                    errors_ms[key].append(abs(value - 1000 * float(np.nanmedian(true_s))))
    for key, errors in errors_ms.items():
        mean_ms = round(float(np.mean(errors)), 1)
        yield {
            "data": "LUDB",
            "measure": key,
            "count": marked[key],
            "given": len(errors),
            "mean_error_ms": mean_ms,
        }


def _ectopy(data: Path, parts: list[str], model: str) -> Row:
    matches, flagged = [], []
    for record in labelled.mitdb(data, parts):
        for start_s in np.arange(0, record.ecg.duration_s - 30, 30):
            report = _report(record.ecg.cut(start_s, start_s + 30), model)
            inside = (record.beats_s >= start_s) & (record.beats_s < start_s + 30)
            true_s = record.beats_s[inside & np.isin(record.symbols, sum(ECTOPIC_SYMBOLS, ()))]
            matches.append(match(np.array(report.recordings[0].ectopic_beats_s), true_s, 0.15))
            if len(true_s) > 1 and record.name not in MITDB_FIBRILLATING:
                flagged.append(bool(report.findings[1].positive))
    scores = pooled(matches)
    return {
        "data": "MIT-BIH, ectopic beats",
        "f1": scores.f1 and round(scores.f1, 3),
        "strips_with_several": len(flagged),
        "read_as_fibrillation": sum(flagged),
    }
