"""A manager's tools that belong to no one page: plan links, and the programme as a whole."""

import re
from collections.abc import Callable
from urllib.parse import urlencode, urljoin

import streamlit as st

from dogpop_core.store import Right
from dogpop_core.ui import downloads, page_path, session, widgets
from dogpop_core.ui.session import CHOSEN, LINK


def address(path: str, **query: str) -> str:
    """As this browser reached the server, which behind a proxy only the browser knows."""
    return urljoin(st.context.url or "", f"{path}?{urlencode(query)}")


def plan_link(name: str, title: str, token: str | None) -> None:
    """Make, show or revoke the link to a saved plan."""
    store = session.store()
    if token is None:
        st.button("Make a link", f"share {title}", on_click=store.share, args=(name, title))
        return
    st.button("Revoke the link", f"revoke {title}", on_click=store.revoke, args=(name, title))


def show_link(token: str) -> None:
    st.code(address("/", **{LINK: token}), None, wrap_lines=True)
    st.caption(
        "This link works only on this computer. To send the plan, use the PDF on the Report page."
        if session.standing().local
        else "Anyone who has this link can read this plan, with no account, and sees no records."
    )


def confirmed(
    label: str, warning: str, key: str, action: Callable[..., None], *arguments: object
) -> None:
    """A button that asks first."""
    with st.popover(label, key=f"ask to {key}"):
        widgets.text(warning)
        st.button(f"Yes, {label.lower()}", key, on_click=action, args=arguments, type="primary")


def whole_programme(name: str) -> None:
    store = session.store()
    with st.container(border=True, width=760):
        st.markdown("**Download this programme**")
        widgets.text(
            "One file with the records, their history, the uploaded files, the settings and the "
            "saved plans, and no accounts or links. Keep it as a copy, or open it on another "
            "computer with Start a programme. The uploaded files may hold owners' names."
        )
        st.download_button(
            "Download the programme",
            downloads.guarded(lambda: store.programme_file(name), Right.MANAGE),
            re.sub(r'[\s\\/:*?"<>|.]+', "-", name) + ".dogpop",
            on_click="ignore",
            icon=":material/download:",
        )
    with st.form(f"delete {name}", width=760):
        st.markdown("**Delete this programme**")
        widgets.text(
            f"This erases {name} for everyone, with its records, uploaded files, settings, plans "
            "and links. It cannot be undone, so download the programme first."
        )
        typed = st.text_input("To confirm, type the name of the programme", width=480)
        if st.form_submit_button("Delete it for good", icon=":material/delete:"):
            if typed.casefold().split() != name.casefold().split():
                st.error("That is not its name, so nothing was deleted.")
                return
            store.delete_programme(name)
            del st.session_state[CHOSEN]
            st.switch_page(page_path("overview"), query_params={})
