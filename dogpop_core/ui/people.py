"""A programme's people: who they are, inviting more, and what they have changed."""

import pandas as pd
import streamlit as st

from dogpop_core.presentation.tables import worded
from dogpop_core.store import Role
from dogpop_core.store.accounts import Person, digest
from dogpop_core.store.roles import DESCRIPTIONS, NOUNS, TITLES
from dogpop_core.text import _
from dogpop_core.ui import managing, session, widgets
from dogpop_core.ui.escaping import bold, escaped, worded_options
from dogpop_core.ui.failure import refusal_shown
from dogpop_core.ui.records.history import when

_SEND_IT = _(
    "Copy this link now, and send it to them alone. It works once. They choose their own password."
)
_NO_LINKS = _(
    "An official needs no account to read one plan. Save the plan on the Plan page, under Save or "
    "share. Then make a link to it there."
)


def members(name: str, me: Person) -> None:
    store = session.store()
    for person, role in store.members(name).items():
        row = st.container(border=True, horizontal=True, vertical_alignment="center")
        who = _("{name} (you)", name=person.name) if person == me else person.name
        row.markdown(bold(who), width="stretch")
        if person.manages_all or person == me:
            held = _("Manages every programme") if person.manages_all else TITLES[role]
            row.markdown(escaped(held))
            continue
        key = f"role of {person.id} in {name}: {role}"
        with row:
            st.selectbox(
                escaped(_("Role of {name}", name=person.name)),
                list(Role),
                list(Role).index(role),
                worded_options(TITLES),
                key,
                on_change=_change_role,
                args=(name, person, key),
                label_visibility="collapsed",
                width=130,
            )
            loss = _("{name} will lose this programme now. Their uploads stay.", name=person.name)
            key = f"remove {person.id}"
            managing.confirmed(_("Remove"), loss, key, store.set_role, name, person, None)


def _change_role(name: str, person: Person, key: str) -> None:
    session.store().set_role(name, person, st.session_state[key])


def inviting(name: str) -> None:
    store, made = session.store(), st.session_state.setdefault("invitations made", {})
    with st.form("invite", clear_on_submit=True):
        guest = st.text_input(escaped(_("Their name")), max_chars=80, width=400)
        roles, said = list(DESCRIPTIONS), list(map(escaped, DESCRIPTIONS.values()))
        vet = roles.index(Role.VET)
        role = st.radio(escaped(_("Role")), roles, vet, worded_options(TITLES), captions=said)
        if st.form_submit_button(escaped(_("Make an invitation")), type="primary"):
            with refusal_shown():
                token = store.invite(name, guest, role or Role.VIEWER)
                made[digest(token)] = token
    for each in store.invitations(name):
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                noun, end = NOUNS[each.role], when(each.expires)
                invited = _("Invited as a {role}, until {end}", role=noun, end=end)
                st.markdown(f"{bold(each.name)} · {escaped(invited)}", width="stretch")
                key = f"withdraw {each.digest}"
                st.button(escaped(_("Withdraw")), key, on_click=store.withdraw, args=(name, each))
            if token := made.get(each.digest):
                st.code(managing.address("/join", token=token), None, wrap_lines=True)
                widgets.notes(_SEND_IT)


def links(name: str) -> None:
    shared = session.store().links(name)
    if not shared:
        widgets.text(_NO_LINKS)
    for title, token in shared.items():
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(bold(title), width="stretch")
                managing.plan_link(name, title, token)
            managing.show_link(token)


def events(name: str) -> None:
    rows = [(when(event.at), event.by, event.summary) for event in session.store().events(name)]
    table = pd.DataFrame(rows, columns=[_("When"), _("Who"), _("What")])
    st.dataframe(worded(table), hide_index=True)
    widgets.notes(_("Changes to the records are on the Records page, under History."))
