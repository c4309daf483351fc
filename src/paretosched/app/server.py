"""The app's routes, put together."""

import mimetypes
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from paretosched.app.api import api_routes
from paretosched.app.refusals import Refusal
from paretosched.app.solves import Solves
from paretosched.files.atomic import DiskError
from paretosched.model.errors import InputError, printable

STATIC = Path(__file__).parent / "static"


def create_app(solves: Solves, folder: Path) -> FastAPI:
    """Return the app, which is yet to be wrapped in a `Guard`. `folder` exists, and takes the planner's saved work."""
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    for kind in (InputError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, _error_reply)
    app.include_router(api_routes(solves))

    # The page's own routes are no promise. They are included here, outside /api and with include_in_schema=False.

    for ending, media_type in ((".js", "text/javascript"), (".css", "text/css"), (".svg", "image/svg+xml")):
        mimetypes.add_type(media_type, ending)  # The registry of Windows may say otherwise.
    app.add_api_route("/", lambda: FileResponse(STATIC / "index.html"), include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC))
    return app


async def _error_reply(_: Request, error: Exception) -> Response:
    """Every error has the same form: ``{"error": "A sentence."}``."""
    headers = None
    if isinstance(error, InputError):
        status = error.status if isinstance(error, Refusal) else 507 if isinstance(error, DiskError) else 422
        message = str(error)
    elif isinstance(error, RequestValidationError):
        first = error.errors()[0]
        status, message = 422, printable(f"{'.'.join(map(str, first['loc']))[:200]}: {first['msg']}.")
    elif isinstance(error, HTTPException):
        status, message, headers = error.status_code, f"{error.detail.rstrip('.')}.", error.headers
    else:
        status, message = 500, "The app has a fault. Its terminal shows the details."
    return JSONResponse({"error": message.encode(errors="backslashreplace").decode()}, status, headers)
