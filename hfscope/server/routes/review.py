"""What the pages show of one exam: its result, waveforms, sound, trend and PDF."""

import io
from typing import Annotated

import soundfile
from fastapi import APIRouter, HTTPException, Query, Response
from pydantic import BaseModel, Field

from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.report import Report
from hfscope.domain.sites import LUNG_SITES
from hfscope.dsp.listening import Listening, passage
from hfscope.records.archive.entry import Entry
from hfscope.reporting.language import speaking
from hfscope.server import views
from hfscope.server.routes.common import Language, TheWard, audited, refusals
from hfscope.workflow.identity import under_own_name

LONGEST_SOUND_S = 60.0
SOUND_RATE_HZ = 16_000

router = APIRouter(prefix="/api/exams/{exam_id}", tags=["pages"], responses=refusals(401, 404))


class Stretch(BaseModel):
    recording: int = Field(0, ge=0)
    start_s: float = Field(0, ge=0, le=10**6)
    seconds: float = Field(10, ge=0.01, le=10**6)

    def of(self, exam: Exam) -> Recording:
        if self.recording >= len(exam.recordings):
            raise HTTPException(404, "There is no such recording.")
        return exam.recordings[self.recording]


@router.get("/result")
def get_result(
    entry: Annotated[Entry, audited("view")], ward: TheWard, language: Language = "en"
) -> views.Json:
    opened = ward.open(entry)
    with speaking(language):
        others = ward.archive.other_names(opened.exam.patient)
        return views.result(opened.exam, opened.report, entry, others)


@router.get("/traces")
def get_traces(
    entry: Annotated[Entry, audited("traces")], part: Annotated[Stretch, Query()], ward: TheWard
) -> views.Json:
    opened = ward.open(entry)
    part.of(opened.exam)
    marked = dict(enumerate(opened.report.recordings)).get(part.recording)
    both = opened.traces[part.recording]
    return views.traces(both, marked, part.start_s, part.start_s + part.seconds)


@router.get("/sound", response_class=Response, responses={200: {"content": {"audio/wav": {}}}})
def get_sound(
    entry: Annotated[Entry, audited("sound")], part: Annotated[Stretch, Query()], ward: TheWard
) -> Response:
    """Up to a minute, filtered and levelled for the ear."""
    recording = part.of(ward.open(entry).exam)
    end_s = part.start_s + min(part.seconds, LONGEST_SOUND_S)
    if recording.pcg is None or not recording.pcg.cut(part.start_s, end_s).samples.size:
        raise HTTPException(404, "There is no sound at that time.")
    how = Listening("lung" if recording.site in LUNG_SITES else "wide")
    curve = recording.profile.equaliser
    samples = passage(recording.pcg, part.start_s, end_s, how, SOUND_RATE_HZ, lambda s: s, curve)
    soundfile.write(file := io.BytesIO(), samples, SOUND_RATE_HZ, format="WAV")
    return Response(file.getvalue(), media_type="audio/wav")


@router.get("/trend")
def get_trend(
    entry: Annotated[Entry, audited("trend")], ward: TheWard, language: Language = "en"
) -> views.Json:
    with speaking(language):
        return views.trend(under_own_name(ward.archive.exams_of(entry), entry.patient))


@router.get("/pdf", response_class=Response, responses={200: {"content": {"application/pdf": {}}}})
def get_pdf(
    entry: Annotated[Entry, audited("pdf")], ward: TheWard, language: Language = "en"
) -> Response:
    opened = ward.open(entry)
    if (report := opened.report).error:
        raise HfscopeError(report.error)
    content = ward.workers.run(_pdf, opened.exam, report, language)
    return Response(content, media_type="application/pdf")


def _pdf(exam: Exam, report: Report, language: str) -> bytes:
    from hfscope.reporting.pdf.page import pdf_bytes  # only a worker loads Qt

    return pdf_bytes(exam, report, language)
