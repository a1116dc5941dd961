"""A FHIR R4 bundle: the patient, each measurement, the signals, and the result."""

from __future__ import annotations

import base64
import uuid
from collections.abc import Iterator
from typing import Any

from hfscope.domain.exam import Exam, Recording
from hfscope.domain.form_fields import FIELDS, value_in
from hfscope.domain.json_values import encode, to_bytes
from hfscope.domain.measurements import MEASURES, is_uncalibrated, value_of
from hfscope.domain.report import RecordingReport, Report
from hfscope.domain.signal import Signal
from hfscope.records.archive import signal_files
from hfscope.records.formats import sound_files

Resource = dict[str, Any]

LOINC = "http://loinc.org"
UCUM = "http://unitsofmeasure.org"
LOCAL = "urn:hfscope:code"

_TERMINOLOGY = "http://terminology.hl7.org/CodeSystem"
_TEST_DATA = {"system": f"{_TERMINOLOGY}/v3-ActReason", "code": "HTEST"}
_VITAL_SIGN = [
    {"coding": [{"system": f"{_TERMINOLOGY}/observation-category", "code": "vital-signs"}]}
]
_ECG = ("urn:iso:std:iso:11073:10101", "131328", "ECG")
_PEPTIDES = {"BNP": "30934-4", "NT-proBNP": "33762-6"}
_AIR = {True: "On room air.", False: "On oxygen.", None: ""}
_SATURATION = {
    "coding": [{"system": LOINC, "code": code} for code in ("2708-6", "59408-5")],
    "text": "Oxygen saturation by pulse oximetry",
}
_UNKNOWN_TIME = {
    "extension": [
        {
            "url": "http://hl7.org/fhir/StructureDefinition/data-absent-reason",
            "valueCode": "unknown",
        }
    ]
}
# Released codes that differ from their key's own spelling.
_LOCAL_CODES = {
    "emat_ms": "emat",
    "lvst_ms": "lvst",
    "age_hours": "newborn-age",
    "gestation_weeks": "gestation",
    "weight_g": "newborn-weight",
}


def files(stem: str, exam: Exam, report: Report | None) -> dict[str, bytes]:
    """Results are `preliminary`: no clinician has signed them."""
    results = [*_form(exam), *_findings(report), *_alerts_and_score(report)]
    sounds = []
    for place, recording in enumerate(exam.recordings):
        measured = report.recordings[place : place + 1] if report else ()
        results += [o | _site(recording) for one in measured for o in _measurements(one)]
        if recording.ecg and all(recording.ecg != r.ecg for r in exam.recordings[:place]):
            results.append(_waveform(recording.ecg))
        if recording.pcg:
            sounds.append(_sound(recording.pcg) | _site(recording))
    resources = {"patient": _patient(exam)}
    subject = {"subject": {"reference": _url(exam, "patient")}}
    moment = exam.started_at.isoformat(timespec="seconds") if exam.started_at else None
    for number, result in enumerate(results):
        timed = result | {"effectiveDateTime": result.get("effectiveDateTime") or moment}
        if "category" in timed and not timed["effectiveDateTime"]:  # a vital sign must say so
            timed["_effectiveDateTime"] = _UNKNOWN_TIME
        resources[f"result-{number}"] = timed | subject
    for number, sound in enumerate(sounds):
        resources[f"sound-{number}"] = sound | subject | {"createdDateTime": moment}
    resources["report"] = (
        _report(exam, report)
        | subject
        | {
            "effectiveDateTime": moment,
            "result": [{"reference": _url(exam, f"result-{n}")} for n in range(len(results))],
            "media": [
                {"link": {"reference": _url(exam, f"sound-{n}")}} for n in range(len(sounds))
            ],
        }
    )
    meta = {"meta": {"security": [_TEST_DATA]}} if exam.simulated else {}
    entries = [{"fullUrl": _url(exam, key), "resource": r | meta} for key, r in resources.items()]
    bundle = {"resourceType": "Bundle", **meta, "type": "collection", "entry": entries}
    return {f"{stem}.fhir.json": to_bytes(_pruned(bundle))}


