import asyncio
import http.client
import socket

import httpx
import psutil
import pytest
from starlette.responses import Response

from paretosched.app import guard, limits

PATHS = ["/", "/static/index.html", "/api/openapi.json", "/api/solves/1", "/nothing"]


@pytest.fixture(scope="module")
def stranger(app):
    with app.new_client() as client:
        yield client


def test_the_printed_address_opens_the_page_whose_relative_addresses_carry_the_token(app, stranger):
    page = stranger.get(app.address, follow_redirects=True)
    assert (page.status_code, page.url.path) == (200, f"/t/{app.token}/")
    assert stranger.get(page.url.join("static/index.html")).text == page.text
    assert not stranger.cookies


def test_it_listens_on_loopback_alone(app):
    process = psutil.Process(app.process.pid)
    assert [each.laddr for each in process.net_connections() if each.status == "LISTEN"] == [("127.0.0.1", app.port)]


@pytest.mark.parametrize("path", PATHS)
def test_a_request_without_the_token_is_refused(app, stranger, path):
    for wrong in ("", "0" * 48, app.token[:-1], f"{app.token}0", "%C3%A9%FF"):
        replies = (
            stranger.get(path, headers={"Authorization": f"Bearer {wrong}".strip()}),
            stranger.post(f"{path}?token={wrong}&ticket={wrong}"),
            stranger.get(f"/t/{wrong}{path}"),
        )
        for reply in replies:
            assert reply.status_code == 401
            assert app.token not in reply.text + str(reply.headers)


def test_a_tab_from_before_a_restart_is_told_what_to_do(stranger):
    old = f"/t/{'0' * 48}/"
    assert "restarted" in stranger.get(f"{old}api/solves/1").json()["error"]
    assert stranger.get(old, headers={"Accept": "text/html"}).text.startswith("The token is missing")


@pytest.mark.parametrize(
    "host", ["example.org", "example.org:{port}", "127.0.0.1", "127.0.0.1:1", "localhost.x:{port}"]
)
def test_a_foreign_host_is_refused(app, host):
    reply = app.client.get("/api/openapi.json", headers={"Host": host.format(port=app.port)})
    assert reply.status_code == 403
    assert "Host" in reply.json()["error"]


@pytest.mark.parametrize("origin", ["http://example.org", "null", "http://127.0.0.1:1", "https://127.0.0.1:{port}"])
@pytest.mark.parametrize("method", ["GET", "POST", "OPTIONS"])
def test_a_foreign_origin_is_refused(app, origin, method):
    reply = app.client.request(method, "/api/solves", headers={"Origin": origin.format(port=app.port)})
    assert reply.status_code == 403
    assert "access-control-allow-origin" not in reply.headers


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost"])
def test_its_own_host_and_origin_pass(app, name):
    own = {"Host": f"{name}:{app.port}", "Origin": f"http://{name}:{app.port}"}
    assert app.client.get("/static/index.html", headers=own).status_code == 200


@pytest.mark.parametrize("name", ["../server.py", "%2e%2e/server.py", "..%2fserver.py", "..%5cserver.py", "%00", ""])
def test_only_its_static_files_are_served(app, name):
    connection = http.client.HTTPConnection("127.0.0.1", app.port)  # It sends the path as it is.
    connection.request("GET", f"/t/{app.token}/static/{name}")
    assert connection.getresponse().status == 404
    connection.close()


@pytest.mark.parametrize("path", ["/static/index.html", "/api/solves/1"])
def test_every_reply_has_a_strict_policy(app, stranger, path):
    for client in (app.client, stranger):
        headers = client.get(path).headers
        policy = headers["content-security-policy"]
        assert policy.startswith("default-src 'none'; script-src 'self';")
        assert "unsafe" not in policy
        assert (headers["referrer-policy"], headers["x-content-type-options"]) == ("same-origin", "nosniff")


def test_a_long_upload_is_refused_before_it_is_sent(app):
    head = f"POST /api/solves?token={app.token} HTTP/1.1\r\nHost: 127.0.0.1:{app.port}\r\n"
    with socket.create_connection(("127.0.0.1", app.port), timeout=60) as connection:
        connection.sendall(f"{head}Content-Length: {limits.UPLOAD_BYTES + 1}\r\n\r\n".encode())
        assert connection.recv(12) == b"HTTP/1.1 413"


@pytest.mark.parametrize(("more", "status"), [(b"", 422), (b" ", 413)])
def test_a_chunked_upload_has_the_same_limit(app, more, status):
    reply = app.client.post("/api/solves", content=iter([b" " * (limits.UPLOAD_BYTES // 10)] * 10 + [more]))
    assert reply.request.headers["transfer-encoding"] == "chunked"
    assert (reply.status_code, "10 MB" in reply.json()["error"]) == (status, status == 413)


def test_the_address_for_the_browser_has_no_token_and_works_once(monkeypatch):
    guarded = guard.Guard(Response(), 8765)
    token = guarded.address.rpartition("=")[2]

    def get(address):
        return asyncio.run(httpx.ASGITransport(guarded).handle_async_request(httpx.Request("GET", address)))

    address = guarded.one_time_address()
    assert token not in address
    assert get(address.replace("/?", "/api/openapi.json?")).status_code == 401
    assert get(address).headers["location"] == f"/t/{token}/"
    assert get(address).status_code == 401
    monkeypatch.setattr(guard, "_TICKET_SECONDS", 0)
    assert get(guarded.one_time_address()).status_code == 401
