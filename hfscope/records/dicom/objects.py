"""An exam as one DICOM study: each ECG and sound as a waveform, and the report as a PDF.

Every UID follows from what it names. The same exam sent twice is therefore the same objects, and
an archive keeps one copy.
"""

from __future__ import annotations

import hashlib
import json
import unicodedata
import uuid
from dataclasses import replace
from datetime import datetime, timedelta

from pydicom import uid
from pydicom.dataset import Dataset, FileMetaDataset

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam
from hfscope.domain.report import Report
from hfscope.domain.signal import Signal
from hfscope.domain.text import Text
from hfscope.domain.version import VERSION
from hfscope.dsp.ecg_scale import mv_per_unit
from hfscope.records.archive.exam_folder import encode_form
from hfscope.records.dicom import waveforms

# Changing this, or what goes into a UID, would duplicate every exam that is sent again.
UID_NAMESPACE = uuid.UUID("6b0f3c1e-52d7-4b8a-9a41-0c7e5d2f8a63")
LONGEST_TEXT = 64
SOP_CLASSES = {
    "ECG": uid.GeneralECGWaveformStorage,
    "AU": uid.GeneralAudioWaveformStorage,
    "DOC": uid.EncapsulatedPDFStorage,
}
SERIES_NAMES = {"ECG": "ECG", "AU": "Heart sound", "DOC": "Report"}
# DICOM has no escape for its separators, so their full-width twins stand in for them.
_VALUE_SEPARATORS = str.maketrans({"\\": "＼"})
_NAME_SEPARATORS = str.maketrans({"^": "＾", "=": "＝"})


def exam_objects(exam: Exam, report: Report, pdf: bytes, language: str) -> list[Dataset]:
    """`pdf` is `report` as printed in `language`. Sites recorded at once send their ECG once."""
    objects = []
    for place, recording in enumerate(exam.recordings):
        site, ecg, pcg = recording.site or "site unknown", recording.ecg, recording.pcg
        shared = any(ecg == earlier.ecg for earlier in exam.recordings[:place])
        if ecg is not None and len(ecg.samples) and not shared:
            group = waveforms.ecg_group(ecg, mv_per_unit(ecg, recording.profile))
            objects.append(_waveform(exam, "ECG", place, site, ecg, group))
        if pcg is not None and len(pcg.samples):
            objects.append(_waveform(exam, "AU", place, site, pcg, waveforms.sound_group(pcg)))
    return [*objects, _document(exam, report, pdf, language)]


def patient_id(exam: Exam) -> str:
    """Archives merge patients of one ID, so an exam without an ID gets one of its own."""
    typed = _text(exam.patient.patient_id)
    if len(typed.encode()) > LONGEST_TEXT:
        raise InputError(
            Text("DICOM takes a patient ID of up to 64 letters and digits. Correct the ID.")
        )
    return typed or f"hfscope-{hashlib.sha256(exam.exam_id.encode()).hexdigest()[:12]}"


def _waveform(
    exam: Exam, modality: str, place: int, site: str, signal: Signal, group: Dataset
) -> Dataset:
    content = hashlib.sha256(group.WaveformData).hexdigest()
    dataset = _instance(exam, modality, place + 1, site, content, group.SamplingFrequency)
    started = _started(exam) + timedelta(seconds=signal.start_s)
    dataset.SeriesDescription = f"{SERIES_NAMES[modality]}, {site}"
    dataset.ContentDate, dataset.ContentTime = f"{started:%Y%m%d}", f"{started:%H%M%S}"
    dataset.AcquisitionDateTime = f"{started:%Y%m%d%H%M%S.%f%z}"
    dataset.SynchronizationFrameOfReferenceUID = _uid(dataset.StudyInstanceUID, "clock")
    dataset.SynchronizationTrigger = "NO TRIGGER"
    dataset.AcquisitionTimeSynchronized = "N"
    dataset.AcquisitionContextSequence = []
    dataset.WaveformSequence = [group]
    if signal.gaps:
        dataset.WaveformAnnotationSequence = waveforms.gap_annotations(signal)
    return dataset


