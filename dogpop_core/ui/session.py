"""Which programme this browser is looking at."""

from pathlib import Path
from typing import Literal

import streamlit as st

from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.sources import open_programme
from dogpop_core.errors import DogPopError
from dogpop_core.store import DEMO, Store, default_folder
from dogpop_core.ui import page_path
from dogpop_core.ui.escaping import escaped

_CHOSEN = "programme"


def store() -> Store:
    return _store_in(default_folder())


@st.cache_resource(show_spinner=False)
def _store_in(folder: Path) -> Store:
    return Store(folder)


def current_programme() -> Programme:
    """The chosen programme as it stands now. Its results are shared until its records change."""
    name = st.session_state[_CHOSEN]
    return _opened(default_folder(), name, None if name == DEMO else store().revision(name))


@st.cache_resource(max_entries=8, show_spinner="Opening the records…")
def _opened(folder: Path, name: str, revision: object) -> Programme:
    """`revision` is only here to be part of the cache's key."""
    return open_programme(name, folder)


def programme_picker() -> None:
    """The choice lives in the address too, so that a reload or a link keeps it."""
    names = [*store().programmes(), DEMO]
    wanted = st.session_state.pop("created", None) or st.session_state.get(_CHOSEN)
    wanted = wanted or st.query_params.get(_CHOSEN)
    st.session_state[_CHOSEN] = wanted if wanted in names else names[0]
    chosen = st.selectbox(
        "Programme",
        names,
        key=_CHOSEN,
        format_func=lambda name: "Demo (simulated)" if name == DEMO else name,
    )
    if st.query_params.get(_CHOSEN) != chosen:
        st.query_params[_CHOSEN] = chosen
    start_programme_button("sidebar", primary=len(names) == 1)


def start_programme_button(key: str, primary: bool = True) -> None:
    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    if st.button("Start a programme", key=f"start from {key}", icon=":material/add:", type=kind):
        _ask_for_name()


@st.dialog("Start a programme")
def _ask_for_name() -> None:
    with st.form("new programme", border=False):
        name = st.text_input("Name of the city or programme", max_chars=80)
        if st.form_submit_button("Create", type="primary"):
            try:
                st.session_state["created"] = store().create_programme(name)
            except DogPopError as refusal:
                st.error(escaped(str(refusal)))
            else:
                st.switch_page(page_path("records"))
