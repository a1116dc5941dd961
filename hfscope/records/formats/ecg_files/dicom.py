"""DICOM waveforms: the strip, never the median beat that a cart derives from it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import pydicom

from hfscope.domain.errors import InputError
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.patient import Patient
from hfscope.domain.text import Text
from hfscope.dsp.ecg_scale import MV_PER_UNIT
from hfscope.records.formats import channels, limits, names
from hfscope.records.formats.catalogue import Choices
from hfscope.records.formats.channels import Lead

_SAMPLE_TYPES = {"SB": "i1", "UB": "u1", "SS": "i2", "US": "u2", "SL": "i4", "UL": "u4"}
_DAYS = {"D": 1, "W": 7, "M": 30.44, "Y": 365.25}
_SOUND_CLASSES = "1.2.840.10008.5.1.4.1.1.9.4."


def read(path: Path, choices: Choices) -> Exam:
    with channels.parsing(path, "DICOM"):
        syntax = pydicom.filereader.read_file_meta_info(path).TransferSyntaxUID
        if syntax.is_deflated:  # it would be unpacked whole, whatever its size
            raise InputError(Text("{path} is compressed. Export it uncompressed.", path=str(path)))
        dataset = pydicom.dcmread(path)
        groups = dataset.get("WaveformSequence") or []
        original = [group for group in groups if group.get("WaveformOriginality") != "DERIVED"]
        longest_s = max(map(_seconds, original or groups), default=0)
        order = "<" if syntax.is_little_endian else ">"
        leads = [
            lead
            for group in original or groups
            if _seconds(group) == longest_s
            for lead in _leads(group, order)
        ]
        if leads and str(dataset.get("SOPClassUID", "")).startswith(_SOUND_CLASSES):
            limits.check_length(path, len(leads[0].values), leads[0].rate_hz)
            sound = channels.signal_with_gaps(path, leads[0].values, leads[0].rate_hz, "count")
            return Exam((Recording(channels.full_scale(sound)),), _patient(dataset))
        leads = [
            lead
            for lead in leads
            if lead.unit == "mV" or names.lead_of(lead.name) or names.role_of(lead.name) == "ecg"
        ]
        return channels.exam_of_leads(path, leads, choices.lead, _patient(dataset))


def _seconds(group: Any) -> float:
    return group.NumberOfWaveformSamples / float(group.SamplingFrequency)


def _leads(group: Any, order: str) -> Iterator[Lead]:
    count, kind = (
        group.NumberOfWaveformChannels,
        order + _SAMPLE_TYPES[group.WaveformSampleInterpretation],
    )
    counts = np.frombuffer(group.WaveformData, kind, count * group.NumberOfWaveformSamples)
    padding = group.get("WaveformPaddingValue")
    for place, channel in enumerate(group.ChannelDefinitionSequence[:count]):
        values = counts[place::count].astype(float)
        if padding:
            values[values == np.frombuffer(padding, kind)[0]] = np.nan
        sources = [code.get("CodeMeaning", "") for code in channel.get("ChannelSourceSequence", ())]
        name = next(filter(None, (*sources, channel.get("ChannelLabel"))), str(place + 1))
        units = channel.get("ChannelSensitivityUnitsSequence")
        to_mv = MV_PER_UNIT.get(units[0].CodeValue) if units else None
        if to_mv and (step := channel.get("ChannelSensitivity")):
            step = float(step) * float(channel.get("ChannelSensitivityCorrectionFactor") or 1)
            values = (values * step + float(channel.get("ChannelBaseline") or 0)) * to_mv
        yield Lead(name, values, float(group.SamplingFrequency), "mV" if to_mv else "count")


def _patient(dataset: Any) -> Patient:
    days = None
    if age := re.fullmatch(r"(\d{3})([DWMY])", str(dataset.get("PatientAge", ""))):
        days = int(age[1]) * _DAYS[age[2]]
    with suppress(ValueError):
        born, seen = (
            datetime.strptime(str(dataset.get(key, "")), "%Y%m%d")
            for key in ("PatientBirthDate", "StudyDate")
        )
        days = (seen - born).days
    return Patient(
        " ".join(str(dataset.get("PatientName") or "").split("=")[0].replace("^", " ").split()),
        str(dataset.get("PatientID") or ""),
        names.sex_of(str(dataset.get("PatientSex") or "")),
        channels.whole_years(days),
    )
