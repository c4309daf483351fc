"""The app's routes, put together."""

from pathlib import Path

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse
from starlette.exceptions import HTTPException

from paretosched.app.api import api_routes
from paretosched.app.refusals import Refusal
from paretosched.app.solves import Solves
from paretosched.app.work.routes import work_routes
from paretosched.files.atomic import DiskError
from paretosched.model.errors import InputError, printable

STATIC = Path(__file__).parent / "static"

# On Windows, what Python guesses comes from the registry, and may be wrong.
_MEDIA_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_app(solves: Solves, folder: Path) -> FastAPI:
    """Return the app, which is yet to be wrapped in a `Guard`. `folder` exists, and takes the planner's saved work."""
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    for kind in (InputError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, _error_reply)
    app.include_router(api_routes(solves))
    app.include_router(work_routes(solves, folder))

    app.include_router(_static_routes())
    return app


def _static_routes() -> APIRouter:
    """A name is only looked up in the list of files, so the file system never sees what a request says."""
    routes = APIRouter(include_in_schema=False)
    files = {path.relative_to(STATIC).as_posix(): path for path in STATIC.rglob("*") if path.is_file()}

    @routes.get("/static/{name:path}")
    async def static_file(name: str) -> Response:
        if name not in files:
            raise Refusal(404, "The app has no such file.")
        return FileResponse(files[name], media_type=_MEDIA_TYPES.get(files[name].suffix))

    @routes.get("/")
    async def page() -> Response:
        return await static_file("index.html")

    return routes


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
