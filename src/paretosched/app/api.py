"""The routes for other systems. They are a promise: docs/developers/http.md describes them."""

from functools import partial
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.openapi.utils import get_openapi
from fastapi.responses import JSONResponse

from paretosched.app import schemas
from paretosched.app.posted import read_posted, solve_posted
from paretosched.app.refusals import Refusal
from paretosched.app.solves import Solves, Status

_REFUSALS = {
    401: "The token is missing or wrong.",
    403: "The Host or the Origin is not the app's.",
    404: "There is no such solve, or it has been forgotten.",
    409: "The solve is not done.",
    413: "The request or its problem is beyond a limit.",
    422: "The request is not valid.",
    429: "Too many solves are waiting.",
    "default": "Any other error.",
}


def api_routes(solves: Solves) -> APIRouter:
    routes = APIRouter(prefix="/api", generate_unique_id_function=lambda route: route.name)
    posted = schemas.NewSolve.model_json_schema(ref_template="#/components/schemas/{model}")
    del posted["$defs"]  # The result has them all.
    request_body = {"requestBody": {"required": True, "content": {"application/json": {"schema": posted}}}}

    @routes.post("/solves", status_code=202, openapi_extra=request_body, **_replies(schemas.Solve, 413, 422, 429))
    async def post_solve(request: Request) -> Response:
        """Queue a problem. The header Location names the new solve."""
        body = await request.body()
        await run_in_threadpool(read_posted, body)
        id = solves.submit(partial(solve_posted, body))
        return JSONResponse(status_json(solves.status(id)), 202, {"Location": f"/api/solves/{id}"})

    @routes.get("/solves/{id}", **_replies(schemas.Solve, 404))
    def get_solve(id: str) -> Response:
        """Tell how a solve stands, with the front so far."""
        return JSONResponse(status_json(solves.status(id)))

    @routes.post("/solves/{id}/stop", **_replies(schemas.Solve, 404))
    def stop_solve(id: str) -> Response:
        """End the search and keep the best front so far. A solve that has not begun is cancelled."""
        return JSONResponse(status_json(solves.stop(id)))

    @routes.get("/solves/{id}/result", **_replies(schemas.Result, 404, 409))
    def get_result(id: str) -> Response:
        """Return the result file, as the command line writes it."""
        result = solves.result(id)
        if not isinstance(result, bytes):
            raise Refusal(404, "This solve is one of the page's own. Download its result there.")
        return Response(result, media_type="application/json")

    @routes.get("/openapi.json", include_in_schema=False)
    def get_description() -> Response:
        return JSONResponse(description_of(routes))

    return routes


def status_json(status: Status) -> dict[str, Any]:
    """Return a status as `schemas.Solve` describes it."""
    return vars(status) | {"progress": status.progress and vars(status.progress)}


def _replies(model: type, *refusals: int) -> dict[str, Any]:
    statuses: tuple[int | str, ...] = (401, 403, *refusals, "default")
    responses = {status: {"model": schemas.Error, "description": _REFUSALS[status]} for status in statuses}
    return {"response_model": model, "responses": responses}


def description_of(routes: APIRouter) -> dict[str, Any]:
    summary = "Post a scheduling problem, follow it, stop it, and fetch its trade-off curve."
    description = get_openapi(title="paretosched", version="1", summary=summary, routes=routes.routes)
    token = {"type": "http", "scheme": "bearer", "description": "The token in the address that the app prints."}
    description["components"]["securitySchemes"] = {"token": token}
    return description | {"security": [{"token": []}]}
