"""A browser's choice of language, which a cookie keeps across pages and visits."""

from collections.abc import Mapping
from urllib.parse import urlencode

from starlette.datastructures import URL, MutableHeaders
from starlette.requests import HTTPConnection, Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import Route

from dogpop_core.text import Voice, voice
from dogpop_core.text.catalogues import known, languages
from dogpop_core.ui.web.exposure import is_https, own_page

LANGUAGE, COOKIE, PATH = "language", "dogpop_language", "/language"
_KEPT_SECONDS = 400 * 24 * 3600
"""The longest that browsers allow."""


def asked_for(query: Mapping[str, str], cookies: Mapping[str, str]) -> str | None:
    """A link's language comes before the browser's own. Anything unknown is passed over."""
    return next(filter(known, (query.get(LANGUAGE, ""), cookies.get(COOKIE, ""))), None)


def voice_of(request: HTTPConnection) -> Voice:
    return Voice(asked_for(request.query_params, request.cookies) or voice().language)


def choosing(language: str, going_to: str) -> str:
    """The address that chooses a language, and then leads back to a page."""
    return f"{PATH}?{urlencode({'to': language, 'next': going_to})}"


def remember_link(request: HTTPConnection, headers: MutableHeaders) -> None:
    """A link gives its language to a browser that has none. It never replaces a choice."""
    if COOKIE not in request.cookies:
        _remember(request.query_params.get(LANGUAGE, ""), request, headers)


def _remember(language: str, request: HTTPConnection, headers: MutableHeaders) -> None:
    if language in languages():
        kept = f"Max-Age={_KEPT_SECONDS}; Path=/; HttpOnly; SameSite=lax"
        headers.append("Set-Cookie", f"{COOKIE}={language}; {kept}{'; Secure' * is_https(request)}")


def _choose(request: Request) -> Response:
    page = URL(own_page(request.query_params.get("next", ""))).remove_query_params(LANGUAGE)
    response = RedirectResponse(page, 303, {"Cache-Control": "no-store"})
    _remember(request.query_params.get("to", ""), request, response.headers)
    return response


LANGUAGE_ROUTE = Route(PATH, _choose)
