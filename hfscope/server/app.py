"""The application: the guard, the routes, and the files of the pages."""

import logging
import mimetypes
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from anyio import CapacityLimiter
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from hfscope.domain.errors import HfscopeError, InputError
from hfscope.domain.version import VERSION
from hfscope.reporting.language import say, speaking
from hfscope.server.accounts import Accounts
from hfscope.server.guard import Guard
from hfscope.server.routes import exams, logins, review
from hfscope.server.routes.common import Language
from hfscope.server.throttle import Throttle
from hfscope.server.ward import Ward
from hfscope.server.words import page_words

PAGES = Path(__file__).parent / "pages"
# The browser's libraries come with Python packages, so that nothing is fetched from elsewhere.
LIBRARIES = {
    "plotly.js": ("plotly", "package_data/plotly.min.js"),
    "swagger-ui.js": ("fastapi_offline", "static/swagger-ui-bundle.js"),
    "swagger-ui.css": ("fastapi_offline", "static/swagger-ui.css"),
}
UPLOADS_AT_ONCE = 8
HASHES_AT_ONCE = 2  # each takes 64 MB

log = logging.getLogger(__name__)


def create_app(ward: Ward, accounts: Accounts, local_only: bool = True) -> FastAPI:
    mimetypes.add_type("text/javascript", ".js")  # Windows's registry may say text/plain
    app = FastAPI(title="hfscope", version=VERSION, docs_url=None, redoc_url=None)
    app.state.ward, app.state.accounts = ward, accounts
    app.state.by_name, app.state.by_address = Throttle(free_tries=5), Throttle(free_tries=30)
    app.state.uploading = CapacityLimiter(UPLOADS_AT_ONCE)
    app.state.hashing = CapacityLimiter(HASHES_AT_ONCE)
    app.add_middleware(Guard, accounts=accounts, local_only=local_only)
    app.exception_handler(HfscopeError)(_refuse)
    app.exception_handler(RequestValidationError)(_refuse_shape)
    for module in (logins, exams, review):
        app.include_router(module.router)
    app.get("/words/{language}", include_in_schema=False)(_words)
    app.get("/libraries/{name}", include_in_schema=False)(_library)
    app.get("/docs", include_in_schema=False)(lambda: FileResponse(PAGES / "docs.html"))
    app.get("/", include_in_schema=False)(lambda: FileResponse(PAGES / "index.html"))
    app.mount("/pages", StaticFiles(directory=PAGES))
    # A service worker governs only the folder that it is served from.
    app.get("/offline.js", include_in_schema=False)(lambda: FileResponse(PAGES / "offline.js"))
    return app


def _words(language: Language) -> dict[str, Any]:
    with speaking(language):
        return page_words()


def _library(name: str) -> FileResponse:
    package, path = LIBRARIES.get(name, ("", ""))
    if not (package and (spec := find_spec(package)) and spec.origin):
        raise HTTPException(404)
    return FileResponse(Path(spec.origin).parent / path)


def _refuse(request: Request, error: HfscopeError) -> JSONResponse:
    """422 will not get better by sending again, and 503 may."""
    if not isinstance(error, InputError):
        log.error("A request failed with a %s", type(error).__name__)
    with speaking(request.query_params.get("language", "en")):
        detail = say(error.message)
    return JSONResponse({"detail": detail}, 422 if isinstance(error, InputError) else 503)


def _refuse_shape(_request: Request, error: RequestValidationError) -> JSONResponse:
    """FastAPI's own answer would repeat what was sent, a password included."""
    causes = (f"{fault['loc'][-1]}: {fault['msg']}." for fault in error.errors())
    return JSONResponse({"detail": " ".join(causes)}, 422)
