"""Draw the page again when someone else changes its records, or this person's role.

The browser asks a route of its own, and reruns only on news. A fragment's `run_every` would do, but
for this: Streamlit drops the rest of a run's output if another is asked for just as it ends.
"""

from hashlib import sha256
from pathlib import Path
from urllib.parse import urlencode

import streamlit as st
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from dogpop_core.errors import DogPopError
from dogpop_core.store import Standing
from dogpop_core.ui import session

WATCH_SECONDS = 5
_PATH = "/changes"

_component = st.components.v2.component(
    "watch", js=Path(__file__).with_suffix(".js").read_text("utf-8"), isolate_styles=False
)


def watch(standing: Standing, name: str) -> None:
    stamp, address = _stamp(standing, name), f"{_PATH}?{urlencode({session.CHOSEN: name})}"

    @st.fragment  # A fragment waits its turn, so news never cuts short an import.
    def look() -> None:
        data = {"address": address, "stamp": stamp, "seconds": WATCH_SECONDS}
        news = _component(key="watch", data=data, on_news_change=lambda: None).news
        if news and _stamp(session.standing(), name) != stamp:
            st.rerun()

    look()


def _stamp(standing: Standing, name: str) -> str:
    """A standing holds only this person's programmes, so the stamp tells nothing of any other."""
    state = standing.person, standing.roles, standing.revisions.get(name)
    return sha256(repr(state).encode()).hexdigest()


def _stamp_now(request: Request) -> Response:
    try:
        standing = session.access(request.cookies).standing()
        stamp = _stamp(standing, request.query_params.get(session.CHOSEN, ""))
    except DogPopError:
        stamp = ""  # That is news too, and the page will say what is wrong.
    return PlainTextResponse(stamp, headers={"Cache-Control": "no-store"})


CHANGES_ROUTE = Route(_PATH, _stamp_now)