def _url(exam: Exam, key: str) -> str:
    return uuid.uuid5(uuid.NAMESPACE_URL, f"{LOCAL}:{exam.exam_id}:{key}").urn


def _patient(exam: Exam) -> Resource:
    patient = exam.patient
    return {
        "resourceType": "Patient",
        "identifier": [{"value": patient.patient_id}],
        "name": [{"text": patient.name}],
        "gender": patient.sex or "unknown",
    }


def _code(system: str, code: str, name: str) -> Resource:
    return {"coding": [{"system": system, "code": code}], "text": name}


def _observation(system: str, code: str, name: str, **content: Any) -> Resource:
    coded = _code(system, code, name)
    return {"resourceType": "Observation", "status": "preliminary", "code": coded, **content}


def _quantity(value: float, unit: str, comparator: str = "") -> Resource:
    return {"value": value, "comparator": comparator, "unit": unit, "system": UCUM, "code": unit}


def _site(recording: Recording) -> Resource:
    return {"bodySite": {"text": f"{recording.site} area" if recording.site else ""}}


def _form(exam: Exam) -> Iterator[Resource]:
    clinical, newborn = exam.clinical, exam.newborn
    if peptide := clinical.peptide:
        yield _observation(
            LOINC,
            _PEPTIDES[peptide.kind],
            peptide.kind,
            valueQuantity=_quantity(round(peptide.pg_per_ml, 4), "pg/mL", peptide.bound),
            effectiveDateTime=encode(clinical.peptide_at),
        )
    vital = {"category": _VITAL_SIGN, "effectiveDateTime": encode(clinical.vitals_at)}
    pressures = []
    for key, fact in FIELDS.items():
        value, name = value_in(exam, key), key.split(".")[1]
        coded = _coded(name, fact.hint if fact.loinc and fact.hint else fact.name, fact.loinc)
        if value is None or (name == "paced" and not value):
            continue
        if fact.unit == "mmHg":
            pressures.append({"code": _code(*coded), "valueQuantity": _quantity(value, fact.ucum)})
        elif fact.kind == "number":
            found = _observation(*coded, valueQuantity=_quantity(value, fact.ucum))
            found |= {"code": _SATURATION} if name == "spo2_percent" else {}
            yield found | vital if fact.vital else found
        elif fact.kind == "yes_no":
            yield _observation(*coded, valueBoolean=bool(value))
        elif key.startswith("clinical.") and isinstance(value, str) and value.strip():
            yield _observation(*coded, valueString=value)
    if pressures:
        yield _observation(LOINC, "85354-9", "Blood pressure", component=pressures, **vital)
    for taken in newborn.oximetry:
        for limb, percent, calibrated in (
            ("right hand", taken.right_hand_percent, taken.right_hand_calibrated),
            ("foot", taken.foot_percent, taken.foot_calibrated),
        ):
            if percent is not None:
                yield _observation(
                    LOINC,
                    "59408-5",
                    "Oxygen saturation by pulse oximetry",
                    category=_VITAL_SIGN,
                    valueQuantity=_quantity(percent, "%"),
                    bodySite={"text": limb},
                    effectiveDateTime=taken.taken_at.isoformat(timespec="seconds"),
                    note=[
                        {"text": "" if calibrated else "The sensor is not calibrated."},
                        {"text": _AIR[taken.room_air]},
                    ],
                ) | {"code": _SATURATION}


def _coded(key: str, name: str, loinc: str) -> tuple[str, str, str]:
    if loinc:
        return LOINC, loinc, name
    return LOCAL, _LOCAL_CODES.get(key, key.replace("_", "-")), name


