"""A Streamlit app that only draws fixed charts: the yardstick for the dashboard.

Its argument is a JSON file that holds, for each page title, some lists of figures. A page shows
the first list, or the one that its slider picks.
"""

import json
import sys
from functools import partial
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st


@st.cache_resource
def figures() -> dict[str, list[list[go.Figure]]]:
    pages = json.loads(Path(sys.argv[1]).read_text())
    return {title: [list(map(go.Figure, each)) for each in lists] for title, lists in pages.items()}


def page(title: str) -> None:
    st.title(title)
    lists = figures()[title]
    picked = st.slider("Spays a month", 0, 100) % len(lists) if len(lists) > 1 else 0
    for n, figure in enumerate(lists[picked]):
        st.plotly_chart(figure, theme=None, key=f"{title} {n}", config={"displayModeBar": False})


st.set_page_config(layout="wide")
pages = [st.Page(partial(page, t), title=t, url_path=f"p{n}") for n, t in enumerate(figures())]
st.navigation(pages, expanded=True).run()
