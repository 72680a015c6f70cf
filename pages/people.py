"""Who can see and change this programme."""

import streamlit as st

from dogpop_core.store import Right
from dogpop_core.ui import people, session, widgets

programme, me = session.current_programme(), session.standing().person
if not (me and session.may(Right.MANAGE)):
    widgets.text(
        "On a server that asks for sign-in, this page will let a programme's managers add and "
        "remove its people."
    )
    widgets.link("overview", "Back to the overview")
    st.stop()

people.members(programme.name, me)
st.header("Add a person", anchor=False)
people.inviting(programme.name)
st.header("Links to plans", anchor=False)
people.links(programme.name)
with widgets.evidence("Who changed the settings, plans and people") as opened:
    if opened:
        people.events(programme.name)
