"""What the Surveys and Owned dogs pages have in common."""

from collections.abc import Sequence

import streamlit as st

from dogpop_core.analysis.findings import Figure, Finding, Tone
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.chart import Chart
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


def answer(said: Sequence[Finding], figures: Sequence[Figure]) -> None:
    widgets.findings(said, Tone.ANSWER)
    if figures:
        widgets.figures(figures)
    widgets.findings(said, Tone.WARNING)


def side_by_side(programme: Programme, *possible: Chart | None) -> None:
    """The charts that exist, all tall enough for the longest list of names among them."""
    shown = [chart for chart in possible if chart]
    rows = max(
        (len(each.x) for chart in shown if chart.sideways for each in chart.series), default=0
    )
    for column, chart in zip(st.columns(len(shown) or 1), shown, strict=False):
        with column:
            widgets.chart(chart, programme, height=max(310, 70 + 19 * rows))
