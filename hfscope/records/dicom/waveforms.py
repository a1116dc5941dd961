"""Raw samples as a DICOM multiplex group (PS3.3 C.10.9), within each waveform class's limits."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from pydicom.dataset import Dataset
from pydicom.valuerep import format_number_as_ds

from hfscope.domain.signal import Samples, Signal
from hfscope.dsp.filters import resample

ECG_RATES_HZ = (200.0, 1000.0)
SOUND_RATES_HZ = (0.0, 44100.0)
PADDING = -32768  # stands in a gap
HIGHEST = 32767

Code = tuple[str, str, str]
UNSPECIFIED_LEAD = ("2:0", "MDC", "Unspecified lead")
PHONOCARDIOGRAM = ("109114", "DCM", "Phonocardiogram")
MICROVOLT = ("uV", "UCUM", "microvolt")
ARBITRARY_UNIT = ("[arb'U]", "UCUM", "arbitrary unit")


def ecg_group(ecg: Signal, mv_per_unit: float | None) -> Dataset:
    unit, scale = (MICROVOLT, 1000 * mv_per_unit) if mv_per_unit else (ARBITRARY_UNIT, 1.0)
    return _group(_within(ecg, ECG_RATES_HZ), "ECG", UNSPECIFIED_LEAD, unit, scale, ecg)


def sound_group(pcg: Signal) -> Dataset:
    return _group(_within(pcg, SOUND_RATES_HZ), "PCG", PHONOCARDIOGRAM, ARBITRARY_UNIT, 1.0, pcg)


def gap_annotations(signal: Signal) -> list[Dataset]:
    notes = []
    for gap in signal.gaps:
        note = Dataset()
        note.UnformattedTextValue = "Leads off" if gap.reason == "leads_off" else "Signal lost"
        note.ReferencedWaveformChannels = [1, 1]
        note.TemporalRangeType = "SEGMENT"
        offsets_s = (max(time_s - signal.start_s, 0.0) for time_s in (gap.start_s, gap.end_s))
        note.ReferencedTimeOffsets = [f"{offset_s:.4f}" for offset_s in offsets_s]
        notes.append(note)
    return notes


def _within(signal: Signal, rates_hz: tuple[float, float]) -> Signal:
    rate_hz = min(max(signal.rate_hz, rates_hz[0]), rates_hz[1])
    if rate_hz == signal.rate_hz:
        return signal
    samples = resample(signal.bridged(), signal.rate_hz, rate_hz)
    return replace(signal, samples=samples if len(samples) else signal.samples[:1], rate_hz=rate_hz)


def _group(
    signal: Signal, label: str, source: Code, unit: Code, scale: float, raw: Signal
) -> Dataset:
    valid = signal.valid()
    step, zero = _steps(signal.samples[valid], centred=source == UNSPECIFIED_LEAD)
    padded = not valid.all()
    steps = np.clip(np.round((signal.samples - np.float64(zero)) / step), PADDING + padded, HIGHEST)
    steps[~valid] = PADDING

    channel = Dataset()
    channel.ChannelLabel = label
    channel.ChannelSourceSequence = [_coded(source)]
    channel.ChannelSensitivity = format_number_as_ds(step * scale)
    channel.ChannelSensitivityUnitsSequence = [_coded(unit)]
    channel.ChannelSensitivityCorrectionFactor = "1"
    channel.ChannelBaseline = format_number_as_ds(zero * scale)
    channel.ChannelSampleSkew = "0"
    channel.WaveformBitsStored = 16

    group = Dataset()
    group.MultiplexGroupLabel = label
    group.WaveformOriginality = "ORIGINAL" if signal is raw else "DERIVED"
    group.NumberOfWaveformChannels = 1
    group.NumberOfWaveformSamples = len(steps)
    group.SamplingFrequency = format_number_as_ds(signal.rate_hz)
    group.ChannelDefinitionSequence = [channel]
    group.WaveformBitsAllocated = 16
    group.WaveformSampleInterpretation = "SS"
    if padded:
        group.add_new("WaveformPaddingValue", "OW", PADDING.to_bytes(2, "little", signed=True))
    group.add_new("WaveformData", "OW", steps.astype("<i2").tobytes())
    return group


def _steps(samples: Samples, centred: bool) -> tuple[float, float]:
    """The size of one step and the value of step 0.

    Converter counts and 16-bit sound keep their own steps, and lose nothing. Anything else is
    spread over the 16 bits. An ECG is centred, since many viewers ignore its baseline.
    """
    if samples.size == 0:
        return 1.0, 0.0
    low, high = float(samples.min()), float(samples.max())
    middle = (low + high) / 2 if centred else 0.0
    for step in (2.0**-15, 1.0) if max(-low, high) <= 1 else (1.0,):
        zero = float(np.ceil(middle / step) * step)
        fits = (low - zero) / step >= PADDING and (high - zero) / step <= HIGHEST
        if fits and np.array_equal(np.round(samples / step) * step, samples):
            return step, zero
    return max(high - middle, middle - low) / HIGHEST or 1.0, middle


def _coded(code: Code) -> Dataset:
    item = Dataset()
    item.CodeValue, item.CodingSchemeDesignator, item.CodeMeaning = code
    return item