def _measurements(recording: RecordingReport) -> Iterator[Resource]:
    for key, measure in MEASURES.items():
        if (value := value_of(recording, key)) is None:
            continue
        found = _observation(*_coded(key, measure.name, measure.loinc))
        if isinstance(value, str):
            found["valueString"] = value
        elif key == "heart_rate_bpm":
            found |= {"category": _VITAL_SIGN, "valueQuantity": _quantity(value, "/min")}
        else:
            found["valueQuantity"] = _quantity(value, measure.unit or "1")
        if measure.flag:
            present = value_of(recording, measure.flag)
            found["interpretation"] = [{"text": "Heard" if present else "Not heard"}]
        if is_uncalibrated(recording, key):
            found["note"] = [{"text": "Uncalibrated: the ECG-to-sound delay is unknown."}]
        yield found


def _findings(report: Report | None) -> Iterator[Resource]:
    for finding in report.findings if report else ():
        label = finding.label
        found = _observation(LOCAL, label, label.replace("_", " "), method={"text": finding.model})
        if finding.probability is None:
            yield found | {"dataAbsentReason": {"text": "Withheld: cannot assess."}}
        else:
            probability = {
                "code": _code(LOCAL, "probability", "Probability"),
                "valueQuantity": _quantity(finding.probability, "1"),
            }
            yield found | {"valueBoolean": finding.positive, "component": [probability]}


def _alerts_and_score(report: Report | None) -> Iterator[Resource]:
    critical = _code(f"{_TERMINOLOGY}/v3-ObservationInterpretation", "AA", "Critical abnormal")
    for alert in report.alerts if report else ():
        value = _code(LOCAL, alert.kind, alert.text)
        yield _observation(
            LOCAL, "alert", "Alert", valueCodeableConcept=value, interpretation=[critical]
        )
    if report and (brest := report.triage.brest):
        scores = {"low": {"value": brest.lowest}, "high": {"value": brest.highest}}
        band = [{"text": brest.band}]
        yield _observation(LOCAL, "brest", "Brest score", valueRange=scores, interpretation=band)


def _waveform(ecg: Signal) -> Resource:
    values = zip(signal_files.spell(ecg.samples), ecg.valid(), strict=True)
    sampled = {
        "origin": {"value": 0, "unit": ecg.unit},
        "period": 1000 / ecg.rate_hz,
        "dimensions": 1,
        "data": " ".join(value if valid else "E" for value, valid in values),
    }
    return _observation(*_ECG, valueSampledData=sampled)


def _sound(pcg: Signal) -> Resource:
    data = base64.b64encode(sound_files.wav_bytes(pcg)).decode()
    return {
        "resourceType": "Media",
        "status": "completed",
        "type": _code(f"{_TERMINOLOGY}/media-type", "audio", "Heart sound"),
        "duration": round(pcg.duration_s, 4),
        "content": {"contentType": "audio/wav", "data": data},
    }


def _report(exam: Exam, report: Report | None) -> Resource:
    sentences = ["Simulated data, not from a patient."] * exam.simulated
    codes = []
    if report:
        decision = report.screening or report.triage
        code = report.screening.outcome if report.screening else report.triage.level
        codes = [_code(LOCAL, code, code.replace("_", " "))]
        sentences += [f"ALERT: {alert.text}" for alert in report.alerts]
        sentences += [decision.summary, decision.next_step, *decision.reasons]
        if not decision.summary:  # de-identified
            sentences.append("No result excludes heart disease.")
            sentences += ["The full report carries a caution."] * decision.cautioned
    sentences.append("From research software, not a certified medical device.")
    return {
        "resourceType": "DiagnosticReport",
        "identifier": [{"system": "urn:hfscope:exam", "value": exam.exam_id}],
        "status": "preliminary",
        "code": _code(LOCAL, f"{exam.mode}-exam", "Heart sound and ECG exam"),
        "conclusion": " ".join(filter(None, sentences)),
        "conclusionCode": codes,
    }


def _pruned(value: Any) -> Any:
    """FHIR allows no null, blank string, empty list or empty object."""
    if isinstance(value, dict):
        return {k: kept for k, v in value.items() if (kept := _pruned(v)) is not None} or None
    if isinstance(value, list):
        return [kept for item in value if (kept := _pruned(item)) is not None] or None
    return None if isinstance(value, str) and not value.strip() else value
