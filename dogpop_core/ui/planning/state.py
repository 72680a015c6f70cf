"""The plan in hand. It outlives a change of page, and the address always spells it out."""

import streamlit as st

from dogpop_core.analysis.planning.plan import LINK_NAMES, Plan, carry_on
from dogpop_core.analysis.programme import Programme
from dogpop_core.errors import DogPopError
from dogpop_core.text import _
from dogpop_core.ui.escaping import escaped

_ADDRESS_READ, _LOADS = "plan in the address was read", "plans loaded"


def _key(programme: Programme) -> str:
    return f"plan of {programme.name}"


def current_plan(programme: Programme) -> Plan:
    """That of the link that was opened, or as it was last left, or else the present effort."""
    if not st.session_state.get(_ADDRESS_READ):
        st.session_state[_ADDRESS_READ] = True
        linked = {name: st.query_params[name] for name in LINK_NAMES if name in st.query_params}
        try:
            keep(programme, carry_on(programme).with_texts(linked))
        except DogPopError as refusal:
            unread = _("The plan in this link could not be read. {why}", why=refusal.args[0])
            st.warning(escaped(unread))
    plan: Plan = st.session_state.get(_key(programme)) or carry_on(programme)
    return plan


def keep(programme: Programme, plan: Plan) -> None:
    """The present effort is kept as None, so that it goes on following the records."""
    st.session_state[_key(programme)] = None if plan == carry_on(programme) else plan


def load(programme: Programme, plan: Plan) -> None:
    """Put a whole plan on the sliders, and draw the page afresh."""
    keep(programme, plan)
    st.session_state[_LOADS] = st.session_state.get(_LOADS, 0) + 1
    st.rerun()


def write_address(plan: Plan) -> None:
    before = st.query_params.to_dict()
    after = {name: text for name, text in before.items() if name not in LINK_NAMES}
    if after | plan.as_texts() != before:
        st.query_params.from_dict(after | plan.as_texts())


def widget_key(programme: Programme, name: str) -> str:
    """New whenever the sliders must be set afresh, since a widget takes its value only once."""
    return f"plan {name} {hash((programme.name, st.session_state.get(_LOADS, 0)))}"