def _document(exam: Exam, report: Report, pdf: bytes, language: str) -> Dataset:
    # Not the PDF's own bytes, which hold the time of printing.
    content = json.dumps([replace(report, input=None).to_dict(), encode_form(exam)], sort_keys=True)
    dataset = _instance(exam, "DOC", 0, content, language)
    now = datetime.now(_started(exam).tzinfo)
    dataset.SeriesDescription = SERIES_NAMES["DOC"]
    dataset.ContentDate, dataset.ContentTime = f"{now:%Y%m%d}", f"{now:%H%M%S}"
    dataset.AcquisitionDateTime = f"{exam.started_at:%Y%m%d%H%M%S%z}" if exam.started_at else ""
    dataset.ConversionType = "WSD"
    dataset.BurnedInAnnotation = "YES"
    dataset.VerificationFlag = "UNVERIFIED"
    dataset.DocumentTitle = dataset.StudyDescription
    dataset.ConceptNameCodeSequence = []
    dataset.MIMETypeOfEncapsulatedDocument = "application/pdf"
    dataset.EncapsulatedDocument = pdf + b"\0" * (len(pdf) % 2)
    dataset.EncapsulatedDocumentLength = len(pdf)
    return dataset


def _instance(exam: Exam, modality: str, recording: int, *content: object) -> Dataset:
    dataset = _study(exam)
    dataset.Modality = modality
    dataset.SeriesInstanceUID = _uid(dataset.StudyInstanceUID, modality, recording)
    dataset.SeriesNumber = max(2 * recording + (modality == "AU"), 1)
    dataset.InstanceNumber = 1
    dataset.SOPClassUID = SOP_CLASSES[modality]
    dataset.SOPInstanceUID = _uid(dataset.SeriesInstanceUID, *content)
    dataset.Manufacturer = dataset.ManufacturerModelName = "hfscope"
    dataset.DeviceSerialNumber = "none"
    dataset.SoftwareVersions = VERSION
    dataset.file_meta = FileMetaDataset()
    dataset.file_meta.TransferSyntaxUID = uid.ExplicitVRLittleEndian
    return dataset


def _study(exam: Exam) -> Dataset:
    """A corrected name or ID makes a new study: archives never rewrite one that they hold."""
    dataset, patient, when = Dataset(), exam.patient, exam.started_at
    name = _text(patient.name).translate(_NAME_SEPARATORS).encode()[:LONGEST_TEXT]
    dataset.SpecificCharacterSet = "ISO_IR 192"
    dataset.PatientName = name.decode(errors="ignore").strip()
    dataset.PatientID = patient_id(exam)
    dataset.PatientSex = {"female": "F", "male": "M", "other": "O", None: ""}[patient.sex]
    dataset.PatientBirthDate = ""
    if age := _age(exam):
        dataset.PatientAge = age
    if exam.mode == "newborn" and exam.newborn.weight_g:
        dataset.PatientWeight = f"{exam.newborn.weight_g / 1000:.3f}"
    dataset.StudyInstanceUID = _uid(exam.exam_id, dataset.PatientID, dataset.PatientName)
    dataset.StudyID = hashlib.sha256(exam.exam_id.encode()).hexdigest()[:12]
    dataset.StudyDate, dataset.StudyTime = (
        (f"{when:%Y%m%d}", f"{when:%H%M%S}") if when else ("", "")
    )
    dataset.TimezoneOffsetFromUTC = f"{_started(exam):%z}"[:5]
    dataset.AccessionNumber = dataset.ReferringPhysicianName = ""
    description = "Newborn heart screening" if exam.mode == "newborn" else "Heart sound and ECG"
    if exam.simulated:
        description = f"SIMULATED: {description}"
    dataset.StudyDescription = description if when else f"{description}, date unknown"
    return dataset


def _started(exam: Exam) -> datetime:
    """A waveform must carry a time. For an undated file it is now, and the study says so."""
    when = exam.started_at or datetime.now()
    return when if when.tzinfo else when.astimezone()


def _age(exam: Exam) -> str:
    hours, years = exam.newborn.age_hours, exam.patient.age_years
    if exam.mode == "newborn" and hours is not None:
        return f"{min(int(hours / 24), 999):03d}D"
    if years is None:
        return ""
    return f"{min(int(years), 999):03d}Y" if years >= 2 else f"{int(years * 12):03d}M"


def _text(typed: str) -> str:
    spaced = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in typed)
    return " ".join(spaced.split()).translate(_VALUE_SEPARATORS)


def _uid(*parts: object) -> str:
    return f"2.25.{uuid.uuid5(UID_NAMESPACE, json.dumps([str(part) for part in parts])).int}"
