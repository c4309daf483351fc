"""What every request passes first: the checks of Host, Origin, token and size.

A program sends the token as ``Authorization: Bearer TOKEN`` or as ``?token=TOKEN``. A browser is sent on from the
printed address to ``/t/TOKEN/``, and the guard takes that prefix off again. So the page's relative addresses, such as
``static/app.js``, carry the token by themselves, and absolute ones are refused. There is no cookie, since a browser
would show it to every other port of this machine.
"""

import secrets
import time

from fastapi import Request, Response
from fastapi.responses import JSONResponse, PlainTextResponse, RedirectResponse
from starlette.datastructures import MutableHeaders
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from paretosched.app import limits
from paretosched.app.refusals import Refusal

HOST = "127.0.0.1"

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
"""Every reply has these, unless its route sets the same header."""

_PREFIX = "/t/"
_TICKET_SECONDS = 120
_NO_TOKEN = (
    "The token is missing, or is from before the app was restarted. "
    "Open the address that paretosched app printed when it last started. Your saved work is there."
)


class Guard:
    """Wraps the app, and holds the token of this run."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        self._root = f"http://{HOST}:{port}"
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")}
        self._token = secrets.token_hex(24)
        self._ticket = ""
        self._ticket_ends = 0.0

    @property
    def address(self) -> str:
        return f"{self._root}/?token={self._token}"

    def one_time_address(self) -> str:
        """Return an address that opens the app once. Other users can read the command line that starts a browser."""
        self._ticket = secrets.token_hex(24)
        self._ticket_ends = time.monotonic() + _TICKET_SECONDS
        return f"{self._root}/?ticket={self._ticket}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        request = Request(scope, receive)
        app: ASGIApp
        try:
            self._require_own_site(request)
            path = self._admitted_path(request)
            receive = _replaying(await _body(request), receive)
        except Refusal as refusal:
            app = _refusing(request, refusal)
        except ClientDisconnect:
            return
        else:
            app = self._app if path else RedirectResponse(f"{_PREFIX}{self._token}/", 303)
            scope = {**scope, "path": path, "raw_path": None}
        await app(scope, receive, send_with_headers)

    def _require_own_site(self, request: Request) -> None:
        """A foreign Host is a name that was pointed at this machine, and a foreign Origin is another site's page."""
        host = request.headers.get("host", "").lower()
        if host not in self._hosts:
            raise Refusal(403, f"The Host of this request is not the app's. Use {self._root}.")
        if any(origin != f"http://{host}" for origin in request.headers.getlist("origin")):
            raise Refusal(403, "The Origin of this request is not the app's. Pages of other sites cannot use it.")

    def _admitted_path(self, request: Request) -> str:
        """Return the path as the routes know it, or an empty text for a browser that is yet to get the prefix."""
        path: str = request.scope["path"]
        if path.startswith(_PREFIX):
            token, slash, rest = path.removeprefix(_PREFIX).partition("/")
            path = slash + rest
        else:
            scheme, _, token = request.headers.get("authorization", "").partition(" ")
            token = token.strip() if scheme.lower() == "bearer" else request.query_params.get("token", "")
            path = "" if path == "/" else path
        if not _same(token, self._token) and (path or not self._redeem(request.query_params.get("ticket", ""))):
            raise Refusal(401, _NO_TOKEN)
        return path

    def _redeem(self, ticket: str) -> bool:
        is_valid = time.monotonic() < self._ticket_ends and _same(ticket, self._ticket)
        if is_valid:
            self._ticket_ends = 0.0
        return is_valid


def _same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())


async def _body(request: Request) -> bytes:
    """Read the body, which is refused as soon as it is known to be too long."""
    megabytes = limits.UPLOAD_BYTES // 10**6
    too_long = Refusal(413, f"The upload is beyond the app's limit of {megabytes} MB. The command line takes more.")
    if int(request.headers.get("content-length", 0)) > limits.UPLOAD_BYTES:
        raise too_long
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > limits.UPLOAD_BYTES:
            raise too_long
    return bytes(body)


def _replaying(body: bytes, receive: Receive) -> Receive:
    unread: list[Message] = [{"type": "http.request", "body": body}]

    async def replay() -> Message:
        return unread.pop() if unread else await receive()

    return replay


def _refusing(request: Request, refusal: Refusal) -> Response:
    """A person who opened the address gets the bare sentence."""
    headers = {"WWW-Authenticate": "Bearer"} if refusal.status == 401 else None
    if "text/html" in request.headers.get("accept", ""):
        return PlainTextResponse(str(refusal), refusal.status, headers)
    return JSONResponse({"error": str(refusal)}, refusal.status, headers)
