"""What the Surveys and Owned dogs pages have in common."""

from collections.abc import Sequence

import streamlit as st

from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.text import Text, _, english, sentences
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped


def shows_example(place: Text, credit: Text) -> bool:
    """The switch between the programme's own records and a paper's published tables."""
    shown = st.toggle(
        escaped(_("Show the {place} study as an example", place=place)),
        key=f"example of {english(place)}",
        persist_state="session",
    )
    if shown:
        whose = _("These figures are from {place}, not from your programme.", place=place)
        st.info(escaped(sentences(whose, _("Source: {source}.", source=credit))))
    return shown


def answer(said: Sequence[Finding], figures: Sequence[Card]) -> None:
    widgets.findings(said, Tone.ANSWER)
    if figures:
        widgets.cards(figures)
    widgets.findings(said, Tone.CAUTION)
