"""The rules about addresses, tried as functions: no test listens on anything but loopback."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
import streamlit as st
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.routing import Route

from dogpop_core.ui.web.exposure import PUBLIC_HOSTS, REQUIRE_SIGN_IN, Exposure, exposure
from dogpop_core.ui.web.guard import Guard, refusal

LOCAL, OPEN = Exposure("127.0.0.1"), Exposure("0.0.0.0")
PROXIED = Exposure("127.0.0.1", public_hosts=("dogs.example",))


def refused(exposed, host, arrived_at="127.0.0.1", **more):
    headers = [
        (n.replace("_", "-").encode(), v.encode()) for n, v in {"host": host, **more}.items()
    ]
    scope = {"type": "websocket", "headers": headers, "server": (arrived_at, 8501)}
    return refusal(HTTPConnection(scope), exposed) is not None


@pytest.mark.parametrize("address", ["127.0.0.1", "127.0.0.2", "::1", "localhost"])
def test_loopback_needs_no_sign_in_unless_it_is_asked_for(address):
    assert Exposure(address).local
    assert not Exposure(address, required=True).local


@pytest.mark.parametrize("address", [None, "", "0.0.0.0", "::", "192.0.2.7", "localhost.example"])
def test_any_other_address_needs_sign_in(address):
    assert not Exposure(address).local


@pytest.mark.parametrize(
    ("address", "environment", "local"),
    [
        ("127.0.0.1", {}, True),
        ("127.0.0.1", {REQUIRE_SIGN_IN: "0"}, True),
        ("127.0.0.1", {REQUIRE_SIGN_IN: "please"}, False),
        ("127.0.0.1", {PUBLIC_HOSTS: "dogs.example"}, False),
        ("0.0.0.0", {REQUIRE_SIGN_IN: "0"}, False),
    ],
)
def test_the_environment_can_turn_sign_in_on_and_never_off(
    monkeypatch, address, environment, local
):
    monkeypatch.setattr(st, "get_option", {"server.address": address}.get)
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert exposure().local == local


def test_a_public_host_may_be_given_as_an_address(monkeypatch):
    monkeypatch.setenv(PUBLIC_HOSTS, "https://Dogs.example/, other.example:8443")
    assert exposure().public_hosts == ("dogs.example", "other.example")


@pytest.mark.parametrize("host", ["localhost:8501", "127.0.0.2:8501", "[::1]:8501", "LOCALHOST"])
def test_loopback_answers_to_its_own_names(host):
    assert not refused(LOCAL, host, origin=f"http://{host}")


@pytest.mark.parametrize(
    "host", ["", "dogs.example", "127.0.0.1.example", "a@localhost", "localhost/a", "[::1"]
)
def test_loopback_refuses_a_foreign_host(host):
    assert refused(LOCAL, host)


@pytest.mark.parametrize("exposed", [LOCAL, OPEN, PROXIED])
@pytest.mark.parametrize("origin", ["http://other.example", "http://localhost:3000", "null", ""])
def test_a_foreign_origin_is_refused_everywhere(exposed, origin):
    assert refused(exposed, "localhost:8501", origin=origin)


def test_a_server_answers_to_any_name_until_it_is_given_its_own():
    assert not refused(OPEN, "other.example", "192.0.2.7")
    assert refused(PROXIED, "other.example")
    assert not refused(PROXIED, "dogs.example", origin="https://dogs.example", x_real_ip="a")


def test_a_server_without_sign_in_refuses_what_came_by_a_proxy_or_a_network():
    assert refused(LOCAL, "localhost", x_forwarded_for="192.0.2.7")
    assert refused(LOCAL, "localhost", arrived_at="192.0.2.7")


def status(monkeypatch, method, path, shared=True):
    """What a visitor gets from a Streamlit that would answer at any address. 101 is a websocket."""
    monkeypatch.setattr(st, "get_option", {"server.address": "127.0.0.1"}.get)
    monkeypatch.setenv(REQUIRE_SIGN_IN, str(int(shared)))
    scope = {"type": "http", "method": method} if method else {"type": "websocket"}
    scope |= {"path": path, "query_string": b"", "server": ("127.0.0.1", 8501)}
    scope["headers"], sent = [(b"host", b"localhost")], []

    async def streamlit(scope, receive, send):
        accept = {"type": "websocket.accept", "status": 101}
        await (PlainTextResponse("secret")(scope, receive, send) if method else send(accept))

    async def send(message):
        sent.append(message)

    # Playwright's event loop may be running in this thread.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(
            asyncio.run,
            Guard(streamlit, [Route("/ours/{name}", lambda _: None)])(scope, None, send),
        ).result()
    return sent[0].get("status", 403)


@pytest.mark.parametrize(
    ("method", "path", "expected"),
    [
        *(("GET", page, 200) for page in ("/", "/plan", "/owned_dogs/", "/static/js/index.js")),
        ("GET", "/_stcore/health", 200),
        ("GET", "/ours/a", 200),
        (None, "/_stcore/stream", 101),
        (None, "/_stcore/another_stream", 403),
        (None, "/plan", 403),
        ("GET", "/added_later", 404),
        ("GET", "/_stcore/added_later", 404),
        ("GET", "/_stcore/metrics", 404),
        ("POST", "/_stcore/agent/interact", 404),
        ("GET", "/app/static/a", 404),
        ("GET", "/plan/_stcore/health", 404),
        ("POST", "/plan", 404),
        ("POST", "/ours/a", 404),
        ("PUT", "/_stcore/upload_file/a/b", 403),
        ("GET", "/media/never_guarded.pdf", 403),
        ("HEAD", "/media/a.pdf", 404),
    ],
)
def test_a_shared_server_refuses_whatever_it_does_not_know(monkeypatch, method, path, expected):
    assert status(monkeypatch, method, path) == expected
    assert status(monkeypatch, method, path, shared=False) in (200, 101)
