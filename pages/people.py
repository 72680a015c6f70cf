"""Who can see and change this programme."""

import streamlit as st

from dogpop_core.store import Right
from dogpop_core.text import _
from dogpop_core.ui import people, session, widgets
from dogpop_core.ui.escaping import escaped

programme, me = session.current_programme(), session.standing().person
if not (me and session.may(Right.MANAGE)):
    widgets.text(_("With sign-in, this page would let a manager add and remove people."))
    widgets.link("overview", _("Back to the overview"))
    st.stop()

people.members(programme.name, me)
st.header(escaped(_("Add a person")), anchor=False)
people.inviting(programme.name)
st.header(escaped(_("Links to plans")), anchor=False)
people.links(programme.name)
with widgets.evidence(_("Who changed the settings, plans and people")) as opened:
    if opened:
        people.events(programme.name)
