"""What surrounds every page: the choice of programme, and who is signed in."""

from html import escape
from typing import Literal
from urllib.parse import urlencode

import streamlit as st

from dogpop_core.errors import DogPopError
from dogpop_core.store import DEMO, Standing
from dogpop_core.ui import page_path, session
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.session import CHOSEN

_NEXT = "programme to open"


def wanted_programme() -> str | None:
    """The choice lives in the address too, so that a reload or a link keeps it."""
    wanted = st.session_state.pop(_NEXT, None) or st.session_state.get(CHOSEN)
    return wanted or st.query_params.get(CHOSEN)


def open_next(name: str) -> None:
    st.session_state[_NEXT] = name


def sidebar(standing: Standing, name: str) -> None:
    st.session_state[CHOSEN] = name
    st.selectbox(
        "Programme",
        [*standing.roles, DEMO],
        key=CHOSEN,
        format_func=lambda name: "Demo (simulated)" if name == DEMO else name,
    )
    if CHOSEN not in st.query_params:
        st.query_params[CHOSEN] = name
    elif st.query_params[CHOSEN] != name:
        st.query_params.from_dict({CHOSEN: name})  # A plan in the address was for the other one.
    if standing.visitor:
        _sign_in_link("/")
    elif standing.may_create:
        _start_button("sidebar", primary=not standing.roles)
    if standing.person:
        role = f" · {standing.roles[name]}" if name in standing.roles else ""
        with st.popover(escaped(standing.name + role), icon=":material/person:", type="tertiary"):
            st.html('<a class="plain" href="/password">Change your password</a>')
            st.button("Sign out", icon=":material/logout:", on_click=_sign_out)


def ask_to_sign_in(page: str) -> None:
    """The same for any name in the address, whether or not there is such a programme."""
    st.title("Sign in to see this", anchor=False)
    st.write("A programme is open only to its own people. Without an account you can see the demo.")
    with st.container(horizontal=True, vertical_alignment="center"):
        _sign_in_link(f"/{page}?{urlencode(st.query_params.to_dict())}")
        st.button("Look at the demo", on_click=open_next, args=(DEMO,))


def start_programme_button(key: str) -> None:
    """Or, for those who cannot start one, the way to a programme that is open to them."""
    standing = session.standing()
    if standing.may_create:
        _start_button(key, primary=True)
    elif standing.visitor:
        _sign_in_link("/")


def _start_button(key: str, primary: bool) -> None:
    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    if st.button("Start a programme", key=f"start from {key}", icon=":material/add:", type=kind):
        _ask_for_name()


@st.dialog("Start a programme")
def _ask_for_name() -> None:
    with st.form("new programme", border=False):
        name = st.text_input("Name of the city or programme", max_chars=80)
        with st.expander("Start from a file that another DogPop gave you"):
            file = st.file_uploader("Programme file, ending in .dogpop")
            st.caption("Leave the name empty to keep the one in the file.")
        if not st.form_submit_button("Create", type="primary"):
            return
        store = session.store()
        try:
            if file:
                with st.spinner("Checking the file…"):
                    open_next(store.add_programme(file.name, file.getvalue(), name.strip()))
            else:
                open_next(store.create_programme(name))
        except DogPopError as refusal:
            st.error(escaped(str(refusal)))
        else:
            st.switch_page(page_path("records"))


def _sign_in_link(going_to: str) -> None:
    """st.link_button would open another tab."""
    address = escape(f"/sign-in?{urlencode({'next': going_to})}")
    st.html(f'<a class="button" href="{address}">Sign in</a>', width="content")


def _sign_out() -> None:
    session.store().sign_out()
    st.session_state.clear()
    st.query_params.clear()
    open_next(DEMO)
