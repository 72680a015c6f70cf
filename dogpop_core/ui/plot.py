"""A Plotly figure or a map on the page, redrawn in place when it changes.

st.plotly_chart knows a chart by its data, so at each move of a slider it would tear the chart down
and build another, which blinks and takes twice as long.
"""

from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import streamlit as st
from plotly.offline import get_plotlyjs
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from dogpop_core.text import _

_LIBRARY = f"/plotly-{version('plotly')}.js"

_component = st.components.v2.component(
    "plot",
    html='<figure class="chart"><figcaption></figcaption><div class="plot"></div></figure>',
    js=Path(__file__).with_suffix(".js").read_text("utf-8"),
    isolate_styles=False,
)
_map = st.components.v2.component(
    "area_map",
    html='<figure class="chart"><figcaption></figcaption><div class="area-map"></div></figure>',
    css=Path(__file__).with_name("area_map.css").read_text("utf-8"),
    js=Path(__file__).with_name("area_map.js").read_text("utf-8"),
    isolate_styles=False,
)


def plot(
    title: str, figure: dict[str, Any], key: str, on_pick: Callable[[str], None] | None = None
) -> None:
    """`on_pick` is told which area of a map was clicked, before the page is drawn again."""

    def picked() -> None:
        name = st.session_state[key].get("picked")
        if on_pick and any(name == area["name"] for area in figure["map"]["areas"]):
            on_pick(name)

    if "map" in figure:
        data = {"title": title, "figure": figure, "picks": bool(on_pick)}
        _map(key=key, data=data, on_picked_change=picked)
        return
    lost = str(_("The chart could not be loaded. Check the connection, and reload the page."))
    _component(key=key, data={"title": title, "figure": figure, "library": _LIBRARY, "lost": lost})


def fetch_library() -> None:
    """Have the browser load Plotly now, which takes it a second, and not when a chart arrives."""
    script = f'document.fonts.ready.then(() => import("{_LIBRARY}")).catch(() => {{}})'
    st.sidebar.html(f"<script>{script}</script>", unsafe_allow_javascript=True)


def _library(_request: Request) -> Response:
    """The copy in the plotly package, so that the browser needs no other host."""
    kept = {"Cache-Control": "public, max-age=31536000, immutable"}
    return Response(get_plotlyjs(), headers=kept, media_type="text/javascript")


LIBRARY_ROUTE = Route(_LIBRARY, _library)
