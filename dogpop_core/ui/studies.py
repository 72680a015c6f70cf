"""What the Surveys and Owned dogs pages have in common."""

from collections.abc import Sequence

import streamlit as st

from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped


def shows_example(place: str, credit: str) -> bool:
    """The switch between the programme's own records and a paper's published tables."""
    shown = st.toggle(
        f"Show the {place} study as a worked example",
        key=f"example of {place}",
        persist_state="session",
    )
    if shown:
        st.info(escaped(f"{place}'s figures, not this programme's. Worked from {credit}."))
    return shown


def answer(said: Sequence[Finding], figures: Sequence[Card]) -> None:
    widgets.findings(said, Tone.ANSWER)
    if figures:
        widgets.cards(figures)
    widgets.findings(said, Tone.CAUTION)
