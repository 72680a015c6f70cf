"""Blank sheets to fill in, for a programme that has none of its own."""

import pandas as pd
import streamlit as st

from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.writing.templates import template
from dogpop_core.ui import widgets
from dogpop_core.ui.records.changes import XLSX


def show() -> None:
    widgets.text(
        "Your own sheet will usually do as it is. To start a new kind of record, use a template: "
        "it has an example, a note on each column and drop-down lists."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Template for", list(KINDS), format_func=lambda name: KINDS[name].title, width=280
        )
        kind = KINDS[name]
        st.download_button(
            "Download the template",
            lambda: template(kind),
            f"{kind.name}-template.xlsx",
            XLSX,
            on_click="ignore",
            icon=":material/download:",
        )
    widgets.text(f"One row is {kind.row}. {kind.note}")
    columns = [
        (field.name + (" (needed)" if field.required else ""), field.note) for field in kind.fields
    ]
    widgets.table(pd.DataFrame(columns, columns=["Column", "What to write"]))
