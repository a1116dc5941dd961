"""Sending, listing, reading and signing exams: the routes that scripts may rely on."""

import tempfile
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

from anyio import to_thread
from fastapi import APIRouter, Depends, File, Form, HTTPException, Query, Request, UploadFile
from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from hfscope.domain.json_values import encode
from hfscope.domain.patient import Diagnosis
from hfscope.domain.sites import Site
from hfscope.records import durable
from hfscope.records.archive.entry import Entry
from hfscope.records.archive.exam_folder import read_figures
from hfscope.reporting.language import speaking
from hfscope.server import audit, views
from hfscope.server.intake import FORM_KEYS, Upload
from hfscope.server.routes.common import Language, LoggedIn, TheWard, audited, refusals

router = APIRouter(prefix="/api", tags=["exams"], responses=refusals(401))

_form = TypeAdapter(dict[str, str | int | float | bool | None])


class Analysed(BaseModel):
    id: str
    report: dict[str, Any] = Field(description="As `hfscope analyze --json` prints it.")
    reviews: list[dict[str, Any]] = []


class Page(BaseModel):
    exams: list[dict[str, Any]]
    next_offset: int | None


class Paging(BaseModel):
    offset: int = Field(0, ge=0, le=10**9)
    limit: int = Field(50, ge=1, le=200)
    language: Language = "en"


class Search(Paging):
    text: str = Field("", max_length=200)


class Note(BaseModel):
    note: str = Field("", max_length=5000)
    diagnosis: Diagnosis | None = None


@router.post("/exams", status_code=201)
async def send_exam(
    request: Request,
    user: LoggedIn,
    ward: TheWard,
    pcg: Annotated[UploadFile | None, File(description="A heart sound, or any exam file.")] = None,
    ecg: Annotated[UploadFile | None, File(description="An ECG that began with it.")] = None,
    frames: Annotated[UploadFile | None, File(description="A board's bytes, as they came.")] = None,
    form: Annotated[str, Form(description=f"JSON, with any of: {', '.join(FORM_KEYS)}")] = "{}",
    key: Annotated[str, Form(description="Any unique text. A repeat is saved only once.")] = "",
    site: Annotated[Site | None, Form()] = None,
    started_at: Annotated[datetime | None, Form()] = None,
    ecg_rate_hz: Annotated[float | None, Form()] = None,
    language: Language = "en",  # of a refusal
) -> Analysed:
    """Analyse and save an exam of up to 100 MB. It is on disk before this answers."""
    upload = Upload(_typed(form), key, site, _aware(started_at), ecg_rate_hz)

    def receive() -> Analysed:
        with tempfile.TemporaryDirectory(prefix="hfscope-") as folder:
            for role, file in (("pcg", pcg), ("ecg", ecg), ("frames", frames)):
                if file is not None and (file.size or file.filename):
                    with durable.storing(Path(folder)):
                        upload.add(Path(folder), role, file.filename or "", file.file)
            audit.log(ward.archive.root, user.name, "send", exam_id := upload.exam_id())
            return Analysed(id=exam_id, report=ward.receive(upload, exam_id).to_dict())

    # On threads of their own, so that a queue of uploads does not hold up the list.
    return await to_thread.run_sync(receive, limiter=request.app.state.uploading)


@router.get("/exams")
def list_exams(paging: Annotated[Paging, Query()], user: LoggedIn, ward: TheWard) -> Page:
    """Alerts that no doctor has signed come first, and then the newest."""
    return search_exams(Search(**paging.model_dump()), user, ward)


@router.post("/search")
def search_exams(search: Search, user: LoggedIn, ward: TheWard) -> Page:
    """The list, by name, ID or date. It is a POST so that no URL holds a name."""
    audit.log(ward.archive.root, user.name, "list")
    entries = ward.archive.worklist(search.text, search.offset, search.limit + 1)
    with speaking(search.language):
        rows = [views.row(entry) for entry in entries[: search.limit]]
    more = len(entries) > search.limit
    return Page(exams=rows, next_offset=search.offset + search.limit if more else None)


@router.get("/exams/{exam_id}", responses=refusals(404))
def get_exam(entry: Annotated[Entry, audited("view")], ward: TheWard) -> Analysed:
    """The report as it was saved, and the doctors' notes."""
    reviews = encode(read_figures(entry.path)[0].reviews)
    return Analysed(id=entry.exam_id, report=ward.saved_report(entry).to_dict(), reviews=reviews)


async def _only_doctors(user: LoggedIn) -> None:
    if user.role != "doctor":
        raise HTTPException(403, "Only a doctor signs.")


@router.post(
    "/exams/{exam_id}/reviews",
    status_code=201,
    responses=refusals(404),
    dependencies=[Depends(_only_doctors)],
)
def sign_exam(
    given: Note, entry: Annotated[Entry, audited("sign")], user: LoggedIn, ward: TheWard
) -> dict[str, Any]:
    """Add a signed note, a confirmed diagnosis or both. With neither, it is signed as seen."""
    return encode(ward.sign(entry, user.name, given.note.strip(), given.diagnosis))


def _typed(form: str) -> dict[str, str]:
    try:
        values = _form.validate_json(form)
    except ValidationError:
        raise HTTPException(422, "The form is not a JSON object of single values.") from None
    if unknown := sorted(values.keys() - set(FORM_KEYS)):
        raise HTTPException(422, f"The form has no field {unknown[0]}.")
    return {key: str(value) for key, value in values.items() if value is not None}


def _aware(moment: datetime | None) -> datetime | None:
    """A phone whose clock was never set gives no time."""
    return moment.astimezone() if moment and 2020 < moment.year < 9000 else None
