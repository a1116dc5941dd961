"""A FHIR R4 bundle: the patient, each measurement, the signals, and the result."""

from __future__ import annotations

import base64
import uuid
from collections.abc import Iterator
from typing import Any

from hfscope.domain.exam import Exam, Recording
from hfscope.domain.json_values import to_bytes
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
_MEASUREMENTS = {
    "qrs_ms": (LOINC, "8633-0", "QRS duration", "ms"),
    "emat_ms": (LOCAL, "emat", "Electromechanical activation time", "ms"),
    "emat_percent": (LOCAL, "emat-percent", "EMAT as a share of the cycle", "%"),
    "lvst_ms": (LOCAL, "lvst", "Left-ventricular systolic time", "ms"),
}


def files(stem: str, exam: Exam, report: dict[str, Any] | None) -> dict[str, bytes]:
    """Results are `preliminary`: no clinician has signed them."""
    results = [*_form(exam), *_findings(report)]
    sounds = []
    for place, recording in enumerate(exam.recordings):
        measured = report["recordings"][place : place + 1] if report else []
        results += [o | _site(recording) for one in measured for o in _measurements(one)]
        if recording.ecg and all(recording.ecg != r.ecg for r in exam.recordings[:place]):
            results.append(_waveform(recording.ecg))
        if recording.pcg:
            sounds.append(_sound(recording.pcg) | _site(recording))
    resources = {"patient": _patient(exam)}
    subject = {"subject": {"reference": _url(exam, "patient")}}
    moment = exam.started_at.isoformat(timespec="seconds") if exam.started_at else None
    for number, result in enumerate(results):
        resources[f"result-{number}"] = {"effectiveDateTime": moment} | result | subject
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
        value = _quantity(round(peptide.pg_per_ml, 4), "pg/mL", peptide.bound)
        yield _observation(LOINC, _PEPTIDES[peptide.kind], peptide.kind, valueQuantity=value)
    for system, code, name, amount, unit in (
        (LOINC, "30525-0", "Age", exam.patient.age_years, "a"),
        (LOINC, "10230-1", "Left-ventricular ejection fraction", clinical.lvef_percent, "%"),
        (LOCAL, "newborn-age", "Age of the newborn", newborn.age_hours, "h"),
        (LOCAL, "gestation", "Gestational age", newborn.gestation_weeks, "wk"),
        (LOCAL, "newborn-weight", "Weight of the newborn", newborn.weight_g, "g"),
    ):
        if amount is not None:
            yield _observation(system, code, name, valueQuantity=_quantity(amount, unit))
    for code, name, words in (
        ("history", "History", clinical.history),
        ("admission-reason", "Reason for admission", clinical.admission_reason),
        ("diagnosis", "Confirmed diagnosis", clinical.diagnosis or ""),
    ):
        if words.strip():
            yield _observation(LOCAL, code, name, valueString=words)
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
                    valueQuantity=_quantity(percent, "%"),
                    bodySite={"text": limb},
                    effectiveDateTime=taken.taken_at.isoformat(timespec="seconds"),
                    note=[
                        {"text": "" if calibrated else "The sensor is not calibrated."},
                        {"text": _AIR[taken.room_air]},
                    ],
                )


def _measurements(recording: dict[str, Any]) -> Iterator[Resource]:
    if (bpm := recording["heart_rate_bpm"]) is not None:
        value = _quantity(bpm, "/min")
        yield _observation(LOINC, "8867-4", "Heart rate", category=_VITAL_SIGN, valueQuantity=value)
    measured = recording["measurements"]
    for key, (system, code, name, unit) in _MEASUREMENTS.items():
        if measured.get(key) is not None:
            uncalibrated = key.startswith("emat") and not measured["emat_calibrated"]
            note = [{"text": "Uncalibrated: the ECG-to-sound delay is unknown."}] * uncalibrated
            value = _quantity(measured[key], unit)
            yield _observation(system, code, name, valueQuantity=value, note=note)


def _findings(report: dict[str, Any] | None) -> Iterator[Resource]:
    for finding in report["findings"] if report else ():
        label = finding["label"]
        found = _observation(
            LOCAL, label, label.replace("_", " "), method={"text": finding["model"]}
        )
        if finding["probability"] is None:
            yield found | {"dataAbsentReason": {"text": "Withheld: cannot assess."}}
        else:
            probability = {
                "code": _code(LOCAL, "probability", "Probability"),
                "valueQuantity": _quantity(finding["probability"], "1"),
            }
            yield found | {"valueBoolean": finding["positive"], "component": [probability]}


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


def _report(exam: Exam, report: dict[str, Any] | None) -> Resource:
    sentences = ["Simulated data, not from a patient."] * exam.simulated
    codes = []
    if report:
        decision = report.get("screening") or report["triage"]
        code = decision.get("outcome") or decision["level"]
        codes = [_code(LOCAL, code, code.replace("_", " "))]
        sentences += [decision.get("summary", ""), *decision.get("reasons", ())]
        if "summary" not in decision:  # de-identified
            sentences.append("No result excludes heart disease.")
            sentences += ["The full report carries a caution."] * bool(decision.get("cautioned"))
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
