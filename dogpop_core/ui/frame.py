"""What surrounds every page: the choice of programme, and who is signed in."""

from html import escape
from typing import Literal
from urllib.parse import urlencode

import streamlit as st

from dogpop_core.settings import Settings
from dogpop_core.store import DEMO, Standing
from dogpop_core.store.roles import NOUNS
from dogpop_core.text import _
from dogpop_core.ui import page_path, session, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.failure import refusal_shown
from dogpop_core.ui.session import CHOSEN

_NEXT, _TYPING, _NAME = "programme to open", "typing figures", "name of new programme"


def wanted_programme() -> str | None:
    """The choice lives in the address too, so that a reload or a link keeps it."""
    wanted = st.session_state.pop(_NEXT, None) or st.session_state.get(CHOSEN)
    return wanted or st.query_params.get(CHOSEN)


def open_next(name: str) -> None:
    st.session_state[_NEXT] = name


def sidebar(standing: Standing, name: str) -> None:
    st.session_state[CHOSEN] = name
    labels = {name: name for name in standing.roles} | {DEMO: str(_("Demo (simulated)"))}
    st.selectbox(escaped(_("Programme")), list(labels), format_func=labels.__getitem__, key=CHOSEN)
    if CHOSEN not in st.query_params:
        st.query_params[CHOSEN] = name
    elif st.query_params[CHOSEN] != name:
        st.query_params.from_dict({CHOSEN: name})  # A plan in the address was for the other one.
    start_programme_button("sidebar", "secondary" if standing.roles else "primary")
    if standing.person:
        role = f" · {NOUNS[standing.roles[name]]}" if name in standing.roles else ""
        with st.popover(escaped(standing.name + role), icon=":material/person:", type="tertiary"):
            change = escape(str(_("Change your password")))
            st.html(f'<a class="plain" href="/password">{change}</a>')
            st.button(escaped(_("Sign out")), icon=":material/logout:", on_click=_sign_out)


def ask_to_sign_in(page: str) -> None:
    """The same for any name in the address, whether or not there is such a programme."""
    st.title(escaped(_("Sign in to see this")), anchor=False)
    widgets.text(_("A programme is open only to its own people. Anyone can see the demo."))
    with st.container(horizontal=True, vertical_alignment="center"):
        _sign_in_link(f"/{page}?{urlencode(st.query_params.to_dict())}")
        st.button(escaped(_("Look at the demo")), on_click=open_next, args=(DEMO,))


def start_programme_button(key: str, kind: Literal["primary", "secondary"] = "primary") -> None:
    """Or, for those who cannot start one, the way to a programme that is open to them."""
    standing, label = session.standing(), escaped(_("Start a programme"))
    if standing.visitor:
        _sign_in_link("/")
    if standing.may_create and st.button(label, f"start {key}", icon=":material/add:", type=kind):
        st.dialog(label, width="medium")(_start)()


def _start() -> None:
    if st.session_state.get(_TYPING):
        _ask_for_figures()
    else:
        _ask_for_name()


def _name_box() -> str:
    label = escaped(_("Name of the city or programme"))
    return st.text_input(label, max_chars=80, key=_NAME, persist_state="session")


def _type_figures(wanted: bool) -> None:
    st.session_state[_TYPING] = wanted


def _ask_for_figures() -> None:
    """No st.form, in which Enter would create it too soon and a closed dialog would lose it all."""
    from dogpop_core.ui.figures_form import FiguresForm, faults_shown

    name, form = _name_box(), FiguresForm("a new programme", Settings(), years=5)
    widgets.notes(_("Fill in only what you have. You can add more later, in Records."))
    typed = form.draw()
    said = st.container()
    with st.container(horizontal=True):
        create = st.button(escaped(_("Create")), type="primary")
        st.button(escaped(_("Back")), on_click=_type_figures, args=(False,), type="tertiary")
    if not create:
        return
    with said, faults_shown():
        uploads, store = form.uploads(typed), session.store()
        made = store.create_programme(name)
        if uploads:
            store.import_files(made, uploads)
        form.clear()
        _open_new(made, "overview" if uploads else "records")


def _open_new(name: str, page: str) -> None:
    open_next(name)
    _type_figures(False)
    del st.session_state[_NAME]
    st.switch_page(page_path(page))


def _ask_for_name() -> None:
    with st.form("new programme", border=False):
        name = _name_box()
        with st.expander(escaped(_("Start from a file that another DogPop gave you"))):
            file = st.file_uploader(escaped(_("Programme file, ending in .dogpop")))
            st.caption(escaped(_("Leave the name empty to keep the one in the file.")))
        with st.container(horizontal=True):
            create = st.form_submit_button(escaped(_("Create")), type="primary")
            no_file = escaped(_("No file? Type in figures"))
            st.form_submit_button(no_file, on_click=_type_figures, args=(True,))
        widgets.notes(_("Surgeries by year and one survey are enough for a first forecast."))
        if not create:
            return
        store = session.store()
        with refusal_shown():
            if file:
                with st.spinner(escaped(_("Checking the file…"))):
                    made = store.add_programme(file.name, file.getvalue(), name.strip())
            else:
                made = store.create_programme(name)
            _open_new(made, "records")


def _sign_in_link(going_to: str) -> None:
    """st.link_button would open another tab."""
    address = escape(f"/sign-in?{urlencode({'next': going_to})}")
    label = escape(str(_("Sign in")))
    st.html(f'<a class="button" href="{address}">{label}</a>', width="content")


def _sign_out() -> None:
    session.store().sign_out()
    session.forget()
    st.query_params.clear()
    open_next(DEMO)
