"""Whether the server can be reached by others, and so must ask who they are."""

import ipaddress
import os
import re
from dataclasses import dataclass
from urllib.parse import urlsplit

import streamlit as st
from starlette.requests import HTTPConnection

REQUIRE_SIGN_IN, PUBLIC_HOSTS = "DOGPOP_REQUIRE_SIGN_IN", "DOGPOP_PUBLIC_HOST"
COOKIE = "dogpop_session"
_OWN_PAGE = re.compile(r"/[a-z_-]*(\?[!-~]*)?")


@dataclass(frozen=True)
class Exposure:
    address: str | None
    """That on which the server listens. None is every address."""
    required: bool = False
    public_hosts: tuple[str, ...] = ()

    @property
    def local(self) -> bool:
        """Only this computer can connect, so nobody signs in."""
        return is_loopback(self.address) and not (self.required or self.public_hosts)

    def answers_to(self, host: str) -> bool:
        """A foreign name that leads to loopback is how a web page would reach in from outside."""
        name = host_name(host)
        if is_loopback(name) or name in self.public_hosts:
            return True
        return bool(name) and not (is_loopback(self.address) or self.public_hosts)


def exposure() -> Exposure:
    """Read from Streamlit's own option, so that it is right however the server was started."""
    required = os.environ.get(REQUIRE_SIGN_IN, "").strip().lower() not in ("", "0", "false", "no")
    hosts = os.environ.get(PUBLIC_HOSTS, "").replace(",", " ").split()
    names = tuple(host_name(host.rpartition("://")[2].rstrip("/")) for host in hosts)
    return Exposure(st.get_option("server.address"), required, names)


def is_https(request: HTTPConnection) -> bool:
    """As the browser sees it, which may be through a proxy."""
    headers = request.headers
    signs = request.url.scheme, headers.get("x-forwarded-proto"), headers.get("origin")
    return any((sign or "").startswith("https") for sign in signs)


def own_page(wanted: str) -> str:
    """Where to send a browser next: never to another site."""
    return wanted if _OWN_PAGE.fullmatch(wanted) else "/"


def is_loopback(address: str | None) -> bool:
    try:
        return ipaddress.ip_address(address or "").is_loopback
    except ValueError:
        return (address or "").lower() == "localhost"


def host_name(host: str) -> str:
    """A Host header without its port, or "" if it is anything more than a name and a port."""
    try:
        parts = urlsplit(f"//{host}")
    except ValueError:
        return ""
    return (parts.hostname or "") if parts.netloc == host and "@" not in host else ""
