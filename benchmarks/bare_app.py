"""A Streamlit app that only draws fixed charts and widgets: the yardstick for the dashboard.

Its argument is a JSON file that holds, for each page title, some lists of figures and the labels of
its widgets. A page shows the first list, or the one that its slider picks.
"""

import json
import sys
from functools import partial
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st

CHOICES = ["First", "Second", "Third"]
WIDGETS = {
    "stButton": st.button,
    "stFormSubmitButton": st.button,
    "stDownloadButton": partial(st.download_button, data="", on_click="ignore"),
    "stButtonGroup": partial(st.pills, options=CHOICES),
    "stSelectbox": partial(st.selectbox, options=CHOICES),
    "stMultiSelect": partial(st.multiselect, options=CHOICES),
    "stRadio": partial(st.radio, options=CHOICES),
    "stCheckbox": st.checkbox,
    "stSlider": st.slider,
    "stTextInput": st.text_input,
    "stNumberInput": st.number_input,
    "stDateInput": st.date_input,
    "stFileUploader": st.file_uploader,
    "stExpander": st.expander,
    "stTabs": lambda label, key: st.tabs(label.splitlines(), key=key),
    "stDataFrame": lambda label, key: st.dataframe({"Choice": CHOICES}, key=key),
}
"""By the name that each has in the browser."""


@st.cache_resource
def pages() -> dict[str, dict[str, Any]]:
    found = json.loads(Path(sys.argv[1]).read_text())
    for each in found.values():
        each["figures"] = [list(map(go.Figure, figures)) for figures in each["figures"]]
    return found


def page(title: str) -> None:
    st.title(title)
    lists = pages()[title]["figures"]
    picked = st.slider("Spays a month", 0, 100) % len(lists) if len(lists) > 1 else 0
    for n, figure in enumerate(lists[picked]):
        st.plotly_chart(figure, theme=None, key=f"{title} {n}", config={"displayModeBar": False})
    for n, (kind, label) in enumerate(pages()[title].get("widgets", ())):
        WIDGETS[kind](label, key=f"{title} widget {n}")


if __name__ == "__main__":
    st.set_page_config(layout="wide")
    menu = [st.Page(partial(page, t), title=t, url_path=f"p{n}") for n, t in enumerate(pages())]
    st.navigation(menu, expanded=True).run()
