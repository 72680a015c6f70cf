"""A programme's people: who they are, inviting more, and what they have changed."""

import pandas as pd
import streamlit as st

from dogpop_core.errors import DogPopError
from dogpop_core.store import Role
from dogpop_core.store.accounts import Person, digest
from dogpop_core.store.roles import DESCRIPTIONS
from dogpop_core.store.teams import INVITATION_LENGTH
from dogpop_core.ui import managing, session, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records.history import when


def members(name: str, me: Person) -> None:
    store = session.store()
    for person, role in store.members(name).items():
        row = st.container(border=True, horizontal=True, vertical_alignment="center")
        you = " (you)" if person == me else ""
        row.markdown(f"**{escaped(person.name)}**{you}", width="stretch")
        if person.manages_all or you:
            row.markdown("Manages every programme" if person.manages_all else "Manager")
            continue
        key = f"role of {person.id} in {name}: {role}"
        with row:
            st.selectbox(
                escaped(f"Role of {person.name}"),
                list(Role),
                list(Role).index(role),
                str.capitalize,
                key,
                on_change=_change_role,
                args=(name, person, key),
                label_visibility="collapsed",
                width=130,
            )
            warning = f"{person.name} will lose this programme at once. Their uploads stay."
            key = f"remove {person.id}"
            managing.confirmed("Remove", warning, key, store.set_role, name, person, None)


def _change_role(name: str, person: Person, key: str) -> None:
    session.store().set_role(name, person, st.session_state[key])


def inviting(name: str) -> None:
    store, made = session.store(), st.session_state.setdefault("invitations made", {})
    with st.form("invite", clear_on_submit=True):
        guest = st.text_input("Their name", max_chars=80, width=400)
        roles, captions = list(DESCRIPTIONS), list(DESCRIPTIONS.values())
        role = st.radio("Role", roles, roles.index(Role.VET), str.capitalize, captions=captions)
        if st.form_submit_button("Make an invitation", type="primary"):
            try:
                token = store.invite(name, guest, role or Role.VIEWER)
            except DogPopError as refusal:
                st.error(escaped(str(refusal)))
            else:
                made[digest(token)] = token
    for invitation in store.invitations(name):
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                until = f"is invited as a {invitation.role}, until {when(invitation.expires)}"
                st.markdown(f"**{escaped(invitation.name)}** {escaped(until)}", width="stretch")
                key = f"withdraw {invitation.digest}"
                st.button("Withdraw", key, on_click=store.withdraw, args=(name, invitation))
            if token := made.get(invitation.digest):
                st.code(managing.address("/join", token=token), None, wrap_lines=True)
                st.caption(
                    f"Copy this link now, and send it to them alone. It works once, within "
                    f"{INVITATION_LENGTH.days} days, and they choose their own password."
                )


def links(name: str) -> None:
    shared = session.store().links(name)
    if not shared:
        widgets.text(
            "An official needs no account to read one plan. Save it on the Plan page, under "
            "Save or share this plan, and make a link to it there."
        )
    for title, token in shared.items():
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"**{escaped(title)}**", width="stretch")
                managing.plan_link(name, title, token)
            managing.show_link(token)


def events(name: str) -> None:
    rows = [(when(event.at), event.by, event.summary) for event in session.store().events(name)]
    st.dataframe(pd.DataFrame(rows, columns=["When", "Who", "What"]), hide_index=True)
    st.caption("Changes to the records are on the Records page, under History.")
