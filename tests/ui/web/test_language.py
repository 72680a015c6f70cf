"""A browser's language: where it comes from, and what may change it."""

from urllib.parse import urlencode

import pytest
from starlette.datastructures import MutableHeaders
from starlette.requests import Request

from dogpop_core.ui.web import language


def request(cookie=None, **query):
    headers = [(b"cookie", f"{language.COOKIE}={cookie}".encode())] if cookie else []
    asked = urlencode(query).encode()
    return Request({"type": "http", "path": "/", "headers": headers, "query_string": asked})


@pytest.mark.parametrize(
    ("cookie", "link", "spoken", "remembered"),
    [
        (None, "", "en", False),
        ("hi", "", "hi", False),
        (None, "hi", "hi", True),
        ("en", "hi", "hi", False),
        ("hi", "xx", "hi", False),
        ("../hi", "", "en", False),
        (None, "hi; Domain=x", "en", False),
    ],
)
def test_a_link_is_obeyed_but_never_replaces_a_choice(cookie, link, spoken, remembered):
    asked, headers = request(cookie, language=link), MutableHeaders()
    language.remember_link(asked, headers)
    assert (language.voice_of(asked).language, "set-cookie" in headers) == (spoken, remembered)


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [
        ("/plan?programme=demo&language=en&spays=90", "/plan?programme=demo&spays=90"),
        ("/sign-in?next=%2Fplan", "/sign-in?next=%2Fplan"),
        ("//elsewhere.example", "/"),
        ("https://elsewhere.example/", "/"),
    ],
)
def test_a_choice_is_kept_and_leads_back_to_the_same_page_of_ours(wanted, reached):
    answer = language.LANGUAGE_ROUTE.endpoint(request("en", to="hi", next=wanted))
    assert answer.headers["location"] == reached
    assert answer.headers["set-cookie"].startswith(f"{language.COOKIE}=hi; Max-Age=")
