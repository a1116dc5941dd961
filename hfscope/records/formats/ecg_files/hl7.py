"""HL7 annotated ECG. Its XML may declare no entities."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
from defusedxml import ElementTree

from hfscope.domain.exam import Exam
from hfscope.domain.patient import Patient
from hfscope.dsp.ecg_scale import MV_PER_UNIT
from hfscope.records.formats import channels, limits, names
from hfscope.records.formats.catalogue import Choices
from hfscope.records.formats.channels import Lead

_SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6}


def read(path: Path, choices: Choices) -> Exam:
    limits.check_file(path, limits.MAX_STRIP_BYTES)
    with channels.parsing(path, "HL7 aECG"):
        root = ElementTree.fromstring(path.read_bytes())
        # A derived series, such as a representative beat, lies deeper and is not looked at.
        sets = root.findall("{*}component/{*}series/{*}component/{*}sequenceSet")
        leads = [lead for sequences in sets for lead in _leads(sequences)]
        longest = max((len(lead.values) for lead in leads), default=0)
        leads = [lead for lead in leads if len(lead.values) >= 0.9 * longest]
        return channels.exam_of_leads(path, leads, choices.lead, _patient(root))


def _leads(sequences: Any) -> Iterator[Lead]:
    step = sequences.find(".//{*}increment")
    for sequence in sequences.findall("{*}component/{*}sequence"):
        code, digits = sequence.find("{*}code").get("code"), sequence.find("{*}value/{*}digits")
        if digits is not None and code.startswith("MDC_ECG_LEAD"):
            origin_mv, scale_mv = (
                float(part.get("value")) * MV_PER_UNIT[part.get("unit", "uV")]
                for part in (
                    sequence.find(f"{{*}}value/{{*}}{name}") for name in ("origin", "scale")
                )
            )
            rate_hz = round(1 / (float(step.get("value")) * _SECONDS[step.get("unit", "s")]), 6)
            yield Lead(code, origin_mv + scale_mv * np.array(digits.text.split(), float), rate_hz)


def _patient(root: Any) -> Patient:
    def stated(where: str, key: str) -> str:
        return next((element.get(key, "") for element in root.iterfind(where)), "")

    days = None
    with suppress(ValueError):
        seen = stated("{*}effectiveTime/*", "value") or stated("{*}effectiveTime", "value")
        born = datetime.strptime(stated(".//{*}birthTime", "value")[:8], "%Y%m%d")
        days = (datetime.strptime(seen[:8], "%Y%m%d") - born).days
    sex = names.sex_of(stated(".//{*}administrativeGenderCode", "code"))
    return Patient(
        "", stated(".//{*}trialSubject/{*}id", "extension"), sex, channels.whole_years(days)
    )
