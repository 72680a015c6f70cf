"""The rules about addresses, tried as functions: no test listens on anything but loopback."""

import pytest
import streamlit as st
from starlette.requests import HTTPConnection

from dogpop_core.ui.web.exposure import PUBLIC_HOSTS, REQUIRE_SIGN_IN, Exposure, exposure
from dogpop_core.ui.web.guard import refusal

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
