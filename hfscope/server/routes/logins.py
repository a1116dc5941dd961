"""Logging in and out."""

from anyio import to_thread
from fastapi import APIRouter, HTTPException, Request
from pydantic import BaseModel, Field

from hfscope.server.accounts import Role, plain_name
from hfscope.server.routes.common import LoggedIn, refusals

router = APIRouter(prefix="/api", tags=["logins"], responses=refusals(401))


class Credentials(BaseModel):
    name: str = Field(max_length=200)
    password: str = Field(max_length=1000)


class Login(BaseModel):
    token: str
    name: str
    role: Role


@router.post("/login", responses=refusals(429))
async def log_in(given: Credentials, request: Request) -> Login:
    """Send the token back as `Authorization: Bearer ...`."""
    state = request.app.state
    name, address = plain_name(given.name).casefold(), request.client.host if request.client else ""
    if wait_s := max(state.by_name.wait_s(name), state.by_address.wait_s(address)):
        detail = f"Too many tries. Wait {wait_s} s."
        raise HTTPException(429, detail, {"Retry-After": str(wait_s)})
    state.by_name.count(name)
    state.by_address.count(address)
    login = await to_thread.run_sync(
        state.accounts.log_in, given.name, given.password, limiter=state.hashing
    )
    if login is None:
        raise HTTPException(401, "The name or the password is wrong.")
    state.by_name.forgive(name, tries=1000)
    state.by_address.forgive(address, tries=1)  # or one good account would clear its guesses
    token, user = login
    return Login(token=token, name=user.name, role=user.role)


@router.post("/logout", status_code=204)
def log_out(_user: LoggedIn, request: Request) -> None:
    request.app.state.accounts.log_out(request.scope["auth"])
