"""A manager's tools that belong to no one page: plan links, and the programme as a whole."""

import re
from collections.abc import Callable
from urllib.parse import urlencode, urljoin

import streamlit as st

from dogpop_core.store import Right
from dogpop_core.text import Text, _, ngettext, sentences
from dogpop_core.ui import downloads, language, page_path, session, widgets
from dogpop_core.ui.escaping import bold, escaped
from dogpop_core.ui.session import CHOSEN, LINK

_IN_THE_FILE = _(
    "One file holds the records, their history, the uploaded files, the settings and the saved "
    "plans. It holds no accounts or links. Keep it as a copy, or open it on another computer with "
    "Start a programme. The uploaded files may hold owners' names."
)
_OLD_COPIES = _(
    "DogPop keeps a copy of everything before an upgrade or a restore. It may hold what has been "
    "deleted since. Remove it when all is well."
)


def address(path: str, **query: str) -> str:
    """As this browser reached the server, which behind a proxy only the browser knows."""
    return urljoin(st.context.url or "", f"{path}?{urlencode(query)}")


def plan_link(name: str, title: str, token: str | None) -> None:
    """Make, show or revoke the link to a saved plan."""
    store, plan = session.store(), (name, title)
    if token is None:
        st.button(escaped(_("Make a link")), f"share {title}", on_click=store.share, args=plan)
        return
    st.button(escaped(_("Cancel the link")), f"revoke {title}", on_click=store.revoke, args=plan)


def show_link(token: str) -> None:
    st.code(address("/", **{LINK: token}, **language.of_link(token)), None, wrap_lines=True)
    widgets.notes(
        _("This link works only on this computer. To send the plan, use the PDF under Report.")
        if session.standing().local
        else _("Anyone who has this link can read this plan, with no account. They see no records.")
    )


def confirmed(
    label: Text, warning: Text, key: str, action: Callable[..., None], *arguments: object
) -> None:
    """A button that asks first."""
    with st.popover(escaped(label), key=f"ask to {key}"):
        widgets.text(warning)
        st.button(escaped(_("Yes, go ahead")), key, on_click=action, args=arguments, type="primary")


def whole_programme(name: str) -> None:
    store = session.store()
    with st.container(border=True, width=760):
        st.markdown(bold(_("Download this programme")))
        widgets.text(_IN_THE_FILE)
        file = downloads.guarded(lambda: store.programme_file(name), Right.MANAGE)
        stem = re.sub(r'[\s\\/:*?"<>|.]+', "-", name)
        downloads.button(_("Download the programme"), file, f"{stem}.dogpop")
    with st.form(f"delete {name}", width=760):
        st.markdown(bold(_("Delete this programme")))
        erases = _(
            "This erases {name} for everyone, with its records, uploaded files, settings, plans "
            "and links. It cannot be undone, so download the programme first.",
            name=name,
        )
        widgets.text(erases)
        from_copies = ask_about_copies(name)
        typed = st.text_input(escaped(_("To confirm, type the name of the programme")), width=480)
        if st.form_submit_button(escaped(_("Delete it for good")), icon=":material/delete:"):
            if typed.casefold().split() != name.casefold().split():
                st.error(escaped(_("That is not its name, so nothing was deleted.")))
            else:
                store.delete_programme(name, from_copies=from_copies)
                del st.session_state[CHOSEN]
                st.switch_page(page_path("overview"), query_params={})
    if session.standing().manages_all:
        _old_copies()


def ask_about_copies(name: str, change: int | None = None) -> bool:
    """Say where the programme, or that upload's original, would live on. Should it go there too?"""
    remains, wanted = session.store().copies_holding(name, change), False
    if remains.erasable:
        held = ngettext(
            "{count} old copy, made before an upgrade or a restore, also holds it.",
            "{count} old copies, made before an upgrade or a restore, also hold it.",
            len(remains.erasable),
        )
        widgets.text(held)
        label = escaped(_("Erase it there too, and keep all else that is there"))
        wanted = st.checkbox(label, True, f"erase from copies {change} of {name}")
    if remains.others:
        beyond = ngettext(
            "It may stay in {count} old copy, from which it cannot be erased alone.",
            "It may stay in {count} old copies, from which it cannot be erased alone.",
            len(remains.others),
        )
        remedy = _("Whoever runs DogPop can remove old copies, in Settings.")
        st.warning(escaped(sentences(beyond, remedy)))
    widgets.notes(_("It stays in any backup or downloaded file that holds it."))
    return wanted


def _old_copies() -> None:
    store = session.store()
    if not (copies := store.kept_copies()):
        return
    with st.container(border=True, width=760):
        st.markdown(bold(_("Old copies of all programmes")))
        widgets.text(_OLD_COPIES)
        warning = _("Nobody can go back to this copy afterwards. Today's records stay.")
        for file, about in copies.items():
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"{escaped(file)}  \n:small[{escaped(about)}]", width="stretch")
                confirmed(_("Remove"), warning, f"remove {file}", store.remove_copy, file)
