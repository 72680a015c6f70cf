"""The switch between a programme's own records and a paper's published tables."""

import streamlit as st

from dogpop_core.ui.escaping import escaped


def shows_example(place: str, credit: str) -> bool:
    shown = st.toggle(
        f"Show the {place} study as a worked example",
        key=f"example of {place}",
        persist_state="session",
    )
    if shown:
        st.info(
            escaped(
                f"These figures are {place}'s, not this programme's. They are worked from {credit}."
            )
        )
    return shown
