"""What every request must pass before its body is read, and what every answer carries."""

from __future__ import annotations

import ipaddress
from urllib.parse import urlsplit

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from hfscope.records.formats.limits import MEGABYTE
from hfscope.server.accounts import Accounts

UPLOAD_BYTES = 100 * MEGABYTE
OTHER_BODY_BYTES = MEGABYTE // 10
HEADERS = {
    # Plotly and Swagger UI style their elements inline.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; media-src blob:; object-src 'none'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Guard:
    """With `local_only`, a page that has pointed its own name at this computer is refused."""

    def __init__(self, app: ASGIApp, accounts: Accounts, local_only: bool) -> None:
        self._app, self._accounts, self._local_only = app, accounts, local_only

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        in_api, received = scope["path"].startswith("/api/"), 0
        limit = UPLOAD_BYTES if scope["path"] == "/api/exams" else OTHER_BODY_BYTES

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                keeping = {"Cache-Control": "no-store" if in_api else "no-cache"}
                MutableHeaders(scope=message).update(HEADERS | keeping)
            await send(message)

        async def receive_counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            _check_size(received, limit)
            return message

        try:
            headers = Headers(scope=scope)
            self._check_sender(headers, in_api)
            if in_api and scope["path"] != "/api/login":
                await self._identify(scope, headers)
            _check_size(int(headers.get("content-length", 0)), limit)
        except HTTPException as refusal:
            answer = JSONResponse({"detail": refusal.detail}, refusal.status_code, refusal.headers)
            await answer(scope, receive, send_guarded)
        else:
            await self._app(scope, receive_counted, send_guarded)

    def _check_sender(self, headers: Headers, in_api: bool) -> None:
        host = headers.get("host", "")
        try:
            named, origin = urlsplit(f"//{host}").hostname, urlsplit(headers.get("origin", ""))
        except ValueError:
            raise HTTPException(400, "The Host or Origin header cannot be read.") from None
        if self._local_only and not is_loopback(named or ""):
            raise HTTPException(403, "This server answers only as localhost. See --behind-proxy.")
        # A proxy may rewrite the host, so the browser's own word comes first.
        by_origin = "same-origin" if "origin" not in headers or origin.netloc == host else "other"
        if in_api and headers.get("sec-fetch-site", by_origin) not in ("same-origin", "none"):
            raise HTTPException(403, "Requests from other sites are refused.")

    async def _identify(self, scope: Scope, headers: Headers) -> None:
        scheme, _, token = headers.get("authorization", "").partition(" ")
        bearer = scheme.lower() == "bearer"
        user = await run_in_threadpool(self._accounts.user_of, token) if bearer else None
        if user is None:
            raise HTTPException(401, "Log in first.", {"WWW-Authenticate": "Bearer"})
        scope["user"], scope["auth"] = user, token


def _check_size(count: int, limit: int) -> None:
    if count > limit:
        raise HTTPException(413, f"This is larger than the limit of {limit / MEGABYTE:g} MB.")
