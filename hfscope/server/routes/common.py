"""What the routes take from a request, and the refusals that they share."""

from typing import Annotated, Any, Literal

from fastapi import Depends, HTTPException, Request, Security
from fastapi.security import HTTPBearer
from pydantic import BaseModel

from hfscope.records.archive.entry import Entry
from hfscope.server import audit
from hfscope.server.accounts import User
from hfscope.server.ward import Ward

Language = Literal["en", "zh_CN"]


class Refusal(BaseModel):
    detail: str


def refusals(*codes: int) -> dict[int | str, dict[str, Any]]:
    return {code: {"model": Refusal} for code in (400, 403, 413, 422, 503, *codes)}


async def _user(request: Request, _scheme: Annotated[Any, Security(HTTPBearer())]) -> User:
    return request.scope["user"]


async def _ward(request: Request) -> Ward:
    return request.app.state.ward


LoggedIn = Annotated[User, Depends(_user)]
TheWard = Annotated[Ward, Depends(_ward)]


def audited(action: str) -> Any:
    """The exam that the path names. No route can reach one without leaving a trace."""

    def entry_of(exam_id: str, user: LoggedIn, ward: TheWard) -> Entry:
        if (entry := ward.archive.find(exam_id)) is None:
            raise HTTPException(404, "There is no such exam.")
        audit.log(ward.archive.root, user.name, action, exam_id)
        return entry

    return Depends(entry_of)
