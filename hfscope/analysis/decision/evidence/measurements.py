"""Evidence from what was measured, and from what could not be."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from hfscope.analysis.measurements.gallops import S3_PRESENT_FROM, S4_PRESENT_FROM
from hfscope.analysis.measurements.murmur_phase import (
    has_diastolic_murmur,
)
from hfscope.domain.evidence import Evidence, Kind
from hfscope.domain.exam import Exam, age_years, is_child
from hfscope.domain.labels import TWELVE_LEADS
from hfscope.domain.measurements import (
    BRADYCARDIA_BELOW_BPM,
    EMAT_SIGN_FROM_PERCENT,
    MEASURES,
    TACHYCARDIA_FROM_BPM,
    WIDE_QRS_FROM_MS,
)
from hfscope.domain.report import RecordingReport
from hfscope.domain.sites import LUNG_SITES
from hfscope.domain.text import Text

S3_ABNORMAL_FROM_YEARS = 40
LONG_QTC_FROM_MS = 500


def measured_evidence(exam: Exam, recordings: Sequence[RecordingReport]) -> Iterator[Evidence]:
    if not is_child(exam):
        yield from _emat(recordings, exam.clinical.paced)
    yield from _gallops(recordings, age_years(exam))
    if not is_child(exam):
        yield from _rate_and_conduction(recordings)
    yield from _diastolic_murmur(recordings)
    for lead in dict.fromkeys(recording.lead for recording in recordings if recording.lead):
        text = Text("Of the file's ECG leads, {lead} was read. --lead chooses another.", lead=lead)
        yield Evidence(Kind.NOTE, text)
    yield from _quality([r for r in recordings if r.site not in LUNG_SITES])


def _emat(recordings: Sequence[RecordingReport], paced: bool) -> Iterator[Evidence]:
    """The highest %EMAT that counts, or else why the highest of all does not."""
    measured = [
        (percent, _why_emat_is_left_out(recording, paced))
        for recording in recordings
        if (percent := recording.measurements.emat_percent) is not None
    ]
    if not measured:
        text = Text("%EMAT was not measured: it needs a clear ECG and sound.")
        yield Evidence(Kind.UNMEASURED, text)
        return
    percent, why_not = max(measured, key=lambda pair: (pair[1] is None, pair[0]))
    shown = MEASURES["emat_percent"].shown(percent)
    if why_not is not None:
        text = Text("%EMAT of {value:.1f} does not count. {why}", value=shown, why=why_not)
        yield Evidence(Kind.UNMEASURED, text)
    elif percent >= EMAT_SIGN_FROM_PERCENT:
        text = Text(
            "%EMAT of {value:.1f} is {limit} or more, a sign of left-ventricular dysfunction "
            "(sensitivity 44%, specificity 94%; Moyers 2007).",
            value=shown,
            limit=EMAT_SIGN_FROM_PERCENT,
        )
        yield Evidence(Kind.SIGN, text)
    else:
        text = Text(
            "%EMAT of {value:.1f} is under {limit}, which rules nothing out (Moyers 2007).",
            value=shown,
            limit=EMAT_SIGN_FROM_PERCENT,
        )
        yield Evidence(Kind.NOTE, text)


def _why_emat_is_left_out(recording: RecordingReport, paced: bool) -> Text | None:
    measured = recording.measurements
    if not measured.emat_calibrated:
        return Text("It is uncalibrated: the delay between the ECG and the sound is unknown.")
    if recording.quality.pcg != "good" or recording.quality.ecg != "good":
        return Text("The recording is not clear enough.")
    if paced or measured.paced:
        return Text("Pacing lengthens it by itself.")
    if (recording.heart_rate_bpm or 0) >= TACHYCARDIA_FROM_BPM:
        return Text(
            "Tachycardia, from {limit} bpm, raises it by itself.", limit=TACHYCARDIA_FROM_BPM
        )
    if (measured.qrs_ms or 0) >= WIDE_QRS_FROM_MS:
        return Text("A QRS of {limit} ms or more lengthens it by itself.", limit=WIDE_QRS_FROM_MS)
    if measured.rhythm == "irregular":
        return Text("An irregular rhythm has no steady R-R interval to divide by.")
    if None in (measured.rhythm, measured.qrs_ms, recording.heart_rate_bpm):
        return Text("There are too few beats to check the rhythm and the QRS width.")
    return None


def _gallops(recordings: Sequence[RecordingReport], age: float | None) -> Iterator[Evidence]:
    measured = [recording.measurements for recording in recordings]
    if third := [m.s3_strength or 0.0 for m in measured if m.s3_present]:
        heard = Text(
            "A third heart sound was heard (strength {value:.1f}, present from {limit:g} on "
            "hfscope's own scale).",
            value=max(third),
            limit=S3_PRESENT_FROM,
        )
        if age is not None and age >= S3_ABNORMAL_FROM_YEARS:
            text = Text(
                "{heard} From {age} years it is a sign of heart failure (Johnston 2007).",
                heard=heard,
                age=S3_ABNORMAL_FROM_YEARS,
            )
            yield Evidence(Kind.SIGN, text)
        else:
            text = Text(
                "{heard} It can be normal in the young, and counts as a sign only with an age of "
                "{age} years or more on the form.",
                heard=heard,
                age=S3_ABNORMAL_FROM_YEARS,
            )
            yield Evidence(Kind.CONCERN, text)
    elif absent := [m.s3_strength for m in measured if m.s3_strength is not None]:
        text = Text(
            "No third heart sound was heard (strength {value:.1f}, present from {limit:g} on "
            "hfscope's own scale), which rules nothing out.",
            value=max(absent),
            limit=S3_PRESENT_FROM,
        )
        yield Evidence(Kind.NOTE, text)
    elif any(recording.quality.pcg == "good" for recording in recordings):
        text = Text("A third heart sound could not be looked for: too few beats had room for one.")
        yield Evidence(Kind.UNMEASURED, text)
    if fourth := [m.s4_strength or 0.0 for m in measured if m.s4_present]:
        text = Text(
            "A fourth heart sound was heard (strength {value:.1f}, present from {limit:g} on "
            "hfscope's own scale). It is not counted as a sign of heart failure.",
            value=max(fourth),
            limit=S4_PRESENT_FROM,
        )
        yield Evidence(Kind.REMARK, text)


def _diastolic_murmur(recordings: Sequence[RecordingReport]) -> Iterator[Evidence]:
    measured = (recording.measurements for recording in recordings)
    if excess_db := max((m.murmur_db or 0 for m in measured if has_diastolic_murmur(m)), default=0):
        text = Text(
            "Diastole is {value:.0f} dB louder than systole, as with a diastolic murmur.",
            value=excess_db,
        )
        yield Evidence(Kind.CONCERN, text)


def _rate_and_conduction(recordings: Sequence[RecordingReport]) -> Iterator[Evidence]:
    rates = [r.heart_rate_bpm for r in recordings if r.heart_rate_bpm is not None]
    widths = [r.measurements.qrs_ms or 0.0 for r in recordings if r.quality.ecg == "good"]
    if rates and max(rates) >= TACHYCARDIA_FROM_BPM:
        text = Text(
            "The heart rate is fast: {value:.0f} bpm ({limit} or more).",
            value=max(rates),
            limit=TACHYCARDIA_FROM_BPM,
        )
        yield Evidence(Kind.REMARK, text)
    if rates and min(rates) < BRADYCARDIA_BELOW_BPM:
        text = Text(
            "The heart rate is slow: {value} bpm (under {limit}).",
            value=math.floor(min(rates)),
            limit=BRADYCARDIA_BELOW_BPM,
        )
        yield Evidence(Kind.REMARK, text)
    if any(recording.measurements.rhythm == "irregular" for recording in recordings):
        yield Evidence(Kind.REMARK, Text("The rhythm is irregular."), TWELVE_LEADS)
    if widths and max(widths) >= WIDE_QRS_FROM_MS:
        text = Text(
            "The QRS is wide: {value:.0f} ms ({limit} or more).",
            value=max(widths),
            limit=WIDE_QRS_FROM_MS,
        )
        yield Evidence(Kind.REMARK, text, TWELVE_LEADS)
    if (
        qtc_ms := max((r.measurements.qtc_ms or 0 for r in recordings), default=0)
    ) >= LONG_QTC_FROM_MS:
        text = Text(
            "The QTc is long: {value:.0f} ms ({limit} or more).",
            value=qtc_ms,
            limit=LONG_QTC_FROM_MS,
        )
        yield Evidence(Kind.REMARK, text, TWELVE_LEADS)


def _quality(recordings: Sequence[RecordingReport]) -> Iterator[Evidence]:
    unjudged = [recording for recording in recordings if recording.quality.pcg != "good"]
    if unjudged and len(unjudged) < len(recordings):
        text = Text(
            "The sound of {n} of {total} recordings could not be judged.",
            n=len(unjudged),
            total=len(recordings),
        )
        yield Evidence(Kind.UNJUDGED, text, Text("Retake each site that could not be judged."))
    if all(recording.quality.pcg is None for recording in recordings):
        text = Text("No heart sound was recorded. Record again with the stethoscope.")
        yield Evidence(Kind.UNJUDGED, text)
    for recording in unjudged:
        yield from (Evidence(Kind.UNJUDGED, reason) for reason in recording.quality.reasons)
